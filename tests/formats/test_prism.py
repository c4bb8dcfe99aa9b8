"""PRISM models, which stormpy builds."""

from decimal import Decimal

import pytest

import smtenergy as se
from smtenergy.formats import prism

DUEL = """// the players are not in alphabetical order
smg
player rover [go], [hop] endplayer
player dust [back] endplayer
const int N;
module m
  x : [0..N] init 0;
  far : bool init false;
  [go] x=0 -> 1/3:(x'=1)&(far'=true) + 2/3:(x'=2) + 0:(x'=3);
  [go] x=0 -> (x'=0);
  [hop] false -> true;
  [back] x=1 -> (x'=0)&(far'=false);
endmodule
rewards "energy" x=0 : -1.5; [back] true : 0.1; [go] true : 0.25; endrewards
rewards "time" true : 1; endrewards
label "out" = x>0;
label "never" = x=3;
"""
OPTIONS = {"const": {"N": 3}, "weight": "energy", "resolution": "0.05", "ours": ["rover"]}
HOME, FAR, PIT = "x=0,far=false", "x=1,far=true", "x=2,far=false"


def test_a_model_keeps_its_names_owners_actions_and_exact_rewards(file):
    game = se.load(file("prism", DUEL), targets=["out"], **OPTIONS)
    arena, drive = game.arena, f"{HOME}: go"
    assert (game.initial, game.targets) == (HOME, (FAR, PIT))
    assert {q: arena.owner(q) for q in arena.states} == {HOME: 1, FAR: 2, PIT: 1, drive: "chance"}
    assert sorted((*edge, edge.action) for edge in arena.edges) == [
        (HOME, HOME, Decimal("-1.25"), "go"),
        (HOME, drive, 0, "go"),
        (drive, FAR, Decimal("-1.25"), "go"),
        (drive, PIT, Decimal("-1.25"), "go"),
        (FAR, HOME, Decimal("0.1"), "back"),
    ]


@pytest.mark.parametrize(("key", "owner"), [("player2", 2), ("chance", "chance")])
def test_branches_stay_with_chance_when_a_label_gives_owners(file, key, owner):
    arena = se.load(file("prism", DUEL), **OPTIONS, **{key: ["out"]}).arena
    assert [arena.owner(q) for q in (HOME, f"{HOME}: go", PIT)] == [1, "chance", owner]


def test_the_flags_pick_players_and_constants_and_the_defaults_are_noted(cli, file, tmp_path):
    flags = ("--const", "N=3", "--resolution", "0.05")
    done = cli("convert", file("nm", DUEL), tmp_path / "a.json", *flags)
    assert "Player 1 is rover; --ours picks from rover, dust" in done.err
    assert "the rewards 'energy'; --weight picks from 'energy', 'time'" in done.err
    cli("convert", file("txt", DUEL), tmp_path / "b.json", *flags, "--ours", "dust")
    assert [se.load(tmp_path / name).arena.owner(HOME) for name in ("a.json", "b.json")] == [1, 2]


def test_a_renamed_module_names_its_variables_in_the_order_of_the_original(load):
    text = """mdp global z : [0..1] init 1;
    module a y : [0..1]; b : bool; [] true -> true; endmodule
    module c = a [b=d, y=w] endmodule"""
    assert load("prism", text).initial == "z=1,y=0,b=false,w=0,d=false"


@pytest.mark.parametrize(
    ("old", "new", "options", "message"),
    [
        ("", "", {"const": None}, "give a value to N, as in --const N=3"),
        ("", "", {"const": "N"}, "expected NAME=VALUE"),
        ("", "", {"const": "N=1"}, "Storm rejects the model"),
        ("", "", {"ours": "rovers"}, "did you mean 'rover'"),
        ("", "", {"weight": "fuel"}, "it has 'energy', 'time'"),
        ("", "", {"targets": ["never"]}, "no state has the label 'never'"),
        ("", "", {"targets": ["home"]}, "is no state, and no label among"),
        ("", "", {"resolution": None}, "--resolution 0.01"),
        ("endmodule", "", {}, "Storm rejects the model"),
        (DUEL, "dtmc const N; module m x:[0..1]; [] true -> true; endmodule", {}, "type is dtmc"),
    ],
    ids=range(10),
)
def test_a_bad_model_gets_one_line(load, capfd, old, new, options, message):
    with pytest.raises(se.InputError, match=message) as caught:
        load("prism", DUEL.replace(old, new) if old else DUEL, **OPTIONS | options)
    assert str(caught.value).isprintable() and capfd.readouterr() == ("", "")


def test_without_stormpy_one_line_says_how_to_get_it(cli, file, monkeypatch):
    monkeypatch.setattr(prism, "find_spec", lambda name: None)
    done = cli("solve", file("prism", DUEL))
    assert done.status == 2 and done.err.endswith("pip install '.[prism]'\n")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("name", "constants"),
    [
        ("dice", "N=25"),
        ("avoid", "X_MAX=2,Y_MAX=2"),
        ("eajs.2", "energy_capacity=30"),
        ("investors2", "vmax=5"),
    ],
)
def test_the_models_of_the_corpus_load(corpus, name, constants):
    game = se.load(corpus / "objectives" / "prism" / f"{name}.prism", const=constants)
    states = int((~game.arena.helpers).sum())
    assert game.has_chance and states > 100
    assert name != "dice" or states == 34_645  # as PRISM counts them
