"""Write the rows of a certificate: layers as the work goes on, or thresholds when it is over."""

from smtenergy.kernels.credit.board import NONE, OUT, Board


def write(board: Board, state: int, level: int) -> None:
    """One claim of the current layer. It names the state's `edge` if the winner moves there."""
    control = board.control[0]
    if control.certify:
        node, row = board.nodes[state], control.rows
        own = node.pushes == (control.layers != NONE)
        own = own and board.first_out[state] < board.first_out[state + 1]
        board.row_states[row], board.row_levels[row] = state, level
        board.row_edges[row] = board.outs[node.edge].name if own else NONE
        board.row_layers[row] = control.layers
        control.rows += 1


def write_changes(board: Board) -> None:
    """A layer of the potentials that have changed, each after those that its tight moves reach."""
    control, nodes, stack = board.control[0], board.nodes, board.unheaped
    for i in range(control.changed):
        state, depth = board.changed[i], 0
        if nodes[state].status == OUT:
            nodes[state].changed = False
        while depth > 0 or nodes[state].changed:
            node = nodes[state]
            if node.changed:  # a first visit: `waiting` becomes the next edge to follow
                node.changed, stack[depth] = False, state
                node.waiting = node.edge if node.pushes else board.first_out[state]
                depth += 1
            if node.waiting == (node.edge + 1 if node.pushes else board.first_out[state + 1]):
                write(board, state, abs(node.potential))
                depth -= 1
                state = stack[max(depth - 1, 0)]
                continue
            link = board.outs[node.waiting]
            node.waiting += 1
            head = nodes[link.state]
            if head.changed and head.status != OUT and head.potential + link.cost == node.potential:
                state = link.state
    control.steps -= control.changed
    control.changed = 0
    control.layers += 1


def write_thresholds(board: Board) -> None:
    """The holder's claims, on the states that her strategy can reach. NONE is infinity."""
    control, nodes, queue = board.control[0], board.nodes, board.queue
    control.rows, control.layers = 0, NONE
    for state in range(len(nodes)):
        nodes[state].listed = False
    queue[0], nodes[control.start].listed = control.start, True
    done, count = 0, 1
    while done < count:
        state = queue[done]
        done += 1
        node, first, last = nodes[state], board.first_out[state], board.first_out[state + 1]
        if control.reach and node.status != OUT and node.potential == 0:
            continue  # there is no level below 0 to claim
        write(board, state, NONE if node.status == OUT else abs(node.potential))
        if not node.pushes and first < last:
            first, last = node.edge, node.edge + 1
        for slot in range(first, last):
            head = board.outs[slot].state
            if not nodes[head].listed:
                nodes[head].listed, queue[count] = True, head
                count += 1


def trim_layers(board: Board) -> None:
    """Keep only the claims on states that the pusher's strategy can reach."""
    control, nodes, queue = board.control[0], board.nodes, board.queue
    earlier = board.row_links  # with `best`, a list of the rows about each state
    for state in range(len(nodes)):
        nodes[state].listed, nodes[state].best = False, NONE
    for row in range(control.rows):
        earlier[row], nodes[board.row_states[row]].best = nodes[board.row_states[row]].best, row
    queue[0], nodes[control.start].listed = control.start, True
    done, count = 0, 1
    while done < count:
        state = queue[done]
        done += 1
        row, slot, pushes = nodes[state].best, board.first_out[state], nodes[state].pushes
        while row != NONE and slot < board.first_out[state + 1]:
            if pushes:
                head, row = board.heads[board.row_edges[row]], earlier[row]
            else:
                head, slot = board.outs[slot].state, slot + 1
            if not nodes[head].listed:
                nodes[head].listed, queue[count] = True, head
                count += 1
    kept = 0
    for row in range(control.rows):
        if nodes[board.row_states[row]].listed:
            board.row_states[kept], board.row_levels[kept] = (
                board.row_states[row],
                board.row_levels[row],
            )
            board.row_edges[kept], board.row_layers[kept] = (
                board.row_edges[row],
                board.row_layers[row],
            )
            kept += 1
    control.rows = kept
