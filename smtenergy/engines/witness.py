"""The paper's small witnesses, found by an SMT solver one piece γ·τ^(W−L) at a time.

Every piece ends at level W, so it does not matter to the next how it got there. The solver is
asked for a path to a target, and failing that for a piece that fills a state not filled before.
It is asked of small parts of the arena first. When neither exists in the whole arena, at the length
of the longest simple cycle, no witness does.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from heapq import heappop, heappush
from itertools import islice

from smtenergy import limits
from smtenergy.backends import smt
from smtenergy.encodings.neighbourhoods import Neighbourhoods
from smtenergy.encodings.scripts import gather
from smtenergy.encodings.smtlib import assertion, declare, implies, le, negate
from smtenergy.encodings.witness import Piece, Witnesses
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

_SMALLEST_PART = 16


def solve(game: Game, options: Options) -> Verdict:
    whole = Witnesses.of(game, options.deadline)
    longest = whole.longest if options.depth is None else min(options.depth, whole.longest)
    filled: dict[int, Piece] = {}
    for part in _parts(whole, filled):
        lengths = _lengths(longest) if part is whole else [min(longest, len(part.routes.states))]
        last, length = _exhaust(part, lengths, filled, options)
        stats = {"filled": len(filled), "length": length}
        if last is not None:
            return Verdict(1, whole.run(last, filled), "the solver found a small witness", stats)
    if longest < whole.longest:
        raise LimitReached(f"no witness within {longest} steps in each path and each cycle")
    return Verdict(2, None, "there is no small witness, up to the complete bound", stats)


def _parts(whole: Witnesses, filled: Mapping[int, Piece]) -> Iterator[Witnesses]:
    """Parts around the start and the states filled so far: small first, then near a target."""
    largest, start = len(whole.routes.states) // 3, whole.game.start
    if largest >= _SMALLEST_PART:
        near, known = Neighbourhoods(whole.game, whole.routes), 0
        queue = [(_SMALLEST_PART, near.distance[start], start)]
        while queue:
            size, distance, origin = heappop(queue)
            yield replace(whole, routes=near.around(origin, size))
            if 2 * size <= largest:
                heappush(queue, (2 * size, distance, origin))
            for state in islice(filled, known, None):
                heappush(queue, (_SMALLEST_PART, near.distance[state], state))
            known = len(filled)
    yield whole


def _exhaust(
    part: Witnesses, lengths: list[int], filled: dict[int, Piece], options: Options
) -> tuple[Piece | None, int]:
    """Fill states until a path arrives at a target. Returns that path, and the last length.

    The state filled last is tried alone as the origin, as the solver then has far less to search.
    """
    if not part.targets and all(q in filled for q in part.peaks):
        return None, lengths[-1]
    with smt.session(options.solver, options.deadline) as solver:
        solver.add(gather(part.search(), options.deadline))
        solver.add("".join(assertion(negate(f"t1_peak{q}")) for q in part.peaks if q in filled))
        for length in lengths:
            within = f"within{length}"
            solver.add(declare(within, "Bool") + assertion(implies(within, le("length", length))))
            origins = set(filled)
            while True:
                limits.report(f"witness: {len(filled)} cycles, {len(part.routes.states)} states")
                known = [f"full{q}" if q in origins else negate(f"full{q}") for q in part.peaks]
                if part.targets and solver.check(["arrive", within, *known]):
                    return part.read_arrival(solver.boolean), length
                if solver.check(["fill", within, *known]):
                    peak, piece = part.read_filling(solver.boolean)
                    filled[peak], origins = piece, {peak}
                    solver.add(assertion(negate(f"t1_peak{peak}")))
                elif len(origins) < len(filled):
                    origins = set(filled)
                else:
                    break
    return None, lengths[-1]


def _lengths(longest: int) -> list[int]:
    """The powers of two below it, and then itself."""
    return [*(1 << i for i in range(max(longest - 1, 0).bit_length())), longest]
