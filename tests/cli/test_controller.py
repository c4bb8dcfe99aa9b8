"""The `controller` command."""

import json

import pytest

from tests.games import EXAMPLES

ROBOT = EXAMPLES / "delivery-robot.json"


@pytest.mark.parametrize(
    ("ending", "opening"), [("csv", "state,"), ("json", "{"), ("py", '"""'), ("c", "/*")]
)
def test_the_extension_or_a_flag_chooses_the_form(cli, tmp_path, ending, opening):
    path = tmp_path / f"robot.{ending}"
    status, out, err = cli("controller", ROBOT, "-o", path)
    assert (status, err) == (0, "") and "has 4 rows, for 2 of the 2 states" in out
    assert path.read_text().startswith(opening)
    piped = cli("controller", ROBOT, "--to", ending)
    assert piped.out == path.read_text() and "has 4 rows" in piped.err


def test_where_she_wins_nowhere_nothing_is_written(cli, tmp_path):
    arguments = "controller", ROBOT, "--weak", 2, "-o", tmp_path / "robot.c"
    status, out, _ = cli(*arguments)
    assert status == 0 and "She wins nowhere" in out and "Nothing was written." in out
    answer = json.loads(cli(*arguments, "--json").out)
    assert answer == {"wins": False, "rows": 0, "written": None, "reason": None}
    assert not list(tmp_path.iterdir())


def test_a_time_limit_gives_unknown(cli, tmp_path):
    status, out, _ = cli("controller", ROBOT, "-o", tmp_path / "robot.c", "--timeout", 0)
    assert status == 3 and out.startswith("Unknown: ")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "flags", [["-o", "robot.txt"], ["--to", "rust"], ["--json"], ["-o", ROBOT]]
)
def test_a_bad_output_is_refused_in_one_line(cli, flags, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = cli("controller", ROBOT, *flags)
    assert (status, out, err.count("\n")) == (2, "", 1)
