"""Find mean payoffs by bisection, with one call of the credit engine for all states at a time.

A state's value is at least p/q exactly when it has a credit under the weights q·w − p. States whose
values are known to lie in the same interval form a *group*. An optimal play never leaves its group,
so the groups are separate games, and each can be tested against a fraction of its own.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from smtenergy import limits
from smtenergy.engines.credit import least_credits
from smtenergy.model.arena import Arena
from smtenergy.model.game import Game
from smtenergy.model.numbers import SMALL, Array, column, magnitude


def mean_payoffs(arena: Arena, deadline: limits.Deadline) -> tuple[list[Fraction], Array]:
    """The distinct values in rising order, and each state's position among them, or -1 for none."""
    lasts = credits_of(arena.reweighted(np.zeros(len(arena.tails), int)), deadline)[1]
    group, widest = lasts.astype(int) - 1, 2 * arena.largest_weight  # a step is up to two edges
    spans = [(Fraction(-widest), Fraction(widest))] * bool(lasts.any())
    while any(low < high for low, high in spans):
        limits.report(f"values: {len(spans):,} groups")
        sizes = np.bincount(group[lasts]).tolist()
        tests = [_middle(*span, size) for span, size in zip(spans, sizes, strict=True)]
        unsettled = np.array([low < high for low, high in spans] + [False])[group]
        inside = unsettled[arena.tails] & (group[arena.tails] == group[arena.heads])
        weights = shifted(arena, tests, group)[inside]
        apart = Arena.from_columns(
            arena.labels, arena.tails[inside], arena.heads[inside], weights, arena.owners
        )
        above = credits_of(apart, deadline)[1] | ~unsettled
        halves, group[lasts] = np.unique((2 * group + above)[lasts], return_inverse=True)
        spans = [
            (tests[i], spans[i][1]) if upper else (spans[i][0], _before(tests[i], sizes[i]))
            for i, upper in (divmod(half, 2) for half in halves.tolist())
        ]
    return [low for low, _ in spans], group


def credits_of(arena: Arena, deadline: limits.Deadline) -> tuple[Array, Array]:
    """Each state's least credit to survive, and whether it has one."""
    least, wins = least_credits(Game(arena, arena.states[0]), deadline)
    return least, wins.astype(bool)


def shifted(arena: Arena, means: Sequence[Fraction], group: Array) -> Array:
    """The weights under which a cycle in group i weighs 0 if its mean is `means[i]`.

    An edge to a helper state is no step of its own.
    """
    tops = column([*(mean.numerator for mean in means), 0])
    bottoms = column([*(mean.denominator for mean in means), 0])
    weights, at = arena.weights, group[arena.tails]
    if arena.largest_weight * magnitude(bottoms) + magnitude(tops) >= SMALL:
        weights = weights.astype(object)
    return column(weights * bottoms[at] - tops[at] * ~arena.helpers[arena.heads])


def _middle(low: Fraction, high: Fraction, size: int) -> Fraction:
    """A fraction above `low` and at most `high`, near their middle, that a value could be."""
    middle = ((low + high) / 2).limit_denominator(size)
    return middle if low < middle <= high else min(high, -_before(-low, size))


def _before(fraction: Fraction, size: int) -> Fraction:
    """The greatest smaller fraction whose denominator is at most `size`.

    >>> _before(Fraction(1, 2), 7), _before(Fraction(5, 11), 7)
    (Fraction(3, 7), Fraction(3, 7))
    """
    nearest = fraction.limit_denominator(size)
    if nearest < fraction:
        return nearest
    top, bottom = nearest.as_integer_ratio()
    least = pow(top, -1, bottom)  # neighbours a/b < p/q have p·b − q·a = 1
    largest = least + (size - least) // bottom * bottom
    return Fraction((top * largest - 1) // bottom, largest)
