"""The paper's labels (M, m) on the unwound graph, and the optimal universal cycle of a state.

A path that starts at level L is labelled with the highest level M that it meets, and the drop m
from there to its end. A cycle whose turn from L stays at L or above is *universal*. If it ends
above L, then enough turns of it lead from any level to W − m.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from smtenergy import limits
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

_LOOK_BACK = 12
"""How many of a cycle's last edges are used to bound its drop. It affects only the time taken."""


class Label(NamedTuple):
    """(M, m), and the path that it stands for: its last edge and the label before that."""

    peak: int
    drop: int
    edge: int = -1
    before: "Label | None" = None

    def path(self) -> tuple[int, ...]:
        edges, label = [], self
        while label.before is not None:
            edges.append(label.edge)
            label = label.before
        return tuple(reversed(edges))


@dataclass(frozen=True)
class UniversalCycle:
    """A cycle, by the positions of its edges, with its label (M, m).

    `level` is where W − L turns lead from L: W − m, or L itself if a turn gains nothing.
    """

    edges: tuple[int, ...]
    label: tuple[int, int]
    level: int


def maximal(labels: Iterable[Label]) -> list[Label]:
    """The labels that no other betters, with both a level as high and a drop as small.

    Of two equal labels the first is kept.

    >>> [label[:2] for label in maximal([Label(5, 4), Label(4, 1), Label(9, 2)])]
    [(4, 1), (9, 2)]
    """
    kept: list[Label] = []
    for label in sorted(labels, key=lambda label: (label.drop, -label.peak)):
        if not kept or label.peak - label.drop > kept[-1].peak - kept[-1].drop:
            kept.append(label)
    return kept


class Unwinding:
    """The graph of a game with a weak bound, to be unwound from any of its states."""

    def __init__(self, game: Game, deadline: limits.Deadline) -> None:
        arena, bounds = game.arena, game.bounds
        assert bounds.weak is not None
        self.lower, self.weak, self.deadline = bounds.lower, bounds.weak, deadline
        self.moves: list[list[tuple[int, int, int]]] = [[] for _ in arena.states]
        """For each state, (edge, head, weight). A target has none, as a play ends there."""
        goal = game.goal.tolist()
        for edge, (tail, head, weight) in enumerate(arena.arcs):
            deadline.check()
            if not goal[tail]:
                self.moves[tail].append((edge, head, weight))
        self.component = self._components()
        self.least_drop = self._least_drops()
        self.labels = 0
        """How many labels have been kept, over all unwindings."""
        self.room = limits.memory()
        self.label_size = 200 + (abs(self.lower) + abs(self.weak)).bit_length() // 3

    def _components(self) -> list[int]:
        """The strongly connected component of each state. No cycle leaves one."""
        import networkx as nx

        graph = nx.DiGraph()
        for tail, moves in enumerate(self.moves):
            self.deadline.check()
            graph.add_node(tail)
            graph.add_edges_from((tail, head) for _, head, _ in moves)
        component = [0] * len(self.moves)
        for number, states in enumerate(nx.strongly_connected_components(graph)):
            self.deadline.check()
            for state in states:
                component[state] = number
        return component

    def _least_drops(self) -> list[int]:
        """For each state, a drop that no cycle on it can beat, so that a search can stop there."""
        span = self.weak - self.lower
        drops = [0] * len(self.moves)
        for _ in range(min(_LOOK_BACK, len(drops))):
            before, drops = drops, [span] * len(drops)
            for tail, moves in enumerate(self.moves):
                self.deadline.check()
                for _, head, weight in moves:
                    if self.component[head] == self.component[tail]:
                        drops[head] = min(drops[head], max(0, before[tail] - weight))
            if drops == before:
                break
        return drops

    def extend(self, label: Label, edge: int, weight: int) -> Label | None:
        """The label after one more edge, or None if the level falls below L."""
        level = label.peak - label.drop + weight
        if weight > label.drop:
            return Label(min(self.weak, level), 0, edge, label)
        return Label(label.peak, label.drop - weight, edge, label) if level >= self.lower else None

    def depths(self, root: int) -> Iterator[dict[int, list[Label]]]:
        """For each depth d from 1 to |Q|, the maximal labels of the nodes [q, d].

        A label is also dropped if its state had one as good at a smaller depth: whatever could
        follow it has followed that one, and made a shorter cycle.
        """
        row = {root: [Label(self.lower, 0)]}
        best: dict[int, list[Label]] = {}
        most = self.labels + self.room // self.label_size
        for _ in self.moves:
            row = self._next(row, best, self.component[root])
            if not row:
                return
            self.labels += sum(map(len, row.values()))
            if self.labels > most:
                raise LimitReached(f"cycles stopped at {self.labels:,} labels, for lack of memory")
            yield row

    def _next(
        self, row: dict[int, list[Label]], best: dict[int, list[Label]], component: int
    ) -> dict[int, list[Label]]:
        arrivals: dict[int, list[Label]] = {}
        for state, labels in row.items():
            self.deadline.check()
            for edge, head, weight in self.moves[state]:
                if self.component[head] == component:
                    extended = (self.extend(label, edge, weight) for label in labels)
                    arrivals.setdefault(head, []).extend(filter(None, extended))
        following = {}
        for state, labels in arrivals.items():
            self.deadline.check()
            old = best.get(state, [])
            best[state] = maximal(old + labels)
            known = set(map(id, old))
            if fresh := [label for label in best[state] if id(label) not in known]:
                following[state] = fresh
        return following

    def optimal_cycle(self, state: int) -> UniversalCycle | None:
        """Of the universal cycles of at most |Q| edges, a shortest that leads highest."""
        found, highest = None, self.lower - 1
        for row in self.depths(state):
            for label in row.get(state, ()):
                positive = label.peak - label.drop > self.lower
                level = self.weak - label.drop if positive else self.lower
                if level > highest:
                    found, highest = label, level
            if highest >= self.weak - self.least_drop[state]:
                break
        if found is None:
            return None
        edges = found.path()
        self.room -= 8 * len(edges)
        return UniversalCycle(edges, (found.peak, found.drop), highest)
