"""Where a play is, what an edge does to that, and when the play is over."""

from collections.abc import Sequence
from typing import NamedTuple

from smtenergy.model.bounds import Energy
from smtenergy.model.game import Game
from smtenergy.model.repetition import repeat


class Position(NamedTuple):
    """`after` says, under `reach-survive` alone, that the play has left a target.

    After an edge that breaks the bounds, `energy` is what broke them.
    """

    state: int
    energy: Energy
    after: bool = False


class Referee:
    """The rules of a game in steps. It looks only at the states that a play comes to."""

    def __init__(self, game: Game) -> None:
        self.game, self.bounds = game, game.with_upper().bounds
        self._remembers = game.objective == "reach-survive"
        self._out: dict[int, list[int]] = {}
        self._arcs: dict[int, tuple[int, int, bool, bool]] = {}

    def begin(self, state: int, level: int) -> Position:
        """The first position of a play, which can itself be a violation."""
        return Position(state, Energy(level, self.bounds.spend(self.bounds.budget, level)))

    def edges(self, state: int) -> list[int]:
        """The edges out of a state."""
        if state not in self._out:
            start, order = self.game.arena.by_tail
            self._out[state] = order[start[state] : start[state + 1]].tolist()
        return self._out[state]

    def step(self, at: Position, edge: int) -> Position:
        """The position after an edge."""
        head, weight, helper, leaves_target = self._arc(edge)
        energy = self.bounds.step(at.energy, weight, helper)
        if energy is None:
            level, budget = at.energy.level + weight, at.energy.budget
            energy = Energy(level, budget if helper else self.bounds.spend(budget, level))
        return Position(head, energy, at.after or leaves_target)

    def turns(self, at: Position, cycle: Sequence[int], count: int) -> Position | None:
        """The position after so many turns of a cycle, or None if they break the bounds."""
        energy = repeat(self.bounds, at.energy, weights_of(self.game, cycle), count)
        return None if energy is None else at._replace(energy=energy)

    def ending(self, at: Position) -> str | None:
        """Why the play is over: bounds, target or dead end. None while it goes on."""
        (level, budget), upper = at.energy, self.bounds.upper
        if level < self.bounds.lower or budget < 0 or (upper is not None and level > upper):
            return "bounds"
        if self.game.goal[at.state]:
            return "target"
        return "dead end" if self.game.dead_end[at.state] else None

    def _arc(self, edge: int) -> tuple[int, int, bool, bool]:
        if edge not in self._arcs:
            tail, head, weight = self.game.arena.arc(edge)
            leaves_target = self._remembers and bool(self.game.marked[tail])
            self._arcs[edge] = head, weight, bool(self.game.arena.helpers[head]), leaves_target
        return self._arcs[edge]


def weights_of(game: Game, edges: Sequence[int]) -> list[int]:
    """Their weights, for `repeat`. Under a soft bound an edge to a helper does nothing at all."""
    arena = game.arena
    if game.bounds.soft is not None:
        edges = [edge for edge in edges if not arena.helpers[arena.heads[edge]]]
    return [int(arena.weights[edge]) for edge in edges]
