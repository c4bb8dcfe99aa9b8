"""A table as columns of text, and how a name stays text in a cell.

A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@` as a formula, so such a name is
written after an apostrophe. So is one that a reader would change, as a JSON string.
"""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, count

import numpy as np

from smtenergy.formats.csv.spans import Spans
from smtenergy.model.numbers import Array

COMMENT_MARKS = ("#", "%")
_FORMULA = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Table:
    """`place` says where a row is. `delimiter` is None if the cells are not from a text file."""

    columns: Sequence[Sequence[str]]
    place: Callable[[int], str]
    delimiter: str | None = None


def distinct(cells: Sequence[str]) -> tuple[list[str], Array]:
    """The different texts as they first come, and the position among them of each cell."""
    if isinstance(cells, Spans) and (first := cells.first_equal()) is not None:
        (new,) = np.nonzero(first == np.arange(len(first)))
        ranks = np.empty(len(first), np.int32)
        ranks[new] = np.arange(len(new))
        return list(cells[new]), ranks[first]
    numbers: dict[str, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells))
    return list(numbers), codes


def interleaved(left: Sequence[str], right: Sequence[str]) -> Sequence[str]:
    """The cells of two columns, row by row."""
    if isinstance(left, Spans) and isinstance(right, Spans):
        starts = np.column_stack([left.starts, right.starts]).ravel()
        return Spans(left.data, starts, np.column_stack([left.lengths, right.lengths]).ravel())
    return list(chain.from_iterable(zip(left, right, strict=True)))


def taken(cells: Sequence[str], rows: Array) -> Sequence[str]:
    """The cells in these rows."""
    return cells[rows] if isinstance(cells, Spans) else [cells[row] for row in rows.tolist()]


def is_filled(cells: Sequence[str]) -> bool:
    """Whether any cell holds anything."""
    return bool(cells.lengths.any()) if isinstance(cells, Spans) else any(cells)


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
