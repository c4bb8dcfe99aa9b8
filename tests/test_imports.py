"""`make lint` holds import statements to the layers. No import gets past it as a string."""

import ast
from pathlib import Path

import pytest

import smtenergy as se

PACKAGE = Path(se.__file__).parent
STANDARD_LIBRARY = {"formats/saving.py", "formats/common/source.py"}
"""These load gzip, bz2 or lzma by name."""


def escapes(source):
    """The imports by string that could leave the folder of the file that makes them."""
    found = []
    for call in ast.walk(ast.parse(source)):
        if not isinstance(call, ast.Call):
            continue
        if ast.unparse(call.func).rpartition(".")[2] in ("import_module", "__import__"):
            arguments = [ast.unparse(argument) for argument in call.args]
            if not (
                arguments[0][1:].lstrip("'\"").startswith(".{") and arguments[1:] == ["__package__"]
            ):
                found.append(arguments[0])
    return found


def test_a_table_loads_only_the_modules_of_its_own_folder():
    from smtenergy.formats.common.source import COMPRESSORS

    found = {
        path.relative_to(PACKAGE).as_posix(): escapes(path.read_text("utf-8"))
        for path in PACKAGE.rglob("*.py")
    }
    assert {name for name, calls in found.items() if calls} <= STANDARD_LIBRARY
    assert set(COMPRESSORS.values()) == {"gzip", "bz2", "lzma"}


@pytest.mark.parametrize(
    "source",
    [
        "import_module('smtenergy.reports.notebook')",
        "importlib.import_module(f'..{name}', __package__)",
        "import_module(f'.{name}', 'smtenergy.cli')",
        "__import__(name)",
    ],
)
def test_an_escape_is_found(source):
    assert len(escapes(source)) == 1


def test_the_lazy_names_are_those_that_the_type_checker_sees():
    tree = ast.parse((PACKAGE / "__init__.py").read_text("utf-8"))
    (block,) = (
        n for n in tree.body if isinstance(n, ast.If) and ast.unparse(n.test) == "TYPE_CHECKING"
    )
    stated = {alias.name: line.module for line in block.body for alias in line.names}
    assert stated == {name: f"smtenergy.{home}" for name, home in se._HOMES.items()}
