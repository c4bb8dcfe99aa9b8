"""Theorem 1, in both directions, against exhaustive search."""

from itertools import pairwise

import pytest

import smtenergy as se
from tests.engines.paper.figures import game
from tests.games import cells_of, random_game, reference, scaled


def reduce(sample):
    return (se.reach_to_survive if sample.objective == "reach" else se.survive_to_reach)(sample)


@pytest.mark.parametrize("cell", cells_of("reduction"), ids=str)
def test_the_derived_game_has_the_same_winner(cell):
    winners = []
    for seed in range(200):
        sample = random_game(cell, seed, levels=7)
        derived = reduce(sample)
        assert derived.objective != sample.objective and derived.players <= sample.players
        assert derived.bounds == se.Bounds()
        assert se.Game.from_dict(derived.to_dict()) == derived
        winners.append(reference(sample))
        assert reference(derived) == winners[-1]
    assert min(winners.count(1), winners.count(2)) > 30


@pytest.mark.parametrize("cell", cells_of("reduction"), ids=str)
def test_the_engine_matches_explicit_search_in_any_units(cell):
    for seed in range(60):
        sample = random_game(cell, seed)
        winner = reference(sample)
        result = se.solve(sample, "reduction")
        assert (result.winner, result.engine, result.certified) == (winner, "reduction", True)
        # 2**58 fits in a machine integer until it is scaled. There and back changes nothing.
        huge = reduce(scaled(sample, 10**30 if seed % 2 else 2**58 // 6))
        assert se.solve(huge).winner == se.solve(reduce(huge)).winner == winner


@pytest.mark.parametrize("length", [1, 2, 3, 7])
@pytest.mark.parametrize("total", [-1, 0, 1])
def test_epsilon_is_small_enough_for_the_longest_cycle(length, total):
    ring = [[*pair, 0] for pair in pairwise(range(length))] + [[length - 1, 0, total]]
    surviving = se.Game.from_dict({"initial": 0, "edges": ring})
    assert reference(se.survive_to_reach(surviving)) == (1 if total >= 0 else 2)
    keys = {"initial": 0, "targets": ["t"], "edges": [*ring, [length - 1, "t", -3]]}
    assert reference(se.reach_to_survive(se.Game.from_dict(keys))) == (1 if total > 0 else 2)


def test_a_credit_does_not_pay_for_the_new_target():
    assert reference(se.survive_to_reach(game("a b 0, b b -1", credit=50, lower=-50))) == 2


@pytest.mark.parametrize("player2", [[], ["b"]])
def test_a_dead_end_still_loses(player2):
    assert reference(se.survive_to_reach(game("a b +5", player2=player2))) == 2
    reaching = game("a b +5, t t 0", targets=["t"], player2=player2)
    assert reference(se.reach_to_survive(reaching)) == 2


def test_a_start_on_a_target_wins_whatever_follows():
    derived = se.reach_to_survive(game("t a -9", targets=["t"], player2=["t"]))
    assert derived.arena.edges == (("t", "t", 0),)


def test_gaining_for_ever_away_from_the_targets_does_not_win():
    sample = game("a a +1, a t 0", targets=["t"], player2=["a"])
    assert reference(se.reach_to_survive(sample)) == 2


def test_new_states_never_take_a_name_that_is_in_use():
    derived = se.survive_to_reach(game("a a' 0, a' target 0, target a'2 0, a'2 a 0"))
    assert len(set(derived.arena.labels)) == 9
    assert derived.targets == ("target2",)
    assert reference(derived) == 1


def test_states_stay_the_users_own_objects():
    arena = se.Arena([((0, 0), 1, 0), (1, (0, 0), 0)])
    assert se.survive_to_reach(se.Game(arena, 1)).arena.states[:2] == ((0, 0), 1)
    assert se.reach_to_survive(se.Game(arena, 1, targets=[(0, 0)])).arena.states == ((0, 0), 1)


def test_other_games_are_refused():
    with pytest.raises(se.Unsupported, match="takes a lower/reach game, not lower/survive"):
        se.reach_to_survive(game("a a 0"))
    with pytest.raises(se.Unsupported, match="takes a lower/survive game, not weak/survive"):
        se.survive_to_reach(game("a a 0", weak=1))
    with pytest.raises(se.InputError, match="expected a Game"):
        se.survive_to_reach({})
