"""One formula whose models are the thresholds certificates of one player, in SMT or in CNF.

The least credits are such a certificate whenever that player wins, so no model means a loss.
"""

from smtenergy import limits
from smtenergy.backends import proofs, sat, smt
from smtenergy.certificates.kinds import Thresholds
from smtenergy.encodings.invariant import decode, formula, keeper
from smtenergy.encodings.invariant_cnf import Claims
from smtenergy.encodings.scripts import gather
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game

_FEW_STATES = 100
"""Z3 is done with so many before a SAT solver's process has started."""

_LITERALS_A_STATE = 2000
_MOST_LITERALS = 20_000_000
"""Past either of these, the levels are too many for the CNF to be the better formula."""


def solve(game: Game, options: Options) -> Verdict:
    player, claims, kept = keeper(game), Claims(game), ""
    limits.report(f"invariant: thresholds for Player {player}")
    if _wants_clauses(claims, options):
        thresholds, kept = _by_sat(claims, options)
    else:
        thresholds = _by_smt(game, options)
    if thresholds is None:
        return Verdict(3 - player, None, f"no thresholds exist for Player {player}{kept}")
    return Verdict(player, thresholds, f"the solver found thresholds for Player {player}")


def _wants_clauses(claims: Claims, options: Options) -> bool:
    if options.solver is not None:
        if options.proof is not None and not sat.is_named(options.solver):
            raise InputError(
                f"proof: this needs a SAT solver, and {quote(options.solver)} is not known as one; "
                "a command needs {proof}, the file for it to write"
            )
        return sat.is_named(options.solver)
    states = len(claims.game.arena.states)
    affordable = claims.size <= min(_MOST_LITERALS, _LITERALS_A_STATE * states)
    return options.proof is not None or (states > _FEW_STATES and affordable)


def _by_sat(claims: Claims, options: Options) -> tuple[Thresholds | None, str]:
    """Also returns the words to add to the note, if a proof was kept."""
    folder, deadline = options.proof, options.deadline
    if folder is not None:
        proofs.expect(folder, options.solver)
    clauses = claims.clauses(deadline)
    with sat.session(options.solver, deadline) as solver:
        solver.add(clauses)
        if solver.check():
            return claims.decode(solver.value, deadline), ""
    if folder is None:
        return None, ""
    text = claims.text(clauses, deadline)
    return None, f"; {proofs.prove(folder, clauses, text, options.solver, deadline)}"


def _by_smt(game: Game, options: Options) -> Thresholds | None:
    with smt.session(options.solver, options.deadline) as solver:
        solver.add(gather(formula(game), options.deadline))
        if not solver.check():
            return None

        def holds(name: str) -> bool:
            options.deadline.check()
            return solver.boolean(name)

        return decode(game, holds, solver.integer)
