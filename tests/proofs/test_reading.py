"""The theorem does not cover the readers. They read a game as `load` does, or refuse it."""

import json
from collections import Counter
from decimal import Decimal
from random import Random

import pytest

import smtenergy as se
from smtenergy.formats.loading import load_with_notes
from smtenergy.model.numbers import json_text
from tests.games import CELLS, EXAMPLES, MORE_CELLS, random_game

LOOP = '"initial": "a", "edges": [["a", "a", 0]]'
STAY = '"version": 1, "winner": 1, "kind": "thresholds", "claims": [["a", 0, 0]]'


def keys(text):
    return f"{{{LOOP}, {text}}}"


def weight(text, more=""):
    return f'{{"initial": "a", "edges": [["a", "a", {text}]]{more}}}'


def names(first, second):
    return f'{{"initial": {first}, "edges": [[{first}, {second}, 1], [{second}, {first}, -1]]}}'


def in_full(game):
    """What `--show` must print. It takes the columns that the checker in Python works on."""
    game = game.in_steps
    arena, bounds = game.arena, game.bounds
    labels = arena.labels

    def among(mask):
        return [label for label, listed in zip(labels, mask, strict=True) if listed]

    return vars(bounds) | {
        "initial": labels[game.start],
        "credit": game.credit,
        "objective": game.objective,
        "targets": among(game.marked),
        "states": list(labels),
        "player2": among(arena.owners == 2),
        "helpers": among(arena.helpers),
        "edges": [[labels[q], labels[r], w] for q, r, w in arena.arcs],
    }


@pytest.fixture
def is_read(verified, tmp_path):
    """Whether the program reads this game file. If it does, Python reads the same game."""

    def judge(text):
        path = tmp_path / "odd.json"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        found = verified(path, None, "--show")
        if found.status:
            assert (found.status, found.out) == (2, ""), (text, found)
            assert found.err.startswith(f"smtenergy-verified: error: {path}: ")
            assert found.err.count("\n") == 1
            return False
        try:
            game, _ = load_with_notes(path)
        except se.InputError as error:
            pytest.fail(f"only Python refuses {text!r}: {error}")
        assert not game.has_chance
        assert json.loads(found.out) == in_full(game), text
        return True

    return judge


READ = [
    *map(weight, ["-0", "3.0", '"3"', '"-007"', "-0.0", 2**62, -(2**63), 2**64 + 1, "9" * 5000]),
    *map(weight, ['1, "go"', "1, null", '1, ""', "9007199254740993.0"]),
    weight("-0.5", ', "resolution": "0.25", "lower": -0.75, "weak": "1.50", "credit": "full"'),
    weight("0.3", ', "resolution": 0.1'),
    weight("0.1000000000000000000001", ', "resolution": "0.0000000000000000000001"'),
    weight(30, ', "resolution": 10, "upper": 50, "credit": "full"'),
    keys('"resolution": "0.5", "soft": 1, "violations": 3'),
    keys('"resolution": "0.5", "soft": 1, "violations": 3, "measure": "sum"'),
    names('"a"', r'"\u0061"'),
    names('"é"', r'"\u00E9"'),
    names('"é"', r'"e\u0301"'),
    names('"😀"', r'"\ud83d\ude00"'),
    names('"/"', r'"\/"'),
    names(r'"\\"', r'"\u005c"'),
    names(r'"\"\b\f\n\r\t"', r'"\u0022\u0008\u000c\u000a\u000d\u0009"'),
    names(r'"a\u0000b"', r'"a\u0000c"'),
    names('"a"', '"a "'),
    names('""', '"none"'),
    names('"/* a */"', '"// b"'),
    names(7, '"7"'),
    names(7, '"07"'),
    names("-0", '"0"'),
    names("-0", '"-0"'),
    names(2**70, f'"{2**70}"'),
    keys(r'"w\u0065ak": 3'),
    keys('"weak": null, "credit": null, "targets": null, "objective": null, "reload": null'),
    keys('"targets": [], "reload": [], "player2": ["a", "a"], "measure": "count"'),
    keys('"targets": ["a"], "objective": "survive"'),
    keys('"states": ["z", "a"], "targets": ["z", "z"], "version": 2'),
    keys('"unit": "℃", "places": {"a": [1.5e2, -2]}'),
    keys('"weak": 5, "lower": -2, "reload": ["a", "a"], "states": ["a: reload 0"]'),
    '{"initial": "a", "weak": 5, "reload": ["a"], "helpers": ["h"], "player2": ["a", "h"],'
    ' "edges": [["a", "h", 0], ["h", "a", -1], ["a", "a", -2]]}',
    f"\r\n\t {{{LOOP}}}\r\n",
]

REFUSED = [
    keys('"weak": 1, "weak": 2'),
    keys(r'"weak": 1, "w\u0065ak": 2'),
    keys('"weak": null, "weak": 2'),
    keys('"edges": []'),
    keys('"places": {"a": [0, 0], "a": [1, 1]}'),
    *(keys(f'"{key}": 1') for key in ["Weak", "weak ", "comment", "winner", "scale"]),
    *(keys(f'"version": {version}') for version in [0, 3, "null", "true", '"2"']),
    keys('"chance": ["a"]'),
    keys('"opponent": "chance"'),
    *map(weight, ["0.5", "1e3", "1e400", "NaN", "-Infinity", "true", "null", "[1]", "+1", "−1"]),
    *map(weight, ["01", "0x10", "1_000", '"0x10"', '"1_0"', '"1/2"', '"-"', '"1."', '""', '"٣"']),
    *map(weight, ["9" * 100_001, "1, 2", '1, "go", 3', r'1, "\q"', "1,", "1.0000000000000000001"]),
    weight("0.3", ', "resolution": "0.25"'),
    *(keys(f'"resolution": {step}') for step in [0, -1, '"1/3"', '"none"', "true"]),
    keys('"resolution": "0.5", "soft": 1, "violations": 0.5'),
    *(names('"a"', name) for name in ["1.0", "true", "null", '["a"]', r'"\x61"', r'"\u61"', "a"]),
    *(names('"a"', name) for name in [r'"\ud83d"', r'"\ud83d\u0041"', '"a\nb"', '"a\0"', "'a'"]),
    # Python reads the first as the same name twice, and a reader of bytes would see two.
    *(
        names('"@"', r'"\u00e9"').encode().replace(b"@", odd)
        for odd in [b"\xe9", b"\xc1\xa1", b"\xe0\x83\xa9", b"\xed\xb0\x80", b"\xf4\x90\x80\x80"]
    ),
    keys('"states": ["a", "a"]'),
    keys('"states": [1, "1"]'),
    *(keys(f'"{key}": ["b"]') for key in ["targets", "player2", "helpers", "reload"]),
    *(keys(f'"{key}": "a"') for key in ["targets", "player2", "states", "objective", "measure"]),
    keys('"helpers": ["a"]'),
    keys('"reload": ["a"]'),
    keys('"weak": 1, "reload": ["a"], "targets": ["a: reload 0"]'),
    keys('"objective": "buchi"'),
    *map(keys, ['"credit": "full"', '"credit": -1', '"weak": 1, "credit": 2', '"weak": "none"']),
    *map(keys, ['"weak": 1, "upper": 1', '"upper": -1', '"soft": 1', '"violations": 0']),
    *map(keys, ['"soft": 1, "violations": -1', '"soft": 2, "upper": 1, "violations": 0']),
    *(keys(f'"unit": {unit}') for unit in [1, '""', r'" \u2003\u00a0"', f'"{"x" * 41}"']),
    *(keys(f'"places": {{{p}}}') for p in ['"b": [0, 0]', '"a": [0]', '"a": [0, 1e999]']),
    *map(keys, ["weak: 1", '"weak": 1 /* , "lower": 1 */', '"weak": 1 // a\n', '"weak": 1,']),
    '{"initial": "a", "edges": [("a", "a", 0)]}',
    '{"edges": [["a", "a", 0]]}',
    f"{{{LOOP}}} {{{LOOP}}}",
    f"\ufeff{{{LOOP}}}",
    f"{{{LOOP}}}".encode("utf-16"),
    f"{{{LOOP}",
    "[" * 1_000_000,
    "[]",
    "",
]


@pytest.mark.parametrize("text", READ, ids=lambda text: ascii(text[-50:]))
def test_an_odd_game_is_read_as_python_reads_it(text, is_read):
    assert is_read(text)


@pytest.mark.parametrize("text", REFUSED, ids=lambda text: ascii(text[-50:]))
def test_an_odd_game_is_refused(text, is_read):
    assert not is_read(text)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.name)
def test_the_examples_are_read(path, is_read):
    assert is_read(path.read_bytes()) != se.load(path).has_chance


VALUES = [None, 0, 1, -1, 4, Decimal("0.5"), "2", "q0", "full", "sum", "buchi", [], ["q0"], ["q1"]]
KEYS = (
    "states player2 helpers initial targets objective credit lower upper weak soft violations "
    "measure reload resolution unit version"
)


@pytest.mark.parametrize("seed", range(4))
def test_seeded_edits_of_keys_and_of_bytes(seed, is_read):
    rng, outcomes = Random(seed), Counter()
    cells = [cell for cell in CELLS + MORE_CELLS if "chance" not in cell.extra]
    for turn in range(300):
        document = random_game(rng.choice(cells), turn).to_dict()
        if turn % 2:
            document[rng.choice(KEYS.split())] = rng.choice(VALUES)
        if "weak" in document and rng.random() < 0.5:
            document["reload"] = [rng.choice(document["edges"] or ["q"])[0]]
        text = bytearray(json_text(document).encode())
        if not turn % 2:
            at = rng.randrange(len(text))
            text[at : at + rng.randrange(2)] = [rng.choice(b'0019-+.e" \\,:[]{}/\n\0\xe9')]
        outcomes[turn % 2, is_read(bytes(text))] += 1
    assert len(outcomes) == 4 and min(outcomes.values()) > 10


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ("", "", 0),
        ('"a"', r'"\u0061"', 0),
        ("0, 0", "1, 0", 1),
        ("0, 0", f"0, {2**64}", 1),
        ("0, 0", "0, -1", 1),
        ('"a"', '"b"', 1),
        ('"winner": 1', '"winner": 2', 1),
        ('"winner": 1', '"winner": 3', 2),
        ('"winner": 1', '"winner": 2, "winner": 1', 2),
        ('"winner": 1', '"winner": 1, "step": 1', 2),
        ('"winner": 1', '"winner": 1, "note": 1', 2),
        ('"version": 1', '"version": 2', 2),
        ('"version": 1,', "", 2),
        ("thresholds", "proof", 2),
        ("0, 0", "0.5, 0", 2),
        ("0, 0", "0", 2),
        ('"a", 0, 0]', '"b", 0, 0], []', 2),
        ("]]", "]", 2),
    ],
)
def test_an_odd_certificate_has_the_status_that_check_gives(
    old, new, status, verified, cli, tmp_path
):
    game, proof = tmp_path / "loop.json", tmp_path / "stay.json"
    game.write_text(f"{{{LOOP}}}")
    proof.write_text(f"{{{STAY.replace(old, new)}}}")
    assert verified(game, proof).status == cli("check", game, proof).status == status


def test_bad_arguments(verified, tmp_path):
    game = f"{{{LOOP}}}".encode()
    for found, message in [
        (verified(game, None), "expected GAME and CERTIFICATE"),
        (verified(game, game, "--weak", "3"), "unknown option --weak"),
        (verified(game, game, "--show"), "expects GAME alone"),
        (verified(None, None, "-", "-"), "cannot both come from standard input"),
        (verified(game, tmp_path / "missing.json"), "missing.json: No such file"),
        (verified(game, tmp_path), f"{tmp_path}: Is a directory"),
    ]:
        assert (found.status, found.out) == (2, "") and message in found.err
