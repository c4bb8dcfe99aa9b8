"""`smtenergy check --verified`."""

import json

import pytest

import smtenergy as se
from smtenergy.model.numbers import json_text
from tests.games import EXAMPLES

CYCLES = EXAMPLES / "two-cycles.json"
FERRY = {
    "initial": "shore",
    "targets": ["island"],
    "credit": 1,
    "chance": ["sea"],
    "edges": [["shore", "sea", -1], ["sea", "shore", 1], ["sea", "island", 0]],
}


@pytest.fixture
def solved(cli, tmp_path):
    """Solve a game, and give the arguments with which to check its certificate."""

    def solve(game, *flags):
        if isinstance(game, dict):
            (tmp_path / "game.json").write_text(json_text(game))
            game = tmp_path / "game.json"
        assert cli("solve", game, *flags, "--certificate", tmp_path / "proof.json").status == 0
        return "check", game, tmp_path / "proof.json", "--verified", *flags

    return solve


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Put a shell script in the place of the program."""

    def put(script):
        path = tmp_path / "stand-in"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("SMTENERGY_VERIFIED", str(path))

    return put


def test_the_flags_make_the_question(program, cli, solved):
    check = solved(CYCLES)
    found = cli(*check)
    assert found.status == 0 and found.out.endswith("is valid, by the verified checker.\n")
    assert json.loads(cli(*check, "--json").out) == {"valid": True, "winner": 1, "reason": None}
    found = cli(*check, "--weak", 4, "--json")
    assert (found.status, json.loads(found.out)["valid"]) == (1, False)
    assert json.loads(cli(*solved(CYCLES, "--weak", 4), "--json").out)["winner"] == 2
    assert cli(*check, "--weak", -1).status == 2


@pytest.mark.filterwarnings("ignore:.*cannot carry")
@pytest.mark.parametrize("ending", ["csv", "dot", "graphml", "json.gz"])
def test_a_game_in_any_format(ending, program, cli, solved, tmp_path):
    se.save(se.load(CYCLES), path := tmp_path / f"cycles.{ending}")
    check = solved(path, "--initial", "q0", "--target", "qt", "--weak", 5)
    assert (cli(*check).status, cli(*check, "--weak", 4).status) == (0, 1)


def test_chargers_and_units(program, cli, solved):
    edges = [["a", "b", "-1.5"], ["b", "c", "-2.25"]]
    keys = {"initial": "a", "targets": ["c"], "resolution": "0.25", "unit": "kWh", "edges": edges}
    check = solved(keys | {"weak": "2.25", "credit": "full", "reload": ["b"]})
    assert [cli(*check, *more).status for more in ([], ["--weak", 2])] == [0, 1]
    assert cli(*check, "--reload", "none").status == 1


@pytest.mark.parametrize("objective", ["reach", "survive", "buchi", "reach-survive"])
def test_chance_is_reduced_and_the_answer_says_so(objective, program, cli, solved):
    ferry = FERRY | {"edges": [*FERRY["edges"], ["island", "island", 0]]}
    check = solved(ferry, "--objective", objective)
    found = cli(*check)
    assert found.status == 0 and "Player 1 wins" in found.out
    assert found.out.endswith("chance was reduced outside its theorem.\n")
    assert "chance was reduced outside" in cli(*check, "--json").err
    assert cli(*check, "--credit", 0).status == 1


def test_the_program_itself_refuses_chance(verified):
    found = verified(FERRY, {"version": 1, "winner": 2, "kind": "layers", "layers": []})
    assert found.status == 2 and "chance: the theorem has no chance" in found.err


@pytest.mark.parametrize("objective", ["survive", "reach-survive"])
def test_names_stay_text(objective, program, cli, solved):
    names = ["a", "a@after", "a@@after", '"\\\n', "😀", "\x1b[2J", "-", "0"]
    edges = [[name, names[i - 1], 0] for i, name in enumerate(names)]
    keys = {"initial": "a", "targets": ["a@after"], "objective": objective}
    assert cli(*solved(keys | {"edges": edges})).status == 0


def test_a_missing_program(cli, solved, monkeypatch, tmp_path):
    check = solved(CYCLES)
    monkeypatch.setenv("SMTENERGY_VERIFIED", str(tmp_path / "nothing"))
    found = cli(*check)
    assert found.status == 2 and "SMTENERGY_VERIFIED" in found.err
    monkeypatch.delenv("SMTENERGY_VERIFIED")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("smtenergy.analysis.verified._CHECKOUT", tmp_path)
    found = cli(*check)
    assert (found.status, found.out) == (2, "") and "Run `make proofs`" in found.err


@pytest.mark.parametrize(
    "script",
    [
        "exit 0",
        "exit 1",
        "kill -9 $$",
        "echo 'Fatal error: exception Out_of_memory'; exit 2",
        """echo '{"valid": true, "winner": 2, "reason": null}'""",
        """echo '{"valid": true, "winner": 1, "reason": null}'; exit 1""",
    ],
)
def test_a_program_that_gives_no_proper_answer_proves_nothing(script, cli, solved, stand_in):
    stand_in(script)
    found = cli(*solved(CYCLES))
    assert found.status == 3 and "Unknown: the verified checker gave no answer" in found.out


def test_the_time_limit_stops_the_program(cli, solved, stand_in):
    stand_in("exec sleep 600")
    found = cli(*solved(CYCLES), "--timeout", 0.2, "--json")
    assert (found.status, json.loads(found.out)["valid"]) == (3, None)
