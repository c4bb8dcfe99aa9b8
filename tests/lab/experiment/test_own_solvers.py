"""A user's solver as an engine: the same limits, and no wrong answer gets by."""

import os
import shlex
import signal
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import smtenergy as se
from smtenergy.lab.experiment.entrants import read_entrant
from tests.lab.crosscheck import mine

PUMPS = {"family": "pumps", "pumps": 1, "toll": 3}


def test_a_command_beside_the_spec_runs_and_its_wrong_verdict_is_exposed(cli, tmp_path):
    script = tmp_path / "solver.py"
    script.write_text(Path(mine.__file__).read_text())
    command = shlex.join([sys.executable, "-SE", "solver.py", "{}", "ignores the weak bound"])
    spec = tmp_path / "spec.toml"
    spec.write_text(f"""
        engines = [{{name = "mine", command = "{command}"}}]
        games = [{{family = "pumps", pumps = 1, toll = 3, weak = [2, 9]}}]
    """)
    status, out, _ = cli("experiment", spec, "--out", tmp_path / "out", "--jobs", 1)
    assert status == 1
    assert "weak=2 seed=0: mine: it says that Player 1 wins, but a checked certificate" in out
    results = se.experiment(spec, tmp_path / "out")
    ends = [(row["engine"], row["status"], row["winner"]) for row in results.rows]
    assert (results.ran, ends) == (0, [("mine", "wrong", None), ("mine", "solved", 1)])
    assert "1 disagreement" in repr(results)
    script.write_text("print(2)")
    again = se.experiment(spec, tmp_path / "out", jobs=1)
    assert [row["status"] for row in again.rows] == ["solved", "wrong"]


def test_a_function_meets_the_same_limits(tmp_path):
    def moody(game):
        match game["weak"]:
            case 4:
                time.sleep(60)
            case 5:
                hoard = []
                while True:
                    hoard.append(b"x" * 10**8)
            case 6:
                os.kill(os.getpid(), signal.SIGKILL)
            case 7:
                return None
            case 8:
                return {"winner": 1, "credits": {game["initial"]: 1}}
            case 9:
                return se.solve(game, "explicit").winner
            case 10:
                return se.solve(game)
        return 1 / 0

    games = [PUMPS | {"weak": list(range(3, 11))}]
    spec = {"engines": [{"name": "mine", "function": moody}], "games": games}
    rows = se.experiment(spec | {"timeout": 2, "memory": 150}, tmp_path, jobs=1).rows
    assert [row["status"] for row in rows] == [
        *("crashed", "timeout", "memory", "crashed", "unknown", "wrong", "solved", "solved")
    ]
    assert "ZeroDivisionError" in rows[0]["reason"] and "the credit 1" in rows[5]["reason"]
    assert [(row["certified"], row["stats"]) for row in rows[-2:]] == [
        (False, {"confirmed": 1}),
        (True, {"confirmed": 1}),
    ]


@pytest.mark.parametrize(
    ("engines", "words"),
    [
        ([{"command": "true"}], "the key 'name' is missing"),
        ([{"name": "mine"}], "either the key command or the key function"),
        ([{"name": "credit", "command": "true"}], "is an engine of ours"),
        ([{"name": "mine", "function": "f"}], "'f' cannot be called"),
        ([{"name": "mine", "command": 5}], "command: expected text"),
        ([{"name": "mine", "command": "a | b"}], "is not run by a shell"),
        ([{"name": "mine", "command": "true", "depth": 3}], "unknown key 'depth'"),
        ([{"name": "mine", "command": "true"}] * 2, "two solvers have the name 'mine'"),
        ([{"name": "mine", "command": "no-such-solver {}"}], "there is no program"),
    ],
)
def test_a_bad_solver_is_refused_before_any_task(tmp_path, engines, words):
    with pytest.raises(se.InputError, match=words):
        se.experiment({"engines": engines, "games": [PUMPS]}, tmp_path, jobs=1)
    assert all(path.stat().st_size == 0 for path in tmp_path.iterdir())


def say(game, winner=1):
    return winner


def saying(winner):
    return lambda game: winner


class Sayer:
    def __init__(self, winner):
        self.options = {"winner": winner, "tried": {"a", "b"}, "owner": self, "any": object()}

    def __call__(self, game):
        return self.options["winner"]


def test_a_function_with_another_argument_is_run_again(tmp_path):
    ends = []
    for winner in (1, 1, 2):
        engines = [{"name": "mine", "function": partial(say, winner=winner)}]
        results = se.experiment({"engines": engines, "games": [PUMPS]}, tmp_path, jobs=1)
        ends.append((results.ran, results.rows[0]["status"]))
    assert ends == [(1, "solved"), (0, "solved"), (1, "wrong")]


@pytest.mark.parametrize(
    "make",
    [
        saying,
        Sayer,
        lambda n: Sayer(n).__call__,
        lambda n: lambda game, winner=n: winner,
        lambda n: saying(np.array([n])),
    ],
    ids=["closure", "object", "method", "default", "array"],
)
def test_the_values_bound_into_a_function_tell_its_versions_apart(make):
    functions = make(1), make(1), make(2)
    a, b, c = (read_entrant({"name": "m", "function": f}, "", Path())[1] for f in functions)
    assert a == b != c


def test_an_answer_with_a_wrong_credit_is_not_counted_as_certified(tmp_path):
    def half_right(game):
        proof = se.solve(game).certificate
        return {"winner": 1, "certificate": proof, "credits": {game["initial"]: 1}}

    (row,) = se.experiment({"engines": [half_right], "games": [PUMPS]}, tmp_path, jobs=1).rows
    assert (row["status"], row["winner"], row["certified"]) == ("wrong", None, False)
