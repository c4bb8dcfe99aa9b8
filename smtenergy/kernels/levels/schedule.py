"""Which sweeps a game needs.

To reach, values fall from the targets: one sweep. To survive, low cycles cost nothing and high
cycles cost everything, which no one direction can find, so two sweeps take turns:

- `count` and `sum` come from above. Low values rise from 0 given the high ones, then all fall.
- `consecutive` comes from below. High values fall from `lost` given the low ones, then all rise.
  High cycles would climb one by one up to the budget, so a long rise is broken off.
"""

from smtenergy.kernels.levels import proof, sweeps
from smtenergy.kernels.levels.board import (
    BEGIN,
    DONE,
    EMIT,
    FOLLOW,
    NONE,
    RECORD,
    RESET,
    SEED,
    SPREAD,
    Board,
    dequeue,
    is_cramped,
    record,
)


def advance(board: Board) -> None:
    """Work until the steps, or the room in a list, run out."""
    control = board.control[0]
    while control.steps > 0 and control.stage != DONE and not is_cramped(board):
        stage = control.stage
        if stage == BEGIN or stage == RESET:
            if sweeps.reset(board):
                control.stage, control.cursor = SEED, 0
                if stage == BEGIN:  # every value is `lost`, or every high one under `consecutive`
                    _next_sweep(board)
        elif stage == SEED:
            if sweeps.seed(board):
                control.stage, control.cursor = SPREAD, 0
        elif stage == SPREAD:
            through = sweeps.spread(board)
            if _is_decided(board, through):
                _conclude(board)
            elif through and control.history and control.falling:
                control.stage = RECORD
            elif through or (control.consecutive and not control.falling and control.climbs < 0):
                _next_sweep(board)
        elif stage == RECORD:
            if _record_changes(board):
                _next_sweep(board)
        elif stage == FOLLOW:
            if proof.follow(board):
                control.stage, control.cursor = EMIT, 0
        elif proof.emit(board):
            control.stage = DONE


def _next_sweep(board: Board) -> None:
    control = board.control[0]
    _empty_queues(board)
    if control.sweeps == 0:
        control.falling = control.reach or control.consecutive
    else:
        control.falling = not control.falling
    control.low, control.high, control.blank = 0, control.width - 1, NONE
    if not control.reach and control.consecutive == control.falling:
        if control.falling:
            control.low, control.blank = control.soft + 1, control.lost
        else:
            control.high, control.blank, control.time = control.soft, 0, 0
    control.key = 0 if control.falling else -control.lost
    control.stage, control.cursor, control.changed = RESET, 0, False
    control.climbs = len(board.table)
    control.sweeps += 1


def _is_decided(board: Board, through: bool) -> bool:
    """Whether the values are final, or the start is known and nothing else is wanted."""
    control = board.control[0]
    wins = board.table[control.start].value < control.lost
    if control.reach:
        return through or (control.certify and wins)
    if control.consecutive or control.soft == control.width - 1:
        return not control.falling and (through or (control.certify and not wins))
    return through and ((control.falling and not control.changed) or (control.certify and wins))


def _record_changes(board: Board) -> bool:
    """After a fall from `lost`, the high values that have risen enter the history together."""
    control = board.control[0]
    while control.cursor < len(board.table) and control.steps > 0 and not is_cramped(board):
        at = board.table[control.cursor]
        if at.value > board.version_values[at.time]:
            record(board, control.cursor)
        control.cursor += 1
        control.steps -= 1
    return control.cursor == len(board.table)


def _empty_queues(board: Board) -> None:
    board.control[0].heap = 0
    while board.control[0].queued > 0:
        board.marks[dequeue(board)] = 0


def _conclude(board: Board) -> None:
    control = board.control[0]
    control.winner = 1 if board.table[control.start].value < control.lost else 2
    control.stage = DONE
    if control.certify:
        _empty_queues(board)
        control.history = control.history and (control.winner == 1) == control.reach
        control.stage = FOLLOW
        proof.begin(board)
