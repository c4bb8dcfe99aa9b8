"""Python 3.11.2, Debian 12's own, matches a possessive group wrongly. Atomic groups are safe."""

import ast
import re
from pathlib import Path

import pytest

import smtenergy as se

POSSESSIVE_GROUP = re.compile(r"(?<!\\)(?:\\\\)*\)(?:[*+?]|\{[0-9,]+\})\+")


def possessive_groups(source):
    """The lines that have one. What an f-string puts in might be a group."""
    lines = set()
    for node in ast.walk(ast.parse(source)):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        if isinstance(node, ast.JoinedStr | ast.Constant):
            text = "".join(str(p.value) if isinstance(p, ast.Constant) else "()" for p in parts)
            if POSSESSIVE_GROUP.search(text):
                lines.add(node.lineno)
    return sorted(lines)


@pytest.mark.parametrize("code", ['"(?:ab)*+"', 'r"(a|b){1,3}+"', 'rf"{x}++"', r'rb"(\\)?+"'])
def test_a_possessive_group_is_found(code):
    assert possessive_groups(code) == [1]


def test_the_package_has_no_possessive_group():
    files = Path(se.__file__).parent.rglob("*.py")
    found = {str(file): possessive_groups(file.read_text("utf-8")) for file in files}
    assert len(found) > 50 and not {file: lines for file, lines in found.items() if lines}


def test_an_exponent_in_dot(load):
    assert load("dot", "digraph { a -> a [label=1]\n weak=1e3\n}").bounds.weak == 1000
