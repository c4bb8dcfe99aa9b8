"""The search for a least value finds it, in a number of trials that grows with its digits."""

from itertools import product

import pytest

from smtenergy.analysis.search import Grid


@pytest.mark.parametrize("grid", [Grid(0, 1), Grid(-7, 3), Grid(20, 4)], ids=str)
def test_every_threshold_in_every_range(grid):
    for low, size, n in product(range(-5, 5), range(14), range(-9, 12)):
        threshold, high = grid.origin + grid.step * n, low + size

        def wins(value, threshold=threshold, low=low, high=high):
            assert low <= value <= high
            return value >= threshold

        expected = max(low, threshold) if threshold <= high else None
        assert grid.least(wins, low, high) == expected
        assert expected is None or grid.least_below(wins, low, high) == expected


def test_few_trials_and_none_far_above_the_answer():
    tried = []
    answer = 10**15 + 7
    assert Grid(0, 1).least(lambda n: tried.append(n) or n >= answer, 0, 10**30) == answer
    assert len(tried) <= 2 * answer.bit_length() + 2 and max(tried) < 2 * answer
