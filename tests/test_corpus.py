"""Every case of the corpus of outside games, whose answers come from other solvers."""

import json
import os
from pathlib import Path

import pytest

import smtenergy as se


def certified_credits(game):
    found = se.credits(game, certify=True)
    assert found.certified
    return found


ANSWERS = {
    "winner": lambda game: se.check(game, se.solve(game).certificate).winner,
    "player1_states": lambda game: {q for q, c in se.credits(game).items() if c is not None},
    "credits": certified_credits,
    "frontier": lambda game: se.minimize(game).to_dict()["frontier"],
    "capacity": lambda game: se.capacity(game).to_dict()["weak"],
    "values": lambda game: se.values(game).to_dict()["values"],
}


def questions():
    folder = os.environ.get("SMTENERGY_CORPUS")
    if not folder:
        return [pytest.param(None, None, id="no corpus")]  # the fixture skips it, and says why
    cases = [
        case | {"file": f"{part}{case['file']}"}
        for part in ("", "objectives/")
        for case in json.loads(Path(folder, part, "answers.json").read_text(encoding="utf-8"))
    ]
    return [
        pytest.param(case, key, id=f"{i}-{case['file']}-{key}")
        for i, case in enumerate(cases)
        for key in case
        if key not in ("file", "options", "by")
    ]


@pytest.mark.parametrize(("case", "key"), questions())
def test_answer(corpus, case, key):
    game = se.load(corpus / case["file"], **case["options"])
    found, expected = ANSWERS[key](game), case[key]
    if key == "credits":
        found = {state: found[state] for state in expected}
    if key == "player1_states":
        expected = set(expected)
        result = se.solve(game)  # the loader's credit must be high enough to name the winner
        assert (result.winner, result.certified) == (1 if game.initial in expected else 2, True)
    assert found == expected
