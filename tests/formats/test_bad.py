"""A bad file gets exit status 2 and one line with the file, the place and the cause."""

import gzip
import lzma
import os
import subprocess
import sys

import pytest

import smtenergy as se
from smtenergy.formats.common import input_limits
from tests.formats.samples import OTHERS, SAMPLES

ALL = SAMPLES | OTHERS
LONG = "9" * 100_001

# The format, the text to replace in its sample, the replacement, and what the message must hold.
EDITS = [
    ("json", '"b", -3]', '"b"]', "edges[1]: expected [source, target, weight]"),
    ("json", "-3", "null", "edges[1]: the weight is missing"),
    ("csv", "-3", "", "line 3: the weight is missing"),
    ("csv", "a,b,-3,1", "a,b", "line 3: the weight is missing"),
    ("csv", "weight", "km", "line 1: the weight is missing: no column is named 'weight'; pick"),
    ("dot", " [weight=-3]", "", "edge 'a' -> 'b': the weight is missing"),
    ("graphml", '<data key="w">-3</data>', "", "edge 'a' -> 'b': the weight is missing"),
    ("graphml", '"weight"', '"length"', "--weight (numbers are in 'length')"),
    ("nrg", "1 -3", "1", "line 2: expected 'id owner successor weight"),
    ("eg", ', "effect": -3', "", "edges[1]: the key 'effect' is missing"),
    ("gr", "1 2 4", "1 2", "line 3: the weight is missing"),
    ("gv", "player=1, ", "", "state 'v1': the player is missing"),
    *((key, "-3", "-2.5", "is not an integer; --scale 2 (or 10) makes") for key in SAMPLES),
    ("json", "-3", "-3.0000000000000000000001", "edges[1]: the weight -3.0000000000000000000001"),
    ("json", "-3", "NaN", "edges[1]: weight: nan is not a number"),
    ("json", "-3", "true", "edges[1]: weight: expected a number"),
    ("csv", "-3", "1_0", "line 3: weight: '1_0' is not a number"),
    ("csv", "-3", '"1,000"', "line 3: in the weight '1,000', ',' could mark thousands"),
    ("csv", "-3", "-3,5", "line 3: the row has 5 cells"),
    ("json", '"player2"', '"playr2"', "unknown key 'playr2'; did you mean 'player2'?"),
    ("json", '["b"]', '["bb"]', "player2: no state is named 'bb'; did you mean 'b'?"),
    ("json", '["a", "a", 2]', "[1, true, 2]", "edges[0]: a state's name must be text"),
    ("json", '"initial": "a",', "", "initial: the game needs an initial state"),
    ("json", "{", '{"version": 3,', "version: this release reads versions 1 to 2, not 3"),
    ("csv", "source", "sorce", "did you mean 'source' for 'sorce'?"),
    ("csv", "owner", "ownr", "line 1: the column 'ownr' is unknown; did you mean 'owner'?"),
    ("csv", "source", "x,y,5,1\nsource", "line 1: this looks like an edge"),
    ("csv", "weight,owner", "cost,gain", "both 'cost' and 'gain' could be the weight"),
    ("dot", "{", "{ waek=5;", "unknown key 'waek'; did you mean 'weak'?"),
    ("dot", "{", "{ targets=bb;", "targets: no state is named 'bb'; did you mean 'b'?"),
    ("dot", "shape=box", "shap=box", "'shap' is unknown; did you mean 'shape'?"),
    ("dot", "=box", "=squre", "state 'b': the shape 'squre' is unknown; did you mean 'square'?"),
    ("dot", "=-3", "=10, label=-3", "choose with --weight weight or --weight label"),
    ("dot", "{", "{ s [shape=point]; s -> a; s -> b;", "initial: both 'a' and 'b' are"),
    ("dot", "digraph", "strict digraph", "edge 'b' -> 'a': it is given twice"),
    ("dot", "a -> b", "a -> q-1", "line 3: put the name 'q-1' in quotes"),
    ("dot", "a -> b", "a -> ", "line 3: not valid DOT near '['"),
    ("dot", "a -> b", "a -> " * 20_000 + "b", "line 3: a statement is too long"),
    ("dot", "}", "}\ndigraph { c }", "line 8: there is more after the end of the graph"),
    ("graphml", 'target="b"', 'target="bb"', "line 8: the state 'bb' is not declared; did you"),
    ("graphml", 'node id="b"', 'node id="a"', "line 6: the state 'a' is declared twice"),
    ("graphml", "<graphml", '<!DOCTYPE g [<!ENTITY x "y">]><graphml', "line 2: the entity 'x'"),
    ("eg", '"owner": 1', '"ownr": 1', "nodes[1]: the key 'owner' is missing; is 'ownr' meant"),
    ("nrg", "1 -3", "5 -3", "line 2: the state 5 is not declared"),
    ("pg", "1 4 1", "0 4 1", "line 4: the state 0 is declared twice"),
    ("pg", "1 4 1", "1 4 2", "line 4: the owner '2' is not 0 or 1"),
    ("gr", "a 1 2", "a 0 2", "line 3: the states are numbered from 1 to 3"),
    ("json", "3]]}", '3]],\n"initial": "b"}', "line 6: duplicate key 'initial'"),
    ("eg", '"effect": -3', '"effect": -3, "eff\\u0065ct": 3', "line 3: duplicate key 'effect'"),
    ("graphml", ">-3<", '>-3</data><data key="w">3<', "line 8: duplicate key 'weight'"),
    ("dot", SAMPLES["dot"], "graph { a -- b [label=1] }", "the graph is undirected"),
    ("dot", "=-3", "=-3, dir=none", "edge 'a' -> 'b': dir='none' draws it undirected"),
    ("graphml", '"directed"', '"undirected"', "line 7: the graph is undirected"),
    ("graphml", 'target="b"', 'target="b" directed="false"', "line 8: the graph is undirected"),
    ("csv", "b,a,3,2\n", 'b,a,"3', "line 5: a quote is never closed"),
    ("nrg", "0 3;\n", "0 3", "line 3: the last line stops short"),
    ("json", "{", '{"lower": 3, "upper": 2,', "upper: 2 is below lower"),
    ("dot", "{", "{ soft=3; upper=2; violations=1;", "upper: 2 is below soft"),
    ("csv", ",2\n", ",1\n", "line 2: every owner is 1, which is Player 1 counting from 1"),
    ("graphml", '"o">2', '"o">1', "state 'a': every owner is 1"),
    ("csv", ",1\n", ",0\n", "line 4: the owners include both 0 and 2"),
    ("csv", "3,2\n", "3,1\n", "line 5: the state 'b' has another owner"),
    # Past the limits.
    *((key, "-3", LONG, "the number has more than 100,000 digits") for key in SAMPLES),
    *((key, "-3", "1e999999999", "the number has more than 100,000 digits") for key in SAMPLES),
    ("json", "-3", "1e" + "9" * 30, "line 3: the number has more than 100,000 digits"),
    ("json", "-3]", "-3]" + ',["a","a",1e99999]' * 300, "past the limit of 20,000,000 digits"),
    ("csv", "-3", "x" * 200_000, "line 3: a cell is past the limit"),
    ("json", "-3", "[" * 100_000, "line 3: the nesting is more than 200 levels"),
    ("dot", "a -> b", "{" * 100_000, "line 3: the nesting is more than 200 levels"),
    ("graphml", ">-3", ">" + "<a>" * 100_000, "line 8: the nesting is more than 200 levels"),
    (
        "dot",
        "a -> b",
        " -> ".join(["{" + " ".join(f"n{i}" for i in range(2000)) + "}"] * 2),
        "line 3: arrows between groups stand for 4,000,000 edges",
    ),
    ("gr", "sp 3", f"sp {10**12}", "line 2: at least 999999999996 states are on no arc"),
    ("gr", "3 2\n", f"3 {10**12}\n", "line 2: the header declares 1000000000000 arcs"),
    ("pg", "parity 2", "parity 1", "the header declares 1 states, and the file lists 3"),
    ("nrg", "energy 2", f"energy {10**12}", "the header declares 1000000000000 states"),
]


@pytest.fixture
def refusal(cli, tmp_path):
    """The one line with which a file is refused. The output that was there is left alone."""

    def run(path, *flags):
        kept = tmp_path / "kept.json"
        kept.write_text("as it was")
        status, out, err = cli("convert", path, kept, *flags)
        assert (status, out, kept.read_text()) == (2, "", "as it was")
        assert err.startswith(f"smtenergy: error: {path}: ") and err.count("\n") == 1
        assert len(err) < len(str(path)) + 300
        return err

    return run


@pytest.mark.parametrize(
    ("extension", "old", "new", "message"), EDITS, ids=[f"{e[0]}: {e[3][:40]}" for e in EDITS]
)
def test_edit(refusal, file, extension, old, new, message):
    assert old in ALL[extension]
    assert message in refusal(file(extension, ALL[extension].replace(old, new)))


@pytest.mark.parametrize("extension", ["json", "dot", "graphml", "eg", "pg", "nrg", "gv"])
def test_a_file_cut_at_any_byte_is_refused(load, extension):
    text = ALL[extension].rstrip()
    for size in range(len(text)):
        with pytest.raises(se.InputError):
            load(extension, text[:size])


@pytest.mark.parametrize("extension", ["json", "dot", "graphml", "eg", "pg", "nrg", "gr"])
def test_a_missing_last_line_is_called_truncation(refusal, file, extension):
    assert "truncated" in refusal(file(extension, ALL[extension].rstrip().rpartition("\n")[0]))


@pytest.mark.parametrize(
    ("extension", "content", "message"),
    [
        ("json", " \n", "the file is empty"),
        ("json", "[1]", "top level: expected an object"),
        ("json", '{"winner": 1}', "this is a certificate"),
        ("csv", "source,target,weight\n", "the file has no states"),
        ("csv", "a;b;1.000\n", "line 1: in the weight '1.000', '.' could mark thousands"),
        ("csv", "é,a,1\n".encode() + "a,é,1\n".encode("cp1252"), "line 2: the text is not valid"),
        ("csv", "a,b,1\n".encode("utf-16")[:-1], "line 1: the text is not valid UTF-16"),
        ("xlsx", b"PK\x03\x04", "save the sheet as CSV"),
        ("txt", "hello\n", "cannot tell the format"),
        ("json.gz", gzip.compress(SAMPLES["json"].encode(), mtime=0)[:-9], "the file is truncated"),
        ("json.xz", lzma.compress(b"{}")[:20] + b"?" * 40, "the compressed data is damaged"),
    ],
)
def test_content(refusal, file, extension, content, message):
    assert message in refusal(file(extension, content))


@pytest.mark.parametrize(
    ("extension", "flags", "message"),
    [
        ("csv", "--weight wieght", "no column is named 'wieght'; did you mean 'weight'?"),
        ("graphml", "--weight wieght", "did you mean 'weight'?"),
        ("json", "--weight length", "there is none to pick"),
        ("nrg", "--weight length", "there is none to pick"),
        ("pg", "--scale 2", "a parity game has priorities"),
        ("csv", "--scale 0.5", "line 3: the weight '-3' times 0.5 is not an integer; --scale 1 "),
        ("csv", "--scale 0", "scale: '0'"),
        ("csv", "--scale 1/0", "scale: '1/0'"),
        ("csv", "--round dwon", "did you mean 'down'?"),
        ("csv", "--from cvs", "did you mean 'csv'?"),
        ("csv", "--from json", "line 1, column 1: not valid JSON"),
        ("csv", "--player2 bb", "player2: no state is named 'bb'"),
        ("dot", "--target bb", "targets: no state is named 'bb'"),
        ("csv", "--lower 2 --weak 1", "weak: 1 is below lower"),
    ],
)
def test_flags(refusal, file, extension, flags, message):
    assert message in refusal(file(extension, ALL[extension]), *flags.split())


def test_what_is_no_file(refusal, tmp_path):
    assert "cannot read: No such file" in refusal(tmp_path / "absent.json")
    assert "cannot read" in refusal(tmp_path)
    with pytest.raises(se.InputError, match="expected the name of a file"):
        se.load({"edges": []})


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress])
def test_the_size_counts_after_decompression(refusal, file, monkeypatch, pack):
    monkeypatch.setattr(input_limits, "MAX_BYTES", 10_000)
    text = SAMPLES["json"].encode()
    assert se.load(file("json", pack(text.ljust(10_000)))).initial == "a"
    assert "limit of 10,000 bytes" in refusal(file("json", pack(text.ljust(10_001))))


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_five_gigabytes_of_compressed_spaces_are_refused_within_one(file):
    path = file("json.gz", gzip.compress(b" " * 10**7, mtime=0) * 500)
    capped = ["sh", "-c", 'ulimit -v 1000000 && exec "$@"', "sh", sys.executable, "-m", "smtenergy"]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread reserves memory
    done = subprocess.run([*capped, "solve", path], env=environment, capture_output=True, text=True)
    assert done.returncode == 2 and "limit of 400,000,000 bytes" in done.stderr
