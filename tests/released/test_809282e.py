"""A program written against release 809282e keeps working, and its files still open."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import smtenergy as se

RELEASE = Path(__file__).parent / "809282e"
FILES = RELEASE / "files"
ANSWERS = json.loads((RELEASE / "answers.json").read_text("utf-8"))


def differences(old, new, place=""):
    """Where `new` does not keep `old`. An object may gain keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        pairs = [(f"{place}/{key}", old[key], new.get(key, "missing")) for key in old]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        pairs = [(f"{place}/{i}", *pair) for i, pair in enumerate(zip(old, new, strict=True))]
    else:
        return [] if (old, type(old)) == (new, type(new)) else [f"{place}: {old} became {new}"]
    return [found for at, before, now in pairs for found in differences(before, now, at)]


def test_the_program_learns_what_it_did_then(tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, RELEASE / "program.py"],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert differences(ANSWERS, json.loads(done.stdout)) == []
    then, now = ({p.relative_to(top) for p in top.rglob("*")} for top in (FILES, tmp_path))
    assert then <= now


def test_a_lost_key_or_another_value_is_a_difference():
    old = {"a": [1, {"b": None}], "c": 1}
    assert differences(old, old | {"d": 0}) == []
    assert len(differences(old, {"a": [True, {}], "c": 2})) == 3


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", [name for name in ANSWERS if name.startswith("van.")])
def test_a_game_in_each_format_opens_whole(name):
    assert se.load(FILES / name).to_dict() == ANSWERS[name]


@pytest.mark.parametrize("game", sorted(FILES.glob("*.game.json")), ids=lambda path: path.name)
def test_each_kind_of_certificate_is_still_accepted(game):
    title = game.name.removesuffix(".game.json")
    certificate = se.load_certificate(FILES / f"{title}.json")
    assert f"{certificate.kind}-{se.check(se.load(game), certificate).winner}" == title


def test_the_certificates_of_an_optimum_and_of_a_disagreement_are_still_accepted():
    van = se.load(FILES / "layers-1.game.json")
    for name, weak, winner in (("win", 9, 1), ("loss", 8, 2)):
        certificate = se.load_certificate(FILES / "battery" / f"{name}.json")
        assert se.check(van.replace(weak=weak), certificate).winner == winner
    (proof,) = FILES.glob("found/*.certificate.json")
    game = se.load(str(proof).replace(".certificate", ""))
    assert se.check(game, se.load_certificate(proof)).winner == 2


def test_an_experiment_resumes_from_its_stored_results(tmp_path):
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)
    stored = list(map(json.loads, (FILES / "study" / "results.jsonl").read_text().splitlines()))
    results = se.experiment(tmp_path / "study.toml", tmp_path / "study", jobs=1)
    assert results.ran == 0 and differences(stored, list(results.rows)) == []
