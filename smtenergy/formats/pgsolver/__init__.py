"""PGSolver's parity games: `parity N;`, `start v;`, then `id priority owner successors "label";`.

The highest priority seen infinitely often decides, and owner 0, Even, is Player 1.
"""

import re

from smtenergy.formats.common.numbered import ID, StateList
from smtenergy.formats.common.protocol import Reading, Request, from_first_state
from smtenergy.formats.common.source import line_at
from smtenergy.formats.pgsolver.reduction import parity_weights
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import integer

_HEADER = re.compile(rf"(?i)\s*+(?:parity\s++([0-9]++)\s*+;\s*+)?(?:start\s++({ID})\s*+;\s*+)?")
_STATE = re.compile(
    rf'({ID})\s++({ID})\s++(\w++)\s++({ID}(?:\s*+,\s*+{ID})*)\s*+(?:"[^"\n]*+"\s*+)?;\s*+'
)


def read(text: str, request: Request) -> Reading:
    if request.weight is not None or request.scaling.factor != 1 or request.scaling.resolution:
        raise InputError("weight, scale, resolution: a parity game has priorities, and no weights")
    header = _HEADER.match(text)
    assert header  # every part of it is optional
    states, priorities = StateList(), []
    position, line = header.end(), 1 + header[0].count("\n")
    while match := _STATE.match(text, position):
        states.add(line, match[1], match[3], match[4].replace(",", " ").split())
        priorities.append(int(match[2]))
        position, line = match.end(), line + match[0].count("\n")
    if position < len(text):
        found = text[position : position + 200].partition("\n")[0]
        cut = "; the file is truncated" if text.find(";", position) < 0 else ""
        raise InputError(
            f"{line_at(text, position)}: expected 'id priority owner successor,successor;', "
            f"found {quote(found)}{cut}"
        )
    if header[1]:  # the highest id to PGSolver, and the count to Oink
        declared = integer(header[1], "header")
        if declared not in (len(priorities), max(states.numbers, default=0)):
            raise states.miscounted(declared)
    graph = states.arena([0] * len(states.tails))
    arena = graph.reweighted(parity_weights(graph, priorities))
    start = {"initial": str(int(header[2]))} if header[2] else {}
    return Reading(arena, from_first_state(arena, start), ample_credit=True)
