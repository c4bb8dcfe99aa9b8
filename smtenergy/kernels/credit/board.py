"""The memory of the credit kernel, and how the arena is laid out in it."""

from typing import NamedTuple

from smtenergy.kernels.hints import prefetch
from smtenergy.kernels.machine import Amount, Byte, Flag, Index, Integers, Wide

STILL, OUT, MOVING, SETTLED = range(4)
"""A state is OUT while its credit is infinite. It is MOVING, then SETTLED, only within a round."""

BUILD, ADOPT, SOLVE, PROVE, DONE, OVERFLOW = range(6)
NONE = -1


class Node:
    """A state, in half a cache line. Edges are named by their *slot* in `Board.outs`."""

    potential: Amount
    rise: Amount  # in this round, as far as is known
    waiting: Index  # for how many successors to settle
    edge: Index  # the pusher's choice, or the holder's best reason to stay where she is
    best: Index  # the edge that gives `rise`
    status: Byte
    pushes: Flag
    listed: Flag  # in `offers` if out, in `unheaped` if a moving holder, else in `suspects`
    changed: Flag  # since the last layer


class Link:
    """An edge as seen from one end."""

    cost: Amount
    state: Index  # the other end
    name: Index  # in `outs` the edge's position in the arena, and in `ins` its slot in `outs`


class Control:
    """The question, and how far the work has come."""

    reach: Flag
    certify: Flag  # stop once the start is decided, and write a certificate
    passed_top: Flag  # in the last round, by some potential
    fetches: Flag  # whether to ask for memory ahead of its use
    top: Amount  # the weak bound, or NONE
    limit: Amount  # the largest potential that the machine can hold safely, or NONE
    credit: Amount
    start: Wide
    stage: Wide
    steps: Wide  # left in this call
    rounds: Wide
    lost: Wide  # how many states of a survive game are out
    suspects: Wide  # the lengths of the lists of these names
    offers: Wide
    changed: Wide
    rows: Wide
    layers: Wide


class Board(NamedTuple):
    """The arena as given, the working memory, and the certificate so far."""

    control: list[Control]
    tails: Integers
    heads: Integers
    weights: Integers
    owners: Integers
    final: Integers  # the targets of a reach game, or the dead ends of a survive game
    floors: Integers  # from value iteration, by state; or empty
    depths: Integers  # likewise
    nodes: list[Node]
    first_out: Integers
    first_in: Integers
    outs: list[Link]
    ins: list[Link]
    suspects: Integers  # still states that may have to move
    offers: Integers  # states of a reach game that may now be given a credit
    changed: Integers
    moving: Integers
    queue: Integers
    unheaped: Integers
    heap_keys: Integers
    heap_items: Integers
    row_states: Integers
    row_levels: Integers
    row_edges: Integers
    row_layers: Integers
    row_links: Integers


def build(board: Board) -> None:
    """Sort the edges by tail and by head."""
    tails, heads, first_out, first_in = board.tails, board.heads, board.first_out, board.first_in
    outs, ins, weights, control = board.outs, board.ins, board.weights, board.control[0]
    reach, fetched = control.reach, len(tails) - 16 if control.fetches else 0
    for edge in range(len(tails)):
        first_out[tails[edge] + 2] += 1
        first_in[heads[edge] + 2] += 1
    for state in range(len(board.nodes)):
        first_out[state + 2] += first_out[state + 1]
        first_in[state + 2] += first_in[state + 1]
        node = board.nodes[state]
        node.pushes = (board.owners[state] == 1) == reach
        node.status = OUT if reach else STILL
        node.edge, node.best = first_out[state + 1], NONE
    weight = cost = 0
    for edge in range(len(tails)):
        if edge < fetched:
            prefetch(first_in, heads[edge + 16] + 1)
            prefetch(ins, first_in[heads[edge + 8] + 1])
        tail, head = tails[edge], heads[edge]
        slot, back_slot = first_out[tail + 1], first_in[head + 1]
        first_out[tail + 1], first_in[head + 1] = slot + 1, back_slot + 1
        out, back = outs[slot], ins[back_slot]
        if weights[edge] != weight:  # so that a long number is not copied for each edge of a state
            weight = weights[edge]
            cost = weight if reach else -weight
        out.cost = back.cost = cost
        out.state, out.name = head, edge
        back.state, back.name = tail, slot


def exceeds(value: int, bound: int) -> bool:
    """Whether the value is above a bound that may be NONE."""
    return 0 <= bound < value


def suspect(board: Board, state: int) -> None:
    """Have the next round look at a still state, or the next extension at one that is out."""
    node, control = board.nodes[state], board.control[0]
    if not node.listed:
        node.listed = True
        if node.status == OUT:
            board.offers[control.offers] = state
            control.offers += 1
        else:
            board.suspects[control.suspects] = state
            control.suspects += 1


def note_change(board: Board, state: int) -> None:
    """The state belongs in the next layer of potentials."""
    node, control = board.nodes[state], board.control[0]
    if control.certify and not node.changed:
        node.changed = True
        board.changed[control.changed] = state
        control.changed += 1


def look_ahead(board: Board, queue: Integers, at: int, end: int) -> None:
    """Fetch what the next few states of a queue will need to reach their predecessors."""
    if not board.control[0].fetches:
        return
    far = at + 12 < end
    if far:
        prefetch(board.first_in, queue[at + 12])
        prefetch(board.nodes, queue[at + 8])
    prefetch(board.ins, board.first_in[queue[at + 8 if far else min(at + 1, end - 1)]])
    state = queue[at + 4 if far else at]
    first = board.first_in[state]
    for i in range(first, min(first + 12, board.first_in[state + 1])):
        prefetch(board.nodes, board.ins[i].state)
        if not far:
            prefetch(board.first_in, board.ins[i].state)


def watch(board: Board, state: int, out: bool) -> bool:
    """Point a holder's `edge` at a successor that is out, or at one that is not, if there is one.

    The search goes on from where the last one ended, so all of them take one pass together.
    """
    node, first, last = board.nodes[state], board.first_out[state], board.first_out[state + 1]
    slot = node.edge
    for _ in range(last - first):
        if (board.nodes[board.outs[slot].state].status == OUT) == out:
            node.edge = slot
            return True
        slot = slot + 1 if slot + 1 < last else first
    return False
