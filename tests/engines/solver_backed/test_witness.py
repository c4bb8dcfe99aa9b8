import pytest

import smtenergy as se
from smtenergy.engines import witness
from tests.encodings.peers import by_cvc5
from tests.engines.solver_backed.common import own_verdict, reach
from tests.games import EXAMPLES, Cell, cells_of, random_game, reference

PUMP = [["a", "b", 2], ["b", "a", -1], ["b", "t", -(10**15)]]


@pytest.mark.parametrize("keys", [{"weak": 10**15}, {}])
def test_a_cycle_is_never_unrolled(keys):
    run = own_verdict("witness", reach(PUMP, **keys)).certificate
    assert [tuple(segment) for segment in run.segments] == [
        ((0,), 1),
        ((1, 0), 10**15 - 2),
        ((2,), 1),
    ]


def test_the_cut_keeps_the_level_short_of_the_toll():
    edges = [*PUMP[:2], ["a", "t", -(10**15)]]
    assert own_verdict("witness", reach(edges, weak=10**15)).winner == 2
    assert own_verdict("witness", reach(edges, weak=10**15 + 1)).winner == 1


def test_a_cycle_must_be_affordable_in_its_first_turn():
    edges = [["a", "b", -5], ["b", "a", 6], ["a", "t", -100]]
    assert [own_verdict("witness", reach(edges, credit=c)).winner for c in (4, 5)] == [2, 1]


def test_the_papers_examples():
    assert own_verdict("witness", se.load(EXAMPLES / "two-cycles.json")).winner == 1
    ladder = se.generate("ladder", W=6, k=2)
    verdict = own_verdict("witness", ladder)
    assert (verdict.winner, verdict.stats["filled"]) == (1, 6)
    assert by_cvc5(se.encode(ladder.replace(targets=["b2"]), "witness"))


def test_a_depth_short_of_complete_proves_no_absence():
    chain = reach([["a", "b", 0], ["b", "c", 0], ["c", "t", 0]], weak=1)
    result = se.solve(chain, "witness", depth=2)
    assert result.winner is None and "no witness within 2 steps" in result.reason
    assert se.solve(chain, "witness", depth=3).winner == 1
    assert "unsat: there is no witness of this size" in se.encode(chain, "witness", depth=2)
    assert "unsat: Player 2 wins" in se.encode(chain, "witness", depth=3)


@pytest.mark.parametrize("depth", [0, 1, 2])
def test_the_engine_and_the_export_mean_the_same_by_depth(depth):
    for seed in range(15):
        game = random_game(Cell("weak", "reach", 1), seed)
        found = se.solve(game, "witness", depth=depth).winner == 1
        assert by_cvc5(se.encode(game, "witness", depth=depth)) == found


@pytest.mark.parametrize("cell", cells_of("witness"), ids=str)
def test_asking_small_parts_first_changes_no_verdict(cell, monkeypatch):
    monkeypatch.setattr(witness, "_SMALLEST_PART", 2)
    games = [random_game(cell, seed, states=24, levels=14) for seed in range(40)]
    winners = [own_verdict("witness", game, simplify=False).winner for game in games]
    assert winners == list(map(reference, games)) and set(winners) == {1, 2}
