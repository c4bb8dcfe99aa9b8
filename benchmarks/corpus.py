"""Games from outside the project: Manhattan, against FiMDP, and the parity games."""

from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import smtenergy as se
from benchmarks.measure import Timing, agree, isolated, timed, timed_credits
from benchmarks.tables import NOT_RUN, Setting, Table


def fimdp(game: se.Game) -> Timing[dict[str, int | None]]:
    """FiMDP's least levels for `survive` or `buchi` on Manhattan, built before the clock starts.

    As in its authors' own model, a street is an action that leads at random to one of a few stops,
    each with a consumption.
    """
    from fimdp.core import ConsMDP
    from fimdp.energy_solvers import BasicES
    from fimdp.objectives import BUCHI, SAFE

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
    targets = np.flatnonzero(game.marked).tolist() if game.objective == "buchi" else []

    def job() -> dict[str, int | None]:
        solver = BasicES(model, game.bounds.weak, [numbers[q] for q in targets])
        levels = solver.get_min_levels(BUCHI if targets else SAFE)
        return {labels[q]: None if levels[i] == np.inf else levels[i] for q, i in numbers.items()}

    return timed(job)


def _manhattan(path: Path, weak: int) -> tuple[float, float, float, Timing[None] | None]:
    game = se.load(path, weak=weak, objective="survive")
    ours, solved = timed(lambda: se.credits(game), 51), timed(lambda: se.solve(game), 51)
    agree(solved.value.certified, "solve on Manhattan")
    peer = None
    if find_spec("fimdp"):
        theirs = fimdp(game)
        agree(all(ours.value[q] == c for q, c in theirs.value.items()), "FiMDP on Manhattan")
        peer = Timing(theirs.seconds, theirs.megabytes, None)
    return ours.seconds, solved.seconds, ours.megabytes, peer


def manhattan(setting: Setting) -> Table:
    """Least safe levels of the electric car."""
    header = ["Battery", "`credits`, ms", "`solve`, ms", "Peak, MB", "FiMDP, ms", "Times faster"]
    table = Table(header)
    for weak in (40, 95) if setting.corpus else ():
        assert setting.corpus
        path = setting.corpus / "manhattan" / "manhattan.json"
        ours, solved, peak, peer = isolated(_manhattan, path, weak)
        theirs = (1000 * peer.seconds, peer.seconds / ours) if peer else (NOT_RUN, "")
        table.add(weak, 1000 * ours, 1000 * solved, peak, *theirs)
    return table


def _parity(path: Path) -> list[object]:
    game = se.load(path)
    found, solved = timed_credits(game), timed(lambda: se.solve(game))
    result, arena = solved.value, game.arena
    wins = found.value[game.initial] is not None
    agree(result.certified and (result.winner == 1) == wins, f"solve on {path.name}")
    return [
        f"{len(arena.states):,}",
        f"{len(arena.tails):,}",
        arena.largest_weight.bit_length(),
        1000 * found.seconds,
        1000 * solved.seconds,
    ]


def parity(setting: Setting) -> Table:
    """Parity games, as lower/survive games."""
    table = Table(["Game", "States", "Edges", "Weight bits", "`credits`, ms", "`solve`, ms"])
    for path in sorted(setting.corpus.glob("parity/*.pg")) if setting.corpus else ():
        table.add(path.stem, *isolated(_parity, path))
    return table


SUITES = manhattan, parity
