"""Long plays and large arenas, each with a checked certificate."""

import json

import pytest

import smtenergy as se
from tests.games import CELLS

W = 10**15


def test_a_win_that_takes_ten_to_the_fifteen_turns(kernels):
    edges = [["a", "b", 0], ["b", "a", 1], ["b", "a", 2], ["a", "t", -W]]
    game = se.Game(se.Arena(edges, player2=["b"]), "a", targets=["t"], bounds=se.Bounds(weak=W))
    result = se.solve(game)
    assert (result.winner, result.certified) == (1, True)
    assert len(json.dumps(result.certificate.to_dict())) < 2000
    assert se.solve(game.replace(weak=W - 1)).winner == 2


def test_a_drain_that_takes_ten_to_the_fifteen_turns(kernels):
    edges = [["a", "b", 0], ["b", "a", -1], ["b", "a", 5], ["a", "a", -2]]
    game = se.Game(se.Arena(edges, player2=["b"]), "a", bounds=se.Bounds(weak=W), credit=W)
    result = se.solve(game)
    assert (result.winner, result.certified) == (2, True)
    assert len(json.dumps(result.certificate.to_dict())) < 2000


def test_the_ladder_with_200_cycles(kernels):
    result = se.solve(se.generate("ladder", W=200))
    assert (result.winner, result.certified) == (1, True)


@pytest.mark.parametrize("weak", [None, 2 * 10**9])
@pytest.mark.parametrize("targets", ["0", "0.001"], ids=["survive", "reach"])
def test_both_sides_of_a_credit_on_200_000_states(weak, targets, compiled):
    share = "0.5" if targets == "0" else "0.2"
    shape = {"states": 200_000, "degree": 4, "weight": 10**9, "drift": "0.03", "weak": weak}
    game = se.generate("sparse", player2_share=share, target_share=targets, **shape)
    credits = se.credits(game)
    state = next(state for state in credits if credits[state])
    for credit, winner in (credits[state], 1), (credits[state] - 1, 2):
        result = se.solve(game.replace(initial=state, credit=credit))
        assert (result.winner, result.certified, result.stats["compiled"]) == (winner, True, 1)


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_middling_games_have_certified_credits(cell, compiled):
    """Too large for explicit search, so the checker is the judge, on both sides of a credit."""
    keys = {"weak": {"weak": 150}, "interval": {"upper": 150}, "lower": {}}.get(cell.bounds)
    if keys is None:
        keys = {"upper": 150, "soft": 40, "measure": cell.bounds}
        keys["violations"] = 200 if cell.bounds == "sum" else 4
    keys["target_share"] = "0.02" if cell.objective == "reach" else "0"
    keys["player2_share"] = "0.15" if cell.players == 2 else "0"
    for seed, family in enumerate(["sparse", "chain", "sparse"]):
        game = se.generate(family, seed, states=120, weight=45, **keys)
        for state, credit in list(se.credits(game).items())[::17]:
            sides = [(credit, 1), (credit - 1, 2)] if credit else [(0, 1 if credit == 0 else 2)]
            for level, winner in sides:
                result = se.solve(game.replace(initial=state, credit=level))
                assert (result.winner, result.certifier) == (winner, result.engine)


def test_manhattan(corpus, cli, tmp_path, kernels):
    game, proof = corpus / "manhattan" / "manhattan.json", tmp_path / "c.json"
    answer = json.loads(cli("solve", game, "--weak", 83, "--certificate", proof, "--json").out)
    assert (answer["winner"], answer["certified"], answer["stats"]["compiled"]) == (
        1,
        True,
        kernels,
    )
    assert cli("check", game, proof, "--weak", 83).status == 0
    assert cli("check", game, proof, "--weak", 82).status == 1
    assert json.loads(cli("solve", game, "--weak", 82, "--json").out)["winner"] == 2
