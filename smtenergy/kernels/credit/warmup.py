"""A few passes of plain value iteration, before the first round on a large arena.

A pass reads the edges in order and costs a small part of a round. It never finds how far a loop
goes, so the passes are few, but they leave most choices as they will end. They keep the invariant:
each edge into the state that rose last has a positive gap, so tight edges close no cycle.
"""

from smtenergy.kernels.credit.board import NONE, OUT, OVERFLOW, Board, exceeds, note_change
from smtenergy.kernels.hints import prefetch

_FAR = 2**62
"""Stands for an infinite credit. So the passes need a machine with a `limit`, which is below it."""


def warm_up(board: Board) -> int:
    """For a survive game. Returns how many states, at the front of `queue`, have passed the top."""
    control, nodes = board.control[0], board.nodes
    values, choices, signs = board.heap_keys, board.heap_items, board.moving
    for state in range(len(nodes)):
        node = nodes[state]
        values[state], choices[state], signs[state] = 0, NONE, 1 if node.pushes else -1
        if node.status == OUT:
            values[state], signs[state] = _FAR, 0
    last = len(board.outs) - 1
    while control.passes > 0:
        control.passes -= 1
        risen = 0
        for state in range(len(nodes)):
            sign, best, choice = signs[state], -_FAR, NONE
            for slot in range(board.first_out[state], board.first_out[state + 1]):
                prefetch(values, board.outs[min(slot + 24, last)].state)
                value = sign * (values[board.outs[slot].state] + board.outs[slot].cost)
                choice = slot if value > best else choice
                best = max(best, value)
            best *= sign
            if best > control.limit:
                control.stage = OVERFLOW
                return 0
            rises = best > values[state]
            choices[state] = choice if rises else choices[state]
            values[state] = best if rises else values[state]
            risen += rises
        if risen < len(nodes) // 64 or risen == len(nodes):
            control.passes = 0
    lost = 0
    for state in range(len(nodes)):
        if choices[state] != NONE:
            nodes[state].potential, nodes[state].edge = values[state], choices[state]
            note_change(board, state)
            if exceeds(values[state], control.top):
                board.queue[lost] = state
                lost += 1
    control.passed_top = lost > 0
    control.steps -= len(board.outs)
    return lost
