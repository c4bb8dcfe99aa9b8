"""`capacity`, against trying every battery."""

from dataclasses import replace

import pytest

import smtenergy as se
from smtenergy.analysis import search
from smtenergy.analysis.capacity import ceiling
from tests.engines.paper.figures import game
from tests.games import CELLS, EXAMPLES, random_game, reference, scaled

WEAK_CELLS = [cell for cell in CELLS if cell.bounds == "weak"]
TWO_CYCLES = se.load(EXAMPLES / "two-cycles.json")


def exhaustive(sample):
    """No simple path of these games costs near 150, so a battery that large is as good as any."""
    if reference(sample.replace(weak=sample.credit + 150)) == 2:
        return None
    batteries = range(sample.credit, sample.credit + 151)
    return next(weak for weak in batteries if reference(sample.replace(weak=weak)) == 1)


def expect_capacity(sample, weak, engine="auto"):
    result = se.capacity(sample, engine)
    assert result.to_dict() == {
        "weak": weak,
        "winner": 2 if weak is None else 1,
        "certified": True,
        "reason": None,
    }
    if weak is None:
        assert result.win is None
    else:
        assert se.check(sample.replace(weak=weak), result.win.certificate.to_dict()).winner == 1
    if weak == sample.credit:
        assert result.loss is None
    else:
        below = sample.replace(weak=None if weak is None else weak - 1)
        assert se.check(below, result.loss.certificate.to_dict()).winner == 2


@pytest.mark.parametrize("cell", WEAK_CELLS, ids=str)
def test_the_least_battery_matches_exhaustive_search(cell):
    kinds = set()
    for seed in range(120):
        sample = random_game(cell, seed)
        if seed % 2:
            sample = sample.replace(credit=None)
        weak = exhaustive(sample)
        expect_capacity(sample, weak)
        assert weak is None or weak <= ceiling(sample)
        kinds.add(None if weak is None else weak > sample.credit)
        if seed < 30:
            expect_capacity(sample, weak, "explicit")
            expect_capacity(scaled(sample, 10**30), weak and weak * 10**30)
            off_grid = scaled(sample, 3).replace(weak=None, credit=3 * sample.credit + seed % 3)
            expect_capacity(off_grid, exhaustive(off_grid))
    assert kinds == {None, False, True}


@pytest.mark.parametrize(
    ("edges", "targets"),
    [
        ("a a +1, a b -3, b c -1, b c -5, c t -2", ["t"]),
        ("z a +99, a b -3, b c -1, b c -5, c z -2", []),
    ],
)
def test_the_ceiling_can_be_needed_in_full(edges, targets):
    sample = game(edges, targets=targets, player2=["b"], lower=-4)
    assert ceiling(sample) == 6
    expect_capacity(sample, 6)


def test_an_engine_for_weak_bounds_alone():
    expect_capacity(TWO_CYCLES, 5, "cycles")
    expect_capacity(game("a a 0, a t -1", targets=["t"]), None, "cycles")


def test_trials_grow_with_the_digits_and_not_with_the_units(trials):
    expect_capacity(scaled(TWO_CYCLES, 10**30), 5 * 10**30)
    assert len(trials) < 12
    trials.clear()
    expect_capacity(game(f"a a +1, a t -{10**30 + 7}", targets=["t"]), 10**30 + 7)
    assert len(trials) < 210


def test_the_bounds_of_the_game_are_no_ceiling():
    assert se.capacity(TWO_CYCLES.replace(weak=1)).weak == 5
    assert se.capacity(se.load(EXAMPLES / "tank.json", upper=3)).weak == 5


def test_a_limit_at_any_trial_is_never_a_loss(trials, give_up_at):
    se.capacity(TWO_CYCLES)
    for bounds in list(trials):
        give_up_at(bounds)
        result = se.capacity(TWO_CYCLES)
        assert (result.weak, result.winner, result.certified) == (None, None, False)
    assert repr(result) == (
        "<Capacity: unknown, with weak 5: too large; "
        "Player 1 wins with weak 6; Player 2 wins with weak 4>"
    )


def test_verdicts_that_contradict_each_other_give_no_answer(monkeypatch):
    decide = search.decide

    def pessimist(game, engine, options):
        result = decide(game, engine, options)
        return result if game.bounds.weak is None else replace(result, winner=2)

    monkeypatch.setattr(search, "decide", pessimist)
    with pytest.raises(se.Disagreement, match="Player 1 wins with no weak bound"):
        se.capacity(TWO_CYCLES)
