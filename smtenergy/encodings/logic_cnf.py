"""Constraints as clauses: Tseitin's gates, and ripple-carry adders in two's complement.

A number knows its range, so it has no more bits than it needs and no sum can overflow. Gates on
constants are folded away. The size grows with the digits of the numbers, not with their values.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from smtenergy import limits
from smtenergy.encodings.logic import Logic
from smtenergy.encodings.smtlib import plain

TRUE, FALSE = 1, -1
LEGEND = (
    "Variable 1 is true. A line 'name = literals : meaning' gives one literal for a truth value,",
    "and for a number its bits in two's complement: the lowest first, the sign last.",
)


class Word(NamedTuple):
    """A number from `low` to `high`. Its bits are literals: the lowest first, the sign last."""

    bits: tuple[int, ...]
    low: int
    high: int

    def value(self, truth: Callable[[int], bool]) -> int:
        """The number in a model."""
        digits = "".join("01"[truth(bit)] for bit in reversed(self.bits))
        return int(digits, 2) - (int(digits[0]) << len(digits))


def _word(low: int, high: int, bit: Callable[[int], int]) -> Word:
    """The word whose bits `bit` makes in order, but for a sign that the range settles."""
    width = max((end if end >= 0 else ~end).bit_length() for end in (low, high))
    bits = [bit(i) for i in range(width)]
    return Word((*bits, FALSE if low >= 0 else TRUE if high < 0 else bit(width)), low, high)


def _digits(value: int, width: int) -> str:
    return f"{value % (1 << width):0{width}b}"[::-1]


def _bit(word: Word, i: int) -> int:
    return word.bits[min(i, len(word.bits) - 1)]


class Clauses(Logic[int, Word]):
    """Truth values are DIMACS literals, and variable 1 is true.

    >>> cnf = Clauses(limits.Deadline())
    >>> cnf.add(cnf.constant(-7), cnf.constant(10**20)).value(TRUE.__eq__)
    99999999999999999993
    """

    true, false = TRUE, FALSE

    def __init__(self, deadline: limits.Deadline, comments: bool = False) -> None:
        super().__init__(deadline)
        self.clauses: list[tuple[int, ...]] = [(TRUE,)]
        self.variables = 1
        self._comments = comments
        self._notes: list[str] = []

    def note(self, text: str) -> None:
        if self._comments:
            self._note(plain(text))

    def _note(self, line: str) -> None:
        self.grow(100 + 3 * len(line))
        self._notes.append(f"c {line}".rstrip())

    def _explain(self, name: str, meaning: str, literals: Sequence[int]) -> None:
        if self._comments and meaning:
            self._note(f"{name} = {' '.join(map(str, literals))} : {plain(meaning)}")

    def _fresh(self) -> int:
        self.variables += 1
        return self.variables

    def _emit(self, *clauses: tuple[int, ...]) -> None:
        self.grow(100 * len(clauses) + 20 * sum(map(len, clauses)))
        self.clauses += clauses

    def boolean(self, name: str, meaning: str) -> int:
        return self.named(name, meaning, self._fresh())

    def named(self, name: str, meaning: str, value: int) -> int:
        self._explain(name, meaning, [value])
        return value

    def require(self, *either: int) -> None:
        if TRUE not in either:
            self._emit(tuple(literal for literal in either if literal != FALSE) or (FALSE,))

    def negate(self, value: int) -> int:
        return -value

    def some(self, values: Iterable[int]) -> int:
        inputs = dict.fromkeys(value for value in values if value != FALSE)
        if TRUE in inputs or any(-value in inputs for value in inputs):
            return TRUE
        if len(inputs) < 2:
            return next(iter(inputs), FALSE)
        out = self._fresh()
        self._emit((-out, *inputs), *((out, -value) for value in inputs))
        return out

    def every(self, values: Iterable[int]) -> int:
        return -self.some(-value for value in values)

    def iff(self, left: int, right: int) -> int:
        return self._choose(left, right, -right)

    def _choose(self, condition: int, then: int, otherwise: int) -> int:
        if condition == TRUE or then == otherwise:
            return then
        if condition == FALSE:
            return otherwise
        if TRUE in (abs(then), abs(otherwise)) or abs(condition) in (abs(then), abs(otherwise)):
            return self.some([self.every([condition, then]), self.every([-condition, otherwise])])
        out = self._fresh()
        for case, value in ((condition, then), (-condition, otherwise)):
            self._emit((-case, -value, out), (-case, value, -out))
        return out

    def _majority(self, a: int, b: int, c: int) -> int:
        a, b, c = sorted((a, b, c), key=abs)
        if abs(a) == TRUE:
            return self.some([b, c]) if a == TRUE else self.every([b, c])
        if abs(a) == abs(b):
            return a if a == b else c
        if abs(b) == abs(c):
            return b if b == c else a
        out = self._fresh()
        for x, y in ((a, b), (a, c), (b, c)):
            self._emit((-x, -y, out), (x, y, -out))
        return out

    def constant(self, value: int) -> Word:
        digits = _digits(value, value.bit_length() + 1)
        return _word(value, value, lambda i: TRUE if digits[i] == "1" else FALSE)

    def number(self, name: str, meaning: str, low: int, high: int) -> Word:
        word = _word(low, high, lambda _: self._fresh())
        self._explain(name, meaning, word.bits)
        most = (1 << len(word.bits) - 1) - 1  # its range must be all that the bits can spell
        return Word(word.bits, 0 if low >= 0 else ~most, -1 if high < 0 else most)

    def stored(self, name: str, meaning: str, value: Word, low: int, high: int) -> Word:
        low, high = (min(max(end, low), high) for end in (value.low, value.high))
        word = self.constant(low) if low == high else _word(low, high, lambda i: _bit(value, i))
        self._explain(name, meaning, word.bits)
        return word

    def select(self, name: str, meaning: str, cases: Sequence[tuple[int, int]]) -> Word:
        low, high = min(value for _, value in cases), max(value for _, value in cases)
        width = max(low.bit_length(), high.bit_length()) + 1
        rows = [(condition, _digits(value, width)) for condition, value in cases]

        def bit(i: int) -> int:
            ones = [condition for condition, digits in rows if digits[i] == "1"]
            if 2 * len(ones) <= len(rows):
                return self.some(ones)
            return -self.some(condition for condition, digits in rows if digits[i] == "0")

        word = _word(low, high, bit)
        self._explain(name, meaning, word.bits)
        return word

    def add(self, left: Word, right: Word) -> Word:
        carry = FALSE

        def bit(i: int) -> int:
            nonlocal carry
            if i:
                carry = self._majority(_bit(left, i - 1), _bit(right, i - 1), carry)
            return self.iff(self.iff(_bit(left, i), _bit(right, i)), carry)

        return _word(left.low + right.low, left.high + right.high, bit)

    def ite(self, condition: int, then: Word, otherwise: Word) -> Word:
        if abs(condition) == TRUE:
            return then if condition == TRUE else otherwise
        low, high = min(then.low, otherwise.low), max(then.high, otherwise.high)
        return _word(
            low, high, lambda i: self._choose(condition, _bit(then, i), _bit(otherwise, i))
        )

    def at_most(self, left: Word, right: Word) -> int:
        if left.high <= right.low or left.low > right.high:
            return TRUE if left.high <= right.low else FALSE
        below = TRUE  # whether the bits so far spell no more on the left than on the right
        for i in range(max(len(left.bits), len(right.bits)) - 1):
            below = self._majority(-_bit(left, i), _bit(right, i), below)
        return self._majority(left.bits[-1], -right.bits[-1], below)

    def equal(self, left: Word, right: Word) -> int:
        if left.high < right.low or left.low > right.high:
            return FALSE
        width = max(len(left.bits), len(right.bits))
        return self.every([self.iff(_bit(left, i), _bit(right, i)) for i in range(width)])

    def text(self) -> str:
        return dimacs(self._notes, self.variables, self.clauses, self.deadline)


def dimacs(
    notes: Iterable[str], variables: int, clauses: Sequence[Sequence[int]], until: limits.Deadline
) -> str:
    """A whole file: the lines of comment, the header, and a line for each clause."""
    lines = [*notes, f"p cnf {variables} {len(clauses)}"]
    for clause in clauses:
        until.check()
        lines.append(f"{' '.join(map(str, clause))} 0")
    return "\n".join([*lines, ""])
