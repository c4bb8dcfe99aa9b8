"""Z3 in this process, with a context for each session so that threads do not meet."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

import z3

from smtenergy import limits
from smtenergy.backends.waiting import interruptible
from smtenergy.model.errors import LimitReached, quote
from smtenergy.model.numbers import integer

T = TypeVar("T")

_HORN = re.compile(r"^\s*\(set-logic HORN\)", re.MULTILINE)


def is_horn(text: str) -> bool:
    """Whether this text opens a script of Horn clauses."""
    return _HORN.search(text) is not None


def _guard_memory() -> None:
    """Z3's own `max_memory` setting does not cover Spacer."""
    if z3.Z3_get_estimated_alloc_size() > limits.memory():
        raise LimitReached(f"Z3 was stopped at {limits.memory() >> 20:,} MB of memory")


class Z3Session:
    """See `smt.Session`."""

    def __init__(self, deadline: limits.Deadline, tuning: Mapping[str, bool | int | str]) -> None:
        self._deadline, self._tuning = deadline, tuning
        self._context = z3.Context()
        self._solver: Any = None
        self._model: Any = None
        self._unread: list[str] = []
        self._literals: dict[str, Any] = {}

    def add(self, text: str) -> None:
        if self._solver is None:
            if is_horn(text):
                self._solver = z3.SolverFor("HORN", ctx=self._context)
            else:
                self._solver = z3.Solver(ctx=self._context)
            self._solver.set(ctrl_c=False, **self._tuning)
        self._unread.append(text)

    def check(self, assumptions: Iterable[str] = ()) -> bool:
        self.add("")
        texts, self._unread, self._model = self._unread, [], None
        literals = list(map(self._literal, assumptions))

        def work() -> bool:
            self._solver.from_string("\n".join(texts))
            self._deadline.check()
            answer = self._solver.check(*literals)
            if answer == z3.unknown:
                self._deadline.check()
                raise LimitReached(f"Z3 gave up: {quote(self._solver.reason_unknown())}")
            if answer == z3.sat:
                self._model = self._solver.model()
            return bool(answer == z3.sat)

        return self._call(work)

    def _call(self, work: Callable[[], T]) -> T:
        try:
            return interruptible(work, self._interrupt, self._deadline, _guard_memory)
        except z3.Z3Exception as error:
            self._deadline.check()
            said = error.value.decode() if isinstance(error.value, bytes) else str(error.value)
            raise LimitReached(f"Z3 failed: {said.strip().splitlines()[0][:200]}") from None

    def _interrupt(self) -> None:
        with suppress(z3.Z3Exception):  # it reports the error of the call that it has stopped
            self._context.interrupt()

    def _literal(self, text: str) -> Any:
        if text not in self._literals:
            self._literals[text] = self._parse(text)
        return self._literals[text]

    def _parse(self, text: str) -> Any:
        if text.startswith("(not "):
            return z3.Not(self._literal(text[5:-1]))
        if text in ("true", "false"):
            return z3.BoolVal(text == "true", self._context)
        return z3.Bool(text, self._context)

    def integer(self, name: str) -> int:
        value = self._model.eval(z3.Int(name, self._context), model_completion=True)
        return integer(value.as_string(), name)

    def boolean(self, name: str) -> bool:
        value = self._model.eval(self._literal(name), model_completion=True)
        return bool(z3.is_true(value))

    def definitions(self) -> str:
        return str(self._model.sexpr())
