"""The search for a run, which takes over when layers grow too large."""

import pytest

import smtenergy as se
from smtenergy.engines.credit import driver
from smtenergy.engines.credit.forward import find_run
from smtenergy.engines.units import normalise
from smtenergy.limits import Deadline
from tests.games import cells_of, random_game, reference

NO_LIMIT = Deadline.after(None)


@pytest.mark.parametrize("cell", [c for c in cells_of("credit") if c.objective == "reach"], ids=str)
def test_every_run_checks_and_one_player_has_one_when_she_wins(cell):
    for seed in range(150):
        game = normalise(random_game(cell, seed, 9, 30)).game
        if run := find_run(game, NO_LIMIT):
            assert se.check(game, run).valid, game.to_dict()
        elif game.players == 1:
            assert reference(game) == 2, game.to_dict()


@pytest.mark.parametrize("weak", [None, 10**15])
def test_a_loop_is_turned_in_one_go(weak):
    edges = [("a", "b", 5), ("b", "a", -2), ("b", "t", -(10**15))]
    game = se.Game(se.Arena(edges), "a", targets=["t"], bounds=se.Bounds(weak=weak))
    run = find_run(game, NO_LIMIT)
    assert se.check(game, run).valid
    assert max(turns for _, turns in run.segments) > 10**14


def test_the_ladder_has_a_run_of_linear_size(compiled):
    result = se.solve(se.generate("ladder", W=2_000))
    assert (result.winner, result.certified, result.certificate.kind) == (1, True, "run")
    assert sum(len(edges) for edges, _ in result.certificate.segments) < 10 * 2_000


def test_the_layers_go_on_where_player_2_has_a_choice(kernels, monkeypatch):
    monkeypatch.setattr(driver, "_FEW_ROWS", -(10**9))
    result = se.solve(se.generate("pumps", pumps=5, players=2))
    assert (result.winner, result.certified, result.certificate.kind) == (1, True, "layers")
