"""Save a disagreement: its game, the certificate of who is right, and a script that replays it."""

import json
import re
import shlex
from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from smtenergy.formats.common.writing import write_whole
from smtenergy.formats.saving import save
from smtenergy.lab.crosscheck.report import Finding
from smtenergy.lab.solvers import LONG, Solver
from smtenergy.model.errors import printable
from smtenergy.model.game import Game


def keep(finding: Finding, relative: Game | None, solvers: Sequence[Solver], out: Path) -> Finding:
    """The name comes from the content, so another run never overwrites another game."""
    game = finding.game
    digest = sha256(json.dumps(game.to_dict()).encode()).hexdigest()[:8]
    who = re.sub(r"[^A-Za-z0-9_-]+", "", finding.solver)[:40].lstrip("-") or "solver"
    stem = f"{who}-{game.bounds.kind}-{game.objective}-{digest}"
    path, proof = out / f"{stem}.json", out / f"{stem}.certificate.json"
    save(game, path)
    if relative is not None:
        save(relative, out / f"{stem}.relative.json")
    lines = [f"# {printable(f'{finding.source}: {finding.reason}')}"]
    if finding.certificate is not None:
        save(finding.certificate, proof)
        lines.append(shlex.join(["smtenergy", "check", _argument(path), _argument(proof)]))
    games = [path] + ([] if relative is None else [out / f"{stem}.relative.json"])
    replay = _replay(list(map(_argument, games)), solvers)
    in_python = any(solver.function for solver in solvers)
    lines.append(f"# In Python: {printable(replay)}" if in_python else replay)
    write_whole(out / f"{stem}.sh", "\n".join(lines) + "\n")
    return replace(finding, path=path, replay=replay)


def _argument(path: Path) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)


def _replay(paths: list[str], solvers: Sequence[Solver]) -> str:
    engines = list(dict.fromkeys(solver.engine for solver in solvers if not solver.outside))
    commands = [solver.command.command for solver in solvers if solver.command]
    if functions := [solver.name for solver in solvers if solver.function]:
        external = ", ".join([*functions, *map(repr, commands)])
        return f"se.crosscheck({paths!r}, engines={engines!r}, external=[{external}])"
    words = ["smtenergy", "crosscheck", *paths]
    words += [word for name in engines or ["auto"] for word in ("--engine", name)]
    words += [word for command in commands for word in ("--external", command)]
    if (seconds := max(solver.seconds for solver in solvers)) > LONG:
        words += ["--timeout", f"{seconds:g}"]
    return shlex.join(words)
