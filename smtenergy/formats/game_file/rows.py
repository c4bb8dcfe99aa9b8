"""The quick way through a game file: its edges are cut as a table is, and only the rest is parsed.

It has no messages of its own. A file that it does not take is read whole, as JSON.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count, islice
from typing import Any, NamedTuple

import numpy as np

from smtenergy.formats.common import jsontext, spans
from smtenergy.formats.common.numeric import Numbers
from smtenergy.formats.common.spans import Spans, distinct, interleaved
from smtenergy.formats.common.weights import Scaling
from smtenergy.model.arena import Arena
from smtenergy.model.document import expect_list, read_document
from smtenergy.model.errors import InputError
from smtenergy.model.game import QUESTION_KEYS

_OPENING = re.compile(r'"edges" *:[ \t\n]*+(\[)[ \t\n]*+\[')
_BETWEEN = re.compile(r"\][ \t\n]*+,[ \t\n]*+\[")
_CLOSING = re.compile(r"\][ \t\n]*+\]")
_STAND_IN = r'"\u0000"'


class Rows(NamedTuple):
    """A game file, with its edges apart. `ends` has each edge's source and then its target."""

    document: dict[str, Any]
    ends: Sequence[str]
    weights: Numbers
    actions: Spans | None

    def read(self, scaling: Scaling) -> tuple[Arena, dict[str, Any]]:
        """As `read_document`, with the weights in steps."""
        names, codes = distinct(self.ends)
        given = self.document.get("states")
        listed = [] if given is None else expect_list(given, "states")
        if listed:
            numbers = defaultdict(count(len(listed)).__next__, zip(map(str, listed), count()))
            codes = np.fromiter(map(numbers.__getitem__, names), np.int32, len(names))[codes]
            names = [*listed, *islice(numbers, len(listed), None)]
        bare, keys = read_document(self.document | {"edges": [], "states": names}, QUESTION_KEYS)
        tails, heads, actions = codes[0::2], codes[1::2], None
        if (bare.helpers[tails] & bare.helpers[heads]).any():
            raise InputError("an edge joins two helper states")
        if self.actions is not None:
            texts, kinds = distinct(self.actions)
            actions = list(map(texts.__getitem__, kinds.tolist()))
        weights = scaling.column(self.weights, str)
        return bare.changed(tails=tails, heads=heads, weights=weights, actions=actions), keys


def split(text: str) -> Rows | None:
    """If each edge is on one line, all have the same shape, and none has an escape."""
    opening = _OPENING.search(text)
    if not opening or not (closing := _CLOSING.search(text, opening.end())):
        return None
    columns = _columns(text[opening.end() : closing.start()])
    if columns is None or len(columns) not in (3, 4):
        return None
    sources, targets, weights, *actions = columns
    if not (_are_names(sources) and _are_names(targets)) or _quoted(weights).any():
        return None
    if not all(_quoted(column).all() and column.lengths.all() for column in actions):
        return None
    before, after = text[: opening.start(1)], text[closing.end() :]
    if (numbers := weights.numbers()) is None or _STAND_IN in before or _STAND_IN in after:
        return None
    document = jsontext.parse(before + _STAND_IN + after)
    if not isinstance(document, dict) or document.get("edges") != "\0":
        return None
    return Rows(document, interleaved(sources, targets), numbers, actions[0] if actions else None)


def _columns(inside: str) -> list[Spans] | None:
    """From what stands between the first edge's opening bracket and the last one's closing."""
    between = found[0] if (found := _BETWEEN.search(inside)) else "],["
    body = inside.replace(between, "\n")
    joins = (len(inside) - len(body)) // (len(between) - 1)
    if "\\" in body or (columns := spans.cut(body, ",")) is None:
        return None
    codes = np.frombuffer(columns[0].data, np.uint8)[:-8]
    controls = np.count_nonzero(codes < ord(" "))
    return columns if len(columns[0]) == controls == joins + 1 == body.count("\n") + 1 else None


def _quoted(cells: Spans) -> Any:
    return np.frombuffer(cells.data, np.uint8)[cells.starts - 1] == ord('"')


def _are_names(cells: Spans) -> bool:
    """Whether each cell is a string or an integer, whose name is its digits."""
    bare = cells[np.flatnonzero(~_quoted(cells))]
    return not len(bare) or ((numbers := bare.numbers()) is not None and not numbers.decimals.any())
