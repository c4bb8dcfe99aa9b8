"""Reach and survive games that are made from the columns of another game, for the kernel."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from smtenergy.certificates.kinds import NO_EDGE, Layers
from smtenergy.engines.credit import driver
from smtenergy.engines.protocol import Options
from smtenergy.limits import Deadline
from smtenergy.model.arena import Arena
from smtenergy.model.bounds import Bounds
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, affine, column


class NoProof(LimitReached):
    """The levels are not enough, or there is no room for the layers that show that they are."""


class Credits(NamedTuple):
    """A level for each state. Where it is not `finite`, `levels` holds 0."""

    levels: Array
    finite: Array

    @classmethod
    def of(cls, levels: Array, finite: Array) -> "Credits":
        return cls(column(np.where(finite, levels, 0)), finite)

    @classmethod
    def zero(cls, game: Game) -> "Credits":
        count = len(game.arena.states)
        return cls(np.zeros(count, np.int64), np.ones(count, bool))

    def above(self, other: "Credits") -> Array:
        """Where these are higher than the others."""
        return np.asarray(other.finite & (~self.finite | (self.levels > other.levels)))

    def at_least(self, other: "Credits") -> "Credits":
        """The higher of the two at each state."""
        return Credits.of(np.maximum(self.levels, other.levels), self.finite & other.finite)


class Rows(NamedTuple):
    """Claims in order. A layer is a stretch of them with the same number in `layers`."""

    states: Array
    levels: Array
    edges: Array
    layers: Array

    def take(self, which: Array) -> "Rows":
        return Rows(*(part[which] for part in self))


NO_ROWS = Rows(*[np.zeros(0, np.int64)] * 4)


@dataclass(frozen=True)
class Subgame:
    """The first `count` states are the other game's, and `edges` names its first edges there.

    With `reach`, the state after those is the target.
    """

    count: int
    edges: Array
    tails: Array
    heads: Array
    weights: Array
    owners: Array
    weak: int | None
    reach: bool

    def credits(self, deadline: Deadline) -> Credits:
        """The least credits of the other game's states."""
        levels, finite = driver.least_credits(self._game(0), deadline)
        return Credits.of(levels[: self.count], finite[: self.count])

    def proof(self, states: Array, levels: Array, credit: int, deadline: Deadline) -> Rows:
        """Layers by which she reaches, or he stops her surviving, from these states and levels.

        The loser picks among them at a new initial state, and `credit` is added to each level.
        """
        if not len(states):
            return NO_ROWS
        root, picker = len(self.owners), 2 if self.reach else 1
        rooted = replace(
            self,
            tails=np.append(self.tails, np.full(len(states), root)),
            heads=np.append(self.heads, states),
            weights=np.append(self.weights, levels),
            owners=np.append(self.owners, picker),
        )
        layers = driver.solve(rooted._game(credit, root), Options(deadline)).certificate
        if not isinstance(layers, Layers):
            raise NoProof("credit has no memory for the certificate")
        numbers = np.repeat(np.arange(len(layers.cuts) - 1), np.diff(layers.cuts))
        rows = Rows(layers.states, layers.levels, layers.edges, numbers)
        rows = rows.take((rows.states < self.count) & (rows.edges < len(self.edges)))
        return rows._replace(edges=np.append(self.edges, NO_EDGE)[rows.edges])

    def _game(self, credit: int, root: int | None = None) -> Game:
        """The kernel knows states by number, so only those that the question names get a name."""
        names = {"start": root or 0} | ({"target": self.count} if self.reach else {})
        arena = Arena.anonymous(names, self.tails, self.heads, self.weights, self.owners)
        targets = ["target"] * self.reach
        return Game(arena, "start", targets=targets, bounds=Bounds(weak=self.weak), credit=credit)


def arrival(game: Game, floors: Credits) -> Subgame:
    """To come to a target, in one step or more, with at least its floor."""
    arena, count = game.arena, len(game.arena.states)
    edges, tails, heads, weights = _still_open(game, floors, arena.weights)
    is_goal = game.marked & floors.finite
    weights = weights - (floors.levels * is_goal)[heads]
    heads = np.where(is_goal, count, np.arange(count))[heads]
    owners = np.append(arena.owners, 1)
    return Subgame(count, edges, tails, heads, weights, owners, game.bounds.weak, True)


def survival(game: Game, floors: Credits, weights: Array, factor: int, weak: int | None) -> Subgame:
    """To go on for ever under these weights, and keep to `factor` times the floors.

    Player 2 enforces a floor with an edge of that cost to a safe state. At a state of hers he does
    so from a door, a new state in front of it.
    """
    arena, count = game.arena, len(game.arena.states)
    edges, tails, heads, weights = _still_open(game, floors, weights)
    (raised,) = np.nonzero(floors.levels > 0)
    if not len(raised):  # with no safe state, the kernel can see at once that all is lost
        return Subgame(count, edges, tails, heads, weights, arena.owners, weak, False)
    hers, door, safe = raised[arena.owners[raised] == 1], np.arange(count), count
    door[hers] = count + 1 + np.arange(len(hers))
    tails = np.concatenate([tails, door[hers], door[raised], [safe]])
    heads = np.concatenate([door[heads], hers, np.full(len(raised) + 1, safe)])
    tolls = affine(floors.levels[raised], -factor, 0)
    weights = np.concatenate([weights, np.zeros_like(hers), tolls, [0]])
    owners = np.append(arena.owners, np.full(len(hers) + 1, 2))
    return Subgame(count, edges, tails, heads, weights, owners, weak, False)


def _still_open(game: Game, floors: Credits, weights: Array) -> tuple[Array, Array, Array, Array]:
    """The edges out of the states that are not yet lost, with their tails, heads and weights."""
    arena = game.arena
    if floors.finite.all():
        return np.arange(len(weights)), arena.tails, arena.heads, weights
    (edges,) = np.nonzero(floors.finite[arena.tails])
    return edges, arena.tails[edges], arena.heads[edges], weights[edges]
