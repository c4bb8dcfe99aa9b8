"""Mutated files are read or refused with one line. SMTENERGY_FUZZ sets how many of each."""

import json
import os
import re
from random import Random

import pytest

import smtenergy as se
from tests.formats.samples import OTHERS, SAMPLES
from tests.formats.test_meaning import YED

ROUNDS = int(os.environ.get("SMTENERGY_FUZZ", "400"))
PIECES = [
    *"{}[]<>\"'\\,;:=+-−.#%&|/ \t\n\r\0\x01é٣²01",
    *("null", "true", "[]", "{}", '""', "-1", "1.5", "1e400", "NaN", "9" * 30, "9" * 5000, "->"),
    *("/*", "//", "\\ud800", "&#0;", "<data>", "</data>", "<graph>", "<node/>", "<default/>"),
    *("initial", "targets", "player2", "weak", "owner", "escaped_name", "point", "invis", "nodes"),
]
OPTIONS = [{}] * 5 + [{"scale": "0.5"}, {"round": "up"}, {"weight": "w"}, {"player2": ["a"]}]
SEEDS = [
    *(SAMPLES | OTHERS).items(),
    ("graphml", YED),
    ("csv", 'Title\nfrom;to;cost\n\'=a;"b";1,0\n'),
    (
        "dot",
        'digraph{targets="[1]";s[shape=point];s->{1 b}->{c}[label=<2>];b[escaped_name="x%41"]}',
    ),
    ("json", '{"version":1,"initial":1,"targets":[2],"states":[2],"weak":3,"edges":[[1,2,0]]}'),
]
CERTIFICATES = {
    "run": {"segments": [{"edges": [0, 1], "repeat": 2}, {"edges": [0], "repeat": None}]},
    "thresholds": {"claims": [["a", 0, 0], ["b", 1000, None]]},
    "layers": {"layers": [[["a", 0, 0]], [["b", 1, None]]]},
    "regions": {"step": 1, "claims": [["a", 0, 2, 0, 0, 1], ["b", 0, 0, 0, None, 0]]},
}


def mutants(text):
    rng = Random(text)
    for _ in range(ROUNDS):
        tokens = re.findall(r'"\w*"|\w+|.', text, re.DOTALL) if rng.random() < 0.5 else list(text)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(tokens) + 1)
            piece = rng.choice(["", rng.choice(PIECES), rng.choice(PIECES), rng.choice(tokens)])
            tokens[at : at + rng.choice([0, 1, 1, 1, 4])] = [piece]
        data = bytearray("".join(tokens).encode())
        if data and rng.random() < 0.05:
            data[rng.randrange(len(data))] = rng.randrange(256)
        yield bytes(data), rng.choice(OPTIONS)


def is_clear(error, path):
    message = str(error)
    return message.startswith(f"{path}: ") and message.isprintable() and len(message) < 500


def fuzz(file, extension, text):
    outcomes = set()
    for data, options in mutants(text):
        path = file(extension, data)
        try:
            game = se.load(path, **options)
        except se.InputError as error:
            assert is_clear(error, path), data
            outcomes.add("refused")
        else:
            assert se.Game.from_dict(game.to_dict()) == game, data
            outcomes.add("read")
    return outcomes


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("extension", "text"), SEEDS, ids=[seed[0] for seed in SEEDS])
def test_games(file, capfd, extension, text):
    assert fuzz(file, extension, text) == {"read", "refused"}
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("kind", CERTIFICATES)
def test_certificates(file, load, kind):
    game, outcomes = load("json", SAMPLES["json"], upper=2 if kind == "regions" else None), set()
    text = json.dumps({"version": 1, "winner": 1, "kind": kind} | CERTIFICATES[kind])
    for data, _ in mutants(text):
        path = file("json", data)
        try:
            certificate = se.load_certificate(path)
        except se.InputError as error:
            assert is_clear(error, path), data
            outcomes.add("refused")
            continue
        outcomes.add("read")
        try:
            assert se.check(game, certificate).winner == se.solve(game).winner, data
        except se.InvalidCertificate as error:
            assert str(error).isprintable(), data
    assert outcomes == {"read", "refused"}
