"""Bounded paths and lassos in CNF, with binary adders. `deepening` is the search."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from smtenergy.backends import proofs, sat
from smtenergy.encodings.logic_cnf import Clauses, Word
from smtenergy.encodings.path.files import refutation
from smtenergy.encodings.path.scope import Scope
from smtenergy.engines.deepening import search
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game


def solve(game: Game, options: Options) -> Verdict:
    folder, solver, deadline = options.proof, options.solver, options.deadline
    if folder is not None:
        proofs.expect(folder, solver)

    @contextmanager
    def start() -> Iterator[_Prover]:
        with sat.session(solver, deadline) as session:
            yield _Prover(Clauses(deadline), session)

    scope = Scope.of(game, deadline)
    outcome = search(scope, options, start)
    if folder is None or outcome.run is not None:
        return outcome.verdict()
    # Refute in one call what the search refuted in many: only that gives a proof of one CNF.
    formula = refutation(scope, outcome.depth, outcome.argument, deadline)
    kept = proofs.prove(folder, formula.clauses, formula.text(), solver, deadline)
    try:
        verdict = outcome.verdict()
    except LimitReached as limit:
        raise LimitReached(f"{limit}; {kept}") from None
    return replace(verdict, note=f"{verdict.note}; {kept}")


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
