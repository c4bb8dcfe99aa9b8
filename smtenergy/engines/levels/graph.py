"""A game as a graph in which each node has one range of allowed levels, its *domain*.

Under an interval bound a node is a state. Under `count` and `consecutive` each state has three
nodes for each budget. An *arrival* has yet to pay for its level. It passes a level up to `soft` on
to a *low* node, and a higher one to a *high* node with one violation less. A helper state pays
nothing, so its arrival has the state's own edges.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from smtenergy.certificates.checker.rules import spread
from smtenergy.certificates.kinds import NO_EDGE
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

ARRIVAL, LOW, HIGH = range(3)


@dataclass(frozen=True)
class Layout:
    """The graph as arrays. The moves of node n are those from `first_move[n]` to the next's."""

    spans: list[tuple[int, int]]  # by kind of node, its domain
    entries: Array  # by state, the node at which a play from there begins
    roots: int  # every node that matters can be reached from one of the first so many
    first_move: Array
    # By node:
    kinds: Array
    states: Array
    budgets: Array
    real: Array  # whether its edges are its state's, so that it has claims
    chooses: Array  # whether one good move is enough for Player 1
    targets: Array
    # By move:
    heads: Array
    weights: Array
    edges: Array


class Graph:
    """The graph as lists, in which each node comes after its successors, but for cycles."""

    def __init__(self, given: Layout) -> None:
        first = given.first_move
        used = np.array(_successors_first(first.tolist(), given.heads.tolist(), given.roots))
        number = np.empty(len(given.kinds), np.intp)
        number[used] = np.arange(len(used))
        degrees = np.diff(first)[used]
        tails, slots = spread(first[used], degrees)
        heads = number[given.heads[slots]]
        self.spans, self.entries = given.spans, number[given.entries]
        self.edges = given.edges[slots]
        self.first_move = np.append(0, degrees.cumsum())
        self.states, self.budgets = given.states[used], given.budgets[used]
        self.real, self.targets = given.real[used], np.flatnonzero(given.targets[used])
        self.kinds: list[int] = given.kinds[used].tolist()
        self.chooses: list[bool] = given.chooses[used].tolist()
        moves = list(zip(heads.tolist(), given.weights[slots].tolist(), strict=True))
        self.moves = [moves[i:j] for i, j in pairwise(self.first_move.tolist())]
        sources = tails[np.argsort(heads, kind="stable")].tolist()
        first_in = np.append(0, np.bincount(heads, minlength=len(used)).cumsum())
        self.before = [sources[i:j] for i, j in pairwise(first_in.tolist())]


def takes(game: Game) -> bool:
    """Whether the game has such a graph. Under `sum`, each level has a cost of its own."""
    return game.bounds.measure != "sum" or not _has_budget(game)


def copies(game: Game) -> int:
    """About how many times as large as the arena the graph is."""
    return 2 * game.bounds.budget + 2 if _has_budget(game) else 1


def _has_budget(game: Game) -> bool:
    return game.bounds.budget > 0 and game.bounds.soft != game.bounds.upper


def lay_out(game: Game) -> Layout:
    """The graph of a game whose `lower` is 0."""
    arena, top = game.arena, game.bounds.upper or 0
    soft, count = top if game.bounds.soft is None else game.bounds.soft, len(arena.states)
    most = game.bounds.budget if _has_budget(game) else 0
    layer = (most + 1) * count  # the nodes of one kind
    nodes = np.arange(3 * layer if most else count)
    states, budgets, kinds = nodes % count, nodes % layer // count, nodes // layer
    helpers = arena.helpers[states]
    real = (kinds != ARRIVAL) != helpers if most else np.ones(count, bool)
    if not most:
        kinds = np.where(helpers, ARRIVAL, LOW)

    first_out, order = arena.by_tail
    own = arena.degrees[states] * ~game.goal[states]
    tails, slots = spread(first_out[states], np.where(real, own, 1 + (budgets > 0)))
    edges = np.append(order, NO_EDGE)[np.where(real[tails], slots, -1)]
    heads = np.append(arena.heads, 0)[edges] + budgets[tails] * count
    if most:
        high = slots > first_out[states[tails]]
        refilled = most if game.bounds.measure == "consecutive" else budgets[tails]
        paid = np.where(high, HIGH * layer + (budgets[tails] - 1) * count, layer + refilled * count)
        heads = np.where(real[tails], heads, paid + states[tails])
    weights = np.append(arena.weights, 0)[edges]
    if arena.largest_weight > top:
        weights = np.clip(weights, -top - 1, top + 1)

    first_move = np.searchsorted(tails, np.arange(len(nodes) + 1))
    return Layout(
        spans=[(0, top), (0, soft), (soft + 1, top)],
        entries=nodes[most * count : layer],
        roots=layer,
        first_move=first_move,
        kinds=kinds,
        states=states,
        budgets=budgets,
        real=real,
        chooses=(arena.owners[states] == 1) | ~real | (own == 0),
        targets=game.marked[states] & real,
        heads=heads,
        weights=weights,
        edges=edges,
    )


def _successors_first(first: list[int], heads: list[int], roots: int) -> list[int]:
    """What the first so many nodes can reach, in the order in which a depth-first search ends."""
    seen, order = bytearray(len(first)), []
    stack = list(range(roots - 1, -1, -1))
    while stack:
        node = stack.pop()
        if node < 0:
            order.append(~node)
        elif not seen[node]:
            seen[node] = True
            stack.append(~node)
            stack += heads[first[node] : first[node + 1]]
    return order
