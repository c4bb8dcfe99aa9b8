"""Finding one's way in a table of edges: the delimiter, the header, and what each column holds."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from smtenergy.formats.common.attributes import (
    OWNER_KEYS,
    expect_spelling,
    fold,
    near_miss,
    no_weights,
)
from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.weights import is_number
from smtenergy.model.errors import InputError, quote

SYNONYMS = {
    "source": ("source", "from", "src", "tail", "origin", "start", "u"),
    "target": ("target", "to", "dst", "dest", "destination", "head", "end", "v"),
    "weight": ("weight", "cost", "energy", "effect", "delta", "change", "gain", "value", "w"),
    "owner": (*OWNER_KEYS, "source owner", "source player", "controller"),
}
_DELIMITERS = "\t;,| "
_PREVIEW = 100
"""The header is among this many rows."""

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Layout:
    """The edges follow line `header`, in rows of `width` cells. The rest are column numbers."""

    delimiter: str
    header: int
    width: int
    source: int
    target: int
    weight: int
    owner: int | None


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


def find_layout(text: str, request: Request) -> Layout:
    """By the header, under whichever delimiter shows one. With none, by position."""
    previews = {delimiter: _preview(text, delimiter) for delimiter in _DELIMITERS}
    if any(len(cells) > 2 for key in _DELIMITERS[:-1] for _, cells in previews[key]):
        del previews[" "]  # or the title "Roads from home to work" would be a header
    for delimiter, preview in previews.items():
        for i, (_, cells) in enumerate(preview):
            if _is_header(cells):
                return _by_header(delimiter, preview, i, request)
    delimiter = max(previews, key=lambda key: _fit(previews[key]))
    return _by_position(delimiter, previews[delimiter], request)


def _preview(text: str, delimiter: str) -> list[Row]:
    preview: list[Row] = []
    with suppress(InputError):
        preview.extend(islice(rows(text[:400_000], delimiter), _PREVIEW))
    return preview


def _heading(cell: str) -> str:
    """A heading without its case, its unit and words such as `node`: `From_node` is `from`."""
    words = re.sub(r"[(\[].*|[-_#]", " ", fold(cell[:200])).split()
    return " ".join(word for word in words if word not in ("state", "node", "vertex", "id", "edge"))


def _matches(cells: list[str], role: str) -> list[int]:
    """The columns that may hold something. Its own name goes before any synonym."""
    headings = list(map(_heading, cells))
    own = [i for i, heading in enumerate(headings) if heading == role]
    return own or [i for i, heading in enumerate(headings) if heading in SYNONYMS[role]]


def _is_header(cells: list[str]) -> bool:
    looks_like_edge = len(cells) > 2 and is_number(cells[2])
    return not looks_like_edge and bool(_matches(cells, "source") and _matches(cells, "target"))


def _fit(preview: list[Row]) -> tuple[int, int]:
    edges = sum(len(cells) > 2 and is_number(cells[2]) for _, cells in preview)
    return edges, sum(len(cells) > 1 for _, cells in preview)


def _by_header(delimiter: str, preview: list[Row], at: int, request: Request) -> Layout:
    number, header = preview[at]

    def column(role: str, found: list[int]) -> int | None:
        if len(found) > 1:
            names = " and ".join(quote(header[i]) for i in found[:2])
            fix = "choose with --weight" if role == "weight" else "rename one"
            raise InputError(f"line {number}: both {names} could be the {role}; {fix}")
        return found[0] if found else None

    source, target, owner = (column(r, _matches(header, r)) for r in ("source", "target", "owner"))
    assert source is not None and target is not None
    named = [i for i, cell in enumerate(header) if fold(cell) == fold(request.weight)]
    weight = column("weight", _matches(header, "weight") if request.weight is None else named)
    if weight is None:
        below = preview[at + 1][1] if at + 1 < len(preview) else []
        sample = dict(zip(header, [*below, *[""] * len(header)], strict=False))
        others = {k: v for k, v in sample.items() if k not in (header[source], header[target])}
        raise InputError(f"line {number}: {no_weights(request.weight, others, 'column')}")
    if owner is None and request.player2 is None:
        unused = [cell for i, cell in enumerate(header) if i not in (source, target, weight)]
        expect_spelling(unused, OWNER_KEYS, f"line {number}: the column")
    for above, cells in preview[:at]:
        filled = len(cells) > max(source, target, weight) and cells[source] and cells[target]
        if filled and is_number(cells[weight]):
            raise InputError(f"line {above}: this looks like an edge, but is above the header")
    if _heading(header[weight]) == "cost" and request.scaling.factor == 1:
        request.notes.append("a positive cost is read as a gain; --scale -1 makes it a loss")
    width = max(i for i, cell in enumerate(header) if cell) + 1
    return Layout(delimiter, number, width, source, target, weight, owner)


def _by_position(delimiter: str, preview: list[Row], request: Request) -> Layout:
    number, cells = preview[0] if preview else (1, [])
    if len(cells) > 2 and cells[2] and not is_number(cells[2]):
        words = (*SYNONYMS["source"], *SYNONYMS["target"])
        near = [(c, w) for c in cells[:2] if (w := near_miss(_heading(c), words, 0.7))]
        hint = f"; did you mean {near[0][1]!r} for {quote(near[0][0])}?" if near else ""
        raise InputError(
            f"line {number}: the weight {quote(cells[2])} is not a number, "
            f"and as a header the line names no source and target{hint}"
        )
    if request.weight is not None:
        raise InputError(f"line {number}: there is no header, so --weight names no column")
    return Layout(delimiter, 0, 4, 0, 1, 2, 3)
