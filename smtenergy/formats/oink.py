"""Oink's `.nrg`: `energy N`, then a line `id owner successor weight,successor weight` per state.

Owner 0 is Player 1, and a positive weight is a gain. A line may end in `;`.
"""

import re
from collections.abc import Iterator
from itertools import chain

from smtenergy.formats.common.numbered import ID, expect_one_weight, lines, numbering
from smtenergy.formats.common.protocol import Reading, Request, Writing, from_first_state
from smtenergy.formats.common.state_list import LABEL, StateList
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import integer

_HEADER = re.compile(r"(?i)energy\s+([0-9]+)\s*;?")
_MOVE = rf'{ID}\s++[^\s,;"]++\s*+'
_STATE = re.compile(rf"({ID})\s++(\w++)\s*+({_MOVE}(?:,\s*+{_MOVE})*)?(?:({LABEL})\s*+)?;?")
_OUTLINE = r"0 0( 0 0(?:, ?0 0)*)? ?;?"


def read(text: str, request: Request) -> Reading:
    expect_one_weight(request)
    number, line = next(lines(text))
    if not (header := _HEADER.fullmatch(line)):
        raise InputError(f"line {number}: expected the header 'energy N', found {quote(line)}")
    declared = integer(header[1], f"line {number}")
    start = text.find("\n", text.index(line)) + 1 or len(text)
    labels: list[str] = []
    states = None if request.names else StateList.at_once(text, start, _OUTLINE, 2, weighted=True)
    if states is None:
        weights: list[str] = []
        states = StateList.of(_rows(text, weights, labels), weights)
    count = len(states)
    if count != declared and not count == declared + 1 == states.highest + 1:
        raise InputError(f"{states.miscounted(declared)}; is it truncated?")
    last = text[text.rfind("\n") + 1 :]
    if last.strip() and ";" not in last:
        others_closed = 0 < text.count(";", start) == count - 1
        if others_closed or len(last.split()) == 2:
            place = f"line {states.line_numbers[-1]}"
            raise InputError(f"{place}: the last line stops short, so the file is truncated")
    arena = states.arena(request.scaling.column(states.weights, states.place), labels, request)
    return Reading(arena, from_first_state(arena))


def _rows(
    text: str, weights: list[str], labels: list[str]
) -> Iterator[tuple[int, list[str], list[str]]]:
    """The lines below the header. Their weights and labels are added to the lists."""
    rows = lines(text)
    next(rows)
    for number, line in rows:
        if not (match := _STATE.fullmatch(line)):
            raise InputError(
                f"line {number}: expected 'id owner successor weight,successor weight', "
                f"found {quote(line)}; is a weight missing, or the file truncated?"
            )
        moves = (match[3] or "").replace(",", " ").split()
        weights += moves[1::2]
        labels.append(match[4] or "")
        yield number, [match[1], match[2]], moves[0::2]


def write(game: Game) -> Writing:
    arena = game.given
    order, ids, lost = numbering(game)
    owners, outgoing = arena.owners.tolist(), arena.outgoing
    moves = [
        f"{ids[r]} {w}" for r, w in zip(arena.heads.tolist(), arena.weights.tolist(), strict=True)
    ]
    rows = [
        f"{ids[q]} {owners[q] - 1} {','.join(moves[e] for e in outgoing[q])}".rstrip()
        for q in order
    ]
    if list(chain.from_iterable(outgoing[q] for q in order)) != list(range(len(moves))):
        lost += ("the order of the edges, by which certificates name them",)
    return Writing("\n".join([f"energy {len(order)}", *rows, ""]), lost)
