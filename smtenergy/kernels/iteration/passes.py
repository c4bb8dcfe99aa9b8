"""The passes of value iteration, the order of their states, and when to give them up."""

from typing import NamedTuple

from smtenergy.kernels.hints import prefetch
from smtenergy.kernels.machine import Count, Flag, Integers, Wide

SORT, PASS, DONE = range(3)

LARGEST = 2**61
"""No value is above this, and no edge counts for as much."""

AHEAD = 32
"""A pass fetches the value for the edge this far on, so `links` has so many spare places."""

_BETWEEN_SORTINGS = 8  # passes
_BETWEEN_LIFTS, _DENSE_PASSES = 4, 16
_SWEEPS = 6  # in which a trap must be found


class Control:
    """The question, and how far the work has come."""

    bits: Count
    mask: Count  # 2^bits − 1
    ceiling: Wide  # no value rises above it, and a dead end starts there
    start: Wide
    enough: Wide  # the work ends once the value of `start` is above it
    patience: Wide  # it also ends when `idle` gets to this
    dense: Flag  # then plays are short, so the order matters little, and traps are found quickly
    stage: Wide
    steps: Wide  # left in this call
    passes: Wide
    converged: Flag
    zeros: Wide  # how many states have never risen
    least_zeros: Wide  # `zeros` when it last made progress
    least_risen: Wide  # likewise, for the number of states that a pass raises
    idle: Wide  # sortings since either did


class Board(NamedTuple):
    """The arena as given, and as sorted. A state's *place* is its position in the sorted order."""

    control: list[Control]
    tails: Integers
    heads: Integers
    weights: Integers
    owners: Integers
    # By state:
    degrees: Integers
    places: Integers
    kept: Integers  # the values while the places change; or by place, whether it is in a trap
    # By depth:
    counts: Integers
    # By place:
    values: Integers
    flips: Integers  # −1 for Player 1, who takes the least: flipping every bit reverses the order
    ends: Integers  # of its edges in `links`
    links: Integers  # cost · 2^bits + the place of the head


def advance(board: Board) -> None:
    """Work until the steps run out."""
    control = board.control[0]
    while control.steps > 0 and control.stage != DONE:
        control.steps -= len(board.links) // 8 + 1
        if control.stage == SORT:
            if control.passes == 0:
                _begin(board)
            _sort(board)
            control.stage = PASS
            continue
        risen = _pass(board)
        control.passes += 1
        control.converged = risen == 0
        decided = board.values[board.places[control.start]] > control.enough
        if risen == 0 or control.zeros == 0 or decided:
            control.stage = DONE
        elif control.dense:
            if control.passes == _DENSE_PASSES:
                control.stage = DONE
            elif control.passes % _BETWEEN_LIFTS == 0:
                _lift_trap(board)
        elif control.passes == 2:
            control.least_zeros, control.least_risen = control.zeros, risen
        elif control.passes % _BETWEEN_SORTINGS == 0:
            control.stage = SORT if _is_worth_more(control, risen) else DONE


def _begin(board: Board) -> None:
    control = board.control[0]
    for edge in range(len(board.tails)):
        board.degrees[board.tails[edge]] += 1
    for state in range(len(board.values)):
        board.places[state] = state
        if board.degrees[state] == 0:
            board.values[state] = control.ceiling


def _sort(board: Board) -> None:
    """Lay the arena out afresh, by depth. Apart from the heads, it reads and writes in streams."""
    bits, mask = board.control[0].bits, board.control[0].mask
    places, kept, counts, ends = board.places, board.kept, board.counts, board.ends
    for depth in range(len(counts)):
        counts[depth] = 0
    for state in range(len(places)):
        kept[state] = board.values[places[state]]
        counts[-kept[state] & mask] += 1
    _accumulate(counts)
    for state in range(len(places)):
        place = places[state] = counts[-kept[state] & mask]
        counts[-kept[state] & mask] += 1
        board.values[place], ends[place + 1] = kept[state], board.degrees[state]
        board.flips[place] = board.owners[state] - 2
    _accumulate(ends)
    for edge in range(len(board.tails)):
        after = places[board.tails[edge]] + 1
        board.links[ends[after]] = (-board.weights[edge] << bits) + places[board.heads[edge]]
        ends[after] += 1


def _accumulate(counts: Integers) -> None:
    """Replace each count by the sum of those before it."""
    total = 0
    for i in range(len(counts)):
        counts[i], total = total, total + counts[i]


def _pass(board: Board) -> int:
    """Returns how many states rose."""
    control, values, links = board.control[0], board.values, board.links
    mask, ceiling = control.mask, control.ceiling
    risen = zeros = 0
    for place in range(len(values)):
        flip, best = board.flips[place], -2 * LARGEST
        for slot in range(board.ends[place], board.ends[place + 1]):
            prefetch(values, links[slot + AHEAD] & mask)
            link = links[slot]
            best = max(best, (values[link & mask] + link - (link & mask)) ^ flip)
        before = values[place]
        after = values[place] = max(before, min((best ^ flip) - 1, ceiling))
        risen += after > before
        zeros += after == 0
    control.zeros = zeros
    return risen


def _lift_trap(board: Board) -> None:
    """Find the states among which Player 2 can keep a play with the credits only rising.

    They would rise for ever, so they are lifted together, the highest nearly to the ceiling.
    """
    control, values, inside = board.control[0], board.values, board.kept
    for place in range(len(values)):
        inside[place] = values[place] > 0
    for _ in range(_SWEEPS):
        escaped, highest = False, 0
        for place in range(len(values)):
            if inside[place] and not _stays(board, place):
                inside[place], escaped = False, True
            highest = max(highest, values[place] * inside[place])
        if not escaped:
            for place in range(len(values)):
                values[place] += inside[place] * (
                    control.ceiling - highest >> control.bits << control.bits
                )
            return


def _stays(board: Board, place: int) -> bool:
    mask, values, hers = board.control[0].mask, board.values, board.flips[place] != 0
    for slot in range(board.ends[place], board.ends[place + 1]):
        head = board.links[slot] & mask
        if hers and not board.kept[head]:
            return False
        if (
            not hers
            and board.kept[head]
            and values[head] + board.links[slot] - head > values[place]
        ):
            return True
    return hers


def _is_worth_more(control: Control, risen: int) -> bool:
    """Player 1 wins when no state rises, and Player 2 when all have. Is either drawing near?"""
    control.idle += 1
    if 8 * control.zeros < 7 * control.least_zeros:
        control.least_zeros, control.idle = control.zeros, 0
    if 4 * risen < 3 * control.least_risen:
        control.least_risen, control.idle = risen, 0
    return control.idle < control.patience
