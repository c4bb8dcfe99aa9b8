"""What the checks share: how a rule fails, exact arithmetic, and the moves of a claim."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from operator import add, sub
from typing import Any, NamedTuple

import numpy as np

from smtenergy.certificates.kinds import Claims
from smtenergy.model.errors import InvalidCertificate, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import SMALL, Array, column, magnitude

AT_ONCE = 1 << 16
"""Moves are examined in batches of about this many, since a few claims can have very many."""


class Starts(NamedTuple):
    """Each state with the credits from `lows` to `highs`, and if `endless` with all above too."""

    states: Array
    lows: Array
    highs: Array
    endless: Array

    @classmethod
    def of(cls, game: Game, others: "Starts | None" = None) -> "Starts":
        """The game's own start, and then the others."""
        credit = column([game.credit])
        own = cls(np.array([game.start]), credit, credit, np.array([False]))
        if others is None or not len(others.states):
            return own
        return cls(*map(np.concatenate, zip(own, others, strict=True)))


def require(holds: Any, rule: str, fault: str | Callable[[int], str]) -> None:
    """Reject the certificate unless all of `holds` is true. `fault` words the first failure."""
    if not (holds.all() if isinstance(holds, np.ndarray) else holds):
        text = fault if isinstance(fault, str) else fault(int(np.argmin(holds)))
        raise InvalidCertificate(f"{text} (rule {rule})")


def must_progress(game: Game, player: int) -> bool:
    """Whether it is not enough for the player to keep things as they are."""
    return game.objective != ("survive" if player == 1 else "reach")


def largest(game: Game, *columns: Array) -> int:
    """The largest magnitude in the game and in these columns of the certificate."""
    bounds = game.bounds
    numbers = (game.credit, bounds.lower, bounds.top or 0, bounds.budget)
    return max(game.arena.largest_weight, *map(abs, numbers), *map(magnitude, columns))


def exact(limit: int) -> np.dtype[Any]:
    """The type of array in which sums of a few numbers up to `limit` cannot overflow."""
    return np.dtype(np.int64 if limit < SMALL else object)


def infinity(game: Game, levels: Array) -> tuple[int, np.dtype[Any]]:
    """The number that stands for an infinite threshold, and the exact type to hold it.

    It is just above the weak bound, or else out of reach of any claim plus a weight.
    """
    limit = largest(game, levels)
    return 2 * limit + 2 if game.bounds.weak is None else game.bounds.weak + 1, exact(limit)


def surplus(levels: Array, weights: Array, goals: Array) -> Array:
    """Numbers with the signs of `levels + weights - goals`. Huge sums are not kept."""
    if levels.dtype != object:
        result: Array = levels + weights - goals
        return result
    sums = map(sub, map(add, levels, weights.tolist()), goals)
    return np.fromiter(((n > 0) - (n < 0) for n in sums), np.int8, len(levels))


def states_of(game: Game, claims: Claims) -> Array:
    """The state of each claim, as a position in the game."""
    if claims.labels is game.arena.labels:
        return claims.states
    found = np.array([-1 if q is None else q for q in map(game.arena.find, claims.labels)], int)
    states: Array = found[claims.states]
    require(
        states >= 0,
        "known-state",
        lambda i: f"the game has no state {quote(claims.labels[claims.states[i]])}",
    )
    return states


def covered(starts: Starts, player: int, thresholds: Array, infinite: int) -> Array:
    """Whether each start is on the player's side: from the threshold up, or for Player 2 below."""
    threshold = thresholds[starts.states]
    if player == 1:
        return np.asarray((threshold < infinite) & (starts.lows >= threshold))
    return np.asarray(
        (threshold >= infinite) | ((starts.highs < threshold) & (starts.endless == 0))
    )


def within_bounds(game: Game, states: Array, levels: Array, infinite: int) -> None:
    """Player 1 can only claim a level that a play can have."""
    require(
        (levels >= game.bounds.lower) & (levels < infinite),
        "level-in-bounds",
        lambda i: f"the level claimed at {state(game, states[i])} is outside the bounds",
    )


def forbid_targets(game: Game, states: Array) -> None:
    """Player 2 has lost once a play is at a target."""
    require(
        ~game.goal[states],
        "no-target",
        lambda i: f"Player 2 claims the target {state(game, states[i])}",
    )


def moves(game: Game, player: int, states: Array, edges: Array) -> tuple[Array, Array]:
    """The pairs (claim, edge) to examine: the named edge where the player owns the state, and
    every edge elsewhere."""
    arena = game.arena
    start, order = arena.by_tail
    degrees = arena.degrees[states]
    require(
        (degrees > 0) | (player == 2),
        "no-dead-end",
        lambda i: f"Player 1 claims the dead end {state(game, states[i])}",
    )
    own = (arena.owners[states] == player) & (degrees > 0)
    at, named = states[own], edges[own]
    exists = (named >= 0) & (named < len(order))
    named = np.where(exists, named, 0).astype(np.int64, copy=False)
    require(
        exists & (arena.tails[named] == at),
        "own-edge",
        lambda i: f"the claim on {state(game, at[i])} names no edge out of that state",
    )
    claim, slot = spread(start[states], np.where(own, 1, degrees))
    edge = order[slot]
    edge[own[claim]] = named
    return claim, edge


def spread(firsts: Array, counts: Array) -> tuple[Array, Array]:
    """Every pair (i, j) with j among the `counts[i]` integers from `firsts[i]` up."""
    row = np.repeat(np.arange(len(counts)), counts)
    return row, np.arange(len(row)) + (firsts - np.cumsum(counts) + counts)[row]


def batches(sizes: Array, most: int) -> Iterator[slice]:
    """Cut a list into slices whose sizes, but for the first of each, add up to less than `most`."""
    cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // most)) + 1
    return (slice(*ends) for ends in pairwise([0, *cuts.tolist(), len(sizes)]))


def state(game: Game, position: int) -> str:
    """A state, for a message."""
    return quote(game.arena.labels[position])


def move(game: Game, edge: int) -> str:
    """An edge, for a message."""
    tail, head, weight = game.arena.arc(edge)
    return f"edge {edge} ({state(game, tail)} → {state(game, head)}, weight {quote(weight)})"


def opening(game: Game, starts: Starts, i: int) -> str:
    """The message for a certificate that says too little about a first position."""
    low, high = int(starts.lows[i]), int(starts.highs[i])
    levels = quote(low) + (" up" if starts.endless[i] else f" to {quote(high)}" * (high > low))
    return f"no claim covers the start, {state(game, starts.states[i])} at level {levels}"
