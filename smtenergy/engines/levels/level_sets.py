"""Two forms of a set of levels: a list of ranges, and an integer with a bit for each level.

Both have the operators of Python's integers. `s << n` raises every level by n and `s >> n` lowers
it, while `&`, `|` and `^` are intersection, union and symmetric difference. An empty set is false.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from smtenergy.model.numbers import Array, column

Levels: TypeAlias = Any
"""A `Ranges` or an `int`. One piece of work keeps to one of the two."""

_BATCH = 1 << 17  # bytes


class Ranges(tuple[int, ...]):
    """The *ends* of the ranges, in order: the first level of each, and the level after its last.

    >>> (Ranges((0, 3, 8, 9)) << 1 | Ranges((4, 6))) & Ranges((2, 20))
    (2, 6, 9, 10)
    """

    __slots__ = ()

    def __lshift__(self, step: int) -> "Ranges":
        return Ranges([end + step for end in self]) if step else self

    def __rshift__(self, step: int) -> "Ranges":
        return Ranges([end - step for end in self]) if step else self

    def __xor__(self, other: "Ranges") -> "Ranges":
        return Ranges(sorted(set(self).symmetric_difference(other)))

    def __and__(self, other: "Ranges") -> "Ranges":
        few, many = (self, other) if len(self) < len(other) else (other, self)
        ends: list[int] = []
        for i in range(0, len(few), 2):
            first, last = bisect_right(many, few[i]), bisect_left(many, few[i + 1])
            if first % 2:
                ends.append(few[i])
            ends += many[first:last]
            if last % 2:
                ends.append(few[i + 1])
        return Ranges(ends)

    def __or__(self, other: "Ranges") -> "Ranges":
        few, many = (self, other) if len(self) < len(other) else (other, self)
        if not few:
            return many
        ends: list[int] = []
        copied = 0
        for i in range(0, len(few), 2):
            first, last = bisect_left(many, few[i]), bisect_right(many, few[i + 1])
            ends += many[copied:first]
            if first % 2 == 0:
                ends.append(few[i])
            if last % 2 == 0:
                ends.append(few[i + 1])
            copied = last
        ends += many[copied:]
        return Ranges(ends)


@dataclass(frozen=True)
class Form:
    """What differs between the two forms, and what they cost."""

    name: str
    span: Callable[[int, int], Levels]  # the levels from the first to the last
    ends: Callable[[Levels], Sequence[int]]  # as in `Ranges`
    table: Callable[[Sequence[Levels]], tuple[Array, Array]]  # how many ranges, and all ends
    count_ranges: Callable[[Levels], int]
    count_levels: Callable[[Levels], int]
    lowest: Callable[[Levels], int]  # or -1 if there is none
    size: Callable[[Levels], int]  # the ends, or the bits
    fixed_cost: float  # nanoseconds to take a set along one edge
    unit_cost: float  # and more for each unit of its size
    unit_bytes: float

    def cost(self, operations: int, size: int) -> float:
        """About how many nanoseconds so many operations take, on sets of this size in all."""
        return operations * self.fixed_cost + size * self.unit_cost


def _table_of_ranges(sets: Sequence[Ranges]) -> tuple[Array, Array]:
    counts = np.array([len(ends) // 2 for ends in sets], np.intp)
    return counts, column(list(chain.from_iterable(sets)))


def _table_of_bits(sets: Sequence[int]) -> tuple[Array, Array]:
    """The sets are laid side by side, a batch at a time, so that numpy reads many in one call."""
    size = max(map(int.bit_length, sets), default=0) // 8 + 1
    counts, ends, batch = [np.empty(0, np.intp)], [np.empty(0, np.int64)], _BATCH // size + 1
    for first in range(0, len(sets), batch):
        rows = [(bits ^ bits << 1).to_bytes(size, "little") for bits in sets[first : first + batch]]
        found, starts = _ones(b"".join(rows)), 8 * size * np.arange(len(rows) + 1)
        each = np.diff(np.searchsorted(found, starts))
        counts.append(each // 2)
        ends.append(found - starts[:-1].repeat(each))
    return np.concatenate(counts), np.concatenate(ends)


def _ones(data: bytes) -> Array:
    """The places of the bits that are set."""
    octets = np.frombuffer(data, np.uint8)
    if len(octets) < 1000 + 8 * np.count_nonzero(octets):
        return np.unpackbits(octets, bitorder="little").view(bool).nonzero()[0]
    (busy,) = (octets != 0).nonzero()
    (found,) = np.unpackbits(octets[busy], bitorder="little").view(bool).nonzero()
    return np.asarray(busy[found >> 3] * 8 + (found & 7))


def _ends_of_bits(bits: int) -> Sequence[int]:
    changes = bits ^ bits << 1
    if changes.bit_count() > 8:
        data = changes.to_bytes(changes.bit_length() // 8 + 1, "little")
        return _ones(data).tolist()  # type: ignore[no-any-return]
    ends = []
    while changes:
        ends.append(changes.bit_length() - 1)
        changes ^= 1 << ends[-1]
    return ends[::-1]


def _lowest_bit(bits: int) -> int:
    tail = bits & (1 << 512) - 1 or bits  # the first few words are often enough
    return (tail & -tail).bit_length() - 1


RANGES = Form(
    "ranges",
    span=lambda first, last: Ranges((first, last + 1) if first <= last else ()),
    ends=lambda ranges: ranges,
    table=_table_of_ranges,
    count_ranges=lambda ranges: len(ranges) // 2,
    count_levels=lambda ranges: sum(ranges[1::2]) - sum(ranges[::2]),
    lowest=lambda ranges: ranges[0] if ranges else -1,
    size=len,
    fixed_cost=2000,
    unit_cost=200,
    unit_bytes=40,
)
WORDS = Form(
    "words",
    span=lambda first, last: (1 << max(0, last + 1 - first)) - 1 << first,
    ends=_ends_of_bits,
    table=_table_of_bits,
    count_ranges=lambda bits: (bits ^ bits << 1).bit_count() // 2,
    count_levels=int.bit_count,
    lowest=_lowest_bit,
    size=int.bit_length,
    fixed_cost=350,
    unit_cost=0.08,
    unit_bytes=0.14,
)
