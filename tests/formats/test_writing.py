"""What is written reads back the same, or the writer says what it could not carry."""

import csv
import io
import shlex
import sys
import warnings
from random import Random
from xml.etree import ElementTree

import networkx as nx
import pygraphviz
import pytest

import smtenergy as se
from smtenergy.formats.table import WRITTEN
from smtenergy.model.errors import printable
from tests.formats.samples import ODD_NAMES, odd_game, shape
from tests.games import CELLS, EXAMPLES, random_game, reference, scaled

WHOLE = ["json", "dot", "graphml"]


def games():
    for i, cell in enumerate(CELLS):
        game = random_game(cell, i)
        yield game.replace(initial=game.arena.states[i % len(game.arena.states)])
        yield scaled(random_game(cell, i + 50), 10**30)


def in_order(game):
    """The order of the targets is no part of the question."""
    return game.replace(targets=[q for q in game.arena.states if q in game.targets])


@pytest.mark.parametrize("extension", [*WHOLE, "json.gz", "dot.bz2", "graphml.xz"])
def test_formats_that_carry_the_whole_game(tmp_path, extension):
    for game in map(in_order, games()):
        with warnings.catch_warnings(action="error"):
            se.save(game, tmp_path / f"out.{extension}")
        assert se.load(tmp_path / f"out.{extension}") == game


def test_networkx_carries_the_whole_game():
    for game in map(in_order, games()):
        assert se.from_networkx(se.to_networkx(game)) == game


@pytest.mark.parametrize("extension", ["csv", "tsv", "nrg", "eg"])
def test_the_flags_in_the_note_give_the_game_back(cli, tmp_path, extension):
    source, out, back = (tmp_path / name for name in ("in.json", f"out.{extension}", "back.json"))
    compared = 0
    for game in games():
        se.save(game, source)
        status, _, notes = cli("convert", source, out)
        if "on no edge" in notes or "has no edges" in notes:
            assert len(set(game.arena.tails) | set(game.arena.heads)) < len(game.arena.states)
            continue
        flags = [line.partition("read it with")[2] for line in notes.splitlines()]
        assert (status, cli("convert", out, back, *shlex.split(" ".join(flags))).status) == (0, 0)
        names = list(game.arena.states)
        if extension in ("nrg", "eg"):
            order = sorted(names, key=lambda name: name != game.initial)
            names = [str(order.index(name)) for name in names]
        found = se.load(back)
        assert sorted(found.arena.edges) == sorted(
            (names[q], names[r], w) for q, r, w in game.arena.arcs
        )
        assert [found.arena.owner(name) for name in names] == game.arena.owners.tolist()
        assert set(found.targets) == {names[game.arena.index(q)] for q in game.targets}
        question = (names[game.start], game.bounds, game.credit, game.objective)
        assert (found.initial, found.bounds, found.credit, found.objective) == question
        assert "order of the edges" in notes or (found.arena.weights == game.arena.weights).all()
        compared += 1
    assert compared > 40


def test_save_warns_of_what_is_lost(tmp_path):
    game = se.Game.from_dict({"initial": 1, "weak": 3, "edges": [[1, 0, 2], [0, 1, -2]]})
    with pytest.warns(UserWarning, match="nrg cannot carry weak: read it with --weak 3"):
        se.save(game, tmp_path / "out.nrg")
    assert (tmp_path / "out.nrg").read_text() == "energy 2\n1 0 0 2\n0 0 1 -2\n"


@pytest.mark.filterwarnings("ignore:.*different states")
@pytest.mark.parametrize("extension", [*WHOLE, "csv", "tsv"])
def test_odd_names_come_back_and_reach_no_terminal(tmp_path, extension):
    path = tmp_path / f"out.{extension}"
    se.save(odd_game(), path)
    assert se.load(path) == odd_game()
    assert path.read_bytes().decode().replace("\n", "").replace("\t", "").isprintable()


@pytest.mark.filterwarnings("ignore:.*different states")
@pytest.mark.parametrize("seed", range(40))
def test_any_names_come_back(tmp_path, seed):
    rng = Random(seed)
    letters = [*"'\"\\=,; \n%&:a", *(chr(rng.randrange(top)) for top in (128, 0x3000, 0x110000))]
    names = sorted({"".join(rng.choices(letters, k=rng.randint(0, 5))) for _ in range(12)})
    rng.shuffle(names)
    edges = [(name, names[0], i) for i, name in enumerate(names)]
    game = se.Game(se.Arena(edges, player2=names[1:]), names[0])
    for extension in (*WHOLE, "csv", "tsv"):
        path = tmp_path / f"names.{extension}"
        se.save(game, path)
        assert se.load(path) == game


def test_no_cell_is_a_formula(tmp_path):
    se.save(odd_game(), tmp_path / "out.csv")
    rows = list(csv.reader(io.StringIO((tmp_path / "out.csv").read_text("utf-8"))))
    assert len(rows) == len(ODD_NAMES) + 1 and {len(row) for row in rows} == {4}
    assert not [cell for row in rows for cell in row[:2] if cell[0] in "=+-@\t\r "]


def test_graphviz_draws_odd_names_as_text(tmp_path):
    names = [name for name in ODD_NAMES if name.strip() == name and 0 < len(name) < 99]
    se.save(se.Game(se.Arena([(n, n, 5) for n in names]), names[0]), tmp_path / "out.dot")
    svg = pygraphviz.AGraph(str(tmp_path / "out.dot")).draw(format="svg", prog="dot")
    drawn = {element.text for element in ElementTree.fromstring(svg).findall(".//{*}text")}
    assert drawn == {"+5", *map(printable, names)}


def test_networkx_reads_our_graphml_and_we_read_its(tmp_path):
    game = se.load(EXAMPLES / "tank.json")
    se.save(game, tmp_path / "ours.graphml")
    nx.write_graphml(nx.read_graphml(tmp_path / "ours.graphml"), tmp_path / "theirs.graphml")
    found = se.load(tmp_path / "theirs.graphml")
    assert sorted(found.arena.edges) == sorted(game.arena.edges)
    assert found.question() == game.question()


def test_a_certificate_under_another_extension_is_said_to_be_json(cli, tmp_path):
    outcome = cli("solve", EXAMPLES / "tank.json", "--certificate", tmp_path / "c.csv")
    assert outcome.status == 0 and "note: a certificate is always JSON" in outcome.err
    with pytest.warns(UserWarning, match="always JSON, even under the extension '.dot'"):
        se.save(se.load_certificate(tmp_path / "c.csv"), tmp_path / "c.dot")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["proof.json", "proof.gz", "proof.json.xz", "proof"])
def test_certificates_come_back(tmp_path, name):
    kinds = set()
    for i, cell in enumerate(CELLS):
        game = random_game(cell, i)
        certificate = se.solve(game).certificate
        se.save(certificate, tmp_path / name)
        assert se.load_certificate(tmp_path / name) == certificate
        assert se.check(game, se.load_certificate(tmp_path / name)).winner == reference(game)
        kinds.add(certificate.kind)
    assert kinds >= {"thresholds", "layers", "regions"}


def test_a_certificate_goes_through_a_pipe_with_a_claim_to_a_line(capsys, monkeypatch):
    claims = [[name, 0, None] for name in ODD_NAMES]
    head = {"version": 1, "winner": 1, "kind": "thresholds"}
    certificate = se.Certificate.from_dict(head | {"claims": claims})
    se.save(certificate, "-")
    text = capsys.readouterr().out
    assert text.count("\n    [") == len(claims)
    monkeypatch.setattr(sys, "stdin", io.StringIO(text))
    assert se.load_certificate("-") == certificate


@pytest.mark.parametrize("extension", WRITTEN)
def test_convert_through_standard_output(cli, load, extension):
    status, out, _ = cli("convert", EXAMPLES / "tank.json", "-", "--to", extension)
    assert (status, shape(load("txt", out))) == (0, shape(se.load(EXAMPLES / "tank.json")))


@pytest.mark.parametrize(
    ("name", "keys", "message"),
    [
        ("out.pg", {}, "cannot write a game as '.pg'"),
        ("out.png", {}, "choose from json, dot"),
        ("out.csv", {"edges": []}, "has no edges"),
        ("out.json", {"weak": 10**100_000}, "weak: the number has more than 100,000 digits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_leaves_the_file_as_it_was(tmp_path, name, keys, message):
    game = se.Game.from_dict({"initial": "a", "states": ["a"], "edges": [["a", "a", 1]]} | keys)
    (tmp_path / name).write_text("as it was")
    with pytest.raises(se.InputError, match=f"{name}: .*{message}"):
        se.save(game, tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["as it was"]
