"""Shift `lower` to 0 and divide out a common factor, so that units cost an engine nothing."""

from dataclasses import dataclass, replace
from math import gcd

import numpy as np

from smtenergy.certificates.kinds import Certificate, Layers, Regions, Thresholds
from smtenergy.model.bounds import Bounds
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, affine


@dataclass(frozen=True)
class Units:
    """A game in its own units: level n of `game` stands for `offset + factor * n` in `original`."""

    original: Game
    game: Game
    offset: int
    factor: int

    def lift(self, certificate: Certificate) -> Certificate:
        """A certificate for `game`, as one for `original`."""
        if self.factor == 1 and self.offset == 0:
            return certificate
        if isinstance(certificate, Thresholds | Layers):
            return replace(certificate, levels=self.levels(certificate.levels))
        if not isinstance(certificate, Regions):
            return certificate
        bounds, budgets = self.original.bounds, certificate.budgets
        if bounds.measure == "sum":  # what is too little for one more unit is Player 2's too
            spare = bounds.budget % self.factor if certificate.winner == 2 else 0
            budgets = affine(budgets, self.factor, spare)
        return replace(
            certificate,
            lows=self.levels(certificate.lows),
            highs=self.levels(certificate.highs),
            budgets=budgets,
            step=certificate.step * self.factor,
        )

    def levels(self, levels: Array) -> Array:
        """Levels of `game`, as levels of `original`."""
        return affine(levels, self.factor, self.offset)


def common_factor(game: Game) -> int:
    """The greatest common divisor of the weights, which is 0 if they all are."""
    weights = game.arena.weights
    if gcd(*weights[:64].tolist()) == 1:
        return 1
    return gcd(*weights.tolist()) if weights.dtype == object else abs(int(np.gcd.reduce(weights)))


def normalise(original: Game) -> Units:
    """The same game with the smallest numbers.

    Under lower and weak bounds, rounding a level down to a multiple of the factor commutes with
    every step. Under the others, a play keeps to the levels that are whole steps from its credit.
    """
    original = original.plain()
    game = original.with_upper()
    bounds, factor = game.bounds, common_factor(game)
    if bounds.soft is not None and bounds.measure == "sum":
        factor = gcd(factor, bounds.soft - game.credit)
    factor = factor or (game.credit if bounds.top is None else bounds.top) - bounds.lower + 1
    offset = bounds.lower
    if not bounds.monotone:
        if bounds.soft is not None and bounds.soft < offset + (game.credit - offset) % factor:
            factor = gcd(factor, game.credit - offset)  # else `soft` would fall below `lower`
        offset += (game.credit - offset) % factor
    if factor == 1 and offset == 0:
        return Units(original, game, 0, 1)

    def down(level: int | None) -> int | None:
        return None if level is None else (level - offset) // factor

    reduced = Bounds(
        upper=down(bounds.upper),
        weak=down(bounds.weak),
        soft=down(bounds.soft),
        violations=bounds.budget // factor if bounds.measure == "sum" else bounds.violations,
        measure=bounds.measure,
    )
    arena = game.arena
    if factor > 1 and arena.largest_weight:
        arena = arena.reweighted(arena.weights // factor)
    small = Game(
        arena,
        game.initial,
        targets=game.targets,
        bounds=reduced,
        objective=game.objective,
        credit=down(game.credit),
    )
    return Units(original, small, offset, factor)
