"""A file as people and their tools save it gives the game of the clean file."""

import bz2
import gzip
import io
import lzma
import re
import sys
from random import Random

import pytest

import smtenergy as se
from tests.formats.samples import OTHERS, SAMPLES, SHAPE, shape

ALL = SAMPLES | OTHERS
SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "big-endian UTF-16": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n\n  \n"),
    "stray spaces": lambda text: text.replace("\n", "  \n  "),
    "a Markdown fence": lambda text: f"\n```text\n{text}```\n",
    "no last line end": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("extension", SAMPLES)
def test_every_format_holds_the_same_game(load, extension):
    game = load(extension, SAMPLES[extension])
    assert shape(game) == SHAPE
    assert list(se.credits(game).values()) == [0, 1000]


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("extension", ALL)
def test_ways_of_saving(load, extension, form):
    assert load(extension, SAVED[form](ALL[extension])) == load(extension, ALL[extension])


@pytest.mark.parametrize("extension", ALL)
def test_the_content_tells_the_format(load, monkeypatch, extension):
    clean, packed = load(extension, ALL[extension]), gzip.compress(ALL[extension].encode())
    assert load("txt", ALL[extension]) == load(f"{extension.upper()}.gz", packed) == clean
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert se.load("-") == clean


@pytest.mark.parametrize(
    ("clean", "untidy"),
    [("-3", "−3"), ("-3", "-3.0"), ("-1000", "-1e3"), ("-1000", "−1.0E+3"), ("-3", "-30e-1")],
)
@pytest.mark.parametrize("extension", SAMPLES)
def test_ways_of_writing_a_number(load, extension, clean, untidy):
    assert shape(load(extension, SAMPLES[extension].replace(clean, untidy))) == SHAPE


@pytest.mark.parametrize("extension", SAMPLES)
def test_a_plus_sign(load, extension):
    game = load(extension, SAMPLES[extension].replace("-3", "+3"))
    assert game.arena.weights.tolist() == [2, 3, -1000, 3]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Café’s", "cp1252"), ("Ærø", "utf-8"), ("東京", "utf-16"), ("7", "ascii")],
)
@pytest.mark.parametrize("extension", ["json", "csv", "tsv", "dot", "graphml", "eg"])
def test_names(load, extension, name, encoding):

    game = load(extension, re.sub(r"\bb\b", name, SAMPLES[extension]).encode(encoding))
    assert (game.arena.states, shape(game)) == (("a", name), SHAPE)


def test_an_accent_typed_in_two_ways(load):
    assert load("csv", "é,a,1\na,e\u0301,2\n").arena.edges == (("é", "a", 1), ("a", "é", 2))


@pytest.mark.parametrize("extension", ["json", "csv", "dot", "graphml"])
def test_an_option_finds_a_name_whose_accent_the_file_keeps_apart(load, extension):
    text = re.sub(r"\bb\b", "e\u0301", SAMPLES[extension])
    game = load(extension, text, initial="é", targets=["é"])
    assert (game.initial, game.targets) == ("e\u0301", ("e\u0301",))


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        (["-1,203.5", "2.500"], [-12035, 25]),
        (["1.203,5", "2,500"], [12035, 25]),
        (["1\xa0200", "3 000,5", "1'000"], [12000, 30005, 10000]),
        (["1,000,000", "7"], [10**7, 70]),
        (["1,000,000", "2,000"], "'2,000', ',' could mark thousands"),
        (["1.203,5", "2.5"], "'2.5', '.' could mark thousands"),
        (["1,203.5", "1.203,5"], "could mark thousands"),
        (["12 00"], "'12 00' is not a number"),
    ],
)
def test_marks_between_thousands(load, weights, expected):
    text = "u;v;w\n" + "".join(f"a;a;{weight}\n" for weight in weights)
    if isinstance(expected, list):
        assert load("csv", text, scale=10).arena.weights.tolist() == expected
    else:
        with pytest.raises(se.InputError, match=expected):
            load("csv", text, scale=10)


def test_a_parity_game_needs_no_header(load):
    assert load("txt", "0 1 1 0,1,1;\n1 2 0 1;\n").arena.owners.tolist() == [2, 1]


def test_a_declared_encoding(load):
    text = SAMPLES["graphml"].replace("UTF-8", "koi8-r").replace('"b"', '"Мир"')
    assert load("graphml", text.encode("koi8-r")).arena.states == ("a", "Мир")


@pytest.mark.parametrize(
    "document",
    [
        '{"initial": 0, "player2": [1], "edges": [[0,0,2], [0,1,-3], [1,0,-1000], [1,0,3]]}',
        '{"initial": "0", "player2": [1], "edges": [[0,"0",2], [0,1,-3], ["1",0,-1000], [1,0,3]]}',
    ],
)
def test_integers_as_names(load, document):
    game = load("json", document)
    assert (game.arena.states, shape(game)) == (("0", "1"), SHAPE)


@pytest.mark.parametrize("largest", [9, 2**62, 10**30])
def test_integers_as_names_are_their_digits(largest):
    rng = Random(largest)
    pool = [-largest, largest, *range(-2, 6)]
    edges = [rng.choices(pool, k=3) for _ in range(30)]
    keys = {"initial": edges[3][0], "player2": [edges[5][1]]}
    as_text = [[str(source), str(target), weight] for source, target, weight in edges]
    assert se.Game.from_dict(keys | {"edges": edges}) == se.Game.from_dict(
        keys | {"edges": as_text}
    )


def test_integers_as_names_follow_the_listed_order(load):
    game = load("json", '{"initial": 5, "states": [9, 6], "player2": [5], "edges": [[5, 6, 1]]}')
    assert (game.arena.states, shape(game)) == (("9", "6", "5"), ([(2, 1, 1)], [1, 1, 2], 2))


@pytest.mark.parametrize(
    "text",
    [
        "Roads from home to work\n,,,\nfrom,to,cost,player\n"
        "a,a,2,0\n,,,\na,b,-3,\nb,a,-1000,1\nb,a,3,1",
        "Roads, as of May\nSource;Target;Weight;Owner\n"
        "a;a;2,0;1\na;b;-3,00;1\nb;a;-1000;2\nb;a;3;2",
        "sep=;\nsource;target;weight;owner\na;a;2,000;1\na;b;-3;1\nb;a;-1000;2\nb;a;3;2",
        ' FROM , "To" , Energy (kWh) , Owner \n'
        ' a , a , 2 ,P1\na,b,-3,\n"b" ,a,-1000,Player 2\nb,a,3,',
        "a,a,2,1\na,b,-3,1\nb,a,-1000,2\nb,a,3,2\n",
        "sep=;\na;a;2\na;b;-3\nb;a;-1000;2\nb;a;3;2\n",
        "Roads in May,,,\n,,,\na,a,2,1\na,b,-3,1\nb,a,-1000,2\nb,a,3,2\n",
        "a;a;2,0\na;b;-3,0\nb;a;-1000,0;2\nb;a;3,0;2\n",
        "a a 2 0\na  b -3 0\nb a -1000 1\nb a 3 1\n",
        ",weight,owner,to_node,from_node,\n0,2,1,a,a,\n1,-3,1,b,a,\n2,-1000,2,a,b,\n3,3,2,a,b,\n",
        'u,v,w,owner,note\na,a,"2,0",1.0,"x,\ny"\na,b,-3,1.0\nb,a,-1000,2.0,5" nail\nb,a,3,2.0,\n',
    ],
)
def test_tables(load, text):
    game = load("csv", text)
    assert (game.arena.states, shape(game)) == (("a", "b"), SHAPE)


@pytest.mark.parametrize(
    ("extension", "content", "note"),
    [
        ("csv", "from,to,cost\na,a,1\n", "--scale -1"),
        ("csv", "Depot,depot,1\n", "'Depot' and 'depot' are read as two different states"),
        ("csv", "1,２,1\n2,1,1\n", "'２' and '2' are read as two"),
        ("csv", "Old mill,Old\xa0 mill,1\n", "two different states"),
        ("csv", "1,#REF!,1\n", "'#REF!' is read as the name"),
        ("csv", "Roads in May\na,a,1\n", "line 1 is read as a title"),
        ("csv", "id,u,v,w\n1,1,1,4\nTotal,1,1,4\n", "line 3 starts with 'Total'"),
        ("tsv", "a\ta\t2\na\ta\t-1.000\n", "line 2: the point in '-1.000' is read as a decimal"),
        ("csv", "é,é,1\n".encode("cp1252"), "Windows-1252"),
        ("dot", "digraph { a [shape=diamond]; a -> a [label=1] }", "'diamond'"),
        ("dot", "digraph { s [shape=point]; s -> a [label=5]; a -> a [label=1] }", "--credit"),
    ],
)
def test_nothing_is_guessed_silently(cli, file, extension, content, note):
    outcome = cli("convert", file(extension, content), "-")
    assert outcome.status == 0 and note in outcome.err
    with pytest.warns(UserWarning, match=note):
        se.load(file(extension, content))
