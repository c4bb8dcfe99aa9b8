"""The paper's small witnesses, found by an SMT solver one piece γ·τ^(W−L) at a time.

Every piece ends at level W, so it does not matter to the next how it got there. The solver is
asked for a path to a target, and failing that for a piece that fills a state not filled before.
When neither exists at the length of the longest simple cycle, no witness does.
"""

from smtenergy import limits
from smtenergy.backends import smt
from smtenergy.encodings.scripts import gather
from smtenergy.encodings.smtlib import assertion, declare, implies, le, negate
from smtenergy.encodings.witness import Piece, Witnesses
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game


def solve(game: Game, options: Options) -> Verdict:
    witnesses = Witnesses.of(game, options.deadline)
    longest = witnesses.longest if options.depth is None else min(options.depth, witnesses.longest)
    filled: dict[int, Piece] = {}
    with smt.session(options.solver, options.deadline) as solver:
        solver.add(gather(witnesses.search(), options.deadline))
        for length in _lengths(longest):
            within = f"within{length}"
            solver.add(declare(within, "Bool") + assertion(implies(within, le("length", length))))
            while True:
                limits.report(f"witness: {len(filled)} cycles, {length} edges in each segment")
                stats = {"filled": len(filled), "length": length}
                known = [f"full{q}" if q in filled else negate(f"full{q}") for q in witnesses.peaks]
                if solver.check(["arrive", within, *known]):
                    run = witnesses.run(witnesses.read_arrival(solver.boolean), filled)
                    return Verdict(1, run, "the solver found a small witness", stats)
                if not solver.check(["fill", within, *known]):
                    break
                peak, piece = witnesses.read_filling(solver.boolean)
                filled[peak] = piece
    if longest < witnesses.longest:
        raise LimitReached(f"no witness within {longest} steps in each path and each cycle")
    return Verdict(2, None, "there is no small witness, up to the complete bound", stats)


def _lengths(longest: int) -> list[int]:
    """The powers of two below it, and then itself."""
    return [*(1 << i for i in range(max(longest - 1, 0).bit_length())), longest]
