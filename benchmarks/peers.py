"""The solvers that we race: Oink, and SciPy's Dijkstra as the floor."""

import re
import statistics
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import smtenergy as se
from benchmarks.measure import ONCE_FROM, program, timed
from benchmarks.tables import figure

_OINK_LIMIT = 300.0


def dijkstra_pass(game: se.Game) -> float:
    """The seconds of one pass from the start, on absolute weights. The matrix is built before."""
    arena = game.arena
    lengths = np.abs(arena.weights).astype(float) + 1
    matrix = csr_array((lengths, (arena.tails, arena.heads)), shape=(len(arena.states),) * 2)
    return timed(lambda: dijkstra(matrix, indices=game.start)).seconds


@dataclass(frozen=True)
class OinkRun:
    """A variant's time to solve, its time with reading the file, and whom it gave each state."""

    binary: str
    seconds: float
    whole: float
    megabytes: float
    player1: list[bool]

    @property
    def cell(self) -> str:
        return f"{figure(1000 * self.seconds)} ({Path(self.binary).name})"


def oink(path: Path, binaries: Sequence[str]) -> OinkRun | None:
    """Run each binary once, and the best twice more unless it is slow. None if none finishes.

    A binary takes a `.nrg` file and prints `seconds S` and `winners W`, a digit of W per state.
    One that is clearly behind the best so far is stopped.
    """
    runs: list[OinkRun] = []

    def run(binary: str, limit: float) -> None:
        if timing := program([binary, str(path)], path.with_name("output"), limit):
            found = re.search(r"seconds (\S+)\s+winners ([01]+)", timing.value)
            if not found:
                raise RuntimeError(f"{binary} did not print its seconds and winners")
            winners = [digit == "0" for digit in found[2]]
            runs.append(OinkRun(binary, float(found[1]), timing.seconds, timing.megabytes, winners))

    for binary in binaries:
        run(binary, min([_OINK_LIMIT, *(1.3 * one.whole + 0.2 for one in runs)]))
    if not runs:
        return None
    runs = [best := min(runs, key=lambda one: one.seconds)]
    for _ in range(2 if best.whole < ONCE_FROM else 0):
        run(best.binary, _OINK_LIMIT)
    seconds, whole = map(statistics.median, zip(*((r.seconds, r.whole) for r in runs), strict=True))
    return replace(best, seconds=seconds, whole=whole)


@contextmanager
def nrg_file(game: se.Game) -> Iterator[Path]:
    """States by position, so that the winners line up with `arena.states`."""
    arena = game.arena
    numbers = [str(q) for q in range(len(arena.states))]
    numbered = se.Arena.from_columns(numbers, arena.tails, arena.heads, arena.weights, arena.owners)
    with tempfile.TemporaryDirectory() as folder:
        se.save(se.Game(numbered, "0"), path := Path(folder, "game.nrg"))
        yield path


def oink_on(game: se.Game, binaries: Sequence[str]) -> OinkRun | None:
    """As `oink`, for a game in memory."""
    if not binaries:
        return None
    with nrg_file(game) as path:
        return oink(path, binaries)
