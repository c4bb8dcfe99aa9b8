"""What the arena alone says of a shortest witness: the edges it can take, and its length."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from smtenergy.limits import Deadline
from smtenergy.model.game import Game


@dataclass(frozen=True)
class Scope:
    """A game, and for each state that a witness can visit, the edges by which it can leave.

    `remaining` has the fewest edges from each of those states to one at which a witness can end.
    """

    game: Game
    moves: dict[int, list[int]]
    remaining: dict[int, int]

    @classmethod
    def of(cls, game: Game, deadline: Deadline) -> "Scope":
        """Keep what the start can reach, and what can itself reach the end of a witness."""
        arena, goal = game.arena, game.goal.tolist()
        heads, (cuts, order) = arena.heads.tolist(), (part.tolist() for part in arena.by_tail)
        moves: dict[int, list[int]] = {}
        sources: dict[int, list[int]] = {game.start: []}
        for state in (reached := [game.start]):
            deadline.check()
            moves[state] = [] if goal[state] else order[cuts[state] : cuts[state + 1]]
            for edge in moves[state]:
                if heads[edge] not in sources:
                    reached.append(heads[edge])
                sources.setdefault(heads[edge], []).append(state)
        if game.objective == "survive":
            return cls(game, moves, dict.fromkeys(moves, 0))
        if game.objective == "reach":
            ends = [state for state in reached if goal[state]]
        else:
            ends = list(_recurring_targets(game, moves, deadline))
        remaining = dict.fromkeys(ends, 0)
        for state in ends:
            deadline.check()
            for source in sources[state]:
                if source not in remaining:
                    remaining[source] = remaining[state] + 1
                    ends.append(source)
        kept = {q: [edge for edge in moves[q] if heads[edge] in remaining] for q in remaining}
        return cls(game, {game.start: []} | kept, remaining)

    @property
    def least(self) -> int:
        """No witness has fewer edges."""
        return self.remaining.get(self.game.start, 0)

    def leaving(self, state: int, left: int | None) -> list[int]:
        """The edges out of a state after which a witness can end within `left` more, if given."""
        if left is None:
            return self.moves[state]
        arcs = self.game.arena.arcs
        return [edge for edge in self.moves[state] if self.remaining[arcs[edge].head] <= left]

    def widths(self, within: int | None) -> Iterator[int]:
        """How many edges each step can take, in witnesses of at most `within` edges if given."""
        arcs, states, step = self.game.arena.arcs, {self.game.start}, 0
        while states:
            step += 1
            left = None if within is None else within - step
            edges = [edge for state in states for edge in self.leaving(state, left)]
            states = {arcs[edge].head for edge in edges}
            yield len(edges)

    def ceiling(self, steps: int) -> int:
        """A level that no run of so many edges can pass."""
        game = self.game
        climb = game.credit + steps * int(game.arena.weights.max(initial=0))
        return climb if game.bounds.top is None else min(climb, game.bounds.top)

    def horizon(self) -> int:
        """A number of edges such that, if there is a witness, there is one no longer."""
        game, states = self.game, len(self.moves)
        bounds = game.bounds
        if game.objective == "survive" and bounds.monotone:
            return states if bounds.weak is None else 2 * states
        if game.objective == "buchi":  # each may come once in the stem, and once in the loop
            states *= 2
        top = bounds.top
        if top is None:  # more than a path through so many states can cost is never needed
            top = max(game.credit, bounds.lower - states * int(game.arena.weights.min(initial=0)))
        budgets = bounds.budget + 1 if bounds.measure == "consecutive" else 1
        return states * (top - bounds.lower + 1) * budgets


def _recurring_targets(
    game: Game, moves: Mapping[int, list[int]], deadline: Deadline
) -> Iterator[int]:
    """The targets on a cycle. Under a lower bound alone, on one that loses no energy.

    Such a cycle exists if one in the same component gains, or weighs 0 and has a target. Scaling
    the weights and adding 1 for a target makes just those simple cycles positive.
    """
    import networkx as nx

    graph, marked, scale = nx.DiGraph(), game.marked.tolist(), len(moves) + 1
    gains: dict[tuple[int, int], list[int]] = defaultdict(list)
    for edges in moves.values():
        deadline.check()
        for tail, head, weight in map(game.arena.arc, edges):
            gains[tail, head].append(scale * weight + marked[head])
    graph.add_edges_from(gains)

    def loss(tail: int, head: int, _: object) -> int:
        deadline.check()
        return -max(gains.get((tail, head), [0]))

    for states in nx.strongly_connected_components(graph):
        deadline.check()
        targets = sorted(state for state in states if marked[state])
        if not targets or (len(states) == 1 and (targets[0], targets[0]) not in gains):
            continue
        if game.bounds.top is not None or nx.negative_edge_cycle(
            graph.subgraph(states).copy(), weight=loss
        ):
            yield from targets
