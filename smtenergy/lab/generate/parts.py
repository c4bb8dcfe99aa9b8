"""What the families have in common: their parameters, and the parts of their arenas."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from smtenergy import limits
from smtenergy.lab.generate.seeded_random import SeededRandom
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, LimitReached, quote
from smtenergy.model.numbers import Array, integer, rational

Draft: TypeAlias = tuple[Arena, dict[str, Any]]
"""An arena, and the keys of the question that the family asks about it."""

_BYTES_EACH = 150
"""The memory to allow for a state or an edge."""


@dataclass(frozen=True)
class Parameter:
    """An integer, or any number if the default is a fraction.

    `follows` is a key of the question that stands in for the parameter when only the key is given.
    """

    name: str
    default: int | Fraction
    meaning: str
    least: int | None = 1
    most: int | None = None
    follows: str | None = None

    def read(self, value: object) -> int | Fraction:
        """The value, checked."""
        number = (integer if isinstance(self.default, int) else rational)(value, self.name)
        if self.least is not None and number < self.least:
            raise InputError(f"{self.name}: {quote(value)} is below the least value, {self.least}")
        if self.most is not None and number > self.most:
            raise InputError(f"{self.name}: {quote(value)} is above the largest value, {self.most}")
        return number


@dataclass(frozen=True)
class Family:
    """`build` takes the rng and the parameters."""

    name: str
    summary: str
    build: Callable[..., Draft]
    parameters: tuple[Parameter, ...]


PLAYERS = Parameter("players", 2, "with 1, Player 1 makes Player 2's choices too", 1, 2)


def player2_share(default: Fraction) -> Parameter:
    return Parameter("player2_share", default, "the share of the states that Player 2 owns", 0, 1)


def afford(states: int, edges: int, largest: int = 0) -> None:
    """Give up on a game that would not fit in memory, before any of it is built."""
    size = (states + edges) * _BYTES_EACH + edges * (largest.bit_length() // 4)
    if size > limits.memory() or max(states, edges) >= 2**31:
        raise LimitReached(
            f"a game of {quote(states)} states and {quote(edges)} edges does not fit in memory"
        )


def numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{i}" for i in range(count)]


def owners(rng: SeededRandom, share: Fraction, count: int) -> Array:
    """Owners for so many states, with that share of them Player 2's."""
    column = np.ones(count, np.int8)
    column[rng.share("owners", share, count)] = 2
    return column


def lattice(width: int, height: int) -> tuple[list[str], Array, Array]:
    """The cells of a grid, and the tails and heads of the moves between neighbours."""
    cells = np.arange(width * height)
    x, y = cells % width, cells // width
    inside = np.column_stack([x < width - 1, y < height - 1, x > 0, y > 0]).ravel()
    tails = np.repeat(cells, 4)
    heads = tails + np.tile([1, width, -1, -width], len(cells))
    names = [f"x{i}y{j}" for j in range(height) for i in range(width)]
    return names, tails[inside], heads[inside]
