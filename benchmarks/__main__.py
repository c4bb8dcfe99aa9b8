"""Measure, compare the answers, and write the tables and plots of docs/performance.md."""

import argparse
import os
import platform
import re
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from benchmarks import corpus, credit, levels, overhead, plots, symbolic
from benchmarks.tables import Setting, Table, publish

SUITES: dict[str, Callable[[Setting], Table]] = {
    "survive": credit.survive,
    "cells": credit.cells,
    "thin": credit.thin,
    "weak": credit.weak,
    "growth": credit.growth,
    "manhattan": corpus.manhattan,
    "parity": corpus.parity,
    "explicit": levels.explicit,
    "budget": levels.budget,
    "largest": levels.largest,
    "loading": overhead.loading,
    "startup": overhead.startup,
    "solvers": symbolic.cases,
    "practical": symbolic.practical,
}
_DOCS = Path(__file__).parent.parent / "docs"


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("--oink", nargs="+", default=[], metavar="BINARY", help="variants of Oink's solve-energy")
    add("--corpus", type=Path, default=os.environ.get("SMTENERGY_CORPUS"), help="outside games")
    add("--only", nargs="+", choices=SUITES, default=list(SUITES), metavar="SUITE")
    add("--quick", action="store_true", help="games a hundredth the size, to try the command")
    add("--out", type=Path, default=Path("build/benchmarks"), help="the folder for the results")
    add("--publish", action="store_true", help="also rewrite docs/performance.md and its plots")
    args = parser.parse_args()
    for binary in args.oink:
        if not os.access(binary, os.X_OK):
            parser.error(f"--oink: {binary} is not a program")
    if args.publish and (
        args.quick or args.only != list(SUITES) or not args.oink or not args.corpus
    ):
        parser.error("--publish needs a whole run, with --oink and --corpus")
    return args


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    parts = [f"Python {platform.python_version()}"]
    for package in "numpy", "numba", "scipy", "z3-solver", "python-sat", "fimdp":
        try:
            parts.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            continue
    hardware = (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GB"
    )
    return f"{hardware}, {platform.system()}; {', '.join(parts)}.\n"


def main() -> None:
    args = _arguments()
    setting = Setting(tuple(args.oink), args.corpus, 100 if args.quick else 1)
    tables = {}
    for name in args.only:
        print(f"{name}: {SUITES[name].__doc__}", flush=True)
        tables[name] = SUITES[name](setting)
    targets = [target for table in tables.values() for target in table.targets]
    summary = Table(["Work", "Target", "Measured", ""], [target.row() for target in targets])
    print(f"\n{summary.markdown()}")
    texts = {"machine": _machine(), "targets": summary.markdown()}
    texts |= {name: table.markdown() for name, table in tables.items()}
    args.out.mkdir(parents=True, exist_ok=True)
    page = "".join(f"## {name}\n\n{text}\n" for name, text in texts.items())
    (args.out / "results.md").write_text(page, "utf-8")
    for folder in [args.out, *([_DOCS / "images"] if args.publish else [])]:
        if targets:
            plots.targets(targets, folder / "targets.png")
        if "survive" in tables:
            plots.times(tables["survive"].times, folder / "race.png")
    for name, text in texts.items() if args.publish else ():
        publish(_DOCS / "performance.md", name, text)


if __name__ == "__main__":
    main()
