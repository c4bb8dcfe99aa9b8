"""Weights under which a simple cycle loses energy exactly when its highest priority is odd.

Both parity games and energy games are decided by the simple cycles that a memoryless strategy
allows, so Even wins from a state exactly when Player 1 survives there with some credit.

A state's weight goes on its outgoing edges. It need only outweigh the states of the other parity
and a lower priority that can share a cycle with it, each of which a simple cycle visits at most
once. An even state may just match them, since a cycle of weight 0 is survived.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from smtenergy.formats.common.input_limits import Growth
from smtenergy.formats.common.weights import digits
from smtenergy.model.arena import Arena


def parity_weights(arena: Arena, priorities: Sequence[int]) -> list[int]:
    """A weight for each edge.

    >>> parity_weights(Arena([("a", "b", 0), ("b", "c", 0), ("c", "a", 0)]), [91, 98, 115])
    [-1, 1, -2]
    """
    component = _components(arena)
    counts: dict[int, Counter[int]] = defaultdict(Counter)
    inner = [
        component[q] == component[r]
        for q, r in zip(arena.tails.tolist(), arena.heads.tolist(), strict=True)
    ]
    for q in set(arena.tails[inner].tolist()):
        counts[component[q]][priorities[q]] += 1
    weight, growth = {}, Growth()
    for part, count in counts.items():
        gains = losses = 0
        for priority in sorted(count):
            if priority % 2 == 0:
                weight[part, priority] = losses
                gains += losses * count[priority]
            else:
                weight[part, priority] = -gains - 1
                losses += (gains + 1) * count[priority]
            growth.add(digits(weight[part, priority]), f"priority {priority}")
    return [
        weight[component[q], priorities[q]] if on_cycle else 0
        for q, on_cycle in zip(arena.tails.tolist(), inner, strict=True)
    ]


def _components(arena: Arena) -> dict[int, int]:
    """The number of each state's strongly connected component."""
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(range(len(arena.states)))
    graph.add_edges_from(zip(arena.tails.tolist(), arena.heads.tolist(), strict=True))
    return {q: i for i, part in enumerate(nx.strongly_connected_components(graph)) for q in part}
