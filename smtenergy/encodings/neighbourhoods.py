"""Small parts of an arena in which a piece of a witness is likely to lie.

They only order the search. A part may hold no piece, and the whole arena comes last.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import heappop, heappush
from itertools import islice

from smtenergy.encodings.routes import Routes
from smtenergy.model.game import Game


class Neighbourhoods:
    """An edge is as long as what it loses, plus a toll that keeps ways with few edges short."""

    def __init__(self, game: Game, routes: Routes) -> None:
        self._arcs, self._looping = game.arena.arcs, frozenset(routes.looping)
        losses = {edge: max(0, -self._arcs[edge].weight) for edge in routes.edges}
        toll = 1 + sum(losses.values()) // (1 + 2 * len(losses))
        self._exits = defaultdict(list)
        self._ahead, behind = defaultdict(list), defaultdict(list)
        for edge, loss in losses.items():
            tail, head, _ = self._arcs[edge]
            self._exits[tail].append(edge)
            self._ahead[tail].append((head, loss + toll))
            behind[head].append((tail, loss + toll))
        self.distance = dict(_nearest((q for q in routes.states if game.goal[q]), behind, {}))
        """From each state to a target."""

    def around(self, origin: int, size: int) -> Routes:
        """The states nearest to the origin, and as many along its shortest ways to a target."""
        states = {
            state
            for estimates in ({}, self.distance)
            for state, _ in islice(_nearest([origin], self._ahead, estimates), size // 2)
        }
        edges = sorted(e for q in states for e in self._exits[q] if self._arcs[e].head in states)
        looping = filter(self._looping.__contains__, edges)
        return Routes(tuple(sorted(states)), tuple(edges), tuple(looping))


def _nearest(
    origins: Iterable[int], steps: Mapping[int, list[tuple[int, int]]], estimates: Mapping[int, int]
) -> Iterator[tuple[int, int]]:
    """States and their distances in Dijkstra's order or, with estimates of the rest, in A*'s."""
    heap, done = [(0, 0, state) for state in origins], set()
    while heap:
        _, gone, state = heappop(heap)
        if state not in done:
            done.add(state)
            yield state, gone
            for other, length in steps.get(state, ()):
                heappush(heap, (gone + length + estimates.get(other, 0), gone + length, other))
