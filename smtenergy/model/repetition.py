"""What many turns of a cycle do to the energy, in closed form. docs/certificates.md proves it."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from smtenergy.model.bounds import Bounds, Energy


def follow(bounds: Bounds, energy: Energy | None, weights: Sequence[int]) -> Energy | None:
    """The energy after one turn, or None if it breaks the bounds on the way."""
    for weight in weights:
        if energy is not None:
            energy = bounds.step(energy, weight)
    return energy


def repeat(
    bounds: Bounds, energy: Energy | None, weights: Sequence[int], turns: int
) -> Energy | None:
    """The energy after `turns` turns, or None if one of them breaks the bounds.

    >>> repeat(Bounds(weak=10**15), Energy(0, 0), [+2, -1], 10**20)
    Energy(level=999999999999999, budget=0)
    """
    if energy is None or turns == 0:
        return energy
    cuts = {0, turns}
    effect = sum(weights)
    if bounds.soft is not None and effect != 0:
        for level in accumulate(weights, initial=energy.level):
            # The first turn in which this position is on the other side of `soft`.
            cuts.add(
                (bounds.soft - level) // effect + 1
                if effect > 0
                else -((level - bounds.soft) // effect)
            )
    for first, last in pairwise(sorted(cut for cut in cuts if 0 <= cut <= turns)):
        energy = _repeat_alike(bounds, energy, weights, last - first)
    return energy


def _repeat_alike(
    bounds: Bounds, energy: Energy | None, weights: Sequence[int], turns: int
) -> Energy | None:
    """Turns that all violate at the same positions: two are followed, then the last one."""
    first = follow(bounds, energy, weights)
    if turns == 1:
        return first
    second = follow(bounds, first, weights)
    if first is None or second is None or turns == 2:
        return second
    skipped = turns - 3
    level = second.level + skipped * sum(weights)
    if bounds.weak is not None:
        peak = bounds.weak  # where the cut alone would leave the level at the end of a turn
        for weight in weights[1:]:
            peak = min(bounds.weak, peak + weight)
        level = min(level, peak)
    # What a turn costs is an arithmetic progression, and only `sum` makes it other than constant.
    growth = 0
    if bounds.soft is not None and bounds.measure == "sum":
        growth = sum(weights) * sum(first.level + w > bounds.soft for w in accumulate(weights))
    cost = skipped * (first.budget - second.budget) + growth * skipped * (skipped + 1) // 2
    return follow(bounds, Energy(level, second.budget - cost), weights)


def sustains(bounds: Bounds, energy: Energy | None, weights: Sequence[int]) -> bool:
    """Whether the cycle can be repeated for ever."""
    first = follow(bounds, energy, weights)
    second = follow(bounds, first, weights)
    if first is None or second is None:
        return False
    return second.level >= first.level if bounds.monotone else second == first
