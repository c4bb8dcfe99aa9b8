"""Families of graphs with random weights, owners and targets. Their bound is the lower one."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from smtenergy.lab.generate.parts import (
    Draft,
    Family,
    Parameter,
    afford,
    lattice,
    numbered,
    owners,
    player2_share,
)
from smtenergy.lab.generate.seeded_random import SeededRandom
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError
from smtenergy.model.numbers import Array


def _dress(
    rng: SeededRandom,
    names: list[str],
    tails: Array,
    heads: Array,
    owner: Array,
    *,
    weight: int,
    drift: Fraction,
    target_share: Fraction,
    chance_share: Fraction,
) -> Draft:
    """Draw the weights and the targets of a graph. The start is a target only if all are."""
    afford(len(names), len(tails), weight)
    cut = int(2 * weight * drift)
    weights = rng.between("weights", -weight + max(cut, 0), weight + min(cut, 0), len(tails))
    goals = rng.share("targets", target_share, len(names))
    if 0 < len(goals) < len(names) and goals[0] == 0:
        goals[0] = np.setdiff1d(np.arange(len(goals) + 1), goals)[0]
    keys = {"initial": names[0], "targets": [names[q] for q in np.sort(goals).tolist()]}
    his, chance = np.flatnonzero(owner == 2), np.zeros(len(names), bool)
    chance[his[rng.share("chance", chance_share, len(his))]] = True
    return Arena.from_columns(names, tails, heads, weights, owner, chance=chance), keys


def _sparse(
    rng: SeededRandom, states: int, degree: int, player2_share: Fraction, **dress: Any
) -> Draft:
    afford(states, states * degree)
    tails = np.repeat(np.arange(states), degree)
    heads = rng.between("heads", 0, states - 1, len(tails))
    owner = owners(rng, player2_share, states)
    return _dress(rng, numbered("q", states), tails, heads, owner, **dress)


def _dense(
    rng: SeededRandom, states: int, degree: int, player2_share: Fraction, **dress: Any
) -> Draft:
    degree = degree or (states + 1) // 2
    if degree > states:
        raise InputError(f"degree: {states} states are too few for {degree} different successors")
    afford(states, states * max(degree, states // 100))
    tails = np.repeat(np.arange(states), degree)
    heads = np.concatenate([rng.order(f"heads {q}", states)[:degree] for q in range(states)])
    owner = owners(rng, player2_share, states)
    return _dress(rng, numbered("q", states), tails, heads, owner, **dress)


def _bipartite(
    rng: SeededRandom, states: int, degree: int, player2_share: Fraction, **dress: Any
) -> Draft:
    afford(states, states * degree)
    second = math.ceil(states * player2_share)
    first = states - second
    if not first or not second:
        raise InputError("player2_share: each player of a bipartite game needs a state")
    tails = np.repeat(np.arange(states), degree)
    forth = rng.between("forth", first, states - 1, first * degree)
    back = rng.between("back", 0, first - 1, second * degree)
    owner = np.repeat([1, 2], [first, second])
    return _dress(rng, numbered("q", states), tails, np.concatenate([forth, back]), owner, **dress)


def _grid(
    rng: SeededRandom, width: int, height: int, player2_share: Fraction, **dress: Any
) -> Draft:
    afford(width * height, 4 * width * height)
    names, tails, heads = lattice(width, height)
    return _dress(rng, names, tails, heads, owners(rng, player2_share, len(names)), **dress)


def _chain(rng: SeededRandom, states: int, player2_share: Fraction, **dress: Any) -> Draft:
    afford(states, 2 * states)
    tails = np.repeat(np.arange(states), 2)
    heads = np.clip(tails + np.tile([1, -1], states), 0, states - 1)
    owner = owners(rng, player2_share, states)
    return _dress(rng, numbered("q", states), tails, heads, owner, **dress)


_STATES = Parameter("states", 20, "the number of states")
_DEGREE = Parameter("degree", 2, "the number of edges out of each state")
_RANDOM = (
    Parameter("weight", 10, "the largest absolute weight", 0),
    Parameter("drift", Fraction(0), "the mean weight, as a share of `weight`", -1, 1),
    player2_share(Fraction(1, 2)),
    Parameter("target_share", Fraction(0), "the share of the states that are targets", 0, 1),
    Parameter("chance_share", Fraction(0), "the share of Player 2's states left to chance", 0, 1),
)
FAMILIES = (
    Family("sparse", "edges to states drawn at random", _sparse, (_STATES, _DEGREE, *_RANDOM)),
    Family(
        "dense",
        "edges to many different states drawn at random",
        _dense,
        (_STATES, Parameter("degree", 0, f"{_DEGREE.meaning}; 0 for half the states", 0), *_RANDOM),
    ),
    Family(
        "bipartite",
        "random edges, each to a state of the other player",
        _bipartite,
        (_STATES, _DEGREE, *_RANDOM),
    ),
    Family(
        "grid",
        "edges both ways between the neighbours in a grid",
        _grid,
        (Parameter("width", 5, "the columns"), Parameter("height", 5, "the rows"), *_RANDOM),
    ),
    Family("chain", "edges both ways along a line", _chain, (_STATES, *_RANDOM)),
)
