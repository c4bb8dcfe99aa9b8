"""One sweep, in three stages that can each be broken off and resumed."""

from smtenergy.kernels import heap
from smtenergy.kernels.levels.board import (
    NONE,
    QUEUED,
    Board,
    before,
    dequeue,
    enqueue,
    is_cramped,
    record,
    successor,
)


def reset(board: Board) -> bool:
    """Give the sweep's levels their first value. Like the other stages, says if it is through."""
    control = board.control[0]
    while control.cursor < len(board.table) and control.steps > 0:
        level = control.cursor % control.width
        stop = min(control.width, level + control.steps)
        row = control.cursor - level
        if control.blank != NONE:
            for place in range(row + max(level, control.low), row + min(stop, control.high + 1)):
                board.table[place].value = control.blank
        control.steps -= stop - level
        control.cursor = row + stop
    return control.cursor == len(board.table)


def seed(board: Board) -> bool:
    """Start from the targets of a reach game, or else from each value that is out of date."""
    control = board.control[0]
    while control.cursor < len(board.table):
        state = control.cursor // control.width
        row = state * control.width
        if board.goal[state] or not control.reach:
            for level in range(max(control.cursor - row, control.low), control.high + 1):
                if control.steps <= 0 or is_cramped(board):
                    control.cursor = row + level
                    return False
                value = before(control, level, 0) if control.reach else _best(board, state, level)
                _improve(board, row + level, value)
                control.steps -= 1 + board.first_out[state + 1] - board.first_out[state]
        control.cursor = row + control.width
    return True


def spread(board: Board) -> bool:
    """Pass each change on to the predecessors, the furthest moved values first."""
    control, table = board.control[0], board.table
    width, low, high = control.width, control.low, control.high
    pusher = 1 if control.falling else 2
    while control.steps > 0 and not is_cramped(board):
        if control.queued > 0:
            place = dequeue(board)
            board.marks[place] = 0
        elif control.heap > 0:
            control.key, place = board.heap_keys[0], board.heap_items[0]
            control.heap = heap.drop(board.heap_keys, board.heap_items, control.heap)
            if control.key != (table[place].value if control.falling else -table[place].value):
                continue
        else:
            return True
        head, needed = place // width, table[place].value
        arrival = place - head * width
        for i in range(board.first_in[head], board.first_in[head + 1]):
            state, level = board.in_tails[i], arrival - board.in_weights[i]
            if low <= level <= high:
                if board.owners[state] == pusher:
                    _improve(board, state * width + level, before(control, level, needed))
                elif table[state * width + level].watch == board.in_turns[i]:
                    _improve(board, state * width + level, _best(board, state, level))
        control.steps -= 1 + board.first_in[head + 1] - board.first_in[head]
    return False


def _best(board: Board, state: int, level: int) -> int:
    """The value that the successors give. A holder stops at the first that keeps hers as it is."""
    control = board.control[0]
    at, first = board.table[state * control.width + level], board.first_out[state]
    degree, least = board.first_out[state + 1] - first, board.owners[state] == 1
    holds = least != control.falling
    best, turn = control.lost, at.watch
    for tried in range(degree):
        place = successor(board, level, first + turn)
        value = before(control, level, control.lost if place == NONE else board.table[place].value)
        if tried == 0 or (value < best if least else value > best):
            best, at.watch = value, turn
            if holds and (value <= at.value if least else value >= at.value):
                break
        turn = turn + 1 if turn + 1 < degree else 0
    return best


def _improve(board: Board, place: int, value: int) -> None:
    """Take a value if it lies in the direction of the sweep."""
    control, at = board.control[0], board.table[place]
    key = value if control.falling else -value
    if key >= (at.value if control.falling else -at.value):
        return
    at.value, control.changed = value, True
    control.time += 1
    control.climbs -= value < control.lost
    if not control.history:
        at.time = control.time
    elif control.falling == control.reach:
        record(board, place)
    if key > control.key:
        control.heap = heap.push(board.heap_keys, board.heap_items, control.heap, key, place)
    elif board.marks[place] != QUEUED:
        board.marks[place], control.key = QUEUED, key
        enqueue(board, place)
