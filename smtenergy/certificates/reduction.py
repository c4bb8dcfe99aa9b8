"""Chance and `reach-survive` as plain Büchi games. docs/certificates.md proves both steps.

This is part of the trusted core: the certificate of such a game is that of the derived game.
"""

from dataclasses import dataclass
from itertools import compress

import numpy as np

from smtenergy.model.arena import Arena
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array


@dataclass(frozen=True)
class Reduction:
    """A derived game, and the original state and edge that each of its own stands for, or -1.

    The original states and edges come first, and keep their numbers.
    """

    game: Game
    states: Array
    edges: Array


def is_derived(game: Game) -> bool:
    """Whether the certificates of this game are those of a derived game."""
    return game.objective == "reach-survive" or (game.has_chance and game.objective != "survive")


def reduce(game: Game) -> Reduction:
    """A game with the same winner from each original state, in which chance needs no thought.

    >>> keys = {"initial": "a", "targets": ["b"], "objective": "reach-survive"}
    >>> reduce(Game.from_dict(keys | {"edges": [["a", "b", 0], ["b", "a", 0]]})).game.targets
    ('a@after', 'b@after')
    """
    game = game.in_steps
    if not is_derived(game):
        return Reduction(game, np.arange(len(game.arena.states)), np.arange(len(game.arena.tails)))
    draft = _Draft(game)
    if game.objective == "reach-survive":
        _remember_the_visit(draft)
    elif game.objective == "reach":
        _rest_after_the_visit(draft)
    _bargain_over_chance(draft)
    arena = Arena.from_columns(
        draft.names, draft.tails, draft.heads, draft.weights, draft.owners, helpers=draft.helpers
    )
    derived = Game(
        arena,
        draft.names[game.start],
        targets=list(compress(draft.names, draft.marked.tolist())),
        bounds=game.bounds,
        objective="buchi",
        credit=game.credit,
    )
    return Reduction(derived, draft.states, draft.edges)


class _Draft:
    """The columns of an arena, while states and edges are added to it."""

    def __init__(self, game: Game) -> None:
        arena = game.arena
        self.names = [label.replace("@", "@@") for label in arena.labels]
        self.states, self.edges = np.arange(len(arena.states)), np.arange(len(arena.tails))
        self.owners, self.chance, self.marked = arena.owners, arena.chance, game.marked
        self.helpers = arena.helpers
        self.tails, self.heads, self.weights = arena.tails, arena.heads, arena.weights

    def add_states(self, of: Array, suffix: str, **columns: object) -> Array:
        """A state for each of these (-1 is none), with its marks. Returns their numbers."""
        first, names = len(self.names), self.names
        names += [(names[q] if q >= 0 else "") + suffix for q in of.tolist()]
        self._append(len(of), states=of, chance=False, **columns)
        return np.arange(first, len(names))

    def add_edges(self, tails: Array, heads: Array, of: Array | None = None) -> None:
        """Copies of the edges `of` with other ends, or else new edges of weight 0."""
        weights, edges = (0, -1) if of is None else (self.weights[of], self.edges[of])
        self._append(len(tails), tails=tails, heads=heads, weights=weights, edges=edges)

    def _append(self, count: int, **columns: object) -> None:
        for key, values in columns.items():
            old = getattr(self, key)
            setattr(self, key, np.concatenate([old, np.full(count, values, old.dtype)]))


def _remember_the_visit(draft: _Draft) -> None:
    """A play that leaves a target goes on in a copy of the arena, where every state is a target."""
    tails, heads, leaves_target = draft.tails, draft.heads, draft.marked[draft.tails]
    draft.marked = np.zeros_like(draft.marked)
    after = draft.add_states(
        draft.states, "@after", owners=draft.owners, helpers=draft.helpers, marked=True
    )
    draft.heads = np.where(leaves_target, after[heads], heads)
    draft.add_edges(after[tails], after[heads], of=draft.edges)


def _rest_after_the_visit(draft: _Draft) -> None:
    """From a target, Player 1 may go to a state where she rests for ever."""
    targets = np.flatnonzero(draft.marked)
    draft.owners = np.where(draft.marked, 1, draft.owners)
    draft.chance, draft.marked = draft.chance & ~draft.marked, np.zeros_like(draft.marked)
    won = draft.add_states(np.array([-1]), "@won", owners=1, helpers=True, marked=True)
    draft.add_edges(np.append(targets, won), won)


def _bargain_over_chance(draft: _Draft) -> None:
    """Player 2 chooses for chance and pays with a visit to a target, or lets Player 1 choose."""
    states, edges = np.flatnonzero(draft.chance), np.flatnonzero(draft.chance[draft.tails])
    which = (np.cumsum(draft.chance) - 1)[draft.tails[edges]]  # by edge, its place in `states`
    his = draft.add_states(states, "@his", owners=2, helpers=True, marked=True)
    hers = draft.add_states(states, "@hers", owners=1, helpers=True, marked=False)
    draft.add_edges(hers[which], draft.heads[edges], of=edges)
    draft.tails[edges] = his[which]
    draft.add_edges(states, his)
    draft.add_edges(states, hers)
