"""The program among streams that are full, closed or plain ASCII, and under Ctrl-C."""

import json
import os
import pickle
import signal
import subprocess
import sys

import pytest

import smtenergy as se
from smtenergy.cli import game_flags
from tests.games import EXAMPLES

TANK = EXAMPLES / "tank.json"
needs_full = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")


def program(*arguments, streams="", **environment):
    command = ["sh", "-c", f'exec "$@" {streams}', "sh", sys.executable, "-m", "smtenergy"]
    environment = os.environ | {"PYTHONUNBUFFERED": ""} | environment
    return subprocess.run([*command, *arguments], capture_output=True, text=True, env=environment)


@needs_full
@pytest.mark.parametrize("arguments", [("solve", TANK), ("convert", TANK, "-")])
def test_a_full_disk_is_not_taken_for_a_rejection(arguments):
    done = program(*arguments, streams=">/dev/full")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "No space" in done.stderr


@pytest.mark.parametrize("streams", ["2>&-", pytest.param("2>/dev/full", marks=needs_full)])
def test_a_note_with_nowhere_to_go_leaves_the_answer_alone(streams):
    done = program("capacity", TANK, "--json", streams=streams)
    assert (done.returncode, json.loads(done.stdout)["weak"]) == (0, 5)


def test_standard_output_may_be_closed(tmp_path):
    done = program("solve", TANK, "--certificate", tmp_path / "c.json", streams=">&-")
    assert (done.returncode, done.stderr) == (0, "")
    assert se.load_certificate(tmp_path / "c.json").winner == 1


def test_a_run_is_readable_in_ascii(tmp_path):
    game = {"initial": "é", "targets": ["t"], "edges": [["é", "é", 1], ["é", "t", -5]]}
    se.save(se.Game.from_dict(game), tmp_path / "game.json")
    shown = program("solve", tmp_path / "game.json", PYTHONIOENCODING="ascii").stdout
    assert r"(\xe9)x5 -> \xe9 -> t" in shown and "(0 | ... | 4) -> 5 -> 0" in shown


@pytest.mark.parametrize("command", ["solve game.json", "generate tank"])
def test_an_unknown_flag_points_to_the_help_that_lists_the_flags(cli, command):
    status, _, err = cli(*command.split(), "--colour")
    assert status == 2 and f"(see smtenergy {command.removesuffix(' game.json')} --help)" in err


def test_ctrl_c_does_not_wait_for_graphviz(cli, monkeypatch):
    handlers = []

    def load(path, **options):
        handlers.append(signal.getsignal(signal.SIGINT))
        return se.load(TANK), []

    monkeypatch.setattr(game_flags, "load_with_notes", load)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert cli("solve", "game.dot.gz").status == cli("solve", "game.json").status == 0
    finally:
        signal.signal(signal.SIGINT, before)
    assert handlers == [signal.SIG_DFL, signal.default_int_handler]


@pytest.mark.parametrize("ask", [se.solve, se.capacity, se.minimize])
def test_an_answer_equals_its_pickled_copy(ask):
    answer = ask(se.load(TANK))
    assert pickle.loads(pickle.dumps(answer)) == answer


@pytest.mark.parametrize("flag", ["--target", "--player2"])
def test_a_state_named_none_is_not_passed_over_in_silence(cli, tmp_path, flag):
    game = {"initial": "none", "edges": [["none", "none", -1]]}
    se.save(se.Game.from_dict(game), path := tmp_path / "game.json")
    assert "give it twice" in cli("solve", path, flag, "none").err
    twice = cli("convert", path, "-", flag, "none", flag, "none")
    assert twice.err == "" and ["none"] in json.loads(twice.out).values()


@pytest.mark.parametrize("traceback", ["", "1"])
def test_an_internal_error_has_a_status_of_its_own(cli, monkeypatch, traceback):
    monkeypatch.setattr(game_flags, "load_with_notes", lambda *_, **__: 1 / 0)
    monkeypatch.setenv("SMTENERGY_TRACEBACK", traceback)
    status, out, err = cli("solve", TANK)
    assert (status, out) == (4, "") and "internal error: ZeroDivisionError" in err
    assert ("Traceback" in err) == bool(traceback)
