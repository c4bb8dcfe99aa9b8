"""The thresholds in CNF. The formula in SMT is tested with the other engines."""

import pytest

import smtenergy as se
from smtenergy.certificates.checker import verify
from smtenergy.encodings.invariant import keeper
from smtenergy.encodings.invariant_cnf import Claims
from smtenergy.limits import Deadline
from tests.backends.test_sessions import Z3
from tests.encodings.peers import by_minisat, proof_holds
from tests.encodings.puzzles import pump
from tests.engines.solver_backed.common import printing
from tests.games import cells_of, random_game, reference


@pytest.mark.parametrize("cell", cells_of("invariant"), ids=str)
def test_every_model_is_a_certificate(cell):
    for seed in range(60, 120):
        game = random_game(cell, seed)
        true = by_minisat(se.encode(game, "invariant", "dimacs"))
        assert (true is not None) == (reference(game) == keeper(game))
        if true is not None:
            holds = lambda literal, true=true: (abs(literal) in true) == (literal > 0)  # noqa: E731
            verify(game, Claims(game).decode(holds, Deadline()))


@pytest.mark.parametrize("solver", ["glucose4", f"{Z3} {{cnf}}"], ids=["built in", "a command"])
def test_a_sat_solver_is_given_clauses(solver):
    results = [se.solve(pump(5, cost), "invariant", solver=solver) for cost in (4, 5)]
    assert [(r.winner, r.certifier) for r in results] == [(1, "credit"), (2, "invariant")]


def test_a_false_unsat_is_never_a_verdict(tmp_path):
    liar = f"{printing(tmp_path, 's UNSATISFIABLE')} {{cnf}}"
    result = se.solve(pump(5, 5), "invariant", solver=liar)
    assert result.winner is None and "not confirmed" in result.reason


@pytest.mark.parametrize("cell", cells_of("invariant")[1::2], ids=str)
def test_the_other_players_win_leaves_a_proof(cell, tmp_path):
    games = (random_game(cell, seed) for seed in range(2, 99))
    game = next(game for game in games if reference(game) != keeper(game))
    result = se.solve(game, "invariant", proof=tmp_path)
    assert result.certified and str(tmp_path) in result.note and proof_holds(tmp_path)


def test_the_keepers_win_or_a_refusal_writes_nothing(tmp_path):
    assert se.solve(pump(5, 5), "invariant", proof=tmp_path).certifier == "invariant"
    with pytest.raises(se.InputError, match="needs a SAT solver"):
        se.solve(pump(5, 4), "invariant", solver="z3", proof=tmp_path)
    assert not list(tmp_path.iterdir())


def test_too_many_levels_are_left_to_smt():
    game = pump(10**15, 10**14)
    assert se.solve(game, "invariant").winner == 1
    assert "a variable for each state and level" in se.solve(game, "invariant", solver="g4").reason
