"""Bounded paths and lassos in CNF, with binary adders. `deepening` is the search."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from smtenergy import limits
from smtenergy.backends import proofs, sat
from smtenergy.encodings.logic_cnf import Clauses, Word
from smtenergy.encodings.path.files import refutation
from smtenergy.encodings.path.scope import Scope
from smtenergy.engines.deepening import Outcome, search
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game


def solve(game: Game, options: Options) -> Verdict:
    folder = options.proof
    if folder is not None:
        proofs.expect_folder(folder)
    scope = Scope.of(game, options.deadline)
    with ExitStack() as sessions:

        def start() -> _Prover:
            session = sessions.enter_context(sat.session(options.solver, options.deadline))
            return _Prover(Clauses(options.deadline), session)

        if folder is not None:  # refuse at once a solver that cannot give a proof
            sessions.enter_context(sat.session(options.solver, options.deadline, proof=True))
        outcome = search(scope, options, start)
    if folder is None or outcome.run is not None:
        return outcome.verdict()
    _prove(scope, outcome, options, folder)
    kept = f"the CNF and its DRAT proof are in {folder}"
    try:
        verdict = outcome.verdict()
    except LimitReached as limit:
        raise LimitReached(f"{limit}; {kept}") from None
    return replace(verdict, note=f"{verdict.note}; {kept}")


def _prove(scope: Scope, outcome: Outcome, options: Options, folder: Path) -> None:
    """Refute in one call what the search refuted in many: only that gives a proof of one CNF."""
    limits.report("writing the proof")
    formula = refutation(scope, outcome.depth, outcome.argument, options.deadline)
    with sat.session(options.solver, options.deadline, proof=True) as session:
        session.add(formula.clauses)
        if session.check():
            raise LimitReached("the solver satisfied a formula that it had called unsatisfiable")
        proofs.keep(folder, formula.text(), session.proof())


class _Prover:
    def __init__(self, logic: Clauses, session: sat.Session) -> None:
        self.logic, self._session = logic, session

    def check(self, assumption: int) -> bool:
        self._session.add(self.logic.clauses)
        self.logic.clauses.clear()
        return self._session.check([assumption])

    def truth(self, literal: int) -> bool:
        return self._session.value(literal)

    def value(self, number: Word) -> int:
        return number.value(self.truth)
