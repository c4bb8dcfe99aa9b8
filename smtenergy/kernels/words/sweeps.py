"""Order the nodes, and then take the step at each in turn until no set changes."""

from typing import NamedTuple

from smtenergy.kernels.machine import Flag, Integers, Wide

BITS = 32
"""In a word. Two of them fit in the compiled machine's integers."""

_FULL = (1 << BITS) - 1


class Control:
    words: Wide  # in a set
    steps: Wide  # left in this call
    stacked: Wide
    ordered: Wide
    cursor: Wide
    time: Wide  # it goes up with each change
    sweep_began: Wide
    sweeps: Wide
    changes: Wide  # levels that have joined a set or left it
    done: Flag


class Board(NamedTuple):
    """A set is `words` words in a row: node n's in `sets`, and its kind's domain in `domains`."""

    control: list[Control]
    first_move: Integers
    heads: Integers
    weights: Integers
    kinds: Integers
    chooses: Integers
    held: Integers
    domains: Integers
    sets: Integers
    new: Integers
    padded: Integers  # a set between two runs of `words` + 1 empty words
    stack: Integers
    order: Integers
    visited: Integers  # when the step was last taken at a node, or 0 before the node is met
    changed: Integers  # when its set last changed


def advance(board: Board) -> None:
    """Work until the steps run out."""
    control = board.control[0]
    if control.stacked > 0:
        _order(board)
    while control.steps > 0 and not control.done:
        node = board.order[control.cursor]
        stale = control.sweeps == 0
        for move in range(board.first_move[node], board.first_move[node + 1]):
            stale |= board.changed[board.heads[move]] > board.visited[node]
            control.steps -= 1
        if stale and not board.held[node]:
            _step(board, node)
        control.cursor += 1
        if control.cursor == control.ordered:
            control.done = control.time == control.sweep_began
            control.cursor, control.sweep_began = 0, control.time
            control.sweeps += 1


def _order(board: Board) -> None:
    """Successors first: the order in which a depth-first search ends. ~n on the stack ends n."""
    control = board.control[0]
    while control.stacked > 0:
        control.stacked -= 1
        node = board.stack[control.stacked]
        if node < 0:
            board.order[control.ordered] = ~node
            control.ordered += 1
        elif board.visited[node] == 0:
            board.visited[node], board.stack[control.stacked] = 1, ~node
            control.stacked += 1
            for move in range(board.first_move[node], board.first_move[node + 1]):
                board.stack[control.stacked] = board.heads[move]
                control.stacked += 1


def _step(board: Board, node: int) -> None:
    """The loops have no branches, and index from 0, so that they compile to vector code."""
    control, new, words = board.control[0], board.new, board.control[0].words
    flip = 0 if board.chooses[node] else _FULL  # an intersection is a union of complements
    middle = board.padded[words + 1 :]
    for i in range(words):
        new[i] = 0
    for move in range(board.first_move[node], board.first_move[node + 1]):
        ahead, weight = board.sets[board.heads[move] * words :], board.weights[move]
        for i in range(words):
            middle[i] = ahead[i]
        window, shift = board.padded[words + 1 + weight // BITS :], weight % BITS
        for i in range(words):
            new[i] |= (window[i] | window[i + 1] << BITS) >> shift & _FULL ^ flip
        control.steps -= words
    own, domain, changes = board.sets[node * words :], board.domains[board.kinds[node] * words :], 0
    for i in range(words):
        word = (new[i] ^ flip) & domain[i]
        changes += _count_bits(word ^ own[i])
        own[i] = word
    control.steps -= words
    board.visited[node] = control.time
    if changes > 0:
        control.time += 1
        board.changed[node] = control.time
        control.changes += changes


def _count_bits(word: int) -> int:
    pairs = word - (word >> 1 & 0x55555555)
    fours = (pairs & 0x33333333) + (pairs >> 2 & 0x33333333)
    return ((fours + (fours >> 4) & 0x0F0F0F0F) * 0x01010101 & _FULL) >> 24
