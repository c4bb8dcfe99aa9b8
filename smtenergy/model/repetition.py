"""What many turns of a cycle do to the energy, in closed form. docs/certificates.md proves it."""

from collections.abc import Sequence
from itertools import accumulate

from smtenergy.model.bounds import Bounds, Energy


def follow(bounds: Bounds, energy: Energy | None, weights: Sequence[int]) -> Energy | None:
    """The energy after one turn, or None if it breaks the bounds on the way."""
    for weight in weights:
        if energy is None:
            break
        energy = bounds.step(energy, weight)
    return energy


def repeat(
    bounds: Bounds, energy: Energy | None, weights: Sequence[int], turns: int
) -> Energy | None:
    """The energy after `turns` turns, or None if one of them breaks the bounds.

    >>> repeat(Bounds(weak=10**15), Energy(0, 0), [+2, -1], 10**20)
    Energy(level=999999999999999, budget=0)
    """
    if energy is None or not weights:
        return energy
    if turns <= 4:
        return follow(bounds, energy, list(weights) * turns)
    effect = sum(weights)
    whole = 0  # under `consecutive`, the turns in which every position is a violation
    if bounds.soft is not None and bounds.measure == "consecutive":
        whole, _ = _excesses(energy.level + min(accumulate(weights)) - bounds.soft, effect, turns)
    if 0 < whole < turns:
        early = whole if effect < 0 else turns - whole
        return repeat(bounds, repeat(bounds, energy, weights, early), weights, turns - early)

    # The first two turns and the last two are followed, and those in between are skipped.
    energy, skipped = repeat(bounds, energy, weights, 2), turns - 4
    if energy is None:
        return None
    level, budget = energy.level + skipped * effect, energy.budget
    if bounds.weak is not None:
        level = min(level, bounds.weak + effect - max(accumulate(weights)))
    elif bounds.measure == "consecutive":
        budget = budget - skipped * len(weights) if whole else bounds.budget
    elif bounds.soft is not None:
        for climb in accumulate(weights):
            count, total = _excesses(energy.level + climb - bounds.soft, effect, skipped)
            budget -= count if bounds.measure == "count" else total
    return repeat(bounds, Energy(level, budget), weights, 2)


def _excesses(first: int, step: int, terms: int) -> tuple[int, int]:
    """The number and the sum of the positive terms of an arithmetic progression."""
    if step > 0:  # read it from its largest term
        first, step = first + step * (terms - 1), -step
    if first <= 0:
        return 0, 0
    count = terms if step == 0 else min(terms, (first - 1) // -step + 1)
    return count, count * first + step * count * (count - 1) // 2


def sustains(bounds: Bounds, energy: Energy | None, weights: Sequence[int]) -> bool:
    """Whether the cycle can be repeated for ever."""
    first = follow(bounds, energy, weights)
    second = follow(bounds, first, weights)
    if first is None or second is None:
        return False
    return second.level >= first.level if bounds.monotone else second == first
