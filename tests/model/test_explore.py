"""Models that are given by rules."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import count
from typing import NamedTuple

import pytest

import smtenergy as se
from smtenergy.model.bounds import MEASURES


def ferry(bank):
    yield "row", -2, 1 - bank
    yield "rest", 1, bank
    yield "row", -3, 1 - bank


def test_rows_with_one_action_are_its_outcomes():
    game = se.explore(0, ferry, targets=[1], weak=3)
    assert [(*edge, edge.action) for edge in game.arena.edges if edge.source in (0, "0: row")] == [
        (0, "0: row", 0, "row"),
        (0, 0, 1, "rest"),
        ("0: row", 1, -2, "row"),
        ("0: row", 1, -3, "row"),
    ]
    assert game.arena.owner("0: row") == 2 and dict(se.credits(game)) == {0: 0, 1: 0}
    assert (se.capacity(game).weak, se.solve(game.replace(weak=2)).winner) == (3, 2)
    assert se.Game.from_dict(game.to_dict()).to_dict() == game.to_dict()


def test_chance_may_pick_the_outcomes():
    def coin(state):
        return [("toss", 0, "heads"), ("toss", 0, "tails")]

    games = (
        se.explore("tails", coin, targets=["heads"], outcomes=by) for by in ("player2", "chance")
    )
    assert [se.solve(game).winner for game in games] == [2, 1]


def test_states_are_picked_by_a_test_or_by_name_and_amounts_keep_their_units():
    def drive(km):
        return [(None, -1.5, km + 1), (None, "-2", km + 1)] if km < 4 else []

    keys = {"resolution": "0.5", "weak": 9, "credit": "full", "player2": [0]}
    game = se.explore(0, drive, targets=lambda km: km == 4, reload=lambda km: km == 2, **keys)
    assert (game.targets, game.reload, se.capacity(game).weak) == ((4,), (2,), Decimal("3.5"))
    with pytest.warns(UserWarning, match="targets: the moves never lead to 7"):
        assert se.explore(0, drive, targets=[4, 7], **keys).targets == (4,)


@pytest.mark.parametrize("engine", ["auto", "explicit", "levels"])
@pytest.mark.parametrize(("measure", "least"), list(zip(MEASURES, (3, 2, 7), strict=True)))
def test_an_action_with_several_outcomes_counts_once(measure, least, engine):
    def moves(step):  # at worst, the levels are 2, 5, 5, 1 and 6
        for weight in [(3, 2), (0, 0), (-4, -4), (5, 4)][step] if step < 4 else ():
            yield "go", weight, step + 1

    keys = {"targets": [4], "credit": 2, "soft": 3, "upper": 6, "measure": measure}
    results = [
        se.solve(se.explore(0, moves, violations=v, **keys), engine) for v in (least, least - 1)
    ]
    assert [(result.winner, result.certified) for result in results] == [(1, True), (2, True)]


def test_a_helper_never_takes_the_name_of_a_state():
    game = se.explore("a", lambda q: [("b", 0, "a: b"), ("b", 1, "a")] if q == "a" else [])
    assert game.arena.states == ("a", "a: b", "a: b'")


class Tuple(NamedTuple):
    mode: int
    day: int


@dataclass(frozen=True)
class Record:
    mode: int
    day: int


@pytest.mark.parametrize(
    ("initial", "step", "message"),
    [
        (
            Tuple(0, 0),
            lambda q: Tuple(1 - q.mode, q.day + 1),
            r": state\.day keeps growing, [^;]*$",
        ),
        (Record(0, 0), lambda q: Record(1 - q.mode, q.day - 1), r": state\.day keeps falling"),
        (
            (0, 0),
            lambda q: (q[0] + 1, 1 - q[1]),
            r": state\[0\] keeps growing, and has come to 500",
        ),
        ("", lambda q: q + "a", "the length of state keeps growing"),
        ("1000", lambda q: str(int(q) + 1), "500 states, such as '1500'"),
    ],
)
def test_a_model_that_does_not_end_is_refused_with_what_grows(initial, step, message):
    with pytest.raises(se.LimitReached, match=message):
        se.explore(initial, lambda state: [("on", 0, step(state))], limit=500)


@pytest.mark.parametrize(
    ("moves", "keys", "message"),
    [
        (lambda q: None, {}, r"moves\(0\): expected rows, found None"),
        (lambda q: [("a", 0, 1), ("b", 1)] if q else [("a", 0, 1)], {}, r"moves\(1\): expected \("),
        (lambda q: [("a", 0, [1])], {}, r"the state \[1\] is not hashable"),
        (lambda q: [([], 0, 0)], {}, "an action must be hashable"),
        (lambda q: [(1, 0, 0), ("1", 0, 0)], {}, "two different actions are both written '1'"),
        (lambda q: [("a", 0, "0")], {}, "two different states are both written '0'"),
        (lambda q: [("a", 0.25, 0)], {}, r"moves\(0\) weight: .*--resolution 0\.01"),
        (ferry, {"targets": lambda q: q == 2}, "none of the model's 2 states passes"),
        (ferry, {"targets": [2]}, "never lead to 2"),
        (ferry, {"targets": "1"}, "expected a list"),
        (ferry, {"outcomes": "player1"}, "is not player2 or chance"),
        (ferry, {"waek": 3}, "did you mean 'weak'"),
        ([], {}, "expected a function"),
    ],
)
def test_a_bad_model_names_the_cause(moves, keys, message):
    with pytest.raises(se.InputError, match=message):
        se.explore(0, moves, **keys)


def test_endless_rows_are_refused_and_the_users_own_errors_pass_through():
    with pytest.raises(se.LimitReached, match="yields more than"):
        se.explore(0, lambda q: (("a", n, 0) for n in count()), limit=10)
    with pytest.raises(ValueError, match="invalid literal"):
        se.explore(0, lambda q: (("a", int(n), 0) for n in "1x"))


@pytest.mark.parametrize("listed", [[1], [], None])
def test_a_new_list_of_chance_states_does_not_hand_her_the_outcomes(listed):
    def moves(state):
        return [("go", -1, 1), ("go", -9, 1)] * (state == 0)

    game = se.explore(0, moves, targets=[1], weak=5, credit=5, outcomes="chance")
    assert se.solve(game.replace(chance=listed)).winner == 2
