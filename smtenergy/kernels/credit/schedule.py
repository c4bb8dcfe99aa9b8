"""The order of work in the credit kernel."""

from smtenergy.kernels.credit import frontier, proof, rounds
from smtenergy.kernels.credit.board import (
    ADOPT,
    BUILD,
    DONE,
    MOVING,
    OUT,
    OVERFLOW,
    PROVE,
    SETTLED,
    SOLVE,
    STILL,
    Board,
    build,
    exceeds,
    note_change,
    suspect,
)

ROWS_PER_STATE = 3
"""The most rows that one step and the end of the work can add to the certificate, per state."""


def advance(board: Board) -> None:
    """Work until the steps, or the room for the certificate, run out."""
    control = board.control[0]
    while control.steps > 0 and control.stage < DONE:
        room = len(board.row_states) - control.rows
        if control.certify and room < ROWS_PER_STATE * len(board.nodes):
            return
        crossed = 0  # the states, at the front of `queue`, that have just been won or lost
        if control.stage == BUILD:
            crossed = _begin(board)
            control.stage = ADOPT if len(board.floors) else SOLVE
        elif control.stage == ADOPT:
            crossed = _adopt(board)
            control.stage = SOLVE
        elif control.certify and _pusher_has_won(board):
            control.stage = PROVE
        elif control.suspects > 0:
            crossed = _round(board)
        elif control.offers == 0:
            control.stage = DONE
            if control.certify:
                proof.write_thresholds(board)
        if control.stage == OVERFLOW or control.stage == DONE:
            return
        extends = control.reach and control.suspects == 0 and (crossed > 0 or control.offers > 0)
        if extends or control.stage == PROVE or (crossed > 0 and control.passed_top):
            proof.write_changes(board)
        if control.stage == PROVE:
            proof.trim_layers(board)
            control.stage = DONE
        elif extends:
            frontier.extend(board, crossed)
        elif crossed > 0:
            for i in range(crossed):
                board.nodes[board.queue[i]].status = OUT
            frontier.lose(board, crossed)


def _begin(board: Board) -> int:
    build(board)
    count = 0
    for state in range(len(board.nodes)):
        if board.final[state]:
            board.nodes[state].status = STILL if board.control[0].reach else OUT
            board.queue[count] = state
            count += 1
        elif not board.control[0].reach:
            suspect(board, state)
    return count


def _adopt(board: Board) -> int:
    """Start from the floors. Returns how many states, at the front of `queue`, pass the top."""
    control, floors, depths = board.control[0], board.floors, board.depths
    lost = 0
    for state in range(len(floors)):
        node = board.nodes[state]
        if node.status == OUT or floors[state] == 0:
            continue
        node.potential = floors[state]
        for slot in range(node.edge, board.first_out[state + 1] if node.pushes else 0):
            link = board.outs[slot]
            gap = floors[link.state] + link.cost - node.potential
            if gap > 0 or (gap == 0 and depths[link.state] < depths[state]):
                node.edge = slot
                break
        note_change(board, state)
        if exceeds(node.potential, control.top):
            board.queue[lost] = state
            lost += 1
    control.passed_top = lost > 0
    control.steps -= len(floors)
    return lost


def _pusher_has_won(board: Board) -> bool:
    control = board.control[0]
    node = board.nodes[control.start]
    if control.reach:
        return node.status != OUT and -node.potential <= control.credit
    return node.status == OUT or node.potential > control.credit


def _round(board: Board) -> int:
    """Move what must move. Returns how many states have lost every level."""
    control, nodes = board.control[0], board.nodes
    control.rounds += 1
    count = rounds.attract(board)
    rounds.settle(board, count)
    lost = 0
    for i in range(count):  # those that rise for ever are a layer that no play leaves
        state = board.moving[i]
        if nodes[state].status == MOVING:
            if nodes[state].pushes:
                nodes[state].edge = rounds.unsettled_edge(board, state)
            proof.write(board, state, nodes[state].potential)
    control.layers += 1
    control.passed_top = False
    for i in range(count):
        state = board.moving[i]
        node = nodes[state]
        if node.status == SETTLED:
            node.status, node.edge = STILL, node.best
            node.potential += node.rise
            note_change(board, state)
            if not exceeds(node.potential, control.top):
                continue
            control.passed_top = True
        else:
            node.status = OUT
        board.queue[lost] = state
        lost += 1
    return lost
