import pytest

import smtenergy as se
from smtenergy.encodings import schemes
from tests.encodings.peers import by_cvc5
from tests.engines.solver_backed.common import own_verdict, reach
from tests.games import Cell, random_game, reference


def loops(total, *weights):
    return reach([*(["a", "a", w] for w in weights), ["a", "t", -total]], upper=total)


def test_two_loops_hit_an_exact_total():
    verdict = own_verdict("schemes", loops(10**13, 1_000_003, 999_983))
    assert (verdict.winner, verdict.stats["steps"]) == (1, 3)


@pytest.mark.parametrize(
    "game",
    [
        loops(10**13 + 1, 6, 10),
        loops(1_000_003 * 999_983 - 1_000_003 - 999_983, 1_000_003, 999_983),
    ],
    ids=["odd", "largest total that is no sum"],
)
def test_a_total_that_cannot_be_hit_is_proven_so(game):
    verdict = own_verdict("schemes", game)
    assert verdict.winner == 2 and "induction" in verdict.note


def test_the_last_turn_must_keep_the_bounds_too():
    edges = [["a", "b", 5], ["b", "a", -4], ["a", "t", -97]]
    assert [own_verdict("schemes", reach(edges, upper=u)).winner for u in (100, 101)] == [2, 1]


def test_a_cycle_can_be_entered_anywhere_and_has_parallel_edges():
    edges = [["b", "c", 0], ["c", "b", 6], ["c", "b", 7], ["a", "c", 0], ["c", "t", -(10**20)]]
    assert own_verdict("schemes", reach(edges, upper=10**20)).winner == 1


def test_depth_counts_steps_and_a_short_one_gives_unknown():
    game = loops(10**13, 1_000_003, 999_983)
    result = se.solve(game, "schemes", depth=2)
    assert (result.winner, result.reason) == (None, "no witness within 2 steps")
    assert se.solve(game, "schemes", depth=3).certified
    small = loops(101, 7, 10)
    assert [by_cvc5(se.encode(small, "schemes", depth=k)) for k in (2, 3)] == [False, True]
    assert "unsat: there is no winning scheme of this size" in se.encode(game, "schemes")


def test_cycles_that_are_left_out_change_no_verdict(monkeypatch):
    monkeypatch.setattr(schemes, "MOST_CYCLES", 0)
    for seed in range(100, 130):
        game = random_game(Cell("interval", "reach", 1), seed)
        assert own_verdict("schemes", game).winner == reference(game)


def test_a_graph_with_countless_cycles_is_offered_only_some():
    game = se.generate("dense", states=30, player2_share=0, objective="reach", upper=100)
    verdict = own_verdict("schemes", game)
    assert verdict.winner == 1
    assert verdict.stats["moves"] <= len(game.arena.edges) + schemes.MOST_CYCLES
