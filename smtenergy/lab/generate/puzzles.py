"""Families that are built to be hard for some method: long plays, or hidden arithmetic."""

from fractions import Fraction
from itertools import pairwise

import numpy as np

from smtenergy.lab.generate.parts import (
    PLAYERS,
    Draft,
    Family,
    Parameter,
    afford,
    numbered,
    owners,
    player2_share,
)
from smtenergy.lab.generate.seeded_random import SeededRandom
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote


def _ladder(_: SeededRandom, W: int, k: int) -> Draft:
    """The paper's last example of weak bounds: cycle i lifts the level from i to i + 1, once."""
    if W % 2:
        raise InputError(f"W: {quote(W)} is not even")
    afford(2 * (W + k + 1), 3 * W + 2 * (k + 1))
    edges = [("q0", "s", 1), ("t", "qt", -W)]
    for i in range(W):
        hub = "s" if i % 2 else "t"
        edges += [(hub, f"a{i}", -i), (f"a{i}", f"b{i}", W), (f"b{i}", hub, -W + i + 1)]
    for start, end in ("st", "ts"):
        road = [start, *(f"{start}{end}{i}" for i in range(1, k)), end]
        edges += [(tail, head, 0) for tail, head in pairwise(road)]
    return Arena(edges), {"initial": "q0", "targets": ["qt"], "weak": W}


def _pumps(rng: SeededRandom, pumps: int, toll: int, gain: int, players: int) -> Draft:
    """A turn of a pump gains `gain` or, at the valve's whim, more. The way on costs the toll."""
    afford(2 * pumps, 4 * pumps, toll)
    pump = 2 * np.arange(pumps)
    tails = np.column_stack([pump, pump, pump + 1, pump + 1]).ravel()
    heads = np.column_stack([pump + 1, pump + 2, pump, pump]).ravel()
    extras = rng.between("extra", 1, 9, pumps).tolist()
    weights = [w for extra in extras for w in (0, -toll, gain + extra, gain)]
    if players == 1:  # with a choice of her own, Player 1 would never take the slow turn
        weights[2::4] = [gain - extra for extra in extras]
    names = [f"{part}{i}" for i in range(pumps) for part in ("pump", "valve")]
    arena = Arena.from_columns([*names, "end"], tails, heads, weights, [*[1, players] * pumps, 1])
    return arena, {"initial": "pump0", "targets": ["end"], "weak": toll}


def _subset_sum(
    rng: SeededRandom, items: int, weight: int, miss: int, player2_share: Fraction
) -> Draft:
    """Take or leave each item. The last edge and the upper bound admit one total only."""
    afford(items, 2 * items, weight)
    sizes = rng.between("sizes", 1, weight, items).tolist()
    total = miss + sum(sizes[i] for i in rng.share("subset", Fraction(1, 2), items).tolist())
    tails = np.repeat(np.arange(items + 1), 2)[:-1]
    weights = [*(w for size in sizes for w in (size, 0)), -total]
    names = [*numbered("item", items), "sum", "end"]
    owner = np.append(owners(rng, player2_share, items), [1, 1])
    arena = Arena.from_columns(names, tails, tails + 1, weights, owner)
    return arena, {"initial": "item0", "targets": ["end"], "upper": total}


def _countdown(
    rng: SeededRandom, states: int, degree: int, weight: int, counter: int, players: int
) -> Draft:
    """Player 1 picks a duration, and Player 2 one of two successors. The counter must hit 0.

    The edge to the target adds the whole counter, so the upper bound admits it at level 0 only.
    """
    choices = states * degree
    afford(states + choices, states + 3 * choices, max(weight, counter))
    waits = states + np.arange(choices)
    tails = [np.repeat(np.arange(states), degree), np.repeat(waits, 2), np.arange(states)]
    heads = [
        waits,
        rng.between("heads", 0, states - 1, 2 * choices),
        np.full(states, states + choices),
    ]
    durations = rng.between("durations", -weight, -1, choices).tolist()
    weights = durations + [0] * (2 * choices) + [counter] * states
    names = numbered("q", states) + [f"q{q}d{d}" for q in range(states) for d in range(degree)]
    owner = np.repeat([1, players, 1], [states, choices, 1])
    arena = Arena.from_columns(
        [*names, "zero"], np.concatenate(tails), np.concatenate(heads), weights, owner
    )
    return arena, {"initial": "q0", "targets": ["zero"], "credit": counter, "upper": counter}


FAMILIES = (
    Family(
        "ladder",
        "the paper's ladder, where a win takes each of W cycles in turn",
        _ladder,
        (
            Parameter("W", 8, "the weak bound and the number of cycles, which is even", 2),
            Parameter("k", 2, "the edges on each road between the two hubs"),
        ),
    ),
    Family(
        "pumps",
        "loops that must each be turned until the level pays a toll",
        _pumps,
        (
            Parameter("pumps", 3, "the number of pumps"),
            Parameter("toll", 1000, "each toll, and the weak bound", 0, follows="weak"),
            Parameter("gain", 1, "what a turn is sure to gain; below 0 it leaks", None),
            PLAYERS,
        ),
    ),
    Family(
        "subset-sum",
        "items to take or leave, so as to hit a total exactly",
        _subset_sum,
        (
            Parameter("items", 8, "the number of items"),
            Parameter("weight", 100, "the largest item"),
            Parameter("miss", 0, "the total, less the sum of a hidden half of the items", 0),
            player2_share(Fraction(0)),
        ),
    ),
    Family(
        "countdown",
        "a counter that must be run down to exactly 0",
        _countdown,
        (
            Parameter("states", 5, "the states at which Player 1 picks a duration"),
            Parameter("degree", 3, "the durations to pick from at each"),
            Parameter("weight", 6, "the longest duration"),
            Parameter("counter", 50, "the credit and the upper bound", 0, follows="upper"),
            PLAYERS,
        ),
    ),
)
