"""Every command treats the files that it writes alike."""

import os
import shutil
from pathlib import Path

import pytest

import smtenergy as se
from tests.games import EXAMPLES

WRITERS = [
    "solve game.svg --certificate",
    "encode game.svg --depth 1 --out",
    "draw game.svg --out",
    "minimize game.svg --plot",
    "convert game.svg --to csv",
]


@pytest.fixture(autouse=True)
def game(tmp_path, monkeypatch):
    """A game under a name that every command would write to."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "tank.json", "game.svg")


@pytest.fixture
def locked(monkeypatch):
    """Permissions do not bind root, so they are imitated."""
    os.mkdir("locked")
    Path("locked.svg").write_text("old")
    monkeypatch.setattr(os, "access", lambda path, mode: Path(path).stem != "locked")


@pytest.mark.parametrize("command", WRITERS)
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("./game.svg", "it is the game"),
        ("new.svg/", "not of a folder"),
        ("missing/new.svg", "its folder does not exist"),
        ("locked/new.svg", "its folder is read-only"),
        ("locked.svg", "it is read-only"),
    ],
)
def test_a_bad_output_is_refused_before_the_work(cli, locked, command, name, cause):
    status, out, err = cli(*command.split(), name)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err
    assert sorted(os.listdir()) == ["game.svg", "locked", "locked.svg"]
    assert Path("game.svg").read_text() == (EXAMPLES / "tank.json").read_text()
    assert Path("locked.svg").read_text() == "old"


@pytest.mark.parametrize("command", ["capacity", "minimize"])
@pytest.mark.parametrize("folder", ["game.svg/proofs", "locked", "locked/a/b"])
def test_a_bad_folder_is_refused_before_the_work(cli, locked, command, folder):
    status, out, err = cli(command, "game.svg", "--certificates", folder)
    assert (status, out) == (2, "") and f"{folder}: cannot write" in err


def test_a_folder_s_name_does_not_become_a_file(cli):
    assert cli("generate", "tank", "--out", "games/").status == 2
    with pytest.raises(se.InputError, match="not of a folder"):
        se.save(se.load("game.svg"), "games/")
    assert os.listdir() == ["game.svg"]


@pytest.mark.parametrize("name", ["old.svg", "old.html"])
def test_an_unknown_answer_does_not_replace_a_picture(cli, name):
    Path(name).write_text("old")
    outcome = cli("draw", "game.svg", "--timeout", 0, "-o", name)
    assert outcome.status == 3 and "left as it was" in outcome.err
    assert Path(name).read_text() == "old"


def test_an_open_stream_is_written_where_it_stands(cli):
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        assert cli("convert", "game.svg", f"/dev/fd/{log.fileno()}").status == 0
        log.write("later\n")
    assert Path("log").read_text() == f"earlier\n{cli('convert', 'game.svg', '-').out}later\n"
