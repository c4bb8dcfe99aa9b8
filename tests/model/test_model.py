"""Arenas, bounds, games and numbers."""

import dataclasses
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import smtenergy as se
from smtenergy.model.bounds import MEASURES, Energy
from smtenergy.model.errors import quote
from smtenergy.model.numbers import SMALL, affine, column, integer
from tests.games import CELLS, random_game, reference, scaled

BASE = {"initial": "a", "edges": [["a", "b", 1], ["b", "a", -1]]}
SOFT = {"soft": 3, "upper": 6, "violations": 2, "measure": "sum"}


def walk(bounds, levels):
    """The energy after a play with these levels."""
    energy = bounds.start(levels[0])
    for level in levels[1:]:
        energy = energy and bounds.step(energy, level - energy.level)
    return energy


@pytest.mark.parametrize(("measure", "least"), [("count", 3), ("consecutive", 2), ("sum", 6)])
@pytest.mark.parametrize("levels", [[2, 5, 4, 3, 6], [6, 3, 4, 5]])
def test_each_measure_counts_the_first_position_and_the_last(measure, least, levels):
    def bounds(violations):
        return se.Bounds.LSU(0, 3, 6, violations=violations, measure=measure)

    assert walk(bounds(least), levels) is not None
    assert walk(bounds(least - 1), levels) is None


def test_the_bounds_are_inclusive():
    interval = se.Bounds.LU(-2, 3)
    assert [walk(interval, [0, level]) is not None for level in (-3, -2, 3, 4)] == [0, 1, 1, 0]
    assert se.Bounds.L(-2).step(Energy(0, 0), 10**30) == Energy(10**30, 0)


def test_a_battery_is_not_overfilled():
    battery = se.Bounds.LW(0, 5)
    full = battery.step(Energy(4, 0), 9)
    assert (full.level, battery.step(full, -5).level, battery.step(full, -6)) == (5, 0, None)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("dtype", [np.int64, object])
def test_spending_is_the_same_on_arrays(measure, dtype):
    bounds = se.Bounds.LSU(0, 3, 6, violations=4, measure=measure)
    pairs = [(budget, level) for budget in range(5) for level in range(7)]
    spent = bounds.spend(*np.array(pairs, dtype).T)
    assert spent.tolist() == [bounds.spend(*pair) for pair in pairs]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"version": 3}, "version: this release reads versions 1 to 2, not 3"),
        ({"waek": 1}, "unknown key 'waek'; did you mean 'weak'"),
        ({"initial": None}, "initial: "),
        ({"initial": "A"}, "initial: no state is named 'A'; did you mean 'a'"),
        ({"initial": 1.5}, "initial: a state's name"),
        ({"targets": "b"}, "targets: expected a list"),
        ({"targets": ["c"]}, "targets: no state is named 'c'"),
        ({"player2": ["c"]}, "player2: no state is named 'c'"),
        ({"states": ["a", "a"]}, r"states\[1\]: 'a' is listed twice"),
        ({"edges": {}}, "edges: expected a list"),
        ({"edges": [["a", "b"]]}, r"edges\[0\]: expected \[source, target, weight\]"),
        ({"edges": ["ab1"]}, r"edges\[0\]: expected"),
        ({"edges": [["a", None, 1]]}, r"edges\[0\]: a state's name"),
        ({"edges": [["a", ["b"], 1]]}, r"edges\[0\]: a state's name"),
        ({"edges": [["a", "b", None]]}, r"edges\[0\] weight: expected a number, found null"),
        ({"edges": [["a", "b", True]]}, r"edges\[0\] weight: expected a number"),
        ({"edges": [["a", "b", 0.5]]}, r"edges\[0\] weight: 0.5 is not an integer"),
        ({"objective": "reach"}, "needs at least one target"),
        ({"objective": "survival"}, "did you mean 'survive'"),
        ({"objective": []}, "objective: "),
        ({"credit": -1}, "credit: -1 is below lower"),
        ({"credit": 6, "weak": 5}, "credit: 6 is above weak"),
        ({"credit": 6, "upper": 5}, "credit: 6 is above upper"),
        ({"weak": 1, "upper": 1}, "cannot be combined"),
        ({"weak": -1}, "weak: -1 is below lower"),
        ({"upper": 1, "lower": 2}, "upper: 1 is below lower"),
        ({"soft": 1}, "violations: a soft bound needs"),
        ({"violations": 1}, "need a soft bound"),
        ({"measure": "sum"}, "need a soft bound"),
        (SOFT | {"upper": 2}, "upper: 2 is below soft"),
        (SOFT | {"soft": -1}, "soft: -1 is below lower"),
        (SOFT | {"violations": -1}, "is negative"),
        (SOFT | {"measure": "summ"}, "did you mean 'sum'"),
    ],
)
def test_a_bad_game_names_the_place_and_the_cause(keys, message):
    with pytest.raises(se.InputError, match=message) as caught:
        se.Game.from_dict(BASE | keys)
    assert "\n" not in str(caught.value)


def test_defaults():
    game = se.Game.from_dict(BASE | {"lower": -4})
    assert (game.objective, game.credit, game.players, game.bounds.kind) == (
        ("survive", -4, 1, "lower")
    )
    assert game.replace(targets=["b"]).objective == "reach"


@pytest.mark.parametrize(
    ("before", "change", "after"),
    [
        (SOFT, {"weak": 5}, {"weak": 5}),
        ({"weak": 5}, {"upper": 7}, {"upper": 7}),
        ({"weak": 5}, {"soft": 1, "violations": 0}, {"soft": 1, "violations": 0}),
        ({"weak": 5}, {"weak": "none"}, {}),
        ({"weak": 5}, {"upper": None}, {"weak": 5}),
        (SOFT, {"soft": None}, {"upper": 6}),
        (SOFT, {"upper": "none"}, SOFT | {"upper": None}),
        (SOFT, {"soft": "4"}, SOFT | {"soft": 4}),
    ],
)
def test_a_new_kind_of_bound_displaces_the_old(before, change, after):
    assert se.Game.from_dict(BASE | before).replace(**change).bounds == se.Bounds(**after)


def test_a_state_may_be_called_none():
    game = se.Game.from_dict({"initial": "a", "edges": [["a", "none", 0]], "targets": ["none"]})
    assert game.replace(initial="none").initial == "none"
    assert game.replace(weak=1).targets == ("none",)


def test_a_target_is_a_dead_end_only_when_it_is_ignored():
    game = se.Game.from_dict({"initial": "a", "edges": [["a", "t", 0]], "targets": ["t"]})
    assert (game.dead_end.tolist(), reference(game)) == ([False, False], 1)
    game = game.replace(objective="survive")
    assert (game.dead_end.tolist(), reference(game)) == ([False, True], 2)


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_a_game_survives_its_file_and_pickling(cell):
    for seed in range(10):
        game = scaled(random_game(cell, seed), 10 ** (seed % 2 * 30))
        assert se.Game.from_dict(game.to_dict()) == game == pickle.loads(pickle.dumps(game))
        assert game.replace() == game != game.replace(lower=game.bounds.lower - 1)


@pytest.mark.parametrize("cell", [c for c in CELLS if c.bounds in MEASURES], ids=str)
def test_no_upper_bound_wins_if_the_derived_one_loses(cell):
    for seed in range(25):
        game = random_game(cell, seed).replace(upper=None)
        derived = game.with_upper().bounds.upper
        assert reference(game) == reference(game.replace(upper=derived + 40))


def test_states_are_the_users_own_objects():
    arena = se.Arena([((0, 1), 7, 2), (7, 7, 0), (7, 7, 0)], player2=[7], states=["alone"])
    assert arena.states == ("alone", (0, 1), 7)
    assert arena.labels == ("alone", "(0, 1)", "7")
    assert (arena.owner(7), arena.owner((0, 1)), arena.find("8")) == (2, 1, None)
    assert arena.outgoing == ((), (0,), (1, 2))
    with pytest.raises(se.InputError, match="both written '7'"):
        se.Arena([(7, "7", 0)])


def test_in_a_file_an_integer_name_is_its_digits():
    game = se.Game.from_dict({"initial": 7, "edges": [[7, "7", 0]], "player2": [7]})
    assert (game.arena.states, game.players) == (("7",), 2)


def test_looking_for_a_state_does_not_add_it():
    arena = se.Arena([("a", "a", 0)])
    assert [arena.find("b"), arena.find("b"), len(arena.states)] == [None, None, 1]


def test_an_arena_cannot_be_changed_or_point_outside_itself():
    arena = se.Arena([("a", "b", 1)])
    for array in (arena.tails, arena.heads, arena.weights, arena.owners):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    for head in (-1, 1):
        with pytest.raises(se.InputError, match="do not fit"):
            se.Arena.from_columns(["a"], [0], [head], [0], [1])


@pytest.mark.parametrize(
    "spelling", [-20, "-20", " −20 ", "-2e1", -20.0, np.int8(-20), Decimal("-20.0"), Fraction(-20)]
)
def test_an_integer_however_it_is_spelt(spelling):
    found = integer(spelling, "x")
    assert (found, type(found)) == (-20, int)


@pytest.mark.parametrize(
    "value",
    ["", "1/2", "1_000", "0x10", "nan", float("inf"), 2.0**60, "1e-1", "1e100000", [], b"1"],
)
def test_what_is_no_exact_integer_is_refused(value):
    with pytest.raises(se.InputError, match=r"^x: "):
        integer(value, "x")


@pytest.mark.parametrize("n", [SMALL - 1, SMALL, 2**63 - 1, 2**63, 2**64 - 1, 10**30])
def test_arrays_are_exact(n):
    for values in ([n, 1], [-n, 1]):
        array = column(values)
        assert (array.dtype == object) == (n >= SMALL)
        assert affine(array, -9, n).tolist() == [-9 * value + n for value in values]
    assert se.Arena([("a", "a", n)]).edges[0].weight == n


def test_unsigned_numbers_do_not_wrap():
    largest = np.array([2**64 - 1], np.uint64)
    assert column(largest).tolist() == [2**64 - 1]
    assert se.Arena([("a", "a", largest[0])]).edges[0].weight == 2**64 - 1


def test_a_quoted_value_is_one_short_line():
    for value in ("a\nb\x1b[2J" * 50, 10**200, ["\n"] * 99):
        assert quote(value).isprintable() and len(quote(value)) <= 60


def test_a_game_is_a_dataclass_whose_fields_can_be_replaced():
    game = se.Game.from_dict({"initial": "a", "weak": 5, "edges": [["a", "a", 0]]})
    assert dataclasses.replace(game, credit=2) == game.replace(credit=2)
