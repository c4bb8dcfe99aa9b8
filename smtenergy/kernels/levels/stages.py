"""The one entry of the levels kernel."""

from smtenergy.kernels.levels import proof, sweeps
from smtenergy.kernels.levels.board import CLEAR, DONE, FOLLOW, RESET, SEED, SPREAD, STAMP, Board


def advance(board: Board) -> None:
    """Work on the stage until it is done, or the steps or the room in a list run out."""
    control = board.control[0]
    if control.stage == RESET:
        through = sweeps.reset(board)
    elif control.stage == SEED:
        through = sweeps.seed(board)
    elif control.stage == SPREAD:
        through = sweeps.spread(board)
    elif control.stage == CLEAR:
        through = sweeps.clear(board)
    elif control.stage == STAMP:
        through = sweeps.stamp(board)
    elif control.stage == FOLLOW:
        through = proof.follow(board)
    else:
        through = proof.emit(board)
    if through:
        control.stage = DONE
