"""Constraints as linear integer arithmetic, in SMT-LIB 2."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from smtenergy import limits
from smtenergy.encodings import smtlib
from smtenergy.encodings.logic import Logic


class Arithmetic(Logic[str, str]):
    """Truth values and numbers are terms. `commands` is the script so far."""

    true, false = "true", "false"

    def __init__(self, deadline: limits.Deadline, comments: bool = False) -> None:
        super().__init__(deadline)
        self.commands = [smtlib.logic("QF_LIA")]
        self._comments = comments

    def _emit(self, command: str) -> None:
        self.grow(200 + 4 * len(command))
        self.commands.append(command)

    def _declare(self, name: str, meaning: str, sort: smtlib.Sort) -> str:
        remark = f" {smtlib.comment(meaning)}" if self._comments and meaning else ""
        self._emit(smtlib.declare(name, sort) + remark)
        return name

    def note(self, text: str) -> None:
        if self._comments:
            self._emit(smtlib.comment(text))

    def boolean(self, name: str, meaning: str) -> str:
        return self._declare(name, meaning, "Bool")

    def named(self, name: str, meaning: str, value: str) -> str:
        if value in (self.true, self.false):
            return value
        self.require(smtlib.eq(self.boolean(name, meaning), value))
        return name

    def require(self, *either: str) -> None:
        if (clause := smtlib.some(either)) != self.true:
            self._emit(smtlib.assertion(clause))

    def negate(self, value: str) -> str:
        return smtlib.negate(value)

    def some(self, values: Iterable[str]) -> str:
        return smtlib.some(values)

    def every(self, values: Iterable[str]) -> str:
        return smtlib.every(values)

    def iff(self, left: str, right: str) -> str:
        return self.equal(left, right)

    def constant(self, value: int) -> str:
        return smtlib.term(value)

    def number(self, name: str, meaning: str, low: int, high: int) -> str:
        self._declare(name, meaning, "Int")
        self.require(smtlib.every([smtlib.le(low, name), smtlib.le(name, high)]))
        return name

    def stored(self, name: str, meaning: str, value: str, low: int, high: int) -> str:
        self.require(smtlib.eq(self._declare(name, meaning, "Int"), value))
        return name

    def select(self, name: str, meaning: str, cases: Sequence[tuple[str, int]]) -> str:
        conditions = defaultdict(list)
        for condition, value in cases:
            conditions[value].append(condition)
        if len(conditions) == 1:
            return self.constant(cases[0][1])
        self.number(name, meaning, min(conditions), max(conditions))
        for value, alike in conditions.items():
            # Two bounds, because the solver would split a false equation into two cases.
            pinned = smtlib.every([smtlib.le(value, name), smtlib.le(name, value)])
            self.require(smtlib.implies(smtlib.some(alike), pinned))
        return name

    def add(self, left: str, right: str) -> str:
        return smtlib.total([left, right])

    def ite(self, condition: str, then: str, otherwise: str) -> str:
        return smtlib.ite(condition, then, otherwise)

    def at_most(self, left: str, right: str) -> str:
        return self.true if left == right else smtlib.le(left, right)

    def equal(self, left: str, right: str) -> str:
        return self.true if left == right else smtlib.eq(left, right)

    def text(self) -> str:
        return smtlib.script(self.commands)
