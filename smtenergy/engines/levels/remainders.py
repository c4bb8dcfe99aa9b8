"""All the levels of a game, with a common factor of its weights divided out.

A play keeps its remainder by that factor. Two remainders differ only if `upper` or `soft` lies
between them, so there are at most three *classes* of them, and one level can stand for each.
"""

from bisect import bisect_right
from dataclasses import dataclass, replace

import numpy as np

from smtenergy.certificates.kinds import Regions
from smtenergy.engines.units import common_factor
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, affine, column


@dataclass(frozen=True)
class Classes:
    """Level n of the smaller game stands for those from `first(n)` to just below `first(n + 1)`."""

    lower: int
    factor: int
    remainders: tuple[int, ...]  # the least of each class

    @classmethod
    def of(cls, game: Game) -> "Classes":
        """Under `sum` each remainder has costs of its own, so there nothing is divided out."""
        bounds = game.bounds
        tops = [top - bounds.lower + 1 for top in (bounds.upper, bounds.soft) if top is not None]
        factor = 1 if bounds.measure == "sum" else common_factor(game) or tops[0]
        return cls(bounds.lower, factor, tuple(sorted({0, *(top % factor for top in tops)})))

    def smaller(self, game: Game) -> Game:
        """The game on the classes, whose `lower` is 0."""
        if (self.lower, self.factor) == (0, 1):
            return game
        arena, bounds = game.arena, game.bounds
        if self.factor > 1 and arena.largest_weight:
            arena = arena.reweighted(affine(arena.weights // self.factor, len(self.remainders), 0))
        levels = {"lower": bounds.lower, "upper": bounds.upper, "soft": bounds.soft}
        keys = {key: self._down(level) for key, level in levels.items() if level is not None}
        return Game.from_keys(arena, game.question() | keys | {"credit": self._down(game.credit)})

    def _down(self, level: int) -> int:
        whole, remainder = divmod(level - self.lower, self.factor)
        return whole * len(self.remainders) + bisect_right(self.remainders, remainder) - 1

    def first(self, levels: Array) -> Array:
        """The lowest level that each of these stands for."""
        count = len(self.remainders)
        starts = affine(levels // count, self.factor, self.lower)
        return column(starts + column(self.remainders)[(levels % count).astype(np.intp)])

    def last(self, levels: Array) -> Array:
        """The highest level that each of these stands for."""
        return affine(self.first(levels + 1), 1, -1)

    def lift(self, regions: Regions) -> Regions:
        """A certificate of the smaller game, as one that covers every level of the game."""
        return replace(regions, lows=self.first(regions.lows), highs=self.last(regions.highs))
