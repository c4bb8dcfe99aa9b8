"""One round: find the states that must move, and how far, by a two-player Dijkstra on the gaps.

The pusher is admitted the edges of positive gap and the one that drew her in. Her state settles
when they all have, and a holder's when all its successors have or when the heap says so. In a
reach game no potential rises above 0, which acts on every state as one more edge of the holder's.
"""

from smtenergy.kernels import heap
from smtenergy.kernels.credit.board import (
    MOVING,
    NONE,
    OUT,
    OVERFLOW,
    SETTLED,
    STILL,
    Board,
    exceeds,
    look_ahead,
    suspect,
)
from smtenergy.kernels.hints import prefetch
from smtenergy.kernels.machine import Integers


def attract(board: Board) -> int:
    """List in `moving` the states that a positive gap lifts, then those that tight edges drag
    along. Returns how many. A state's tight moves lead to states earlier in the list."""
    control, nodes, moving = board.control[0], board.nodes, board.moving
    count = 0
    for i in range(control.suspects):
        _look_forward(board, board.suspects, i, control.suspects)
        state = board.suspects[i]
        node = nodes[state]
        node.listed = False
        if node.status == STILL and not (control.reach and node.potential == 0):
            if _can_push(board, state) if node.pushes else not _can_hold(board, state):
                node.status, moving[count] = MOVING, state
                count += 1
    control.steps -= control.suspects + 1
    control.suspects = 0
    done = 0
    while done < count < len(nodes) - control.lost:
        look_ahead(board, moving, done, count)
        head = moving[done]
        done += 1
        potential = nodes[head].potential
        for i in range(board.first_in[head], board.first_in[head + 1]):
            link = board.ins[i]
            node = nodes[link.state]
            if potential + link.cost != node.potential or node.status != STILL:
                continue
            if control.reach and node.potential == 0:
                continue
            if node.pushes:
                node.edge = link.name
            elif node.edge != link.name or _can_hold(board, link.state):
                continue
            node.status, moving[count] = MOVING, link.state
            count += 1
    return count


def _look_forward(board: Board, states: Integers, at: int, end: int) -> None:
    """As `look_ahead`, for the successors."""
    if board.control[0].fetches and at + 12 < end:
        prefetch(board.first_out, states[at + 12])
        prefetch(board.outs, board.first_out[states[at + 8]])
        prefetch(board.nodes, states[at + 8])
        first = board.first_out[states[at + 4]]
        for slot in range(first, min(first + 8, board.first_out[states[at + 4] + 1])):
            prefetch(board.nodes, board.outs[slot].state)


def _can_push(board: Board, state: int) -> bool:
    node = board.nodes[state]
    for slot in range(board.first_out[state], board.first_out[state + 1]):
        head = board.nodes[board.outs[slot].state]
        if head.status != OUT and head.potential + board.outs[slot].cost > node.potential:
            node.edge = slot
            return True
    return False


def _can_hold(board: Board, state: int) -> bool:
    node, first, last = board.nodes[state], board.first_out[state], board.first_out[state + 1]
    slot = node.edge
    for _ in range(last - first):
        head = board.nodes[board.outs[slot].state]
        gap = head.potential + board.outs[slot].cost - node.potential
        if head.status != OUT and (gap < 0 or (gap == 0 and head.status == STILL)):
            node.edge = slot
            return True
        slot = slot + 1 if slot + 1 < last else first
    return False


def settle(board: Board, count: int) -> None:
    """Give each moving state its `rise` and `best` edge. One that stays MOVING rises for ever."""
    control, nodes, queue, unheaped = board.control[0], board.nodes, board.queue, board.unheaped
    keys, items, reach = board.heap_keys, board.heap_items, control.reach
    queued = done = late = size = 0
    for i in range(count):
        _look_forward(board, board.moving, i, count)
        state = board.moving[i]
        node = nodes[state]
        if _open_pusher(board, state) if node.pushes else _open_holder(board, state):
            node.status, queue[queued] = SETTLED, state
            queued += 1
        elif reach or (not node.pushes and node.best != NONE):
            node.listed, unheaped[late] = not node.pushes, state
            late += 1

    while True:
        while done < queued:
            look_ahead(board, queue, done, queued)
            head = nodes[queue[done]]
            if reach:
                head.rise = min(head.rise, -head.potential)
            elif exceeds(head.potential + head.rise, control.limit):
                control.stage = OVERFLOW
                return
            for i in range(board.first_in[queue[done]], board.first_in[queue[done] + 1]):
                link = board.ins[i]
                node = nodes[link.state]
                gap = head.potential + link.cost - node.potential
                rise = gap + head.rise
                if node.status == MOVING:
                    if node.pushes:
                        admitted = gap > 0 or link.name == node.edge
                        node.waiting -= admitted
                        # A tie goes to an admitted edge: the other could close a tight cycle.
                        if rise + admitted > node.rise:
                            node.rise, node.best = rise, link.name
                            if reach and rise > -node.potential:
                                node.waiting = 0
                    else:
                        node.waiting -= 1
                        if node.best == NONE or rise < node.rise:
                            node.rise, node.best = rise, link.name
                            if not node.listed and node.waiting > 0:
                                node.listed, unheaped[late] = True, link.state
                                late += 1
                    if node.waiting == 0:
                        node.status, queue[queued] = SETTLED, link.state
                        queued += 1
                elif node.status == STILL:
                    if rise > 0 and (node.pushes or node.edge == link.name):
                        if not (reach and node.potential == 0):
                            suspect(board, link.state)
                elif node.status == SETTLED:
                    if (
                        node.pushes
                        and rise > node.rise
                        and not (reach and node.rise >= -node.potential)
                    ):
                        suspect(board, link.state)
                elif reach and (node.pushes or node.edge == link.name):
                    suspect(board, link.state)
            control.steps -= 1 + board.first_in[queue[done] + 1] - board.first_in[queue[done]]
            done += 1

        # The heap is needed only for what is left when nothing more follows without it.
        for i in range(late):
            node = nodes[unheaped[i]]
            node.listed = node.listed and node.pushes
            if node.status == MOVING:
                key = -node.potential if node.pushes else node.rise
                size = heap.push(keys, items, size, key, unheaped[i])
        late = 0
        if queued == count:
            return
        while size > 0 and nodes[items[0]].status != MOVING:
            size = heap.drop(keys, items, size)
        if size == 0:
            return
        node = nodes[items[0]]
        if node.pushes:
            node.rise, node.best = keys[0], unsettled_edge(board, items[0])
        node.status, queue[queued] = SETTLED, items[0]
        queued += 1
        size = heap.drop(keys, items, size)
        if control.fetches:
            prefetch(board.ins, board.first_in[items[0]])
            for i in range(min(size, 5)):  # one of these comes next but one
                prefetch(nodes, items[i])
                prefetch(board.first_in, items[i])


def _open_pusher(board: Board, state: int) -> bool:
    """Take the best edge out of the moving states, and count the admitted ones that stay in.
    Returns whether the rise is already known."""
    node = board.nodes[state]
    rise, best, waiting = 0, NONE, 0
    for slot in range(board.first_out[state], board.first_out[state + 1]):
        head = board.nodes[board.outs[slot].state]
        gap = head.potential + board.outs[slot].cost - node.potential
        if head.status != OUT:
            waiting += head.status >= MOVING and (gap > 0 or slot == node.edge)
            if gap > rise:
                rise, best = gap, slot
    node.rise, node.best, node.waiting = rise, best, waiting
    return waiting == 0 or (board.control[0].reach and rise > -node.potential)


def _open_holder(board: Board, state: int) -> bool:
    """As `_open_pusher`. A holder's rise is known if no edge that stays in could lower it."""
    node = board.nodes[state]
    rise, best, waiting, least = 0, NONE, 0, 0
    if board.control[0].reach:
        rise, best = -node.potential, node.edge
    for slot in range(board.first_out[state], board.first_out[state + 1]):
        head = board.nodes[board.outs[slot].state]
        gap = head.potential + board.outs[slot].cost - node.potential
        if head.status >= MOVING:
            least = gap if waiting == 0 else min(least, gap)
            waiting += 1
        elif head.status == STILL and (best == NONE or gap < rise):
            rise, best = gap, slot
    node.rise, node.best, node.waiting = rise, best, waiting
    return waiting == 0 or (best != NONE and least >= rise)


def unsettled_edge(board: Board, state: int) -> int:
    """An admitted edge of a pusher's state that leads to a state which has not settled."""
    node = board.nodes[state]
    for slot in range(board.first_out[state], board.first_out[state + 1]):
        head = board.nodes[board.outs[slot].state]
        if head.status == MOVING and head.potential + board.outs[slot].cost > node.potential:
            return slot
    return node.edge
