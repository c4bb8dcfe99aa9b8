"""States that cross between finite and infinite credit: lost to survive, or won to reach."""

from smtenergy.kernels import heap
from smtenergy.kernels.credit import proof
from smtenergy.kernels.credit.board import (
    NONE,
    OUT,
    OVERFLOW,
    STILL,
    Board,
    exceeds,
    look_ahead,
    suspect,
    watch,
)


def lose(board: Board, count: int) -> None:
    """The first `count` states of `queue` are out: so is Player 2's attractor to them."""
    control, nodes, queue = board.control[0], board.nodes, board.queue
    done, first = 0, count
    while done < count < len(nodes) - control.lost:
        look_ahead(board, queue, done, count)
        for i in range(board.first_in[queue[done]], board.first_in[queue[done] + 1]):
            link = board.ins[i]
            node = nodes[link.state]
            if node.status == OUT or not (node.pushes or node.edge == link.name):
                continue
            if node.pushes:
                node.edge = link.name
            elif watch(board, link.state, False):
                suspect(board, link.state)
                continue
            node.status, queue[count] = OUT, link.state
            count += 1
        done += 1
    control.steps -= count
    control.lost += count
    for i in range(first, count):
        proof.write(board, queue[i], i - count)  # a negative level stands for a rank
    control.layers += 1


def extend(board: Board, count: int) -> None:
    """Give a credit to each state that one move can justify, the cheapest first.

    The first `count` states of `queue` have just been given theirs.
    """
    control, nodes, queue = board.control[0], board.nodes, board.queue
    keys, items = board.heap_keys, board.heap_items
    done = size = 0
    while True:
        if control.offers > 0:
            control.offers -= 1
            state = board.offers[control.offers]
            node = nodes[state]
            node.listed = False
            if not _offer(board, state):
                continue
            if node.rise > 0:
                size = heap.push(keys, items, size, node.rise, state)
                continue
        elif done < count:
            look_ahead(board, queue, done, count)
            potential = nodes[queue[done]].potential
            for i in range(board.first_in[queue[done]], board.first_in[queue[done] + 1]):
                link = board.ins[i]
                node = nodes[link.state]
                need = max(0, -potential - link.cost)
                if node.status == STILL:
                    if node.pushes and need < -node.potential:
                        suspect(board, link.state)
                elif node.pushes:
                    if not exceeds(need, control.top) and (node.best == NONE or need < node.rise):
                        node.rise, node.best = need, link.name
                        suspect(board, link.state)
                elif node.edge == link.name:
                    suspect(board, link.state)
            done += 1
            continue
        elif size > 0:
            state = items[0]
            size = heap.drop(keys, items, size)
            node = nodes[state]
            if node.status != OUT:
                continue
        else:
            break
        if exceeds(node.rise, control.limit):
            control.stage = OVERFLOW
            return
        node.status, node.potential, node.edge = STILL, -node.rise, node.best
        queue[count] = state
        count += 1
        proof.write(board, state, node.rise)
    control.steps -= count + 1
    control.layers += 1


def _offer(board: Board, state: int) -> bool:
    """Set `rise` to the credit that the state needs now, and say whether it can have that much."""
    node = board.nodes[state]
    if node.pushes and node.best != NONE:  # this extension has been keeping its need up to date
        return True
    if not node.pushes and watch(board, state, True):
        return False
    best = NONE
    for slot in range(board.first_out[state], board.first_out[state + 1]):
        head = board.nodes[board.outs[slot].state]
        need = max(0, -head.potential - board.outs[slot].cost)
        if head.status != OUT and (best == NONE or (need < node.rise) == node.pushes):
            node.rise, best = need, slot
    node.edge = best
    if exceeds(node.rise, board.control[0].top):
        return False
    node.best = best
    return True
