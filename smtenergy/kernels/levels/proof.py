"""Find the claims that the winner's strategy can reach, and write them as ranges.

A claim is a configuration with its final value or, with a history, one version of it. The heap's
list of items is reused as the stack of claims to follow.
"""

from smtenergy.kernels.levels.board import (
    CLAIMED,
    NONE,
    Board,
    cost,
    is_cramped,
    successor,
)

WON, LOST = -1, -2
"""In place of a claim: the play is over in the winner's favour, or she has no claim there."""


def begin(board: Board) -> None:
    control = board.control[0]
    _push(board, _arrive(board, control.start, control.lost - 1))


def _arrive(board: Board, place: int, budget: int) -> int:
    """The claim that takes over on arriving with this budget: the earliest version that suits."""
    control = board.control[0]
    first = control.winner == 1
    if place == NONE or cost(control, place % control.width) > budget:
        return LOST if first else WON
    if (board.table[place].value <= budget) != first:
        return LOST
    if board.goal[place // control.width]:
        return WON
    if not control.history:
        return place
    claim, earlier = LOST, board.table[place].time
    while earlier > 0 and (board.version_values[earlier] <= budget) == first:
        claim, earlier = earlier, board.version_earlier[earlier]
    return claim


def _place(board: Board, claim: int) -> int:
    return board.version_places[claim] if board.control[0].history else claim


def _value(board: Board, claim: int) -> int:
    return board.version_values[claim] if board.control[0].history else board.table[claim].value


def _time(board: Board, claim: int) -> int:
    return board.version_times[claim] if board.control[0].history else board.table[claim].time


def _budget(board: Board, claim: int) -> int:
    """What is left after the position: the least for Player 1, and the most for Player 2."""
    control = board.control[0]
    level = _place(board, claim) % control.width
    if control.consecutive and level <= control.soft:
        return control.lost - 1
    return _value(board, claim) - cost(control, level) - (control.winner - 1)


def _choice(board: Board, claim: int) -> int:
    """The winner's edge, or NONE where she does not move. To progress she takes the lowest rank."""
    control = board.control[0]
    place, budget = _place(board, claim), _budget(board, claim)
    state, level = place // control.width, place % control.width
    if board.owners[state] != control.winner:
        return NONE
    choice, best_value, best_time = NONE, 0, 0
    for slot in range(board.first_out[state], board.first_out[state + 1]):
        onto = _arrive(board, successor(board, level, slot), budget)
        if onto == LOST:
            continue
        if onto == WON or (control.winner == 1) != control.reach:
            return slot
        value = 0
        if not control.history:
            if control.winner == 2 and onto % control.width > control.soft:
                return slot  # a violation is progress for her
            value = _value(board, onto) if control.reach else -_value(board, onto)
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
    while control.heap > 0 and control.steps > 0 and not is_cramped(board):
        control.heap -= 1
        claim = board.heap_items[control.heap]
        place, budget, choice = _place(board, claim), _budget(board, claim), _choice(board, claim)
        state, level = place // control.width, place % control.width
        first, last = board.first_out[state], board.first_out[state + 1]
        control.steps -= 1 + last - first
        if choice != NONE:
            first, last = choice, choice + 1
        for slot in range(first, last):
            _push(board, _arrive(board, successor(board, level, slot), budget))
    return control.heap == 0


def emit(board: Board) -> bool:
    """Write a row per marked claim. Without ranks, neighbours that are alike share one."""
    control = board.control[0]
    marks = board.version_marks if control.history else board.marks
    ranked = (control.winner == 1) == control.reach
    while control.cursor < len(marks) and control.steps > 0 and not is_cramped(board):
        claim = control.cursor
        control.cursor += 1
        control.steps -= 1
        if marks[claim] != CLAIMED:
            continue
        place, value, slot = _place(board, claim), _value(board, claim), _choice(board, claim)
        level, row = place % control.width, control.rows - 1
        if (
            row >= 0
            and level > 0
            and not ranked
            and board.row_places[row] + board.row_lengths[row] == place
            and board.row_values[row] == value
            and board.row_slots[row] == slot
            and cost(control, level - 1) == cost(control, level)
        ):
            board.row_lengths[row] += 1
            continue
        row, control.rows = row + 1, row + 2
        board.row_places[row], board.row_lengths[row], board.row_values[row] = place, 1, value
        board.row_slots[row], board.row_times[row] = slot, _time(board, claim) if ranked else 0
    return control.cursor == len(marks)
