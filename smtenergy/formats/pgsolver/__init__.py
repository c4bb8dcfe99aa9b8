"""PGSolver's parity games: `parity N;`, `start v;`, then `id priority owner successors "label";`.

The highest priority seen infinitely often decides, and owner 0, Even, is Player 1.
"""

import re
from collections.abc import Iterator

import numpy as np

from smtenergy.formats.common.numbered import ID
from smtenergy.formats.common.protocol import Reading, Request, from_first_state
from smtenergy.formats.common.source import line_at
from smtenergy.formats.common.state_list import LABEL, StateList
from smtenergy.formats.pgsolver.reduction import expect_no_weights, parity_weights
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import integer

_HEADER = re.compile(rf"(?i)\s*+(?:parity\s++([0-9]++)\s*+;\s*+)?(?:start\s++({ID})\s*+;\s*+)?")
_STATE = re.compile(
    rf"({ID})\s++({ID})\s++(\w++)\s++({ID}(?:\s*+,\s*+{ID})*)\s*+(?:({LABEL})\s*+)?;\s*+"
)
_OUTLINE = r"0 0 0 0(?:, ?0)* ?;"


def read(text: str, request: Request) -> Reading:
    expect_no_weights(request)
    header = _HEADER.match(text)
    assert header  # every part of it is optional
    labels: list[str] = []
    states = None if request.names else StateList.at_once(text, header.end(), _OUTLINE, 3, False)
    if states is None:
        states = StateList.of(_rows(text, header.end(), labels))
    graph = states.arena(np.zeros(len(states.tails), np.int64), labels, request)
    # The header is the highest id to PGSolver, the count to Oink, and a bound on the ids to others.
    if header[1] and (declared := integer(header[1], "header")) not in (
        len(states),
        states.highest,
    ):
        if declared < states.highest:
            raise InputError(states.miscounted(declared))
        request.notes.append(f"{states.miscounted(declared)}; it may be truncated")
    arena = graph.reweighted(parity_weights(graph, states.fields[:, 1]))
    start = {}
    if header[2]:
        (found,) = np.nonzero(states.fields[:, 0] == int(header[2]))
        start["initial"] = arena.states[found[0]] if len(found) else header[2]
    return Reading(arena, from_first_state(arena, start), ample_credit=True)


def _rows(
    text: str, position: int, labels: list[str]
) -> Iterator[tuple[int, list[str], list[str]]]:
    """The states from this position on. Their labels are added to the list."""
    line = 1 + text.count("\n", 0, position)
    while match := _STATE.match(text, position):
        labels.append(match[5] or "")
        yield line, [match[1], match[2], match[3]], match[4].replace(",", " ").split()
        position, line = match.end(), line + match[0].count("\n")
    if position < len(text):
        found = text[position : position + 200].partition("\n")[0]
        cut = "; the file is truncated" if text.find(";", position) < 0 else ""
        raise InputError(
            f"{line_at(text, position)}: expected 'id priority owner successor,successor;', "
            f"found {quote(found)}{cut}"
        )
