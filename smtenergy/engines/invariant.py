"""One SMT formula whose models are the thresholds certificates of one player.

Her least credits are such a certificate whenever she wins, so no model means that she loses.
"""

from smtenergy import limits
from smtenergy.backends import smt
from smtenergy.encodings.invariant import decode, formula, keeper
from smtenergy.encodings.scripts import gather
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.game import Game


def solve(game: Game, options: Options) -> Verdict:
    player = keeper(game)
    limits.report(f"invariant: thresholds for Player {player}")
    with smt.session(options.solver, options.deadline) as solver:
        solver.add(gather(formula(game), options.deadline))
        if not solver.check():
            return Verdict(3 - player, None, f"no thresholds exist for Player {player}")

        def holds(name: str) -> bool:
            options.deadline.check()
            return solver.boolean(name)

        thresholds = decode(game, holds, solver.integer)
    return Verdict(player, thresholds, f"the solver found thresholds for Player {player}")
