"""`credits` lists exactly the levels from which explicit search says that Player 1 wins."""

import pickle
from itertools import pairwise

import pytest

import smtenergy as se
from tests.games import CELLS, random_game, reference, scaled

SOFT = [cell for cell in CELLS if cell.bounds in ("count", "consecutive", "sum")]


def assert_exact(game, last):
    credits = se.credits(game, certify=True)
    assert credits.certified
    levels = range(game.bounds.lower, last + 1)
    for state in game.arena.states:
        wins = [c for c in levels if reference(game.replace(initial=state, credit=c)) == 1]
        ranges = credits.ranges(state)
        listed = [
            c for low, high in ranges for c in range(low, (last if high is None else high) + 1)
        ]
        assert listed == wins, (state, game.to_dict())
        assert credits[state] == min(wins, default=None)
        assert all(high + 1 < low for (_, high), (low, _) in pairwise(ranges))


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_every_level_of_every_state(cell):
    for seed in range(16):
        game = random_game(cell, seed, states=4, levels=8)
        if seed % 2:  # levels then fall into classes that no play mixes
            arena = game.arena.reweighted(game.arena.weights // 2 * 3)
            game = se.Game.from_keys(arena, game.question())
        enough = game.bounds.lower + 4 * game.arena.largest_weight
        assert_exact(game, enough if game.bounds.top is None else game.bounds.top)


@pytest.mark.parametrize("cell", SOFT, ids=str)
def test_a_soft_bound_with_no_upper(cell):
    for seed in range(10):
        game = random_game(cell, seed, states=3, levels=6).replace(upper=None)
        assert_exact(
            game, game.bounds.soft + game.bounds.budget * (game.arena.largest_weight + 1) + 3
        )


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_units_do_not_matter(cell):
    for seed in range(15):
        game = random_game(cell, seed)
        times = {q: c and c * 10**30 for q, c in se.credits(game).items()}
        assert se.credits(scaled(game, 10**30)) == times


def test_ranges_in_steps_when_a_sum_is_too_fine_to_search():
    keys = {"initial": "a", "edges": [["a", "b", 2], ["b", "a", -2]], "upper": 6}
    game = se.Game.from_dict(keys | {"soft": 4, "violations": 1, "measure": "sum"})
    document = se.credits(scaled(game, 10**30)).to_dict()
    assert document["step"] == 2 * 10**30
    assert document["ranges"] == {"a": [[0, 2 * 10**30]], "b": [[2 * 10**30, 4 * 10**30]]}


def test_the_keys_are_the_users_own_states():
    credits = se.credits(se.Game(se.Arena([((0, 0), (0, 1), -2), ((0, 1), (0, 1), 0)]), (0, 0)))
    assert dict(credits) == {(0, 0): 2, (0, 1): 0}
    assert "elsewhere" not in credits
    assert credits.to_dict() == {"credits": {"(0, 0)": 2, "(0, 1)": 0}}


def test_a_limit_is_an_error_and_not_a_loss():
    game = se.Game.from_dict({"initial": "a", "upper": 10**12, "edges": [["a", "a", 1]]})
    with pytest.raises(se.LimitReached, match="configurations"):
        se.credits(game)
    with pytest.raises(se.LimitReached, match="time limit"):
        se.credits(game.replace(upper=3), timeout=0)


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_the_answer_can_be_sent_to_another_process(cell):
    game = random_game(cell, 1)
    for credits in se.credits(game, certify=True), se.credits(scaled(game, 10**15)):
        assert pickle.loads(pickle.dumps(credits)).to_dict() == credits.to_dict()
