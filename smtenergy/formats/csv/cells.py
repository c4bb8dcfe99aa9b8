"""A table as columns of text, and how a name stays text in a cell.

A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@` as a formula, so such a name is
written after an apostrophe. So is one that a reader would change, as a JSON string.
"""

import json
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

COMMENT_MARKS = ("#", "%")
_FORMULA = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Table:
    """`place` says where a row is. `delimiter` is None if the cells are not from a text file."""

    columns: Sequence[Sequence[str]]
    place: Callable[[int], str]
    delimiter: str | None = None


def unescaped(cell: str) -> str:
    """The name that a cell holds."""
    if cell.startswith("'\""):
        try:
            return str(json.loads(cell[1:]))
        except ValueError:
            return cell
    return cell[1:] if cell.startswith("'") and cell.startswith(_FORMULA, 1) else cell


def escaped(name: str, always: bool = False) -> str:
    """The cell that holds a name."""
    plain = name.isprintable() and unicodedata.is_normalized("NFC", name)
    if always or not plain or name != name.strip() or name[:1] in ("", "'"):
        name = "'" + json.dumps(name)
    elif name.startswith(_FORMULA):
        name = "'" + name
    return '"' + name.replace('"', '""') + '"' if re.search('[",;|]', name) else name
