"""Solve the paper's games with Z3, confirm each verdict by explicit search, check each certificate.

Run it with `make demo`. The exit status is 1 if any of that does not hold.
"""

import json
import sys
from pathlib import Path

import smtenergy as se

# The game, the keys that override its file, and an engine that runs on Z3.
CASES = [
    ("tank", {}, "path-smt"),
    ("tank", {"violations": 2}, "path-smt"),
    ("tank", {"violations": 1}, "path-smt"),
    ("tank", {"measure": "sum", "violations": 3}, "horn"),
    ("tank", {"measure": "sum", "violations": 2}, "horn"),
    ("two-cycles", {}, "witness"),
    ("two-cycles", {"weak": 4}, "invariant"),
    ("ladder", {}, "invariant"),
    ("opponent-needs-memory", {}, "invariant"),
    ("opponent-needs-memory", {"weak": 5}, "horn"),
]
ROW = "{:<42}{:<11}{:<10}{:<10}{}"


def confirm(name: str, keys: dict[str, object], engine: str) -> bool:
    """Print one row of the table, and say whether it holds."""
    game = se.load(Path(__file__).parent / f"{name}.json", **keys)
    result = se.solve(game, engine, timeout=120)
    search = se.solve(game, "explicit", timeout=120)
    proven, evidence = None, f"none: {result.reason}"
    if result.certificate is not None:
        text = json.dumps(result.certificate.to_dict())  # check it as it would come from a file
        try:
            proven = se.check(game, json.loads(text)).winner
            evidence = f"{result.certificate.kind} from {result.certifier}, valid"
        except se.InvalidCertificate as fault:
            evidence = f"rejected: {fault}"
    title = " ".join([name, *(f"{key}={value}" for key, value in keys.items())])
    winners = (f"Player {r.winner}" if r.winner else "unknown" for r in (result, search))
    print(ROW.format(title, engine, *winners, evidence), flush=True)
    return proven is not None and result.winner == search.winner == proven


def main() -> int:
    print(ROW.format("game", "engine", "Z3", "explicit", "certificate"))
    failures = sum(not confirm(*case) for case in CASES)
    if failures:
        print(f"\n{failures} of {len(CASES)} verdicts were NOT confirmed.")
        return 1
    print(
        f"\nAll {len(CASES)} verdicts agree with explicit search, and every certificate is valid."
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
