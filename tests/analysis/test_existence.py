"""Bound existence, against trying every upper bound up to far beyond the one that is proven."""

import pytest

import smtenergy as se
from tests.engines.paper.figures import game
from tests.games import CELLS, random_game, reference, scaled

SOFT_CELLS = [cell for cell in CELLS if cell.bounds in ("count", "consecutive", "sum")]


def expect_answer(sample, engine, winner):
    result = se.solve(sample, engine)
    assert (result.winner, result.certified) == (winner, True)
    assert se.check(sample, result.certificate.to_dict()).winner == winner
    if winner == 2:
        assert result.upper is None
    else:
        named = sample.replace(upper=result.upper)
        assert reference(named) == se.check(named, result.certificate).winner == 1


@pytest.mark.parametrize("cell", SOFT_CELLS, ids=str)
def test_some_upper_bound_wins_exactly_when_solve_names_one(cell):
    for seed in range(30):
        sample = random_game(cell, seed).replace(upper=None)
        floor = max(sample.credit, sample.bounds.soft)
        winner = min(reference(sample.replace(upper=floor + n)) for n in (*range(12), 10**6))
        expect_answer(sample, "explicit", winner)
        expect_answer(sample, "auto", winner)
        expect_answer(scaled(sample, 10**30), "auto", winner)
        if (cell.players, winner) == (1, 1) and seed < 6:
            expect_answer(sample, "path-smt", winner)


@pytest.mark.parametrize(
    ("edges", "keys", "upper"),
    [
        ("a t +5", {"credit": 20, "violations": 2}, 25),
        ("a t -1", {"credit": 3, "violations": 2}, 3),
        ("a b +5, b t +5", {"credit": 3, "violations": 2}, 13),
        ("a t +9", {"violations": 6, "measure": "sum"}, 9),
    ],
)
def test_the_ceiling_is_high_enough_in_the_corner_cases(edges, keys, upper):
    assert se.solve(game(edges, targets=["t"], soft=3, **keys)).upper == upper
