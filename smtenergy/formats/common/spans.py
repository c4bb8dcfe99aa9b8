"""The quick way through a large, regular table: its cells stay in the file's bytes.

Numpy finds the cells and tells equal ones, so a Python string is made only for each distinct text.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any

import numpy as np

from smtenergy.formats.common import numeric
from smtenergy.model.numbers import Array

_LONGEST = 64
"""The bytes of the longest cell that is handled as 64-bit words."""

_LOW_BYTES = np.array([256**size - 1 for size in range(9)], np.uint64)
_GOLDEN = 0x9E3779B97F4A7C15
_ROUNDS = 20
_SPACE, _QUOTE, _LINE_FEED = b' "\n'


@dataclass(frozen=True, eq=False)
class Spans(Sequence[str]):
    """Cells as stretches of UTF-8. None holds a line feed, and `data` ends in eight zero bytes.

    >>> left, right = cut('to,"a, b"\\n7, to\\n', ",")
    >>> list(left), list(right)
    (['to', '7'], ['a, b', 'to'])
    """

    data: bytes
    starts: Array
    lengths: Array

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, at: Any) -> Any:
        """One text, or the `Spans` at a slice or at an array of positions."""
        if isinstance(at, slice | np.ndarray):
            return replace(self, starts=self.starts[at], lengths=self.lengths[at])
        return self.data[self.starts[at] : self.starts[at] + self.lengths[at]].decode()

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines().split("\n")[:-1])

    def start_with(self, marks: Sequence[str]) -> bool:
        """Whether some cell starts with one of these ASCII characters."""
        first = np.frombuffer(self.data, np.uint8)[self.starts]
        return any((first == ord(mark)).any() for mark in marks)

    def numbers(self) -> numeric.Numbers | None:
        """The cells as numbers, if each is one that is written plainly."""
        scan = numeric.scan(self._lines(), 0)
        return scan.numbers if scan and scan.outline == "0\n" * len(self) else None

    def first_equal(self) -> Array | None:
        """For each cell, the position of the first that has its text. None if that is not quick.

        Each round hashes the cells that are left to slots. Those equal to their slot's first are
        done, so a collision costs time and never joins two texts.
        """
        if (words := self._words()) is None:
            return None
        first, left = np.empty(len(self), np.int32), np.arange(len(self), dtype=np.int32)
        for attempt in range(1, _ROUNDS):
            bits, mixed = len(left).bit_length(), np.zeros(len(left), np.uint64)
            for word in words:
                mixed ^= word ^ (mixed >> np.uint64(29))
                mixed *= np.uint64(pow(_GOLDEN, attempt, 2**64))
            slots = (mixed >> np.uint64(64 - bits)).view(np.int64)
            table = np.full(1 << bits, len(left), np.int32)
            np.minimum.at(table, slots, np.arange(len(left), dtype=np.int32))
            winners = table[slots]
            first[left] = left[winners]
            (others,) = np.nonzero(np.any([word != word[winners] for word in words], axis=0))
            if not len(others):
                return first
            left, words = left[others], [word[others] for word in words]
        return None

    def _words(self) -> list[Array] | None:
        """The first eight bytes of each cell, the next eight, and so on, filled up with zeros."""
        if not len(self) or (longest := int(self.lengths.max())) > _LONGEST:
            return None
        last = len(self.data) - 8
        overlapping: Array = np.ndarray((last + 1,), "<u8", self.data, strides=(1,))
        return [
            overlapping[np.minimum(self.starts + skip, last)]
            & _LOW_BYTES[np.clip(self.lengths - skip, 0, 8)]
            for skip in range(0, max(longest, 1), 8)
        ]

    def _lines(self) -> str:
        """The cells, each followed by a line feed."""
        if (words := self._words()) is None:
            spans = zip(self.starts.tolist(), (self.starts + self.lengths).tolist(), strict=True)
            return b"".join([self.data[start:end] + b"\n" for start, end in spans]).decode()
        rows = np.empty((len(self), 8 * len(words) + 1), np.uint8)
        rows[:, :-1] = np.column_stack(words).astype("<u8", copy=False).view(np.uint8)
        rows[:, -1] = _LINE_FEED
        return rows.tobytes().translate(None, b"\0").decode()


def cut(body: str, delimiter: str) -> list[Spans] | None:
    """The columns, without outer spaces and quotes, or None unless the table is regular.

    It is regular if each line is a row, all are equally long and none is blank, any quotes go round
    a whole cell, and no cell starts or ends in a blank character other than the space.
    """
    if not body.isascii() and re.search(r"[^\S\x00-\x7f]", body):
        return None
    data = body.rstrip("\n").encode() + b"\n" + bytes(8)
    codes = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero((codes == ord(delimiter)) | (codes == _LINE_FEED)).astype(np.int32)
    quotes = np.flatnonzero(codes == _QUOTE) if '"' in body else ()
    if len(quotes):
        ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
    width, rest = divmod(len(ends), data.count(b"\n"))
    if rest or not width or (codes[ends[width - 1 :: width]] != _LINE_FEED).any():
        return None
    starts = np.concatenate([np.zeros(1, np.int32), ends[:-1] + 1])
    if (ends - starts).max() >= csv.field_size_limit():
        return None
    if " " in body:
        _trim(codes, starts, ends)
    if len(quotes):
        quoted = (codes[starts] == _QUOTE) & (codes[ends - 1] == _QUOTE) & (ends - starts > 1)
        if 2 * np.count_nonzero(quoted) != len(quotes):
            return None
        starts, ends = starts + quoted, ends - quoted
    filled = starts < ends
    if (filled & (np.minimum(codes[starts], codes[ends - 1]) <= _SPACE)).any():
        return None
    if not filled.all() and (delimiter == " " or not filled.reshape(-1, width).any(axis=1).all()):
        return None
    lengths = ends - starts
    return [Spans(data, starts[i::width], lengths[i::width]) for i in range(width)]


def distinct(cells: Sequence[str]) -> tuple[list[str], Array]:
    """The different texts as they first come, and the position among them of each cell."""
    if isinstance(cells, Spans) and (first := cells.first_equal()) is not None:
        (new,) = np.nonzero(first == np.arange(len(first)))
        ranks = np.empty(len(first), np.int32)
        ranks[new] = np.arange(len(new))
        return list(cells[new]), ranks[first]
    numbers: dict[str, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells))
    return list(numbers), codes


def interleaved(left: Sequence[str], right: Sequence[str]) -> Sequence[str]:
    """The cells of two columns, row by row."""
    if isinstance(left, Spans) and isinstance(right, Spans):
        starts = np.column_stack([left.starts, right.starts]).ravel()
        return Spans(left.data, starts, np.column_stack([left.lengths, right.lengths]).ravel())
    return list(chain.from_iterable(zip(left, right, strict=True)))


def taken(cells: Sequence[str], rows: Array) -> Sequence[str]:
    """The cells in these rows."""
    return cells[rows] if isinstance(cells, Spans) else [cells[row] for row in rows.tolist()]


def is_filled(cells: Sequence[str]) -> bool:
    """Whether any cell holds anything."""
    return bool(cells.lengths.any()) if isinstance(cells, Spans) else any(cells)


def _trim(codes: Array, starts: Array, ends: Array) -> None:
    """Move the bounds of the cells past their outer spaces, unless there are very many."""
    for bound, offset, step in ((starts, 0, 1), (ends, -1, -1)):
        padded = np.flatnonzero((codes[bound + offset] == _SPACE) & (starts < ends))
        for _ in range(_LONGEST):
            bound[padded] += step
            more = (codes[bound[padded] + offset] == _SPACE) & (starts[padded] < ends[padded])
            if not len(padded := padded[more]):
                break
