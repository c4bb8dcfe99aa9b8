"""Bounded paths and lassos in linear integer arithmetic. `deepening` is the search."""

from collections.abc import Iterator
from contextlib import contextmanager

from smtenergy.backends import smt
from smtenergy.backends.expressions import constant, expressions
from smtenergy.encodings.logic_smt import Arithmetic
from smtenergy.encodings.path.scope import Scope
from smtenergy.engines.deepening import search
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.game import Game

_TUNING = {
    "arith.solver": 2,
    "arith.eager_eq_axioms": False,
    "arith.propagate_eqs": False,
    "relevancy": 0,
}
"""Choosing the edges fixes every number, so Z3's plain simplex does best, with nothing added."""


def solve(game: Game, options: Options) -> Verdict:
    @contextmanager
    def start() -> Iterator[_Prover]:
        with smt.session(options.solver, options.deadline, _TUNING) as session:
            yield _Prover(Arithmetic(options.deadline), session)

    return search(Scope.of(game, options.deadline), options, start).verdict()


class _Prover:
    def __init__(self, logic: Arithmetic, session: smt.Session) -> None:
        self.logic, self._session = logic, session

    def check(self, assumption: str) -> bool:
        self._session.add("\n".join(self.logic.commands))
        self.logic.commands.clear()
        return self._session.check([assumption])

    def truth(self, literal: str) -> bool:
        return literal == "true" or (literal != "false" and self._session.boolean(literal))

    def value(self, number: str) -> int:
        if number[0].isalpha():
            return self._session.integer(number)
        return constant(next(expressions(number)))
