"""What the arena alone says of a shortest witness: the edges it can take, and its length."""

from dataclasses import dataclass

from smtenergy.limits import Deadline
from smtenergy.model.game import Game


@dataclass(frozen=True)
class Scope:
    """A game, and for each state that a witness can visit, the edges by which it can leave."""

    game: Game
    moves: dict[int, list[int]]

    @classmethod
    def of(cls, game: Game, deadline: Deadline) -> "Scope":
        """Keep what the start can reach and, in a reach game, what can itself reach a target."""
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
            return cls(game, moves)
        kept: dict[int, list[int]] = {state: [] for state in reached if goal[state]}
        for state in (useful := list(kept)):
            deadline.check()
            for source in sources[state]:
                if source not in kept:
                    kept[source] = []
                    useful.append(source)
        for state, edges in kept.items():
            deadline.check()
            edges += (edge for edge in moves[state] if heads[edge] in kept)
        return cls(game, {game.start: []} | kept)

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
        top = bounds.top
        if top is None:  # more than a simple path can cost is never needed
            top = max(game.credit, bounds.lower - states * int(game.arena.weights.min(initial=0)))
        budgets = bounds.budget + 1 if bounds.measure == "consecutive" else 1
        return states * (top - bounds.lower + 1) * budgets
