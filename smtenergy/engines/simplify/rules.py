"""The rules that drop edges and join steps, on a graph that can be edited."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from smtenergy.limits import Deadline
from smtenergy.model.game import Game


class Move(NamedTuple):
    """An edge of the game and the forced steps that follow it, as one step."""

    edge: int
    tail: int
    head: int
    weight: int


class Graph:
    """The moves that can matter, out of each state that the start can reach.

    `hopeless` are the states from which no path leads to a target, in a reach game. They have no
    moves. `joined` has the only move of each state that was taken out, in the order of taking.
    """

    def __init__(self, game: Game, deadline: Deadline, keep_lengths: bool) -> None:
        self._game, self._deadline = game, deadline
        self._hers = (game.arena.owners == 1).tolist()
        # Under a weak bound a better edge can make a lasso longer: its first turn may be cut.
        longer = keep_lengths and game.objective == "survive" and game.bounds.weak is not None
        self._ranked = game.bounds.monotone and not longer
        self.moves: dict[int, dict[tuple[int, int], Move]] = {}
        self._sources: dict[int, dict[int, None]] = defaultdict(dict)
        self.joined: list[Move] = []
        self.hopeless: list[int] = []
        self._explore()
        if game.objective == "reach":
            self._drop_hopeless()

    def _explore(self) -> None:
        arena, goal = self._game.arena, self._game.goal.tolist()
        self.moves[self._game.start] = {}
        for state in (reached := [self._game.start]):
            self._deadline.check()
            for edge in () if goal[state] else arena.outgoing[state]:
                self._add(Move(edge, *arena.arcs[edge]))
            for move in self.moves[state].values():
                if move.head not in self.moves:
                    self.moves[move.head] = {}
                    reached.append(move.head)

    def _drop_hopeless(self) -> None:
        """They become dead ends, to which only Player 2 keeps his edges."""
        targets = [state for state in self.moves if self._game.goal[state]]
        hopeful = _closure(targets, self._sources)
        self.hopeless = [state for state in self.moves if state not in hopeful]
        for state, row in self.moves.items():
            if state not in hopeful or self._hers[state]:
                self.moves[state] = {key: m for key, m in row.items() if m.head in hopeful}

    def _add(self, move: Move) -> None:
        """Of the moves between two states, keep the owner's best, or one for each weight."""
        if self._hers[move.tail] and self._is_useless(move):
            return
        row, key = self.moves[move.tail], (move.head, 0 if self._ranked else move.weight)
        sign = 1 if self._hers[move.tail] else -1
        if key not in row or sign * move.weight > sign * row[key].weight:
            row[key] = move
        self._sources[move.head][move.tail] = None

    def _is_useless(self, move: Move) -> bool:
        """It breaks the bounds from every level, or is a loop that brings a target no nearer."""
        bounds = self._game.bounds
        if bounds.top is not None:
            size = -move.weight if bounds.monotone else abs(move.weight)
            if size > bounds.top - bounds.lower:
                return True
        idles = move.head == move.tail and move.weight <= 0
        return idles and bounds.monotone and self._game.objective == "reach"

    def join_forced_steps(self) -> None:
        """Take out each state with one move, if that can be joined to every move into it."""
        if self._game.bounds.soft is not None:  # every position can be a violation
            return
        for state in (pending := list(self.moves)):
            self._deadline.check()
            if self._is_forced(state):
                pending += self._take_out(state)

    def _is_forced(self, state: int) -> bool:
        game = self._game
        if len(self.moves.get(state, ())) != 1 or state == game.start:
            return False
        (only,) = self.moves[state].values()
        counts = game.marked[state] and game.objective != "survive"
        return not counts and only.head != state and not game.dead_end[only.head]

    def _take_out(self, state: int) -> list[int]:
        """Returns the states that may have become forced, or easier to join."""
        (only,) = self.moves[state].values()
        into = [
            (key, move)
            for source in self._sources[state]
            for key, move in self.moves.get(source, {}).items()
            if move.head == state
        ]
        if not all(self._nothing_between(move.weight, only.weight) for _, move in into):
            return []
        del self.moves[state]
        self.joined.append(only)
        for key, move in into:
            del self.moves[move.tail][key]
            self._add(move._replace(head=only.head, weight=move.weight + only.weight))
        return [only.head, *(move.tail for _, move in into)]

    def _nothing_between(self, first: int, second: int) -> bool:
        """No bound can act between two steps unless the level turns there."""
        dips, peaks = first < 0 < second, first > 0 > second
        return not dips and not (peaks and self._game.bounds.top is not None)


def _closure(states: list[int], neighbours: Mapping[int, Iterable[int]]) -> set[int]:
    found = set(states)
    for state in states:
        fresh = [other for other in neighbours.get(state, ()) if other not in found]
        found.update(fresh)
        states += fresh
    return found
