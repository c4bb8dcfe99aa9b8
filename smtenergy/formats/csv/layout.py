"""Finding one's way in a table of edges: the delimiter, the header and the first edge."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import is_blank
from smtenergy.formats.common.weights import is_number
from smtenergy.formats.csv.cells import COMMENT_MARKS
from smtenergy.formats.csv.headings import Roles, find_roles, names_ends, names_weight, no_ends
from smtenergy.formats.csv.remarks import Row, note_order, note_remarks, says_undirected
from smtenergy.formats.csv.separators import is_grouped
from smtenergy.model.errors import InputError, quote

_DELIMITERS = "\t;,| "
_PREVIEW = 100
"""The header is among this many rows, not counting comments."""

_OWN_HEADER = re.compile(r"source([,\t])target\1weight(\1owner)?\n")


@dataclass(frozen=True)
class Layout:
    """The edges follow line `header`. Only blank lines and sure comments precede line `first`."""

    delimiter: str
    header: int
    first: int
    roles: Roles


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """Each row that is not blank, with its line number and its cells trimmed."""
    lines = (line.strip(" \n") + "\n" for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            if any(cells):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        limit = f"{csv.field_size_limit():,} characters"
        raise InputError(f"line {number}: a cell is past the limit of {limit}") from None


def is_marked(cells: list[str]) -> bool:
    """Whether a row starts as a comment does."""
    return cells[0].startswith(COMMENT_MARKS)


def looks_like_edge(cells: list[str], roles: Roles, delimiter: str) -> bool:
    """Whether a row has an edge's shape. Between spaces, a lone `#` can only start a comment."""
    if len(cells) <= max(roles.source, roles.target, roles.weight):
        return False
    if delimiter == " " and cells[0] in COMMENT_MARKS:
        return False
    weight = cells[roles.weight]
    return all((cells[roles.source], cells[roles.target], is_number(weight) or is_grouped(weight)))


def find_layout(text: str, request: Request) -> Layout:
    """By the header, under whichever delimiter shows one. With none, by position."""
    if re.match(r"\s*%%MatrixMarket", text):
        raise InputError("line 1: Matrix Market is not read; save the edges as a table")
    previews = {delimiter: _preview(text, delimiter) for delimiter in _DELIMITERS}
    if any(len(cells) > 2 for key in _DELIMITERS[:-1] for _, cells in _unmarked(previews[key])):
        del previews[" "]  # or the title "Roads from home to work" would be a header
    delimiter, header, roles = _by_header(previews, request) or _by_position(previews, request)
    preview = previews[delimiter]
    for line, cells in preview:
        if line < header and not is_marked(cells) and looks_like_edge(cells, roles, delimiter):
            raise InputError(f"line {line}: this looks like an edge, but is above the header")
    first = next(
        (
            line
            for line, cells in preview
            if line > header and (not is_marked(cells) or looks_like_edge(cells, roles, delimiter))
        ),
        header + 1,
    )
    remarks = [
        row for row in preview if row[0] < first and (row[0] != header or not roles.headings)
    ]
    note_remarks([row for row in remarks if not says_undirected(row)], delimiter, request)
    if not roles.headings:
        note_order(remarks, next((len(c) for line, c in preview if line == first), 3), request)
    undirected = next((row[0] for row in remarks if says_undirected(row)), 0)
    roles = replace(roles, undirected=undirected, own=bool(_OWN_HEADER.match(text)))
    return Layout(delimiter, header, first, roles)


def _preview(text: str, delimiter: str) -> list[Row]:
    preview, left = [], _PREVIEW
    with suppress(InputError):
        for row in rows(text[:400_000], delimiter):
            preview.append(row)
            if not (left := left - (not is_marked(row[1]))) or len(preview) > 20 * _PREVIEW:
                break
    return preview


def _unmarked(preview: list[Row]) -> list[Row]:
    return [row for row in preview if not is_marked(row[1])] or preview


def _by_header(previews: dict[str, list[Row]], request: Request) -> tuple[str, int, Roles] | None:
    for delimiter, preview in previews.items():
        for at, (line, cells) in enumerate(preview):
            header = cells[1:] if delimiter == " " and cells[0] in COMMENT_MARKS else cells
            is_edge = request.columns is None and len(header) > 2 and is_number(header[2])
            if is_edge or not names_ends(header, request):
                continue
            below = [cells for _, cells in _unmarked(preview[at + 1 :])]
            row = below[0] if below else []
            if is_marked(cells) and len(row) != len(header):
                is_prose = delimiter == " " or not names_weight(header, request)
                if is_prose:
                    continue
            header = header[: max(i for i, cell in enumerate(header) if cell) + 1]
            if _has_row_names(len(cells), below) and not is_marked(cells):
                request.notes.append("each row is one cell too long, so it starts with a row name")
                header = ["", *header]
            return delimiter, line, find_roles(header, row, request, f"line {line}")
    return None


def _has_row_names(width: int, below: list[list[str]]) -> bool:
    """R numbers the rows in a first column that has no heading."""
    fit = all(len(cells) == width + 1 and cells[0].isdigit() and cells[-1] for cells in below)
    return bool(below) and fit and len({cells[0] for cells in below}) == len(below)


def _fit(preview: list[Row]) -> tuple[int, int]:
    edges = sum(len(cells) > 2 and is_number(cells[2]) for _, cells in _unmarked(preview))
    return edges, sum(len(cells) > 1 for _, cells in _unmarked(preview))


def _title(preview: list[Row], request: Request) -> int:
    """The line of a title above rows with no header, or 0. A lone name is an edge cut short."""
    if len(preview) < 2 or sum(map(bool, preview[0][1])) > 1:
        return 0
    line, (title, *_) = preview[0]
    if title.casefold().startswith("sep="):
        return line
    if " " not in title or any(title in cells for _, cells in preview[1:]):
        return 0
    request.notes.append(f"line {line} is read as a title")
    return line


def _by_position(previews: dict[str, list[Row]], request: Request) -> tuple[str, int, Roles]:
    delimiter = max(previews, key=lambda key: _fit(previews[key]))
    title = _title(_unmarked(previews[delimiter]), request)
    below = [row for row in _unmarked(previews[delimiter]) if row[0] > title]
    line, cells = below[0] if below else (1, [])
    if request.columns is not None:
        raise InputError(f"line {line}: {no_ends(cells, request)}")
    if len(cells) > 2 and not is_blank(cells[2]) and not is_number(cells[2]):
        raise InputError(
            f"line {line}: the weight {quote(cells[2])} is not a number; "
            f"if the line is a header, {no_ends(cells, request)}"
        )
    as_header = "--columns 0,1 --weight 2"
    if request.weight is not None:
        raise InputError(
            f"line {line}: there is no header, so --weight names no column; "
            "if this line is one, give --columns too"
        )
    if len(cells) > 2 and [*filter(None, cells)] == [*map(str, range(sum(map(bool, cells))))]:
        if not cells[0]:
            raise InputError(f"line {line}: this looks like pandas' header; give {as_header}")
        request.notes.append(f"line {line} is read as an edge; if it is a header, give {as_header}")
    return delimiter, title, Roles()
