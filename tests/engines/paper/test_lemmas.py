"""The lemmas of section 4 hold of the model, for every short path under a small weak bound."""

from itertools import combinations_with_replacement, product

import smtenergy as se
from smtenergy.model.bounds import Energy
from smtenergy.model.repetition import repeat
from tests.engines.paper.figures import after, memoryless_refutations
from tests.games import Cell, random_game, reference

L, W = -1, 3
BOUNDS, LEVELS = se.Bounds.LW(L, W), range(L, W + 1)
PATHS = [path for size in (1, 2, 3) for path in product(range(-4, 6), repeat=size)]


def levels(level, path):
    return [after(BOUNDS, level, path[:size]) for size in range(len(path) + 1)]


RUNS = [(path, u, levels(u, path)) for path in PATHS for u in LEVELS]
RUNS = [(path, u, run) for path, u, run in RUNS if run[-1] is not None]


def test_a_higher_start_ends_no_lower_and_gains_no_more():
    """Lemmas 1 and 2."""
    for path, u, low in RUNS:
        for v in range(u, W + 1):
            high = levels(v, path)
            assert high[-1] >= low[-1]
            assert low[-1] - u >= high[-1] - v
            assert low[-1] - u == high[-1] - v or W in high


def test_a_path_from_the_weak_bound():
    """Lemma 3."""
    for path, u, run in RUNS:
        assert run[-1] < max(run) or after(BOUNDS, W, path) == W
        assert u < max(run) or after(BOUNDS, W, path) == W + run[-1] - u


def test_a_cycle_that_gains_nothing_can_be_cut_out():
    """Lemma 4."""
    for path, u, run in RUNS:
        for i, j in combinations_with_replacement(range(len(run)), 2):
            assert run[j] > run[i] or after(BOUNDS, u, path[:i] + path[j:]) >= run[-1]


def test_a_path_gains_on_an_interval_of_levels():
    """Lemma 5."""
    for path in PATHS:
        gains = [u for u in LEVELS if after(BOUNDS, u, path) in range(u + 1, W + 1)]
        assert not gains or gains == list(range(gains[0], gains[-1] + 1))


def test_w_minus_l_turns_reach_a_fixed_point():
    """Lemma 6, and the closed form that certificates rely on."""
    for cycle, u, run in RUNS:
        if run[-1] >= u:
            end = after(BOUNDS, u, cycle * (W - L))
            assert end >= run[-1] and after(BOUNDS, end, cycle) == end
            assert repeat(BOUNDS, Energy(u, 0), cycle, W - L).level == end


def test_a_positive_universal_cycle_leads_from_any_level_to_w_minus_m():
    """Lemma 8."""
    for cycle, u, run in RUNS:
        if u == L < run[-1]:
            ends = {after(BOUNDS, level, cycle * (W - L)) for level in LEVELS}
            assert ends == {W - (max(run) - run[-1])}


def test_a_higher_credit_never_hurts_against_player_2():
    """Lemma 11."""
    for seed in range(100):
        game = random_game(Cell("weak", "reach", 2), seed)
        credits = range(game.bounds.lower, game.bounds.weak + 1)
        winners = [reference(game.replace(credit=credit)) for credit in credits]
        assert winners == sorted(winners, reverse=True)


def test_player_2_needs_no_memory_to_keep_from_a_target():
    """Proposition 2."""
    for seed in range(200):
        game = random_game(Cell("weak", "reach", 2), seed)
        assert reference(game) == (1 if all(memoryless_refutations(game)) else 2)
