"""Evaluate a term of linear arithmetic at a point (x, b), and learn how far the value holds.

Every comparison that the evaluation makes is recorded as a linear fact. Wherever all those facts
hold, the evaluation takes the same course, so a range of 10^15 levels costs what one level does.

>>> point = Point({}, x=3, b=0)
>>> point.holds(["or", ["<", "x", "0"], ["<=", ["*", "2", "x"], "21"]]), point.room(1, 0)
(True, 7)
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from itertools import combinations, pairwise
from typing import Any, NamedTuple, TypeAlias

from smtenergy.model.numbers import integer

Tree: TypeAlias = "str | list[Tree]"


class Unreadable(Exception):
    """A term is malformed, or is not one of quantifier-free linear arithmetic."""


class Linear(NamedTuple):
    """The number `value` at the point, which grows by `dx` with x and by `db` with b."""

    value: int
    dx: int = 0
    db: int = 0

    def plus(self, other: "Linear", factor: int = 1) -> "Linear":
        return Linear(*(mine + factor * theirs for mine, theirs in zip(self, other, strict=True)))


class Function(NamedTuple):
    parameters: list[str]
    body: Tree


_ZERO, _ONE = Linear(0), Linear(1)
_Scope: TypeAlias = Mapping[str, Linear | bool]


@dataclass
class Point:
    """`facts` are the forms that are at least 0 here, and on which the values so far depend."""

    functions: Mapping[str, Function]
    x: int
    b: int
    facts: set[Linear] = field(default_factory=set)

    def holds(self, term: Tree) -> bool:
        try:
            return self._truth(term, {"x": Linear(self.x, 1, 0), "b": Linear(self.b, 0, 1)})
        except (ValueError, TypeError, RecursionError):
            raise Unreadable from None

    def room(self, dx: int, db: int, shift: int = 0) -> int | None:
        """The steps in a direction that keep the facts, from b + `shift`. None is no limit."""
        slopes = (
            (fact.value + shift * fact.db, dx * fact.dx + db * fact.db) for fact in self.facts
        )
        return min((slack // -slope for slack, slope in slopes if slope < 0), default=None)

    def _at_least(self, left: Linear, right: Linear) -> bool:
        gap = left.plus(right, -1)
        self.facts.add(gap if gap.value >= 0 else Linear(-1).plus(gap, -1))
        return gap.value >= 0

    def _equal(self, left: Linear | bool, right: Linear | bool) -> bool:
        if isinstance(left, bool) or isinstance(right, bool):
            return left == right
        return self._at_least(left, right) and self._at_least(right, left)

    def _truth(self, term: Tree, scope: _Scope) -> bool:
        value = self._value(term, scope)
        if not isinstance(value, bool):
            raise Unreadable
        return value

    def _value(self, term: Tree, scope: _Scope) -> Linear | bool:
        match term:
            case "true" | "false":
                return term == "true"
            case str(name):
                return scope[name] if name in scope else Linear(integer(name, "term"))
            case ["and" | "or" as word, *parts]:
                return (all if word == "and" else any)(self._truth(part, scope) for part in parts)
            case ["not", part]:
                return not self._truth(part, scope)
            case ["=>", premise, conclusion]:
                return not self._truth(premise, scope) or self._truth(conclusion, scope)
            case ["ite", condition, then, otherwise]:
                return self._value(then if self._truth(condition, scope) else otherwise, scope)
            case ["!", body, *_]:
                return self._value(body, scope)
            case ["let", list(pairs), body]:
                bound = {str(name): self._value(part, scope) for name, part in map(list, pairs)}
                return self._value(body, {**scope, **bound})
            case [str(name), *parts] if name in self.functions:
                parameters, body = self.functions[name]
                values = [self._value(part, scope) for part in parts]
                return self._value(body, dict(zip(parameters, values, strict=True)))
            case [str(name), *parts] if parts and name not in ("exists", "forall"):
                return self._operate(name, [self._value(part, scope) for part in parts])
        raise Unreadable

    def _operate(self, name: str, values: list[Any]) -> Linear | bool:
        if name == "=":
            return all(self._equal(*pair) for pair in pairwise(values))
        if name == "distinct":
            return not any(self._equal(*pair) for pair in combinations(values, 2))
        if not all(isinstance(value, Linear) for value in values):
            raise Unreadable
        match name, values:
            case "<=" | "<" | ">=" | ">", _:
                margin = _ZERO if "=" in name else _ONE
                pairs = pairwise(values if ">" in name else values[::-1])
                return all(self._at_least(high, low.plus(margin)) for high, low in pairs)
            case "+", _:
                return reduce(Linear.plus, values, _ZERO)
            case "-", [only]:
                return _ZERO.plus(only, -1)
            case "-", [first, *others]:
                return _ZERO.plus(first).plus(reduce(Linear.plus, others), -1)
            case "*", _:
                return reduce(_product, values, _ONE)
            case "mod" | "div", [number, Linear(divisor, 0, 0)] if divisor > 0:
                whole = number.value // divisor
                rest: Linear = number.plus(Linear(whole), -divisor)
                self.facts |= {rest, Linear(divisor - 1).plus(rest, -1)}
                return rest if name == "mod" else Linear(whole)
        raise Unreadable


def _product(left: Linear, right: Linear) -> Linear:
    for constant, other in ((left, right), (right, left)):
        if constant.dx == constant.db == 0:
            return _ZERO.plus(other, constant.value)
    raise Unreadable
