"""Random games of the kind on which Oink's authors measure it, from our own generator.

Owners are drawn by a fair coin, and each edge leads to a state of the other player. A state has
one weight, on all its edges, which is uniform about 0. So neither player is favoured.
"""

import random

import numpy as np

import smtenergy as se
from smtenergy.model.numbers import Array


def sparse(states: int, largest: int, seed: int) -> se.Game:
    """Two different successors for each state."""
    rng = np.random.default_rng(seed)
    owners = _owners(states, rng)
    heads = np.empty((states, 2), int)
    for player in 1, 2:
        own, others = owners == player, np.flatnonzero(owners != player)
        first = rng.integers(len(others), size=own.sum())
        second = (first + rng.integers(1, len(others), size=own.sum())) % len(others)
        heads[own] = np.sort(others[np.column_stack([first, second])])
    return _game(owners, np.repeat(np.arange(states), 2), heads.ravel(), largest, seed)


def dense(states: int, largest: int, seed: int) -> se.Game:
    """As many edges as a fifth of all pairs of states."""
    rng = np.random.default_rng(seed)
    owners = _owners(states, rng)
    pairs = np.flatnonzero(owners[:, None] != owners)
    tails, heads = np.divmod(np.sort(rng.choice(pairs, states**2 // 5, replace=False)), states)
    return _game(owners, tails, heads, largest, seed)


def _owners(states: int, rng: np.random.Generator) -> Array:
    return rng.integers(1, 3, states)


def _game(owners: Array, tails: Array, heads: Array, largest: int, seed: int) -> se.Game:
    draw = random.Random(seed).randint
    weights = np.array([draw(-largest, largest) for _ in owners], object)[tails]
    names = [str(state) for state in range(len(owners))]
    return se.Game(se.Arena.from_columns(names, tails, heads, weights, owners), "0")
