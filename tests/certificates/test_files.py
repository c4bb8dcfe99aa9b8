"""Certificate files. Those in stored/ are of version 1 and must open for ever: never edit one."""

import json
from pathlib import Path

import pytest

import smtenergy as se
from tests.certificates.tampering import certificates_of
from tests.games import CELLS, random_game, scaled

STORED = Path(__file__).parent / "stored"
NAMES = ["run-reach", "run-survive"] + [
    f"{kind}-{winner}" for kind in ("thresholds", "layers", "regions") for winner in (1, 2)
]


@pytest.mark.parametrize("name", NAMES)
def test_a_version_1_certificate_opens_and_passes(name):
    path = STORED / f"{name}.json"
    certificate = se.load_certificate(path)
    checked = se.check(se.load(STORED / f"{name}.game.json"), certificate)
    assert checked.winner == (2 if name.endswith("2") else 1)
    assert certificate.kind == name.partition("-")[0]
    assert certificate.to_dict() == json.loads(path.read_text())


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_a_certificate_survives_its_file(cell):
    for seed in range(4):
        game = scaled(random_game(cell, seed), 10 ** (seed % 2 * 30))
        for certificate in certificates_of(game):
            again = se.Certificate.from_dict(json.loads(json.dumps(certificate.to_dict())))
            assert again == certificate
            assert se.check(game, again).winner == certificate.winner


def test_a_certificate_survives_an_edit_that_does_not_affect_it():
    keys = json.loads((STORED / "thresholds-1.game.json").read_text())
    keys |= {"states": ["new", "b", "a"], "weak": 9, "edges": [*keys["edges"], ["a", "new", 0]]}
    certificate = se.load_certificate(STORED / "thresholds-1.json")
    assert se.check(se.Game.from_dict(keys), certificate).winner == 1


HEAD = {"version": 1, "winner": 1}
THRESHOLDS = HEAD | {"kind": "thresholds", "claims": []}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([], "top level: expected an object"),
        ({}, "'version' is missing"),
        ({"initial": "a", "edges": []}, "this is a game"),
        (THRESHOLDS | {"version": 2, "new": 0}, "reads version 1, not 2"),
        (THRESHOLDS | {"winner": 3}, "winner: 3 is not 1 or 2"),
        (THRESHOLDS | {"winner": True}, "winner: expected a number"),
        (THRESHOLDS | {"kind": "treshold"}, "did you mean 'thresholds'"),
        (THRESHOLDS | {"kind": []}, "kind: "),
        (THRESHOLDS | {"step": 1}, "unknown key 'step'"),
        (THRESHOLDS | {"claims": {}}, "claims: expected a list"),
        (THRESHOLDS | {"claims": [["a", 0]]}, r"claims\[0\]: expected \[state, level, edge\]"),
        (THRESHOLDS | {"claims": [[None, 0, 0]]}, r"claims\[0\]: a state's name"),
        (THRESHOLDS | {"claims": [["a", 0.5, 0]]}, r"claims\[0\] level: 0.5 is not an integer"),
        (THRESHOLDS | {"claims": [["a", "1e99999", 0]]}, "written out in digits"),
        (HEAD | {"kind": "layers", "layers": [[["a", None, 0]]]}, r"layers\[0\]\[0\] level"),
        (HEAD | {"kind": "regions", "claims": []}, "'step' is missing"),
        (HEAD | {"kind": "run", "segments": [{"edges": [0]}]}, "'repeat' is missing"),
        (HEAD | {"kind": "run", "segments": [{"edges": [[]], "repeat": 1}]}, r"\[0\].edges"),
    ],
)
def test_a_malformed_certificate_names_the_place_and_the_cause(document, message):
    with pytest.raises(se.InputError, match=message):
        se.Certificate.from_dict(document)


def test_numbers_and_names_may_be_spelt_as_other_programs_do():
    spelt = se.Certificate.from_dict(THRESHOLDS | {"claims": [[7, 1e15, "2"], ["b", "9" * 99, 0]]})
    assert spelt.to_dict()["claims"] == [["7", 10**15, 2], ["b", 10**99 - 1, 0]]
