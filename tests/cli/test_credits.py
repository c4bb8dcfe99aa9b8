"""The command `credits`, with certificates and units."""

import json
import shlex
from decimal import Decimal
from itertools import product

import pytest

import smtenergy as se
from smtenergy.engines import levels

QUARTER = Decimal("0.25")


@pytest.fixture(autouse=True)
def battery(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def moves(state):
        if state == "day":
            yield "charge", "0.75", "night"
            yield "charge", "1", "night"
            yield "rest", "0", "night"
        else:
            yield "draw", "-0.5", "day"

    se.save(se.explore("day", moves, lower="0.5", resolution="0.25", unit="kWh"), "g.json")


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--weak 2 --credit full",
        "--weak 2 --reload day",
        "--upper 2",
        "--upper 1",
        "--upper 2 --objective buchi --target night --opponent chance",
        "--upper 2 --soft 1.5 --violations 1 --measure consecutive",
        "--soft 1.5 --violations 1",
    ],
)
def test_each_start_is_proven_for_its_winner_alone(cli, flags):
    outcome = cli("credits", "g.json", *flags.split(), "--certificates", "my proofs", "--json")
    answer = json.loads(outcome.out, parse_float=Decimal)
    assert (outcome.status, answer["certified"], answer["unit"]) == (0, True, "kWh")
    assert list(answer["credits"]) == ["day", "night"]
    checks = {entry["winner"]: shlex.split(entry["check"])[1:] for entry in answer["certificates"]}
    assert all(cli(*check).status == 0 for check in checks.values())
    for state, steps in product(answer["credits"], range(2, 5 if flags == "--upper 1" else 9)):
        least, level = answer["credits"][state], steps * QUARTER
        ranges = answer.get("ranges", {state: [[least, None]] * (least is not None)})[state]
        wins = any(low <= level <= (high or level) for low, high in ranges)
        start = "--initial", state, "--credit", level
        accepted = [player for player, check in checks.items() if not cli(*check, *start).status]
        assert accepted == [1 if wins else 2], (state, level)


def test_the_text_has_the_units_and_no_helper_state(cli):
    assert len(se.load("g.json").arena.states) == 3
    lines = cli("credits", "g.json", "--upper", 2, "--certificates", "p").out.splitlines()
    assert lines[1:5] == [
        "state  credit (kWh)  winning levels (kWh)",
        "day    0.5           0.5 to 2",
        "night  1             1 to 2",
        "Certified at every state and level: the checker accepted 2 certificates.",
    ]
    assert lines[-1] == "  smtenergy check p/player2.game.json p/player2.json"


def test_the_answer_stands_when_only_the_certificates_pass_a_limit(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(levels, "FORMS", ())
    monkeypatch.setattr(levels.search, "cover", lambda *_: None)  # as with too many claims
    outcome = cli("credits", "g.json", "--upper", 2, "--certificates", "p")
    assert outcome.status == 0 and "0.5 to 2" in outcome.out
    assert "Not certified: no certificate was checked" in outcome.out
    assert "nothing was written" in outcome.err and not (tmp_path / "p").exists()


def test_no_certificate_is_written_over_the_game(cli, tmp_path):
    assert "expected a folder" in cli("credits", "g.json", "--certificates", "g.json").err
    own = (tmp_path / "g.json").rename(tmp_path / "player2.game.json")
    before = own.read_text()
    outcome = cli("credits", own, "--certificates", ".")
    assert outcome.status == 2 and "the game that is being read" in outcome.err
    assert "night" in outcome.out and own.read_text() == before
    assert not (tmp_path / "player1.json").exists()
