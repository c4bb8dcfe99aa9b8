"""The quick way through a large, clean file: numpy takes out all its numbers at once.

What is left is the file's *outline*, in which each number is a `0`. A reader that knows every line
of the outline uses the numbers. Any other file goes to its careful way, line by line. Both ways
only split the text: all that follows, with every message, is the same code.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from smtenergy.model.numbers import Array

_LONGEST = 18
"""So many digits always fit in int64."""

_PIECE = 1 << 18
"""The characters that are taken at a time, so that the arrays stay in the processor's cache."""

_DIGITS_ONLY = bytes(c if chr(c) in "-0123456789" else 32 for c in range(256))


@dataclass(frozen=True, eq=False)
class Numbers(Sequence[str]):
    """Texts such as `-12` or `0.50`, held as arrays. Each can be written back exactly.

    >>> list(Numbers(np.array([-50, 7]), np.array([2, 0])))
    ['-0.50', '7']
    """

    digits: Array
    """Each number without its point."""
    decimals: Array
    """How many digits follow the point."""

    def __len__(self) -> int:
        return len(self.digits)

    def __getitem__(self, at: Any) -> Any:
        """One text, or the `Numbers` at a slice or at an array of positions."""
        if isinstance(at, slice | np.ndarray):
            return Numbers(self.digits[at], self.decimals[at])
        return self._text(int(self.digits[at]), int(self.decimals[at]))

    def __iter__(self) -> Iterator[str]:
        if self.decimals.any():
            return map(self._text, self.digits.tolist(), self.decimals.tolist())
        return map(str, self.digits.tolist())

    def _text(self, digits: int, decimals: int) -> str:
        whole, part = divmod(abs(digits), 10**decimals)
        fraction = f".{part:0{decimals}}" if decimals else ""
        return f"{'-' * (digits < 0)}{whole}{fraction}"


class Scan(NamedTuple):
    """A text taken apart. Each line of the outline ends in a line feed."""

    outline: str
    numbers: Numbers

    def repeated_line(self) -> str | None:
        """The outline's line, if all its lines are the same."""
        line = self.outline[: self.outline.index("\n") + 1]
        return line if self.outline == line * (len(self.outline) // len(line)) else None

    def line_starts(self) -> Array:
        """The position among the numbers at which each line starts, and then their count."""
        marks = np.frombuffer(self.outline.encode(), np.uint8)
        (ends,) = np.nonzero(marks[(marks == ord("0")) | (marks == ord("\n"))] == ord("\n"))
        return np.concatenate([[0], ends - np.arange(len(ends))])


def line_start(text: str, number: int) -> int:
    """The position at which a line starts, or the end of the text."""
    position = 0
    for _ in range(number - 1):
        position = text.find("\n", position) + 1 or len(text)
    return position


def scan(text: str, start: int) -> Scan | None:
    """The text from `start` on, or None unless it is ASCII and each number is written plainly.

    >>> outline, numbers = scan("a 1 -2.5\\nq30", 0)
    >>> outline, list(numbers)
    ('a 0 0\\nq0\\n', ['1', '-2.5', '30'])
    """
    body, pieces, position = text[start:].rstrip("\n") + "\n", [], 0
    if not body.isascii():
        return None
    while position < len(body):
        end = body.find("\n", position + _PIECE) + 1 or len(body)
        if (piece := _scan_lines(body[position:end].encode())) is None:
            return None
        pieces.append(piece)
        position = end
    outlines, digits, decimals = zip(*pieces, strict=True)
    numbers = Numbers(np.concatenate(digits), np.concatenate(decimals))
    return Scan(b"".join(outlines).decode(), numbers)


def _scan_lines(data: bytes) -> tuple[bytes, Array, Array] | None:
    codes = np.frombuffer(data, np.uint8)
    digit = codes - np.uint8(ord("0")) < 10
    minus, point = codes == ord("-"), codes == ord(".")
    inside = digit | minus | point
    (bounds,) = np.nonzero(np.diff(inside, prepend=False))
    starts, ends = bounds[0::2], bounds[1::2]
    negative = minus[starts]
    first = starts + negative
    if not (
        len(starts)
        and (ends - first).max() <= _LONGEST
        and np.count_nonzero(negative) == np.count_nonzero(minus)
        and (digit[first] & digit[ends - 1]).all()
        and not ((codes[first] == ord("0")) & digit[first + 1]).any()
    ):
        return None
    (points,) = np.nonzero(point)
    pointed = np.searchsorted(ends, points)
    digits = np.fromstring(data.translate(_DIGITS_ONLY, b"."), np.int64, sep=" ")
    if (np.diff(pointed) == 0).any() or (negative & (digits == 0)).any():
        return None
    decimals = np.zeros(len(starts), np.int8)
    decimals[pointed] = ends[pointed] - points - 1
    outline = codes.copy()
    outline[starts], inside[starts] = ord("0"), False
    return outline[~inside].tobytes(), digits, decimals


def first_seen(values: Array) -> tuple[Array, Array]:
    """Where each different integer first stands, in that order, and each one's rank in it.

    >>> [part.tolist() for part in first_seen(np.array([7, 3, 7, 9]))]
    [[0, 1, 3], [0, 1, 0, 2]]
    """
    keys = values - values.min()
    if keys.max() > 4 * len(keys):
        keys = np.unique(keys, return_inverse=True)[1]
    first = np.full(keys.max() + 1, len(keys))
    np.minimum.at(first, keys, np.arange(len(keys)))
    found = np.sort(first[first < len(keys)])
    first[keys[found]] = np.arange(len(found))
    return found, first[keys]
