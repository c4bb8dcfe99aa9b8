"""The grid, the hard limits, resuming, and the files that are written."""

import csv
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import smtenergy as se
from smtenergy.lab.experiment.spec import parse, read_tasks
from tests.games import EXAMPLES, reference
from tests.processes import all_end, eventually

LADDER = {"family": "ladder", "W": 2}


def stored(folder):
    return [json.loads(line) for line in (folder / "results.jsonl").read_text().splitlines()]


def test_the_command_runs_the_grid_and_writes_its_files(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("specs").mkdir()
    shutil.copy(EXAMPLES / "tank.json", "specs/=1+1.json")
    Path("specs/grid.toml").write_text("""
        engines = ["explicit", "cycles"]
        seeds = [3, 4]
        [[games]]
        family = "robot"
        players = 1
        width = [3, 9]
        [[games]]
        file = "*.json"
        violations = [1, 2]
        targets = ["qt"]
    """)
    status, out, err = cli("experiment", "specs/grid.toml")
    folder = Path("grid-results")
    assert (status, out) == (0, (folder / "summary.txt").read_text())
    assert "ran 12 of 12 tasks" in err
    assert out.splitlines()[2].split()[:4] == ["cycles", "6", "4", "2"]
    for row in stored(folder):
        if row["family"]:
            game = se.generate("robot", row["seed"], **row["parameters"])
            assert row["winner"] == reference(game)
        assert row["versions"]["smtenergy"] == se.__version__ and row["peak_memory"] > 10
    with (folder / "results.csv").open() as file:
        cells = [
            (r["game"], r["violations"], r["status"], r["winner"]) for r in csv.DictReader(file)
        ]
    assert cells[4:6] == [("'=1+1.json", "1", "solved", "2"), ("'=1+1.json", "2", "solved", "1")]
    assert cells[-1] == ("'=1+1.json", "2", "unsupported", "")
    plot = (folder / "cactus.svg").read_text("utf-8")
    assert "explicit: 6" in plot and "cycles: 4" in plot
    again = json.loads(cli("experiment", "specs/grid.toml", "--json").out)
    assert (again["tasks"], again["ran"], again["engines"]["explicit"]["solved"]) == (12, 0, 6)


def test_each_overrun_is_one_row_and_a_higher_limit_tries_it_again(tmp_path):
    games = [{"family": "pumps", "toll": 10**15}, {"family": "sparse", "states": 2 * 10**6}, LADDER]
    spec = {"engines": "explicit", "games": games, "timeout": 0.2, "memory": 100}
    results = se.experiment(spec, tmp_path, jobs=1)
    assert [row["status"] for row in results.rows] == ["timeout", "memory", "solved"]
    assert "memory limit of 100 MB" in results.rows[1]["reason"]
    assert se.experiment(spec | {"timeout": 0.1}, tmp_path).ran == 0
    assert se.experiment(spec | {"timeout": 0.3}, tmp_path).ran == 1
    assert [row["timeout"] for row in stored(tmp_path)] == [0.2, 0.2, 0.2, 0.3]


def test_a_worker_that_crashes_or_freezes_is_one_row(tmp_path):
    """The solver signals its parent, which is the worker, when it meets one of two tolls."""
    script = (
        'grep -q 77777 "$0" && kill -KILL $PPID; grep -q 88888 "$0" && kill -STOP $PPID; '
        "echo unknown"
    )
    engine = {"engine": "invariant", "solver": shlex.join(["sh", "-c", script, "{}"])}
    games = [{"family": "pumps", "toll": [77777, 88888, 5]}]
    rows = se.experiment({"engines": [engine], "games": games, "timeout": 1}, tmp_path, jobs=1).rows
    assert [row["status"] for row in rows] == ["crashed", "timeout", "unknown"]
    assert "SIGKILL" in rows[0]["reason"] and "stopped after 2 s" in rows[1]["reason"]


def test_after_kill_9_a_rerun_does_only_what_is_missing(tmp_path):
    spec, out = tmp_path / "spec.toml", tmp_path / "out"
    spec.write_text("""
        engines = "explicit"
        timeout = 60
        memory = 20000
        games = [{family = "ladder", W = [2, 4, 6]}, {family = "pumps", toll = 1e15}]
    """)
    command = [sys.executable, "-m", "smtenergy", "experiment", spec, "--out", out, "--jobs", "1"]
    log = out / "results.jsonl"
    with subprocess.Popen(command) as run:
        try:
            assert eventually(lambda: log.exists() and log.read_text().count("\n") == 3)
            with pytest.raises(se.InputError, match="another run is writing"):
                se.experiment(spec, out)
            workers = [child.pid for child in psutil.Process(run.pid).children(recursive=True)]
        finally:
            run.kill()
    assert workers and all_end(workers)
    before = log.read_text()
    spec.write_text(spec.read_text().replace("timeout = 60", "timeout = 0.1"))
    results = se.experiment(spec, out)
    assert (results.ran, len(results.rows), len(stored(out))) == (1, 4, 4)
    assert log.read_text().startswith(before)


def test_an_edited_file_is_another_game(tmp_path):
    game = tmp_path / "game.json"
    spec = {"engines": "explicit", "games": [{"file": str(game)}]}
    for weight, winner in ((0, 1), (-1, 2)):
        game.write_text(json.dumps({"initial": "a", "edges": [["a", "a", weight]]}))
        assert [row["winner"] for row in se.experiment(spec, tmp_path).rows] == [winner]


def test_the_study_is_a_valid_spec():
    tasks = read_tasks(parse(str(EXAMPLES / "study.toml")), EXAMPLES)
    assert {task.engine for task in tasks} == {"explicit", "path-smt", "path-sat"}
    assert all(se.generate(t.point.family, **t.point.parameters).players == 1 for t in tasks)


GAMES = '\n[[games]]\nfamily = "ladder"\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "the file is empty"),
        ("games = [", "not valid TOML"),
        ("timeout = 1", "the key 'games' is missing"),
        ("games = []", "games: the list is empty"),
        ("games = [5]", "games[0]: expected a table"),
        ("version = 2" + GAMES, "reads version 1, not 2"),
        ("timout = 1" + GAMES, "did you mean 'timeout'"),
        ("timeout = -1" + GAMES, "timeout: -1 is not"),
        ('memory = "2 GB"' + GAMES, "memory: '2 GB' is not a number"),
        ("seeds = 3" + GAMES, "seeds: expected a list"),
        (
            'engines = ["hron"]' + GAMES,
            "engines[0]: there is no engine 'hron'; did you mean 'horn'",
        ),
        ('engines = [{engine = "credit", depth = 3}]' + GAMES, "engines[0]: depth: this needs"),
        ('engines = [{engine = "path-sat", depth = -1}]' + GAMES, "depth: cannot be -1"),
        ('engines = ["explicit", {engine = "path-sat", solver = "nil"}]' + GAMES, "solver: 'nil'"),
        (GAMES + "w = 4", "games[0]: the family ladder has no parameter 'w'"),
        (GAMES + "W = [2, 4, 5]", "games[0]: W: 5 is not even"),
        (GAMES + "W = 2020-01-01", "games[0]: W: expected a number or text"),
        (GAMES + "W = 1e999999999", "digits"),
        (GAMES + "credit = [0, 99]", "games[0]: credit: 99 is above weak"),
        (GAMES + "".join(f"{k} = {list(range(200))}\n" for k in ("W", "k", "weak")), "1,000,000"),
        ('games = [{file = "none.json"}]', "games[0]: cannot read 'none.json'"),
        ('games = [{file = "*.json"}]', "no file matches"),
        ('games = [{file = "bad.toml", waek = 1}]', "did you mean 'weak'"),
        ('games = [{file = "bad.toml", format = "json"}]', "games[0]: bad.toml: line 1"),
    ],
)
def test_a_bad_spec_gets_one_line_before_any_task_runs(cli, tmp_path, text, words):
    (tmp_path / "bad.toml").write_text(text)
    status, out, err = cli("experiment", tmp_path / "bad.toml", "--out", tmp_path, "--jobs", 1)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "bad.toml: " in err and words in err
    assert all(path.stat().st_size == 0 for path in tmp_path.glob("results.*"))


def test_an_engine_races_itself_without_simplifying(tmp_path):
    engines = ["invariant", {"engine": "invariant", "simplify": False}]
    spec = {"engines": engines, "games": [{"family": "ladder", "W": 4}]}
    rows = se.experiment(spec, tmp_path, jobs=1).rows
    assert [(r["settings"], r["winner"]) for r in rows] == [({}, 1), ({"simplify": False}, 1)]
