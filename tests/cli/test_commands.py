"""The commands solve, check, credits and engines."""

import io
import json
import os
import re
import runpy
import shutil
from dataclasses import replace

import pytest

import smtenergy as se
from smtenergy.cli.main import COMMANDS
from smtenergy.engines.table import ENGINES
from tests.games import CELLS, EXAMPLES, random_game

ROBOT, TANK = EXAMPLES / "delivery-robot.json", EXAMPLES / "pressure-tank.json"


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("weak", "winner"), [(10, 1), (9, 2)])
def test_solve_then_check(cli, weak, winner):
    solved = cli("solve", ROBOT, "--weak", weak, "--certificate", "c.json", "--json")
    assert (solved.status, solved.err) == (0, "")
    assert json.loads(solved.out).items() >= {"winner": winner, "certified": True}.items()
    checked = cli("check", ROBOT, "c.json", "--weak", weak, "--json")
    assert checked.status == 0
    assert json.loads(checked.out) == {"valid": True, "winner": winner, "reason": None}
    assert f"Player {winner} wins" in cli("check", ROBOT, "c.json", "--weak", weak).out

    rejected = cli("check", ROBOT, "c.json", "--weak", 19 - weak, "--json")
    answer = json.loads(rejected.out)
    assert (rejected.status, answer["valid"], answer["winner"]) == (1, False, None)
    plain = cli("check", ROBOT, "c.json", "--weak", 19 - weak)
    assert plain.status == 1 and answer["reason"] in plain.out and "wins" not in plain.out


def test_a_certificate_through_a_pipe(cli, monkeypatch):
    solved = cli("solve", ROBOT, "--certificate", "-")
    assert solved.status == 0 and "Player 1 wins" in solved.err
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(solved.out.encode())))
    assert cli("check", ROBOT, "-").status == 0


def test_with_no_certificate_the_file_is_left_as_it_was(cli, tmp_path):
    (tmp_path / "c.json").write_text("mine")
    outcome = cli("solve", ROBOT, "--timeout", 0, "--certificate", "c.json")
    assert outcome.status == 3 and "Unknown: the time limit" in outcome.out
    assert "no certificate" in outcome.err
    assert (tmp_path / "c.json").read_text() == "mine"


@pytest.mark.parametrize("name", ["game.json", "./game.json", "soft.json", "hard.json"])
def test_the_game_is_never_overwritten(cli, tmp_path, name):
    shutil.copy(ROBOT, "game.json")
    os.symlink("game.json", "soft.json")
    os.link("game.json", "hard.json")
    outcome = cli("solve", "game.json", "--certificate", name)
    assert outcome.status == 2 and "it is the game" in outcome.err
    assert (tmp_path / "game.json").read_text() == ROBOT.read_text()


def test_a_failure_to_write_does_not_lose_the_verdict(cli):
    outcome = cli("solve", ROBOT, "--certificate", "c" * 5000)
    assert outcome.status == 2 and "cannot write" in outcome.err
    assert "Player 1 wins" in outcome.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", ROBOT, "--certificate", "nowhere/c.json"], "its folder does not exist"),
        (["solve", ROBOT, "--certificate", "."], "not of a folder"),
        (["solve", ROBOT, "--certificate", ""], "not of a folder"),
        (["solve", ROBOT, "--certificate", "-", "--json"], "cannot share standard output"),
        (["solve", ROBOT, "--engine", "credits"], "did you mean 'credit'"),
        (["solve", ROBOT, "--engine", "levels"], "does not apply"),
        (["solve", ROBOT, "--depth", "3"], "depth: this needs the engine to be"),
        (["solve", ROBOT, "--depth", "x"], "depth: 'x' is not a number"),
        (["solve", ROBOT, "--timeout", "nan"], "timeout: "),
        (["solve", "missing.json"], "missing.json"),
        (["check", ROBOT, "missing.json"], "missing.json"),
        (["check", ROBOT, ROBOT], "this is a game"),
        (["check", "-", "-"], "cannot both"),
        (["credits", ROBOT, "--timeout", "-1"], "timeout: "),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, message):
    outcome = cli(*arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


def test_a_limit_is_unknown(cli):
    cli("solve", ROBOT, "--certificate", "c.json")
    for key, *command in (
        ("winner", "solve", ROBOT),
        ("valid", "check", ROBOT, "c.json"),
        ("credits", "credits", ROBOT),
    ):
        outcome = cli(*command, "--timeout", 0, "--json")
        answer = json.loads(outcome.out)
        assert (outcome.status, answer[key]) == (3, None) and "time limit" in answer["reason"]
        outcome = cli(*command, "--timeout", 0)
        assert outcome.status == 3 and "Unknown: the time limit" in outcome.out


def test_the_settings_reach_the_engine(cli, tmp_path):
    tank = ["solve", EXAMPLES / "tank.json", "--engine", "path-sat"]
    assert cli(*tank, "--depth", 2).status == 3
    assert cli(*tank, "--violations", 1, "--solver", "glucose4", "--proof", "kept").status == 0
    assert {path.suffix for path in (tmp_path / "kept").iterdir()} == {".cnf", ".drat"}
    assert "nonesuch" in cli("solve", ROBOT, "--engine", "strategies", "--inner", "nonesuch").err


def test_credits(cli):
    assert json.loads(cli("credits", TANK, "--json").out) == se.credits(se.load(TANK)).to_dict()
    rows = [line.split() for line in cli("credits", ROBOT, "--weak", 6).out.splitlines()[1:]]
    assert rows[:4] == [
        ["state", "credit"],
        ["depot", "none"],
        ["bridge", "none"],
        ["customer", "0"],
    ]


def test_credits_as_ranges(cli):
    edges = [["a", "a", -5], ["a", "b", 0], ["b", "c", 99], ["c", "t", -99]]
    se.save(se.Game.from_dict({"initial": "a", "targets": ["t"], "edges": edges}), "g.json")
    table = cli("credits", "g.json", "--upper", 100).out
    assert "0 to 1; 5 to 6; " in table and "35 to 36; and 13 more" in table
    assert "0 and above" in cli("credits", "g.json", "--soft", 0, "--violations", 9).out


@pytest.mark.parametrize("weak", [0, 1])
def test_names_stay_text_on_a_terminal(cli, weak):
    first, second = "\x1b]0;title\x07\n", "x → y\u202e\r"
    edges = [[first, second, 1], [second, first, -1], [first, "\x9b2J", 0]]
    keys = {"initial": first, "player2": [second], "weak": weak, "edges": edges}
    se.save(se.Game.from_dict(keys), "g.json")
    outcomes = [
        cli("solve", "g.json", "--certificate", "c.json"),
        cli("check", "g.json", "c.json"),
        cli("check", "g.json", "c.json", "--weak", 1 - weak),
        cli("credits", "g.json"),
    ]
    assert [outcome.status for outcome in outcomes] == [0, 0, 1, 0]
    for outcome in outcomes:
        assert repr(first) in outcome.out
        assert (outcome.out + outcome.err).replace("\n", "").isprintable()


def test_engines_lists_what_each_takes(cli):
    listed = {entry["name"]: entry for entry in json.loads(cli("engines", "--json").out)["engines"]}
    assert list(listed) == ["auto", *ENGINES] == re.findall(r"^\S+", cli("engines").out, re.M)
    for game in (random_game(cell, 0) for cell in CELLS):
        cell = f"{game.bounds.kind}/{game.objective}"
        for name, engine in ENGINES.items():
            takes = cell in listed[name]["cells"] and game.players <= listed[name]["players"]
            assert takes == engine.applies(game)


def test_the_docs_name_every_command_and_public_name():
    commands, library = (
        (EXAMPLES.parent / "docs" / page).read_text("utf-8") for page in ("cli.md", "library.md")
    )
    assert [name for name in COMMANDS if f"| `{name}" not in commands] == []
    assert [name for name in se.__all__ if not re.search(rf"`{name}\b", library)] == []


@pytest.mark.parametrize("fault", [None, "winner", "certificate", "forgery"])
def test_the_demo_fails_unless_everything_holds(fault, monkeypatch):
    demo, solve = runpy.run_path(str(EXAMPLES / "demo.py")), se.solve
    demo["CASES"][:] = [("two-cycles", {"weak": 4}, "invariant")]

    def faulty(game, engine, timeout):
        result = solve(game, engine, timeout)
        empty = se.Certificate.from_dict(result.certificate.to_dict() | {"claims": []})
        changes = {
            ("winner", "explicit"): {"winner": 1},
            ("certificate", "invariant"): {"certificate": None},
            ("forgery", "invariant"): {"certificate": empty},
        }
        return replace(result, **changes.get((fault, engine), {}))

    monkeypatch.setattr(se, "solve", faulty)
    assert demo["main"]() == (0 if fault is None else 1)


def test_the_manhattan_model(cli, corpus):
    city = corpus / "manhattan" / "manhattan.json"
    solved = cli("solve", city, "--weak", 83, "--certificate", "c.json")
    assert "Player 1 wins" in solved.out and "Certified" in solved.out and len(solved.out) < 1000
    assert [cli("check", city, "c.json", "--weak", weak).status for weak in (83, 82)] == [0, 1]
