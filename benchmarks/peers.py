"""The solvers that we race: Oink, FiMDP, and SciPy's Dijkstra as the floor."""

import re
import statistics
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import smtenergy as se
from benchmarks.measure import Timing, program, timed

_OINK_LIMIT = 300.0


def dijkstra_pass(game: se.Game) -> float:
    """The seconds of one pass from the start, on absolute weights. The matrix is built before."""
    arena = game.arena
    lengths = np.abs(arena.weights).astype(float) + 1
    matrix = csr_array((lengths, (arena.tails, arena.heads)), shape=(len(arena.states),) * 2)
    return timed(lambda: dijkstra(matrix, indices=game.start)).seconds


@dataclass(frozen=True)
class OinkRun:
    """The best variant's time to solve, without reading the file, and whom it gave each state."""

    variant: str
    seconds: float
    megabytes: float
    player1: list[bool]


def oink(game: se.Game, binaries: Sequence[str]) -> OinkRun | None:
    """Run each binary once, and the best twice more. None if none finishes.

    A binary takes a `.nrg` file and prints `seconds S` and `winners W`, a digit of W per state.
    """
    with tempfile.TemporaryDirectory() as folder:
        path, output = Path(folder, "game.nrg"), Path(folder, "output")
        _write(game, path)
        runs: list[OinkRun] = []
        limit = _OINK_LIMIT

        def run(binary: str) -> None:
            nonlocal limit
            if timing := program([binary, str(path)], output, limit):
                found = re.search(r"seconds (\S+)\s+winners ([01]+)", timing.value)
                if not found:
                    raise RuntimeError(f"{binary} did not print its seconds and winners")
                winners = [digit == "0" for digit in found[2]]
                runs.append(OinkRun(binary, float(found[1]), timing.megabytes, winners))
                limit = min(limit, 1.3 * timing.seconds + 0.2)

        for binary in binaries:
            run(binary)
        if not runs:
            return None
        best = min(runs, key=lambda one: one.seconds)
        runs, limit = [best], _OINK_LIMIT
        run(best.variant)
        run(best.variant)
    median = statistics.median(one.seconds for one in runs)
    return OinkRun(Path(best.variant).name, median, best.megabytes, best.player1)


def _write(game: se.Game, path: Path) -> None:
    """States by position, so that the winners line up with `arena.states`."""
    arena = game.arena
    numbers = [str(q) for q in range(len(arena.states))]
    numbered = se.Arena.from_columns(numbers, arena.tails, arena.heads, arena.weights, arena.owners)
    se.save(se.Game(numbered, "0"), path)


def fimdp_safety(game: se.Game) -> Timing[dict[str, int | None]]:
    """FiMDP's least safe levels on the Manhattan model, which is built before the clock starts.

    As in its authors' own model, a street is an action that leads at random to one of a few stops,
    each with a consumption.
    """
    from fimdp.core import ConsMDP
    from fimdp.energy_solvers import BasicES
    from fimdp.objectives import SAFE

    arena, model = game.arena, ConsMDP()
    arcs, labels = arena.arcs, arena.labels
    chargers = {arc.tail: arc.head for arc in arcs if arc.weight > 0}
    junctions = [
        q for q in range(len(labels)) if arena.owners[q] == 1 and q not in chargers.values()
    ]
    numbers = {q: model.new_state(reload=q in chargers, name=labels[q]) for q in junctions}
    for junction in junctions:
        for edge in arena.outgoing[chargers.get(junction, junction)]:
            outcomes = [arcs[e] for e in arena.outgoing[arcs[edge].head]]
            street = labels[arcs[edge].head]
            stops = {}
            for i, outcome in enumerate(outcomes):
                stop = model.new_state(name=f"{street} {i}")
                model.add_action(stop, {numbers[outcome.head]: 1}, "drive", -outcome.weight)
                stops[stop] = Fraction(1, len(outcomes))
            model.add_action(numbers[junction], stops, street, 0)

    def job() -> dict[str, int | None]:
        levels = BasicES(model, game.bounds.weak, []).get_min_levels(SAFE)
        return {labels[q]: None if levels[i] == np.inf else levels[i] for q, i in numbers.items()}

    return timed(job)
