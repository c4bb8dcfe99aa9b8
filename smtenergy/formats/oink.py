"""Oink's `.nrg`: `energy N`, then a line `id owner successor weight,successor weight` per state.

Owner 0 is Player 1, and a positive weight is a gain. A line may end in `;`.
"""

import re
from itertools import chain

from smtenergy.formats.common.numbered import ID, StateList, expect_one_weight, lines, numbering
from smtenergy.formats.common.protocol import Reading, Request, Writing, from_first_state
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import integer

_HEADER = re.compile(r"(?i)energy\s+([0-9]+)\s*;?")
_MOVE = rf'{ID}\s++[^\s,;"]++\s*+'
_STATE = re.compile(rf'({ID})\s++(\w++)\s*+({_MOVE}(?:,\s*+{_MOVE})*)?(?:"[^"]*+"\s*+)?(;?)')


def read(text: str, request: Request) -> Reading:
    expect_one_weight(request)
    rows = lines(text)
    number, line = next(rows)
    if not (header := _HEADER.fullmatch(line)):
        raise InputError(f"line {number}: expected the header 'energy N', found {quote(line)}")
    declared = integer(header[1], f"line {number}")
    states, closed = StateList(), 0
    values: list[str] = []
    for number, line in rows:
        if not (match := _STATE.fullmatch(line)):
            raise InputError(
                f"line {number}: expected 'id owner successor weight,successor weight', "
                f"found {quote(line)}; is a weight missing, or the file truncated?"
            )
        moves = (match[3] or "").replace(",", " ").split()
        states.add(number, match[1], match[2], moves[0::2])
        values += moves[1::2]
        closed += len(match[4])
    count = len(states.owners)
    if count != declared and not count == declared + 1 == max(states.numbers) + 1:
        raise states.miscounted(declared)
    if count and text[-1] not in ";\n" and (0 < closed == count - 1 or len(line.split()) == 2):
        raise InputError(f"line {number}: the last line stops short, so the file is truncated")
    arena = states.arena(request.scaling.apply(values, states.place))
    return Reading(arena, from_first_state(arena))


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
