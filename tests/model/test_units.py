"""Decimals in the user's units, and the keys of version 2 of the game file."""

import decimal
import json
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import smtenergy as se
from smtenergy.model.scale import Scale
from tests.games import CELLS, random_game, reference

HOME = {
    "initial": "day",
    "resolution": "0.05",
    "unit": "kWh",
    "weak": 2.5,
    "credit": "full",
    "edges": [["day", "night", "-2.35", "cook"], ["night", "day", 4]],
}
WHOLE = {"initial": "a", "edges": [["a", "b", 1], ["b", "a", -1]]}


def in_quarters(game):
    """The same game, in which one step is 0.25."""
    keys = game.to_dict() | {"resolution": "0.25"}
    keys["edges"] = [[tail, head, Decimal(w) / 4] for tail, head, w in keys["edges"]]
    energies = [key for key in (*game.bounds.energies, "credit") if key in keys]
    return se.Game.from_dict(keys | {key: Decimal(keys[key]) / 4 for key in energies})


def test_what_goes_in_as_decimals_comes_out_as_decimals():
    game = se.Game.from_dict(HOME)
    shown = game.credit, game.bounds.weak, game.arena.edges[0].weight, se.capacity(game).weak
    assert list(map(repr, shown)) == [f"Decimal('{n}')" for n in ("2.5", "2.5", "-2.35", "2.35")]
    assert (game.in_steps.credit, game.in_steps.arena.edges[0].weight) == (50, -47)
    assert game.replace(weak=game.bounds.weak) == game == se.solve(game).game
    assert game.in_steps.replace(weak=47).in_units == game.replace(weak="2.35")


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_a_resolution_changes_nothing_but_the_units(cell):
    for seed in range(6):
        game = random_game(cell, seed)
        decimal = in_quarters(game)
        assert decimal.in_steps == game
        assert (
            se.Game.from_dict(decimal.to_dict()) == decimal == pickle.loads(pickle.dumps(decimal))
        )
        finer = decimal.replace(resolution="0.05")
        assert finer.arena.edges == decimal.arena.edges and finer.bounds == decimal.bounds
        result = se.solve(decimal)
        assert result.winner == reference(game) == se.solve(finer).winner
        assert se.check(game, result.certificate).winner == result.winner  # it counts steps


def test_amounts_are_exact_in_any_decimal_context():
    with decimal.localcontext(prec=2):
        scale = Scale.of("0.000625")
        amount = scale.amount(10**40 + 1)
        assert Fraction(amount) == Fraction(10**40 + 1, 1600)
        assert scale.steps(amount, "weak") == 10**40 + 1


def test_a_game_can_be_made_from_decimal_parts():
    arena = se.Arena([("a", "a", -0.5)], resolution=0.5)
    game = se.Game(arena, "a", bounds=se.Bounds(weak=Decimal("1.5")), credit=1)
    assert (game.in_steps.bounds.weak, game.in_steps.credit) == (3, 2)
    with pytest.raises(se.InputError, match=r"weak: 1\.5 is not an integer; --resolution 0\.1"):
        se.Game(se.Arena([("a", "a", 1)]), "a", bounds=game.bounds)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"weak": "2.5", "credit": "0.25"}, r"weak: '2\.5' is not an integer; --resolution 0\.01 "),
        ({"edges": [["a", "a", 0.5], ["a", "a", "0.125"]]}, r"edges\[0\] .*--resolution 0\.001 "),
        ({"resolution": "0.25", "weak": "0.1"}, r"not a multiple of 0\.25; --resolution 0\.01 "),
        ({"resolution": "0.1", "weak": 2.2 - 1.2}, "compute with Decimal"),
        ({"resolution": 2}, r"edges\[0\] weight: 1 is not a multiple of 2; --resolution 1 "),
        ({"resolution": "0.5", "soft": 1, "violations": "1.5"}, "violations: '1.5' is not an int"),
        ({"resolution": "0.5", "weak": "0.5", "credit": 1}, r"credit: 1 is above weak, 0\.5"),
        ({"resolution": 0}, "not a positive decimal"),
        ({"resolution": Fraction(1, 3)}, "not a positive decimal"),
        ({"unit": 5}, "unit: expected a short name"),
        ({"credit": "full"}, "the game has neither"),
        ({"reload": ["a"], "upper": 3}, "needs a weak bound"),
        ({"objective": "buchi"}, "a buchi game needs at least one target"),
        ({"chance": ["a"], "player2": ["a"]}, "listed in player2 too"),
        ({"opponent": "luck"}, "is not player2 or chance"),
        ({"helpers": ["a", "b"]}, "joins two helper states"),
        ({"helpers": ["b"], "soft": 1, "violations": 1}, "an edge to a helper has weight 0"),
        ({"helpers": ["b"], "weak": 1, "reload": ["a"]}, "has an edge with a weight to one"),
        ({"edges": [["a", "a", 1, 7]]}, "the name of an action must be text"),
        ({"places": {"a": [1]}}, r"expected \[x, y\] for 'a'"),
        ({"places": {"a": "12"}}, r"places: expected"),
    ],
)
def test_a_bad_key_names_the_cause_and_the_cure(keys, message):
    with pytest.raises(se.InputError, match=message):
        se.Game.from_dict(WHOLE | keys)


@pytest.mark.parametrize(
    "keys",
    [
        {"resolution": "0.5"},
        {"unit": "kWh"},
        {"credit": "full", "upper": 0},
        {"reload": ["a"], "weak": 4},
        {"objective": "buchi", "targets": ["a"]},
        {"objective": "reach-survive", "targets": ["a"]},
        {"chance": ["b"]},
        {"helpers": ["b"]},
        {"places": {"b": [1.5, -2.0]}},
        {"edges": [["a", "b", 1, "go"], ["b", "a", -1]]},
    ],
    ids=lambda keys: next(iter(keys)),
)
def test_only_a_game_that_needs_it_is_written_as_version_2(keys, tmp_path):
    assert se.Game.from_dict(WHOLE).to_dict() == {"version": 1, **WHOLE}
    se.save(game := se.Game.from_dict(WHOLE | keys), tmp_path / "game.json")
    assert json.loads((tmp_path / "game.json").read_text()) == {"version": 2, **WHOLE, **keys}
    assert se.load(tmp_path / "game.json").to_dict() == game.to_dict()


def test_an_edge_with_an_action_still_unpacks_to_three():
    named, bare = se.Game.from_dict(HOME).arena.edges
    source, _, _ = named
    assert (source, named.action, bare.action) == ("day", "cook", None)
    assert (
        pickle.loads(pickle.dumps(named)).action
        == se.Arena([(*named[:2], 1, "cook")]).edges[0].action
    )


def test_a_full_credit_follows_its_bound():
    game = se.Game.from_dict(WHOLE | {"weak": 5, "credit": "full"})
    assert [game.replace(**keys).credit for keys in ({"weak": 2}, {"upper": 9})] == [2, 9]
    assert game.replace(credit=5).replace(weak=7).credit == 5


def test_the_opponent_can_be_handed_to_chance_and_back():
    game = se.Game.from_dict(WHOLE | {"player2": ["b"]})
    random = game.replace(opponent="chance")
    assert (random.arena.owner("b"), random.replace(opponent="player2")) == ("chance", game)
    assert [random.replace(chance=["a"]).arena.owner(q) for q in "ab"] == ["chance", 1]


@pytest.mark.parametrize("cell", [cell for cell in CELLS if cell.bounds == "weak"], ids=str)
def test_a_charger_fills_the_battery_as_it_is_left(cell):
    for seed in range(60):
        game = random_game(cell, seed)
        charger, span = game.arena.states[seed % len(game.arena.states)], game.bounds.weak
        charged, arena = game.replace(reload=[charger]), game.arena

        def arrival(q, level, edge, top=span, charger=charger):
            return edge.target, min(top, (top if q == charger else level) + edge.weight)

        levels = range(game.bounds.lower, span + 1)
        reach = game.objective == "reach"
        wins = {(q, x) for q in arena.states for x in levels if not reach or q in game.targets}
        for _ in range(len(arena.states) * len(levels)):
            wins = {
                (q, x)
                for q in arena.states
                for x in levels
                for ahead in [[arrival(q, x, e) in wins for e in arena.edges if e.source == q]]
                if (reach and q in game.targets)
                or (ahead and (any if arena.owner(q) == 1 else all)(ahead))
            }
        assert (se.solve(charged).winner == 1) == ((game.initial, game.credit) in wins)
        assert charged.replace(reload=None) == game


def test_a_rejection_says_what_its_numbers_count():
    keys = {"initial": "a", "resolution": "0.01", "unit": "kWh", "edges": [["a", "a", "-0.25"]]}
    stay = {"version": 1, "winner": 1, "kind": "thresholds", "claims": [["a", 0, 0]]}
    with pytest.raises(se.InvalidCertificate, match=r"^in steps of 0\.01 kWh, .*weight -25"):
        se.check(se.Game.from_dict(keys), stay)
