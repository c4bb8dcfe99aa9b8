"""A controller's files: names stay text, and numbers stay exact or are refused."""

import ast
import csv

import pytest

import smtenergy as se
from tests.strategies.forms import FORMS, ask_c, needs_c

NAMES = [
    *("=1+1", "+a", "-a", "@a", "\t=a", "a;=1", "a,b", "'", '"', " a ", "", "None", "NULL"),
    *('"""', "'''", "\\", "a\\", "\\n", "a\nb", "a\rb", "*/ x /*", "??/", "%s%n", "{0}", "{rows}"),
    *('"); exit(1); //', "é1", "\u2028", "\ud800", "\U0001f50b", "\x7f7", "\x1b[2J"),
]


def hostile():
    edges = [(state, state, 0, f"{state}!") for state in NAMES]
    return se.controller(se.Game(se.Arena(edges), NAMES[0]).replace(unit='*/"\\\n{x}'))


def one_row(level, state="a"):
    return se.controller(se.Game(se.Arena([(state, state, 0)]), state, bounds=se.Bounds.L(level)))


EXPECTED = [(i, f"{state}!") for i, state in enumerate(NAMES)]


@pytest.mark.parametrize("form", FORMS)
def test_names_stay_text(form, tmp_path):
    look_up = form(hostile(), tmp_path)
    assert [look_up(state, 0, 0, False) for state in NAMES] == EXPECTED


@needs_c
def test_names_stay_text_in_c(tmp_path):
    asked = [(state, 0, 0, False) for state in [*NAMES, "no such state"]]
    assert ask_c(tmp_path, [(hostile(), asked)]) == [[*EXPECTED, (None, None)]]


def test_no_cell_is_a_formula(tmp_path):
    se.save(hostile(), tmp_path / "table.csv")
    with open(tmp_path / "table.csv", newline="", encoding="utf-8") as lines:
        header, *rows = csv.reader(lines)
    assert header == ["state", "low", "high", "budget", "edge", "action"]
    assert len(rows) == len(NAMES)
    assert not any(cell.strip().startswith(tuple("=+-@")) for row in rows for cell in row)


def test_the_module_imports_only_fractions(tmp_path):
    se.save(hostile(), tmp_path / "table.py")
    nodes = ast.walk(ast.parse((tmp_path / "table.py").read_text("ascii")))
    imports = [ast.unparse(node) for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]
    assert imports == ["from fractions import Fraction"]


@pytest.mark.parametrize("form", FORMS)
def test_a_huge_level_is_exact(form, tmp_path):
    look_up = form(one_row(10**5000 + 1), tmp_path)
    assert [look_up("a", 10**5000 + extra, 0, False)[0] for extra in (0, 1)] == [None, 0]


@needs_c
def test_c_holds_all_of_int64(tmp_path):
    asked = [("a", level, 0, False) for level in (-(2**63), 2**63 - 2, 2**63 - 1)]
    answers = ask_c(tmp_path, [(one_row(-(2**63)), asked), (one_row(2**63 - 1), asked)])
    assert [[edge for edge, _ in part] for part in answers] == [[0, 0, 0], [None, None, 0]]


@pytest.mark.parametrize(
    ("level", "state", "file", "message"),
    [
        (2**63, "a", "table.c", "int64_t cannot hold 9223372036854775808"),
        (-(2**63) - 1, "a", "table.c", "int64_t cannot hold"),
        (0, "a\0", "table.c", "has a NUL in it"),
        (0, "a", "table.dot", "cannot write a controller as '.dot'; choose from csv, json, py, c"),
    ],
)
def test_a_refusal_leaves_the_file_as_it_was(level, state, file, message, tmp_path):
    (tmp_path / file).write_text("old")
    with pytest.raises(se.InputError, match=message):
        se.save(one_row(level, state), tmp_path / file)
    assert (tmp_path / file).read_text() == "old"


def test_nothing_is_saved_where_she_wins_nowhere(tmp_path):
    controller = se.controller(se.Game(se.Arena([("a", "a", -1)]), "a"))
    assert (controller.wins, controller.rows, controller.edge("a", 5)) == (False, (), None)
    with pytest.raises(se.InputError, match="wins nowhere"):
        se.save(controller, tmp_path / "table.csv")
    assert not list(tmp_path.iterdir())
