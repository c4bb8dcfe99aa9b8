"""The quick way through a clean file gives the game, the notes or the error of the careful way."""

import re
from random import Random

import networkx as nx
import numpy as np
import pytest

import smtenergy as se
from smtenergy.formats import dimacs, game_file
from smtenergy.formats.common import numeric, spans
from smtenergy.formats.common.spans import distinct
from smtenergy.formats.common.state_list import StateList
from smtenergy.formats.csv import splitting
from smtenergy.formats.loading import load_with_notes
from smtenergy.formats.pgsolver.components import components
from tests.formats.samples import OTHERS, SAMPLES
from tests.formats.test_exports import EXPORTS, READINGS
from tests.formats.test_fuzz import ROUNDS, mutants
from tests.formats.test_untidy import SAVED

CLEAN = [
    ("csv", "source,target,weight,owner\nq1,q2,-3,1\nq2,q10,40,2\nq10,q1,0,1\n"),
    ("csv", '# roads\n"u";"v";"w";"directed";"action"\n"7";"-2";1.25;0;go\n"3";"7";-0.5;1;go\n'),
    ("csv", "source,target,cost,reverse_cost,x1,y1\n1,2,-1,4.5,0.25,3\n2,3,6,-1,1,2\n"),
    ("csv", 'from, to, km, w, charger\nÖl, "Mill, old", 1e3, -2.5,\n"Mill, old", Öl  ,,7, yes\n'),
    ("csv", f"u|v|w|\n{'a long name ' * 6}1|a name|1.000|\na name|a name too|20|\n"),
    ("csv", "% asym\n1 2 1.500\n2 1 -3\n"),
    ("tsv", "1\t2\t5\t0\n2\t900000000000\t-999999999999999999\t1\n"),
    ("json", '{"initial": "a", "weak": 4, "edges": [\n ["a", "b, c", 2],\n ["b, c", 7, -1.5]\n]}'),
    ("json", '{"edges":[[1,2,0,"go"],[2,1,3,"é"]],"initial":1,"states":[2,"x"],"helpers":[2]}'),
    ("json", '{"resolution": 0.5, "unit": "l", "initial": 0, "edges": [[0, 0, 1], [0, 1, 0.5]]}'),
    ("gr", "c roads\np sp 3 3\nc arcs\na 1 2 4\na 2 3 -3\na 3 1 10\n"),
    ("nrg", 'energy 3\n0 0 0 2,1 -3;\n1 1 0 -10, 2 3 "x";\n2 0;\n'),
    ("pg", 'parity 2;\nstart 1;\n0 3 0 0,1 "v0";\n1 4 1 0,2;\n2 0 0 2;\n'),
]
SPLIT = ("json", "csv", "tsv", "gr", "nrg", "pg")
NUMBERS = ["0", "1", "2", "3", "-1", "-0", "007", "1.0", "0.50", "-0.0", "1.000", "1.", ".5", "1-2"]
NUMBERS += ["1.2.3", "+1", "1e1", "9" * 18, "9" * 19, "-" + "9" * 18, "0." + "0" * 15 + "1"]
NAMES = ["a", "1", "2", "Öl", '"a"', "eight_88", "eight_888", "long" * 17]
CELLS = [
    "",
    " ",
    '""',
    '" "',
    '"',
    '"a',
    'a"',
    '"a"b',
    '"a""b"',
    '"a,b"',
    '"a;b"',
    '"a\nb"',
    '" a"',
]
CELLS += [
    " a ",
    ' "a" ',
    "\ta",
    "a\x1f",
    "\xa0a",
    "a\u2003",
    "#1",
    '"#"',
    "%",
    "NA",
    "A",
    "'=a",
    "'",
]
CELLS += ['"1,5"', "1 000", "total", " " * 70 + "a", "a" + " " * 70, "e\u0301", "é"]
OPTIONS = [{}, {"resolution": "0.01"}, {"scale": "-1/3", "round": "nearest"}, {"scale": 10**17}]
OPTIONS += [{"round": "down"}, {"scale": "0.3", "round": "up"}]


def outcome(path, options):
    try:
        game, notes = load_with_notes(path, **options)
    except se.InputError as error:
        return str(error)
    return game.to_dict(), notes


@pytest.fixture
def compare(file, monkeypatch):
    def run(extension, content, options):
        path = file(extension, content)
        quick = outcome(path, options)
        with monkeypatch.context() as patch:
            patch.setattr(numeric, "scan", lambda *_: None)
            patch.setattr(spans, "cut", lambda *_: None)
            assert outcome(path, options) == quick, (content, options)
        return quick

    return run


@pytest.mark.parametrize(("extension", "text"), CLEAN)
def test_a_clean_file_goes_the_quick_way(load, monkeypatch, extension, text):
    careful = splitting._row_by_row

    def only_the_outline(content, *rest):
        assert content != text
        return careful(content, *rest)

    monkeypatch.setattr(splitting, "_row_by_row", only_the_outline)
    monkeypatch.delattr(game_file, "_weigh")
    monkeypatch.delattr(dimacs, "_one_by_one")
    monkeypatch.delattr(StateList, "of")
    assert len(load(extension, text, round="down").arena.edges) >= 2


@pytest.mark.parametrize(("extension", "text"), CLEAN)
def test_fuzzed_files(compare, monkeypatch, extension, text):
    monkeypatch.setattr(numeric, "_PIECE", 20)
    found = {type(compare(extension, data, options)) for data, options in mutants(text)}
    assert found == {str, tuple}


@pytest.mark.parametrize(("extension", "text"), CLEAN)
def test_files_with_other_numbers(compare, extension, text):
    rng, found = Random(text), set()
    for _ in range(ROUNDS // 2):
        parts = re.split(r"(-?[0-9.]+)", text)
        for _ in range(rng.randint(0, 2)):
            parts[rng.randrange(1, len(parts), 2)] = rng.choice(NUMBERS)
        found.add(type(compare(extension, "".join(parts), rng.choice(OPTIONS))))
    assert found == {str, tuple}


@pytest.mark.parametrize("delimiter", ",;\t| ")
def test_tables_of_odd_cells(compare, monkeypatch, delimiter):
    rng, cut, quick = Random(delimiter), spans.cut, []
    monkeypatch.setattr(spans, "cut", lambda *given: quick.append(cut(*given)) or quick[-1])
    for _ in range(ROUNDS // 2):
        width = rng.randint(3, 5)
        rows = [["u", "v", "w", "action", "reverse_w"][:width]] * rng.randint(0, 1)
        rows += [[*rng.choices(NAMES, k=2), "2", "1", "-4"][:width] for _ in range(4)]
        for _ in range(rng.randint(0, 2)):
            rng.choice(rows)[rng.randrange(width)] = rng.choice(rng.choice([CELLS, NUMBERS]))
        text = "".join(delimiter.join(row) + "\n" for row in rows)
        compare("csv", rng.choice(["", "", "# a\n", "#1,a,b\n"]) + text, {"round": "down"})
    assert sum(columns is not None for columns in quick) > ROUNDS // 8


def test_game_files_of_odd_cells(compare):
    rng, found = Random(0), set()
    odd = [*CELLS, *NUMBERS, "null", "[1]", "]", '"], ["', '"]]"', '"\\u0041"', '"\t"', "1], [2"]
    for _ in range(ROUNDS):
        width = rng.choice([3, 4])
        rows = [[*rng.choices(['"a"', "1", '"1"', '""'], k=2), "2", '"x"'][:width] for _ in "abc"]
        rng.choice(rows)[rng.randrange(width)] = rng.choice(odd)
        edges = rng.choice([", ", ",\n"]).join(f"[{', '.join(row)}]" for row in rows)
        last = rng.choice(["", "", "", ", []", ",\n[]", "\n[1, 1, 1]"])
        found.add(type(compare("json", f'{{"initial": 1, "edges": [{edges}{last}]}}', {})))
    assert found == {str, tuple}
    for other in ('"\\u0000"', "[[1, 1, 5]]"):
        nested = f'{{"initial": 1, "places": {{"edges": [[1, 1, 1]]}}, "edges": {other}}}'
        assert isinstance(compare("json", nested, {}), str)


@pytest.mark.parametrize("longest", [3, 8, 9, 64, 65])
def test_equal_cells(longest):
    rng = Random(longest)
    texts = [
        "a" * (longest - 3) + "".join(rng.choices("abcdefghi", k=rng.randint(1, 3)))
        for _ in range(2000)
    ]
    (column,) = spans.cut("\n".join(texts), ",")
    found, codes = distinct(column)
    assert found == list(dict.fromkeys(texts)) and [found[code] for code in codes] == texts


def test_untidy_files_and_exports(compare):
    for extension, given in [*CLEAN, *(SAMPLES | OTHERS).items()]:
        text = given.rstrip("\n") + "\n"
        for save in SAVED.values() if extension in SPLIT else ():
            assert isinstance(compare(extension, save(text), {"round": "down"}), tuple)
    for extension, text, options, *_ in READINGS:
        compare(extension, text, options)
    for path in EXPORTS.iterdir():
        compare(path.suffix[1:], path.read_bytes(), {})


@pytest.mark.parametrize("seed", range(4))
def test_components(seed):
    rng = Random(seed)
    for _ in range(40):
        n = rng.randint(1, 60)
        edges = [(rng.randrange(n), rng.randrange(n), 0) for _ in range(rng.randint(0, 2 * n))]
        edges += [(q, (q + 1) % n, 0) for q in range(n) if rng.random() < seed / 3.1]  # long paths
        found = components(se.Arena(edges, states=range(n)))
        graph = nx.DiGraph(edge[:2] for edge in edges)
        graph.add_nodes_from(range(n))
        expected = set(map(frozenset, nx.strongly_connected_components(graph)))
        assert {frozenset(np.flatnonzero(found == c).tolist()) for c in set(found)} == expected
