"""Units, actions, chargers, chance and places: in the options, the readers and the writers."""

import re
import shlex
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest

import smtenergy as se
from tests.formats.samples import ODD_NAMES, SAMPLES, SHAPE, shape

VAN = {
    "version": 2,
    "initial": "depot",
    "targets": ["mill"],
    "objective": "buchi",
    "credit": "full",
    "reload": ["depot"],
    "weak": Decimal("10.25"),
    "resolution": "0.05",
    "unit": "k<W>h",
    "player2": ["wind"],
    "chance": ["jam"],
    "helpers": ["jam"],
    "places": {"depot": [1.5, -2.0], "mill": [0.1, 1e-07]},
    "edges": [
        ["depot", "jam", 0, "drive"],
        ["jam", "mill", Decimal("-1.5"), "drive"],
        ["jam", "wind", Decimal("-12345678901234567890.05"), "drive"],
        ["mill", "depot", Decimal("0.1"), "NA"],
        ["wind", "depot", -2],
    ],
}


def same(found, game):
    return found == game and np.array_equal(found.given.places, game.given.places, equal_nan=True)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("extension", ["json", "dot", "graphml"])
def test_formats_that_carry_it_all(tmp_path, extension):
    game = se.Game.from_dict(VAN)
    se.save(game, tmp_path / f"van.{extension}")
    assert se.load(tmp_path / f"van.{extension}").to_dict() == VAN
    assert same(se.from_networkx(se.to_networkx(game)), game)


def test_decimals_are_written_as_exact_numbers(tmp_path):
    se.save(se.Game.from_dict(VAN), tmp_path / "van.json")
    assert '["jam", "wind", -12345678901234567890.05, ' in (tmp_path / "van.json").read_text()


@pytest.mark.parametrize("extension", ["csv", "tsv", "nrg", "eg"])
def test_the_others_say_what_they_lose_and_how_to_get_it_back(cli, load, tmp_path, extension):
    game, out = se.Game.from_dict(VAN), tmp_path / f"van.{extension}"
    se.save(game, tmp_path / "van.json")
    notes = cli("convert", tmp_path / "van.json", out).err
    flags = shlex.split(" ".join(line.partition("read it with")[2] for line in notes.splitlines()))
    found = load("json", cli("convert", out, "-", *flags).out)
    if extension in ("csv", "tsv"):
        assert same(found, game)
    else:
        assert all(lost in notes for lost in ("helper states", "actions", "places"))
        assert (found.given.arcs, found.scale) == (game.given.arcs, game.scale)
        assert found.given.chance.tolist() == game.given.chance.tolist()
        assert (found.bounds, found.full, found.reload) == (game.bounds, True, ("0",))


@pytest.mark.filterwarnings("ignore:.*different states")
@pytest.mark.parametrize("extension", ["json", "dot", "graphml", "csv", "tsv"])
def test_odd_actions_and_names_that_look_like_something_else_come_back(tmp_path, extension):
    for names in (["2", "2.0", "1e0", "1"], ["#a", "a", "NA", "% b"]):
        rows = [(names[i % 4], names[1], i, a) for i, a in enumerate([*ODD_NAMES, "nan", None])]
        game = se.Game(se.Arena(rows, chance=names[3:]), names[0])
        se.save(game, tmp_path / f"out.{extension}")
        assert se.load(tmp_path / f"out.{extension}") == game


@pytest.mark.parametrize("extension", ["dot", "graphml"])
def test_a_unit_that_would_not_come_back_is_named(tmp_path, extension):
    game = se.Game(se.Arena([("a", "a", 1)], unit="k\\"), "a")
    with pytest.warns(UserWarning, match="cannot carry the unit"):
        se.save(game, tmp_path / f"out.{extension}")
    assert se.load(tmp_path / f"out.{extension}", unit="k\\") == game


@pytest.mark.parametrize("extension", SAMPLES)
def test_the_advised_resolution_works(load, extension):
    text = SAMPLES[extension].replace("-3", "-2.5")
    with pytest.raises(se.InputError, match=r"--resolution 0\.001 keeps the decimals"):
        load(extension, text, weak="7.125")
    with pytest.raises(se.InputError, match=r"not a multiple of 0\.2; --resolution 0\.1 keeps"):
        load(extension, text, resolution=0.2)
    game = load(extension, text, weak="7.125", resolution="0.001", unit="kWh", credit="full")
    assert [edge.weight for edge in game.arena.edges] == [2, Decimal("-2.5"), -1000, 3]
    assert (game.credit, game.in_steps.credit, game.scale.unit) == (Decimal("7.125"), 7125, "kWh")


def test_a_files_resolution_is_overridden_exactly(load):
    text = '{"initial": 0, "resolution": 0.01, "edges": [[0, 0, -0.25], [0, 0, 0.1, "x"]]}'
    assert load("json", text).arena.weights.tolist() == [-25, 10]
    assert load("json", text, resolution="0.05").arena.weights.tolist() == [-5, 2]
    assert load("json", text, resolution="0.1", round="down").arena.weights.tolist() == [-3, 1]
    assert load("json", text, resolution=None, scale=20).arena.weights.tolist() == [-5, 2]


def test_the_ample_credit_of_a_mean_payoff_game_is_in_its_units(load):
    text = "digraph { a [player=0, weight=-1.5]; b [player=0]; a -> b -> b }"
    assert load("dot", text, resolution="0.5").credit == Decimal("1.5")


def test_flags(cli, file, load):
    flags = "--weak 9.5 --resolution 0.5 --unit l --credit full --reload a --opponent chance"
    out = cli("convert", file("csv", SAMPLES["csv"]), "-", *flags.split(), "--target", "b").out
    game = load("json", out, objective="reach-survive")
    assert (game.reload, game.credit, game.arena.owner("b")) == (("a",), Decimal("9.5"), "chance")
    assert load("json", out, opponent="player2", reload=None).arena.owner("b") == 2


@pytest.mark.parametrize(
    ("extension", "text", "first", "second"),
    [
        *((key, text, *("01" if key == "nrg" else "ab")) for key, text in SAMPLES.items()),
        ("gr", "p sp 2 2\na 1 2 3\na 2 1 0\n", "1", "2"),
        ("gv", "digraph { a [player=0, weight=-3]; b [player=1]; a -> b -> a }", "a", "b"),
        ("json", '[{"u": "a", "v": "b", "w": -3}]', "a", "b"),
        (
            "json",
            '{"nodes": [{"id": 1}, {"id": 2}], "links": '
            '[{"source": 1, "target": 2, "weight": -3}]}',
            "1",
            "2",
        ),
        ("hoa", "HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 1 <-3> --END--", "0", "1"),
    ],
)
def test_every_format_takes_units_chargers_and_chance(load, extension, text, first, second):
    units = {"resolution": "0.5", "unit": "kWh", "weak": "4.5", "credit": "full"}
    game = load(extension, text, **units, reload=[first], player2=[second], opponent="chance")
    assert (game.scale.unit, game.in_steps.credit, game.reload) == ("kWh", 9, (first,))
    assert -6 in game.given.weights and game.arena.owner(second) == "chance"


def test_player2_and_chance_each_replace_their_own_states(load):
    text = "u,v,w,owner\na,b,0,P1\nb,c,0,chance\nc,a,0,P2\n"

    def owners(**options):
        return [load("csv", text, **options).arena.owner(state) for state in "abc"]

    assert owners() == [1, "chance", 2]
    assert owners(player2=["a"]) == [2, "chance", 1]
    assert owners(player2=["b"]) == [1, 2, 1]
    assert owners(chance=["a"]) == ["chance", 1, 2]
    with pytest.raises(se.InputError, match="'a' is listed in player2 too"):
        owners(player2=["a"], chance=["a"])


@pytest.mark.filterwarnings("ignore:.*cannot carry")
@pytest.mark.parametrize("extension", ["json", "dot", "graphml", "csv", "tsv", "networkx"])
@pytest.mark.parametrize("player2", [["t"], None])
def test_helpers_keep_their_owners_under_player2(tmp_path, extension, player2):
    edges = [("s", "h", 0), ("h", "t", -1), ("h", "t", -9), ("t", "i", 0), ("i", "u", 0)]
    edges += [("u", "j", 0), ("j", "u", 0)]
    arena = se.Arena(edges, player2=["h", "u"], chance=["j"], helpers=["h", "i", "j"])
    options = {"player2": player2, "targets": ["t"], "credit": 1}
    if extension == "networkx":
        game = se.from_networkx(se.to_networkx(se.Game(arena, "s")), **options)
    else:
        se.save(se.Game(arena, "s"), tmp_path / f"out.{extension}")
        game = se.load(tmp_path / f"out.{extension}", **options)
    assert list(map(game.arena.owner, "hijut")) == [2, 1, "chance", 1, 2 if player2 else 1]
    assert se.solve(game).winner == 2


@pytest.mark.parametrize(
    ("extension", "text"),
    [
        ("csv", "u,v,w,charger\na,b,-1,yes\nb,a,-1,no\n"),
        ("csv", "u,v,w,has_charger\na,b,-1,yes\nb,a,-1,no\n"),
        ("csv", "u,v,w,Charging station\na,b,-1,1\nb,a,-1,0\n"),
        ("csv", "u,v,w,to_charger\na,b,-1,\nb,a,-1,TRUE\n"),
        ("dot", "digraph { a [charger=true]; a -> b -> a [label=-1] }"),
        ("dot", "digraph { reload=a; a -> b -> a [label=-1] }"),
    ],
)
def test_chargers_from_attributes_need_a_battery(noted, cli, file, extension, text):
    game, notes = noted(extension, text, weak=5)
    assert (game.reload, notes) == (("a",), "")
    assert noted(extension, text, weak=5, reload=["b"])[0].reload == ("b",)
    game, notes = noted(extension, text)
    assert game.reload == () and "the chargers are not read" in notes
    assert '"weak": 2' in cli("capacity", file(extension, text), "--json").out


@pytest.mark.parametrize(
    ("extension", "text"),
    [
        ("csv", "u,v,w,charger\na,b,-1,yes\na,a,-1,no\n"),
        ("csv", "u,v,w,charger\na,b,-1,CCS\n"),
        ("dot", "digraph { a [charger=CCS]; a -> b [label=-1] }"),
    ],
)
def test_chargers_that_are_not_clear_are_named(noted, extension, text):
    game, notes = noted(extension, text, weak=5)
    assert game.reload == () and "'charger' is not read" in notes


def test_rows_with_one_action_are_not_silently_taken_for_a_choice(noted):
    game, notes = noted("csv", "from,action,to,w\na,go,b,-1\na,go,c,-5\nb,,a,0\n")
    assert [edge.action for edge in game.arena.edges] == ["go", "go", None]
    assert "two edges out of 'a' have the action 'go'" in notes


@pytest.mark.parametrize(
    ("extension", "text"),
    [
        ("csv", "u,v,w,x1,y1,x2,y2\na,b,1,1.5,2,3,-4\n"),
        ("csv", "from;to;w;from_lat;from_lon;ToLat;ToLon\na;b;1;2;1,5;-4;3\n"),
        ("dot", 'digraph { a [pos="1.5,2!"]; b [pos="3,-4"]; a -> b [label=1] }'),
        ("dot", "digraph { a [lon=1.5, lat=2]; b [lon=3, lat=-4]; a -> b [label=1] }"),
    ],
)
def test_places(noted, extension, text):
    game, notes = noted(extension, text)
    assert (game.arena.places.tolist(), notes) == ([[1.5, 2], [3, -4]], "")


def test_places_that_are_not_clear_are_unknown(load):
    assert load("csv", "u,v,w,x,y\na,b,1,2,3\n").arena.places is None
    graph = nx.DiGraph([(0, 1, {"weight": 1}), (1, 2, {"weight": 1})])
    nx.set_node_attributes(graph, {0: np.array([1, 2]), 1: "noun", 2: (np.inf, 0)}, "pos")
    places = se.from_networkx(graph).arena.places
    assert places[0].tolist() == [1, 2] and np.isnan(places[1:]).all()


@pytest.mark.filterwarnings("error")
def test_a_street_map_from_osmnx(corpus):
    game = se.load(corpus / "manhattan/streets.graphml", weight="length", scale=-1, round="down")
    assert game.arena.places[0].tolist() == [587729.043732803, 4516859.090086696]


def test_the_note_on_dead_ends_lists_no_helper(cli, file):
    path = file("json", '{"initial": "a", "helpers": ["h"], "edges": [["a","h",0], ["a","z",0]]}')
    assert re.search("dead end: 'z'$", cli("convert", path, "-").err)


def test_a_game_with_none_of_this_is_version_1(load):
    game = load("csv", SAMPLES["csv"])
    assert (shape(game), game.to_dict()["version"]) == (SHAPE, 1)
