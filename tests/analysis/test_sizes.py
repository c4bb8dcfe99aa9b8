"""`capacity` for tanks, full batteries, chargers and every objective, against trying each size."""

import json
import shlex
from decimal import Decimal

import pytest

import smtenergy as se
from tests.games import CELLS, EXAMPLES, random_game, reference

OBJECTIVES = ("reach", "survive", "buchi", "reach-survive")


def least(game, key, sizes):
    return next((n for n in sizes if reference(game.replace(**{key: n})) == 1), None)


def variant(cell, seed, objective):
    game = random_game(cell._replace(players=1 + seed % 5 % 2), seed, states=4)
    opponent = "chance" if seed % 3 == 0 else "player2"
    return game.replace(objective=objective, targets=game.arena.states[-1:], opponent=opponent)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_least_battery(objective):
    cell, found = next(c for c in CELLS if c[0::2] == ("weak", 2)), set()
    for seed in range(80):
        game = variant(cell, seed, objective)
        game = game.replace(credit="full" if seed & 4 else game.credit)
        game = game.replace(reload=game.arena.states[1:2] if seed & 8 else None)
        floor = game.bounds.lower if game.full else game.credit
        hopeless = reference(game.replace(weak=floor + 120)) == 2
        expected = None if hopeless else least(game, "weak", range(floor, floor + 121))
        result = se.capacity(game)
        assert (result.weak, result.certified) == (expected, True), seed
        found.add(expected if expected is None else expected > floor)
    assert found == {None, False, True}


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("bounds", ["interval", "count", "sum"])
def test_the_least_tank(bounds, objective):
    cell, found = next(c for c in CELLS if c[0::2] == (bounds, 2)), set()
    for seed in range(30):
        game = variant(cell, seed, objective)
        if bounds == "interval" and seed & 4:
            game = game.replace(credit="full")
        floor = game.bounds.lower if game.full else max(game.credit, game.bounds.soft or -99)
        floor = max(floor, game.bounds.soft) if bounds != "interval" else floor
        hopeless = reference(game.replace(upper=floor + 80)) == 2
        result = se.capacity(game, bound="upper")
        assert result.upper == (
            None if hopeless else least(game, "upper", range(floor, floor + 81))
        )
        assert result.certified or (bounds == "interval" and "not ruled out" in result.reason)
        found.add(result.winner)
    assert found >= {1, 2}


def test_a_tank_that_is_neither_found_nor_ruled_out_is_unknown():
    rising = se.Game.from_dict({"initial": "a", "edges": [["a", "a", 1]]})
    answer = se.capacity(rising, bound="upper").to_dict()
    assert (answer["upper"], answer["winner"], answer["certified"]) == (None, None, False)


def test_questions_that_have_no_least_answer_are_refused():
    tank = se.load(EXAMPLES / "tank.json", credit="full")
    for ask in (se.minimize, lambda game: se.capacity(game, bound="upper")):
        with pytest.raises(se.Unsupported, match="credit"):
            ask(tank)
    with pytest.raises(se.InputError, match="'soft' is not weak or upper"):
        se.capacity(tank, bound="soft")


@pytest.mark.parametrize(
    ("flags", "key", "answer"),
    [
        ("--credit full", "weak", "3.75"),
        ("--credit full --reload b --lower 1", "weak", "3.5"),
        ("--reload b", "weak", None),
        ("--credit full --bound upper", "upper", "3.75"),
        ("--credit 4 --bound upper", "upper", "4"),
        ("--credit 1 --bound upper", "upper", None),
        ("--credit 4 --bound upper --soft 4.5 --violations 1", "upper", "4.5"),
    ],
)
def test_the_command_needs_no_bound_and_its_checks_pass(cli, tmp_path, flags, key, answer):
    (tmp_path / "g.csv").write_text("from,to,weight\na,b,-1.25\nb,c,-2.5\n")
    given = f"--target c --resolution 0.05 --unit kWh {flags}".split()
    done = cli("capacity", tmp_path / "g.csv", *given, "--json", "--certificates", tmp_path / "p")
    found = json.loads(done.out, parse_float=Decimal)
    assert (found[key], found["certified"]) == (answer and Decimal(answer), True)
    for entry in found["certificates"]:
        checked = cli(*shlex.split(entry["check"])[1:], "--json")
        assert json.loads(checked.out)["winner"] == entry["winner"]
    said = f"The least is {answer} kWh" if answer else "is enough"
    assert said in cli("capacity", tmp_path / "g.csv", *given).out


def test_the_frontier_is_in_the_users_units():
    edges = [["a", "b", "0.9"], ["b", "t", "-0.9"], ["a", "c", "0.3"], ["c", "t", "0.1"]]
    keys = {"initial": "a", "targets": ["t"], "soft": "0.2", "violations": 5, "resolution": "0.1"}
    best = se.minimize(se.Game.from_dict({**keys, "edges": edges}))
    assert [tuple(point.values()) for point in best.frontier] == [
        (1, Decimal("0.9")),
        (2, Decimal("0.4")),
    ]
