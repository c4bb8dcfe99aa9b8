"""The levels from which Player 1 wins, as read from what each method leaves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from smtenergy.engines.levels.level_sets import WORDS, Form, Levels
from smtenergy.model.numbers import Array, column


@dataclass(frozen=True)
class WinningLevels:
    """By state: whether Player 1 wins a play from there at some level, and the least such level."""

    wins: Array
    least: Array
    ends: Callable[[Sequence[int]], tuple[Array, Array]]
    """For some states, how many ranges each has, and all their ends as in `Ranges`."""


def from_sets(form: Form, sets: Sequence[Levels]) -> WinningLevels:
    """From a set for each state."""
    least = column(list(map(form.lowest, sets)))
    return WinningLevels(
        least >= 0, np.maximum(least, 0), lambda states: form.table([sets[q] for q in states])
    )


def from_bytes(rows: Array) -> WinningLevels:
    """From a row of bytes for each state, with the lowest level in the lowest bit of the first."""
    first = (rows != 0).argmax(axis=1)
    bits = np.unpackbits(rows[np.arange(len(rows)), first, None], axis=1, bitorder="little")
    return WinningLevels(
        bits.max(axis=1) > 0,
        8 * first + bits.argmax(axis=1),
        lambda states: WORDS.table([int.from_bytes(rows[q], "little") for q in states]),
    )
