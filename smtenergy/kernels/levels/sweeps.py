"""The stages of a sweep. Each can be broken off and resumed, and says whether it is through."""

from smtenergy.kernels import heap
from smtenergy.kernels.levels.board import (
    NONE,
    QUEUED,
    Board,
    before,
    dequeue,
    enqueue,
    highest,
    is_cramped,
    lowest,
    record,
    successor,
)


def reset(board: Board) -> bool:
    """Give the levels of the scope one value."""
    control = board.control[0]
    while control.cursor < len(board.table) and control.steps > 0:
        state = control.cursor // control.width
        row = state * control.width
        level = control.cursor - row
        stop = min(control.width, level + control.steps)
        first, last = max(level, lowest(board, state)), min(stop - 1, highest(board, state))
        if control.keeps:
            for place in range(row + first, row + last + 1):
                board.floors[place] = board.table[place].value
                if control.forgets:
                    board.table[place].time = 0
        for place in range(row + first, row + last + 1):
            board.table[place].value = control.blank
        control.steps -= stop - level
        control.cursor = row + stop
    return control.cursor == len(board.table)


def seed(board: Board) -> bool:
    """Make the first changes: at the targets, or at each value that is out of date, or both."""
    control = board.control[0]
    while control.cursor < len(board.table):
        state = control.cursor // control.width
        row, held = state * control.width, control.holds and board.targets[state]
        if held or control.recomputes:
            first = max(control.cursor - row, lowest(board, state))
            for level in range(first, highest(board, state) + 1):
                if control.steps <= 0 or is_cramped(board):
                    control.cursor = row + level
                    return False
                if not held:
                    value = _best(board, state, level)
                elif control.reach:
                    value = before(board, state, level, 0)
                else:
                    value = board.floors[row + level]
                _improve(board, row + level, value)
                control.steps -= 1 + board.first_out[state + 1] - board.first_out[state]
        control.cursor = row + control.width
    return True


def clear(board: Board) -> bool:
    """Empty the queues of a sweep that was broken off."""
    board.control[0].heap = 0
    while board.control[0].queued > 0:
        board.marks[dequeue(board)] = 0
    return True


def stamp(board: Board) -> bool:
    """Give the present time to all values of the scope that are above their floors."""
    control = board.control[0]
    while control.cursor < len(board.table):
        state = control.cursor // control.width
        row = state * control.width
        first = max(control.cursor, row + lowest(board, state))
        for place in range(first, row + highest(board, state) + 1):
            if control.steps <= 0 or is_cramped(board):
                control.cursor = place
                return False
            control.steps -= 1
            if board.table[place].value > board.floors[place]:
                control.changed = True
                _date(board, place)
        control.cursor = row + control.width
    return True


def spread(board: Board) -> bool:
    """Pass each change on to the predecessors, the furthest moved values first."""
    control, table = board.control[0], board.table
    width, pusher = control.width, 1 if control.falling else 2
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
            if lowest(board, state) <= level <= highest(board, state):
                if board.owners[state] == pusher:
                    _improve(board, state * width + level, before(board, state, level, needed))
                elif table[state * width + level].watch == board.in_turns[i]:
                    _improve(board, state * width + level, _best(board, state, level))
        control.steps -= 1 + board.first_in[head + 1] - board.first_in[head]
    return False


def _best(board: Board, state: int, level: int) -> int:
    """The value that the successors give. A holder stops at the first that keeps it as it is."""
    control = board.control[0]
    at, first = board.table[state * control.width + level], board.first_out[state]
    degree, least = board.first_out[state + 1] - first, board.owners[state] == 1
    holds = least != control.falling
    best, turn = control.lost, at.watch
    for tried in range(degree):
        place = successor(board, level, first + turn)
        needed = control.lost if place == NONE else board.table[place].value
        value = before(board, state, level, needed)
        if tried == 0 or (value < best if least else value > best):
            best, at.watch = value, turn
            if holds and (value <= at.value if least else value >= at.value):
                break
        turn = turn + 1 if turn + 1 < degree else 0
    return best


def _date(board: Board, place: int) -> None:
    if board.control[0].history:
        record(board, place)
    else:
        board.table[place].time = board.control[0].time


def _improve(board: Board, place: int, value: int) -> None:
    """Take a value if it lies in the direction of the sweep."""
    control, at = board.control[0], board.table[place]
    key = value if control.falling else -value
    if key >= (at.value if control.falling else -at.value):
        return
    at.value, control.changed = value, True
    control.climbs -= value < control.lost
    if control.stamps:
        control.time += 1
        _date(board, place)
    if key > control.key:
        control.heap = heap.push(board.heap_keys, board.heap_items, control.heap, key, place)
    elif board.marks[place] != QUEUED:
        board.marks[place], control.key = QUEUED, key
        enqueue(board, place)
