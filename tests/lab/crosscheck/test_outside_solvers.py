"""An outside solver that crashes, hangs or talks nonsense costs one game, and nothing more."""

import json
import os
import shlex
import signal
import sys
import tempfile
import threading
import time

import pytest

import smtenergy as se
from tests.lab.crosscheck import mine
from tests.processes import all_end

WON = se.Game.from_dict({"initial": "a", "edges": [["a", "a", 0]]})


def shell(script, *arguments):
    return shlex.join(["sh", "-c", script, "{}", *map(str, arguments)])


@pytest.mark.parametrize(
    ("external", "words"),
    [
        (shell("echo 1; echo oops >&2; exit 4"), "crashed (exit status 4; it printed 'oops')"),
        (shell("kill -SEGV $$"), "crashed (killed by SIGSEGV"),
        (shell("sleep 60"), "timed out after 0.3 s"),
        (shell("echo Player 1"), "printed 'Player 1', not 1 or 2"),
        (shell("echo 1; echo 2"), "printed '1\\n2'"),
        (shell("printf '\\033[2J\\377'"), "printed '\\x1b[2J"),
        (shell("true"), "printed nothing"),
        (lambda game: 1 / 0, "crashed with ZeroDivisionError"),
        (lambda game: sys.exit(3), "crashed with SystemExit: 3"),
        (lambda game: time.sleep(60), "timed out after 0.3 s"),
        (lambda game: True, "returned True, not 1 or 2"),
        (lambda game: "1", "returned '1', not 1 or 2"),
    ],
)
def test_a_failure_is_reported_for_each_game_and_the_run_goes_on(external, words):
    timeout = 0.3 if "timed out" in words else 60
    report = se.crosscheck([WON, WON], engines=[], external=external, timeout=timeout)
    assert [failure.source for failure in report.failures] == ["game 1", "game 2"]
    assert words in report.failures[1].reason
    assert "failed on game 2" in str(report) and "\x1b" not in str(report)
    assert (report.disagreed, report.findings) == (0, ())


def test_the_command_exits_with_unknown_after_a_failure(cli):
    flags = ["--engine", "explicit", "--external", shell("exit 1"), "--jobs", 1]
    status, out, err = cli("crosscheck", "--random", 12, "--bounds", "interval", *flags)
    assert (status, err) == (3, "")
    assert "external failed on random game 10: " in out and "and 2 more failures" in out
    assert "12 games: 0 agreed, 12 unknown, 0 disagreed; external failed on 12." in out


@pytest.mark.parametrize(
    ("external", "words"),
    [(lambda game: 1 / 0, "failed on 40"), (lambda game: None, "left open 40")],
)
def test_no_summary_reads_as_a_pass_when_the_solver_gave_no_answers(external, words):
    report = se.crosscheck(random=40, bounds="weak", engines="credit", external=external)
    totals = f"40 games: 0 agreed, 40 unknown, 0 disagreed; callable {words}"
    assert totals in repr(report) and str(report).splitlines()[-1].startswith(totals)
    assert (report.to_dict()["agreed"], report.to_dict()["passed"]) == (0, False)


def test_a_callable_may_pass():
    def modest(game):
        raise se.Unsupported

    report = se.crosscheck(WON, engines="credit", external=[modest, lambda game: None])
    assert [tally.unknown for tally in report.solvers.values()] == [0, 1, 1]


def test_a_callable_that_takes_its_worker_down_loses_only_that_game():
    games = [WON.replace(weak=weak) for weak in (100, 2000, 40_000, 800_000)]

    def fatal(game):
        if game == games[0] or (
            game.credit and game.credit == game.bounds.lower and game.bounds.weak > 500_000
        ):
            os.kill(os.getpid(), signal.SIGKILL)
        if game == games[1]:
            signal.signal(signal.SIGALRM, signal.SIG_IGN)
            time.sleep(60)
        return 1

    report = se.crosscheck(games, engines="credit", external=fatal, jobs=1, timeout=0.5)
    reasons = [failure.reason for failure in report.failures]
    assert reasons == [
        "it crashed (killed by SIGKILL)",
        "it was stopped after 2.5 s",
        "after shifting, it crashed (killed by SIGKILL)",
    ]
    assert (report.solvers["fatal"].agreed, report.agreed, report.unknown) == (1, 1, 3)


def test_a_callable_that_cannot_be_sent_is_refused():
    lock = threading.Lock()
    with pytest.raises(se.InputError, match="cannot be sent to a worker"):
        se.crosscheck(WON, engines=[], external=lambda game: lock and 1, jobs=1)


@pytest.mark.parametrize("ending", ["echo 1", "wait"])
def test_no_process_is_left_behind(tmp_path, ending):
    command = shell(f'sleep 60 & echo $$ $! >> "$1"; {ending}', tmp_path / "pids")
    se.crosscheck(WON, engines=[], external=command, timeout=0.5)
    pids = list(map(int, (tmp_path / "pids").read_text().split()))
    assert pids and all_end(pids)


def test_the_path_is_one_argument_whatever_it_holds(tmp_path, monkeypatch):
    folder = tmp_path / "a b'c\"; $(touch x) {} é\n"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    command = shlex.join([sys.executable, "-SE", mine.__file__]) + " {}"
    assert se.crosscheck(WON, engines=[], external=command).solvers["external"].agreed == 1
    assert list(folder.iterdir()) == []


def test_the_file_is_a_version_1_game_with_every_default_spelt_out(tmp_path):
    se.crosscheck(WON, engines=[], external=shell('cp "$0" "$1"', tmp_path / "seen.json"))
    keys = json.loads((tmp_path / "seen.json").read_text())
    assert se.Game.from_dict(keys) == WON
    assert (keys["version"], keys["lower"], keys["credit"], keys["objective"]) == (
        1,
        0,
        0,
        "survive",
    )
    assert (keys["states"], keys["player2"], keys["targets"]) == (["a"], [], [])


def test_a_function_gets_the_keys_that_a_command_does(tmp_path):
    seen = []
    keys = {"initial": "a", "edges": [["a", "a", "-0.5", "idle"]], "weak": 2, "resolution": "0.5"}
    for game in (WON, se.Game.from_dict(keys | {"credit": "full", "reload": ["a"]})):
        seen.clear()
        command = shell('cp "$0" "$1"', tmp_path / "seen.json")
        se.crosscheck(game, engines=[], external=[command, seen.append])
        (given,), file = seen, json.loads((tmp_path / "seen.json").read_text())
        assert given.to_dict() == dict(given) == file and file["version"] == 1
        assert isinstance(given, se.Game) and given == se.Game.from_dict(file)
        assert (given["lower"], given.get("upper"), "targets" in given) == (0, None, True)
        assert (list(given), list(given.items())) == (list(file), list(file.items()))
        assert se.Game.from_dict(given) == given
        assert se.crosscheck(given, engines="credit").passed
    assert (file["credit"], [edge[2:] for edge in file["edges"]]) == (4, [[4], [-1]])


TOLL = se.Game.from_dict(
    {"initial": "a", "weak": 9, "edges": [["a", "a", 0], ["b", "a", -3], ["c", "c", -1]]}
)


@pytest.mark.parametrize(
    ("credits", "words"),
    [
        ({"a": 0, "b": 3, "c": None}, None),
        ([0, 3, float("inf")], None),
        ({"b": 2}, "gives 'b' the credit 2, but a checked certificate shows that Player 2 wins"),
        ({"b": 4}, "shows that Player 1 wins there at level 3"),
        ({"b": None}, "gives 'b' no credit, but"),
        ({"c": 9}, "shows that Player 2 wins there at level 9"),
        ({"c": 10}, "the credit 10, which is outside the bounds"),
    ],
)
def test_credits_are_compared(credits, words):
    def solver(game):
        return (
            {"winner": 1, "credits": credits}
            if game.arena == TOLL.arena and game.bounds == TOLL.bounds
            else None
        )

    report = se.crosscheck(TOLL, engines="credit", external=solver)
    assert (report.solvers["solver"].credits, report.passed) == (1, words is None)
    assert words is None or words in report.findings[0].reason


def test_a_command_with_right_winners_and_wrong_credits_is_caught_and_shrunk():
    said = json.dumps({"credits": {"a": 0}})
    assert (
        se.crosscheck(WON, engines=[], external=shell('echo "$1"', said))
        .solvers["external"]
        .credits
    )

    def pessimist(game):
        credits = {q: c and c + 1 for q, c in se.credits(game).items()}
        return {"winner": se.solve(game).winner, "credits": credits}

    report = se.crosscheck(random=9, bounds="lower", objective="survive", engines=[pessimist])
    (finding,) = report.findings
    assert finding.minimal and len(finding.game.arena.edges) <= 2
    assert se.check(finding.game, finding.certificate).winner == 1


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ({"winer": 1}, "did you mean 'winner'"),
        ({}, "the key 'winner' is missing"),
        ({"winner": 1, "credits": {"z": 0}}, "no state is named 'z'"),
        ({"winner": 1, "credits": {"a": 0.5}}, "is not an integer"),
        ({"winner": 1, "credits": [0, 0]}, "a list with one for each"),
        ({"winner": 1, "certificate": 5}, "expected an object"),
    ],
)
def test_a_malformed_answer_is_a_failure(answer, words):
    report = se.crosscheck(WON, engines=[], external=lambda game: answer)
    assert words in report.failures[0].reason and not report.passed


def test_the_last_words_of_a_crashed_command_keep_their_cause():
    words = f"python: cannot open file /{'folder/' * 12}mnie.py: No such file or directory"
    report = se.crosscheck(WON, engines=[], external=shell('echo "$1" >&2; exit 2', words))
    assert report.failures[0].reason.endswith(f"(exit status 2; it printed '{words}')")
