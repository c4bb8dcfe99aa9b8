"""The results file. version1/ must open in every later release, so it is never edited."""

import json
from pathlib import Path

import pytest

import smtenergy as se

SPEC = Path(__file__).parent / "version1" / "spec.toml"
ROWS = SPEC.with_name("results.jsonl").read_bytes()
LINES = ROWS.splitlines(keepends=True)


def resume(folder, content):
    (folder / "results.jsonl").write_bytes(content)
    return se.experiment(SPEC, folder, jobs=1)


def edited(number, **keys):
    line = json.dumps(json.loads(LINES[number]) | keys).encode() + b"\n"
    return b"".join([*LINES[:number], line, *LINES[number + 1 :]])


def test_version_1_opens_and_nothing_is_run_again(tmp_path):
    results = resume(tmp_path, ROWS)
    assert results.ran == 0
    assert [row["winner"] for row in results.rows] == [1, 1, None, None, 2] * 2
    assert str(results).splitlines()[0].split()[:5] == [
        *("engine", "tasks", "solved", "unknown", "timeout")
    ]
    assert (tmp_path / "results.jsonl").read_bytes() == ROWS


@pytest.mark.parametrize("tail", [b"{", LINES[0][:90], b'{"file": "\xc3', b"\0\0\0"])
def test_a_torn_last_line_loses_nothing_else(tmp_path, tail):
    assert resume(tmp_path, ROWS + tail).ran == 0
    assert (tmp_path / "results.jsonl").read_bytes() == ROWS


def test_the_task_of_a_torn_line_is_run_again(tmp_path):
    assert resume(tmp_path, b"".join(LINES[1:]) + LINES[0][:-9]).ran == 1
    lines = (tmp_path / "results.jsonl").read_bytes().splitlines(keepends=True)
    assert lines[:-1] == LINES[1:] and json.loads(lines[-1])["winner"] == 1


def test_a_row_that_lacks_only_its_line_end_is_kept(tmp_path):
    assert resume(tmp_path, ROWS[:-1]).ran == 0
    assert (tmp_path / "results.jsonl").read_bytes() == ROWS


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"my notes", "line 1: this is not a row"),
        (b"[1]\n", "line 1: this is not a row"),
        (LINES[0] + b"{oops\n" + LINES[1], "line 2: this is not a row"),
        (b'{"name": 1}\n', "line 1: the key 'version' is missing"),
        (edited(2, version=2), "line 3: version: this release reads version 1, not 2"),
        (edited(2, seconds="slow"), "line 3: seconds cannot be 'slow'"),
    ],
)
def test_any_other_damage_is_refused_and_the_file_is_left_alone(tmp_path, content, words):
    with pytest.raises(se.InputError, match=f"results.jsonl: {words}"):
        resume(tmp_path, content)
    assert (tmp_path / "results.jsonl").read_bytes() == content


def test_two_winners_of_one_game_are_a_disagreement(cli, tmp_path):
    (tmp_path / "results.jsonl").write_bytes(edited(0, winner=2))
    status, out, _ = cli("experiment", SPEC, "--out", tmp_path)
    assert status == 1
    assert "toll=1 seed=0: explicit says 2, path-smt depth=3 says 1" in out
