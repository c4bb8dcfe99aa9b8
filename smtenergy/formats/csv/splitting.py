"""From the text of a table to its columns: through numpy if it is regular, else row by row."""

import re
from dataclasses import replace

import numpy as np

from smtenergy.formats.common import numeric, spans
from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.source import line_at
from smtenergy.formats.csv.cells import COMMENT_MARKS, Table
from smtenergy.formats.csv.layout import Layout, is_marked, looks_like_edge, rows
from smtenergy.formats.csv.remarks import Row, note_remarks
from smtenergy.model.errors import InputError, quote


def split(text: str, layout: Layout, request: Request) -> Table:
    """The rows below the header."""
    return _at_once(text, layout) or _row_by_row(text, layout, request)


def _at_once(text: str, layout: Layout) -> Table | None:
    """For a regular table, above which there is nothing that could be an edge."""
    start, roles = numeric.line_start(text, layout.first), layout.roles
    if (columns := spans.cut(text[start:], layout.delimiter)) is None:
        return None
    if any(column.lengths.any() for column in columns[roles.width :]):
        return None
    blank = replace(columns[0], lengths=np.zeros_like(columns[0].lengths))
    columns = [*columns, *[blank] * roles.width][: roles.width]
    if any(columns[i].start_with(COMMENT_MARKS) for i in (0, roles.target)):
        return None
    try:
        above = _row_by_row(text[:start], layout, request := Request())
    except InputError:
        return None
    if request.notes or above.columns[0]:
        return None
    return Table(columns, lambda row: f"line {layout.first + row}", layout.delimiter)


def _row_by_row(text: str, layout: Layout, request: Request) -> Table:
    _expect_closed_quotes(text, layout.delimiter)
    width, comments = layout.roles.width, _comments(text, layout, request)
    lines: list[int] = []
    flat: list[str] = []
    for line, cells in rows(text, layout.delimiter):
        if line > layout.header and line not in comments:
            flat += cells if len(cells) == width else _fitted(line, cells, layout)
            lines.append(line)
    columns = [flat[i::width] for i in range(width)]
    return Table(columns, lambda row: f"line {lines[row]}", layout.delimiter)


def _comments(text: str, layout: Layout, request: Request) -> set[int]:
    """The lines that are comments. A state's name may start with `#` too, so other rows decide."""
    if not re.search(r'(?m)^[ "]*+[#%]', text):
        return set()
    roles, marked = layout.roles, list[Row]()
    sources, targets = set(), set()
    for line, cells in rows(text, layout.delimiter):
        if line > layout.header:
            if is_marked(cells):
                marked.append((line, cells))
            else:
                sources.update(cells[roles.source : roles.source + 1])
            if not is_marked(cells) or looks_like_edge(cells, roles, layout.delimiter):
                targets.update(cells[roles.target : roles.target + 1])
    own = roles.own and all(looks_like_edge(cells, roles, layout.delimiter) for _, cells in marked)
    comments, doubts = set(), dict[str, str]()
    for line, cells in marked:
        mark, rest = cells[0][0], cells[0][1:]
        if roles.source == 0 and cells[0] in targets:
            continue
        is_row = looks_like_edge(cells, roles, layout.delimiter)
        struck = sources and (roles.source or rest[:1] == " " or rest in sources or rest in targets)
        if is_row and (own or not struck):
            if roles.source == 0:
                doubt = "an edge; if it is a comment, remove the line"
                doubts.setdefault(doubt, f"line {line} starts with {quote(cells[0])}")
            continue
        comments.add(line)
        if is_row or _could_be_row(cells, layout):
            doubt = "a comment; if it is an edge, remove the mark"
            doubts.setdefault(doubt, f"line {line} starts with {quote(mark)}")
        if "\n" in "".join(cells):
            raise InputError(f"line {line}: a quote in this comment takes in the lines below it")
    request.notes.extend(f"{cause}, and is read as {what}" for what, cause in doubts.items())
    below = [row for row in marked if row[0] in comments and row[0] >= layout.first]
    note_remarks(below, layout.delimiter, request)
    return comments


def _could_be_row(cells: list[str], layout: Layout) -> bool:
    """Whether a marked line has a row's ends, with no weight. In prose a space follows the mark."""
    roles = layout.roles
    if len(cells) <= max(roles.source, roles.target) or not cells[roles.target]:
        return False
    if cells[0].lstrip("#%")[:1].strip():
        return layout.delimiter != " " or len(cells) <= roles.width
    return layout.delimiter != " " and len(cells) == len(roles.headings)


def _expect_closed_quotes(text: str, delimiter: str) -> None:
    """Python's reader takes a quote that is never closed for one very long cell."""
    if '"' not in text:
        return
    quoted = rf'(?m)(?:^|(?<={re.escape(delimiter)})) *+"(?:[^"]++|"")*("?)'
    for match in re.finditer(quoted, text):
        if not match[1]:
            place = line_at(text, match.start())
            raise InputError(f"{place}: a quote is never closed; is the file truncated?")


def _fitted(line: int, cells: list[str], layout: Layout) -> list[str]:
    width = layout.roles.width
    if any(cells[width:]):
        limit = "the header has" if layout.roles.headings else "a file with no header may have"
        raise InputError(
            f"line {line}: the row has {len(cells)} cells, and {limit} {width}; "
            "put quotes round a name or a number that holds the delimiter"
        )
    return cells[:width] + [""] * (width - len(cells))
