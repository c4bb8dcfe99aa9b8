"""`--proof` keeps a CNF and a DRAT proof that an independent checker accepts."""

from dataclasses import replace
from itertools import count

import pytest

import smtenergy as se
from smtenergy.backends.sat_pysat import PROVERS
from smtenergy.encodings.path.files import Argument, refutation
from smtenergy.encodings.path.scope import Scope
from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.limits import Deadline
from tests.encodings.peers import by_minisat, proof_holds, shortest
from tests.encodings.puzzles import circling, pump, subset_sum
from tests.games import EXAMPLES, cells_of, random_game, reference


def first_lost(cell):
    return next(g for g in (random_game(cell, seed) for seed in count()) if reference(g) == 2)


@pytest.mark.parametrize(
    "game", [*map(first_lost, cells_of("path-sat")), pump(10**15, 10**15 + 5), circling(8)]
)
def test_a_loss_leaves_a_proof(game, tmp_path):
    folder = tmp_path / "new" / "folder"
    result = se.solve(game, "path-sat", proof=folder)
    assert result.winner == 2 and str(folder) in result.note
    assert "Unsatisfiable means that Player 2 wins" in (folder / "formula.cnf").read_text()
    assert proof_holds(folder)


@pytest.mark.parametrize("solver", PROVERS)
def test_each_solver_that_may_prove_does(solver, tmp_path):
    options = Options(solver=solver, proof=tmp_path)
    assert table.run("path-sat", subset_sum(6, 10, False), options).winner == 2
    assert proof_holds(tmp_path)
    (tmp_path / "proof.drat").write_text("0\n")
    assert not proof_holds(tmp_path)


def test_a_bounded_search_proves_only_what_it_searched(tmp_path):
    result = se.solve(pump(10, 9), "path-sat", depth=7, proof=tmp_path)
    assert result.winner is None and str(tmp_path) in result.reason
    assert proof_holds(tmp_path) and "Player 2" not in (tmp_path / "formula.cnf").read_text()


@pytest.mark.parametrize("cell", cells_of("path-sat"), ids=str)
def test_no_argument_refutes_a_game_that_player_1_wins(cell):
    """Even with every test for a loop, at every depth below that of her shortest witness."""
    games = [game for seed in range(60) if reference(game := random_game(cell, seed)) == 1]
    assert games
    for game in games:
        for depth in range(shortest(game, 50)):
            pairs = tuple((i, j) for j in range(depth + 1) for i in range(j))
            arguments = [Argument(depth, False, pairs)]
            if game.objective == "reach" and game.bounds.top is not None:
                arguments.append(replace(arguments[0], depth=depth + 1, anywhere=True))
            for argument in arguments:
                formula = refutation(Scope.of(game, Deadline()), depth, argument, Deadline())
                assert by_minisat(formula.text()) is not None


def test_a_win_or_a_refusal_writes_nothing(cli, tmp_path):
    solve = ("solve", EXAMPLES / "tank.json", "--engine", "path-sat", "--proof")
    assert cli(*solve, tmp_path / "kept").status == 0
    for solver in ("maplesat", "minisat22"):
        refused = cli(*solve, tmp_path / "kept", "--solver", solver)
        assert refused.status == 2 and "no reliable proofs" in refused.err
    assert not list(tmp_path.iterdir())
    (tmp_path / "file").write_text("mine")
    for path in (tmp_path / "file", tmp_path / "file" / "below"):
        refused = cli(*solve, path, "--violations", 0)
        assert refused.status == 2 and "is not a folder" in refused.err
    assert (tmp_path / "file").read_text() == "mine"
