"""What surrounds the solving: reading a large file, the whole command, and its start."""

import json
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np

import smtenergy as se
from benchmarks.measure import Timing, agree, isolated, timed
from benchmarks.tables import Setting, Table
from smtenergy.model.numbers import Array

_EXAMPLES = Path(__file__).parent.parent / "examples"
_PRIORITIES = 4


def _numbers(game: se.Game) -> Array:
    """A row for each edge: its tail, its head and its weight."""
    return np.column_stack([game.arena.tails, game.arena.heads, game.arena.weights])


def _gr(game: se.Game) -> str:
    arcs = [f"a {q + 1} {r + 1} {-weight}\n" for q, r, weight in _numbers(game).tolist()]
    return "".join([f"p sp {len(game.arena.states)} {len(arcs)}\n", *arcs])


def _pg(game: se.Game) -> str:
    arena, draw = game.arena, Random(0).randrange
    heads, owners = arena.heads.tolist(), arena.owners.tolist()
    rows = [
        f"{q} {draw(_PRIORITIES)} {owners[q] - 1} {','.join(str(heads[e]) for e in edges)};\n"
        for q, edges in enumerate(arena.outgoing)
    ]
    return "".join([f"parity {len(rows)};\n", *rows])


def _files(folder: str, edges: int) -> Iterator[Path]:
    """One random graph in each format. `numbers.txt` has its edges as rows of integers."""
    game = se.generate("sparse", states=edges // 4, degree=4, weight=10**4)
    np.savetxt(Path(folder, "numbers.txt"), _numbers(game), "%d")
    for ending in "csv", "gr", "nrg", "pg", "json":
        path = Path(folder, f"game.{ending}")
        if ending in ("gr", "pg"):
            path.write_text((_gr if ending == "gr" else _pg)(game))
        else:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                se.save(game, path)
        yield path


def _read(path: Path) -> tuple[int, float, float, float]:
    """The edges read, the seconds and the peak of `load`, and the seconds of numpy."""
    plain = timed(lambda: len(np.loadtxt(path.with_name("numbers.txt"), np.int64)))
    ours = timed(lambda: len(se.load(path).arena.tails))
    agree(ours.value == plain.value, f"the edges of {path.name}")
    return ours.value, ours.seconds, ours.megabytes, plain.seconds


def loading(setting: Setting) -> Table:
    """A game with four edges a state: reading it, and the whole command from file to answer."""
    reading = ["`load`, ms", "Peak, MB", "`numpy.loadtxt`, ms", "Ratio"]
    table = Table(["Format", "Edges", *reading, "`smtenergy solve`, certified, s"])
    with tempfile.TemporaryDirectory() as folder:
        for path in _files(folder, 10**6 // setting.shrink):
            edges, seconds, peak, plain = isolated(_read, path)
            whole = _python("-m", "smtenergy", "solve", path, "--json", repeats=3)
            agree(json.loads(whole.value)["certified"], f"the certificate of {path.name}")
            figures = 1000 * seconds, peak, 1000 * plain, seconds / plain, whole.seconds
            table.add(f"`{path.suffix[1:]}`", f"{edges:,}", *figures)
    return table


def _python(*arguments: object, repeats: int = 15) -> Timing[bytes]:
    command = [sys.executable, *map(str, arguments)]
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode
    return timed(
        lambda: subprocess.run(command, env=env, check=True, capture_output=True).stdout, repeats
    )


def startup(_: Setting) -> Table:
    """The whole `solve` command on the paper's games."""
    table = Table(["Command", "ms"])
    floor = _python("-c", "import numpy").seconds
    table.add('`python -c "import numpy"`', 1000 * floor)
    for name in "tank.json", "two-cycles.json", "ladder.json":
        seconds = _python("-m", "smtenergy", "solve", _EXAMPLES / name).seconds
        table.add(f"`smtenergy solve examples/{name}`", 1000 * seconds)
    return table


SUITES = loading, startup
