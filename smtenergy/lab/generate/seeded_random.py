"""Random integers that are the same on every platform and with every version of numpy.

numpy may change what its generators draw from one release to the next. SHAKE-128 is a standard.
"""

from dataclasses import dataclass
from fractions import Fraction
from hashlib import shake_128

import numpy as np

from smtenergy.model.numbers import Array, affine, column

_WORD = 2**48
"""Up to this many values, the remainder of a 64-bit word is even enough."""


@dataclass(frozen=True)
class SeededRandom:
    """A stream of numbers for each purpose, so that one parameter never disturbs another.

    >>> SeededRandom("seed").between("weights", -5, 5, 4).tolist()
    [-5, 1, -5, 2]
    """

    seed: str

    def between(self, purpose: str, low: int, high: int, count: int) -> Array:
        """So many integers from `low` to `high`, both included."""
        span = high - low + 1
        if span <= _WORD:
            words = self._words(purpose, count) % np.uint64(span)
            return affine(words.astype(np.int64), 1, low)
        size = span.bit_length() // 8 + 3
        data = self._bytes(purpose, size * count)
        chunks = (data[i : i + size] for i in range(0, len(data), size))
        return column([low + int.from_bytes(chunk, "little") % span for chunk in chunks])

    def order(self, purpose: str, count: int) -> Array:
        """A permutation of `range(count)`."""
        return np.argsort(self._words(purpose, count), kind="stable")

    def share(self, purpose: str, share: Fraction, count: int) -> Array:
        """That share of `range(count)`, rounded up, in increasing order."""
        chosen = -(-count * share.numerator // share.denominator)
        return np.sort(self.order(purpose, count)[:chosen]) if chosen else np.zeros(0, np.int64)

    def _words(self, purpose: str, count: int) -> Array:
        return np.frombuffer(self._bytes(purpose, 8 * count), "<u8")

    def _bytes(self, purpose: str, count: int) -> bytes:
        return shake_128(f"{self.seed} {purpose}".encode()).digest(count)
