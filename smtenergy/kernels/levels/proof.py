"""Find the winner's claims, or those that plays from the start can meet, and write them as ranges.

A claim is a configuration with its final value or, with a history, one version of it. The heap's
list of items is reused as the stack of claims to follow.
"""

from smtenergy.kernels.levels.board import (
    CLAIMED,
    NONE,
    Board,
    cost,
    is_cramped,
    refills,
    successor,
)

WON, LOST = -1, -2
"""In place of a claim: the play is over in the winner's favour, or there is no such claim."""


def _arrive(board: Board, place: int, budget: int) -> int:
    """The claim that takes over on arriving with this budget: the earliest version that suits."""
    control = board.control[0]
    first = control.winner == 1
    if place == NONE or _cost(board, place) > budget:
        return LOST if first else WON
    if (board.table[place].value <= budget) != first:
        return LOST
    if _is_goal(board, place):
        return WON
    if not control.history:
        return place
    claim, earlier = LOST, board.table[place].time
    while earlier > 0 and (board.version_values[earlier] <= budget) == first:
        claim, earlier = earlier, board.version_earlier[earlier]
    return claim


def _cost(board: Board, place: int) -> int:
    width = board.control[0].width
    return cost(board, place // width, place % width)


def _is_goal(board: Board, place: int) -> bool:
    return board.control[0].reach and board.targets[place // board.control[0].width] != 0


def _place(board: Board, claim: int) -> int:
    return board.version_places[claim] if board.control[0].history else claim


def _value(board: Board, claim: int) -> int:
    return board.version_values[claim] if board.control[0].history else board.table[claim].value


def _time(board: Board, claim: int) -> int:
    return board.version_times[claim] if board.control[0].history else board.table[claim].time


def _budget(board: Board, claim: int) -> int:
    """What is left after the position: the least for Player 1, and the most for Player 2."""
    control = board.control[0]
    place = _place(board, claim)
    if refills(board, place // control.width, place % control.width):
        return control.lost - 1
    return _value(board, claim) - _cost(board, place) - (control.winner - 1)


def _choice(board: Board, claim: int, preferred: int) -> int:
    """The winner's edge, or NONE where the opponent moves. To progress it is the lowest rank."""
    control = board.control[0]
    place, budget = _place(board, claim), _budget(board, claim)
    state, level = place // control.width, place % control.width
    if board.owners[state] != control.winner:
        return NONE
    first, last = board.first_out[state], board.first_out[state + 1]
    choice, best_value, best_time = NONE, 0, 0
    slot = preferred - 1 if first <= preferred < last else first - 1
    for _ in range(last - first):
        slot = slot + 1 if slot + 1 < last else first
        onto = _arrive(board, successor(board, level, slot), budget)
        if onto == LOST:
            continue
        if onto == WON or not control.ranked:
            return slot
        value = 0
        if not control.history:
            if control.winner == 2 and _cost(board, onto) > 0:
                return slot  # a violation is progress for him
            value = _value(board, onto) if control.winner == 1 else -_value(board, onto)
        time = _time(board, onto)
        if choice == NONE or value < best_value or (value == best_value and time < best_time):
            choice, best_value, best_time = slot, value, time
    return choice


def _push(board: Board, claim: int) -> None:
    control = board.control[0]
    marks = board.version_marks if control.history else board.marks
    if claim >= 0 and marks[claim] != CLAIMED:
        marks[claim], board.heap_items[control.heap] = CLAIMED, claim
        control.heap += 1


def follow(board: Board) -> bool:
    """Mark the claims that the start can reach."""
    control = board.control[0]
    if control.cursor == 0:
        control.cursor = 1
        _push(board, _arrive(board, control.start, control.lost - 1))
    while control.heap > 0 and control.steps > 0 and not is_cramped(board):
        control.heap -= 1
        claim = board.heap_items[control.heap]
        place, budget = _place(board, claim), _budget(board, claim)
        choice = _choice(board, claim, NONE)
        state, level = place // control.width, place % control.width
        first, last = board.first_out[state], board.first_out[state + 1]
        control.steps -= 1 + last - first
        if choice != NONE:
            first, last = choice, choice + 1
        for slot in range(first, last):
            _push(board, _arrive(board, successor(board, level, slot), budget))
    return control.heap == 0


def _is_won(board: Board, claim: int) -> bool:
    """Whether the winner has a budget with which to make this claim."""
    control = board.control[0]
    place, value = _place(board, claim), _value(board, claim)
    if _is_goal(board, place) or (control.history and not 0 < claim <= control.versions):
        return False
    return value < control.lost if control.winner == 1 else value > _cost(board, place)


def emit(board: Board) -> bool:
    """Write a row per claim. Without ranks, neighbours that are alike share one."""
    control = board.control[0]
    marks = board.version_marks if control.history else board.marks
    while control.cursor < len(marks) and control.steps > 0 and not is_cramped(board):
        claim = control.cursor
        control.cursor += 1
        control.steps -= 1
        if not (_is_won(board, claim) if control.whole else marks[claim] == CLAIMED):
            continue
        place, value, row = _place(board, claim), _value(board, claim), control.rows - 1
        slot = _choice(board, claim, board.row_slots[row] if control.whole and row >= 0 else NONE)
        if (
            row >= 0
            and place % control.width > 0
            and not control.ranked
            and board.row_places[row] + board.row_lengths[row] == place
            and board.row_values[row] == value
            and board.row_slots[row] == slot
            and _cost(board, place - 1) == _cost(board, place)
        ):
            board.row_lengths[row] += 1
            continue
        row, control.rows = row + 1, row + 2
        board.row_places[row], board.row_lengths[row], board.row_values[row] = place, 1, value
        board.row_slots[row] = slot
        board.row_times[row] = _time(board, claim) if control.ranked else 0
    return control.cursor == len(marks)
