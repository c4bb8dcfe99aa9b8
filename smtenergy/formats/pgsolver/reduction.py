"""Weights under which a simple cycle loses energy exactly when its highest priority is odd.

Both parity games and energy games are decided by the simple cycles that a memoryless strategy
allows, so Even wins from a state exactly when Player 1 survives there with some credit.

A state's weight goes on its outgoing edges. It need only outweigh the states of the other parity
and a lower priority that can share a cycle with it, each of which a simple cycle visits at most
once. An even state may just match them, since a cycle of weight 0 is survived.
"""

import numpy as np

from smtenergy.formats.common.input_limits import Growth
from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.weights import digits
from smtenergy.formats.pgsolver.components import components
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError
from smtenergy.model.numbers import Array, column


def expect_no_weights(request: Request) -> None:
    if request.weight is not None or request.scaling.factor != 1 or request.scaling.resolution:
        raise InputError("weight, scale, resolution: a parity game has priorities, and no weights")


def parity_weights(arena: Arena, priorities: Array) -> Array:
    """A weight for each edge.

    >>> cycle = Arena([("a", "b", 0), ("b", "c", 0), ("c", "a", 0)])
    >>> parity_weights(cycle, np.array([91, 98, 115])).tolist()
    [-1, 1, -2]
    """
    component = components(arena)
    inner = component[arena.tails] == component[arena.heads]
    on_cycle = np.bincount(arena.tails[inner], minlength=len(component)) > 0
    values, ranks = np.unique(priorities, return_inverse=True)
    keys = (component * len(values) + ranks)[on_cycle]
    groups, group, counts = np.unique(keys, return_inverse=True, return_counts=True)
    parts, group_priorities = groups // len(values), values[groups % len(values)]
    weights, growth = [0], Growth()
    current = gains = losses = 0
    for part, priority, count in zip(
        parts.tolist(), group_priorities.tolist(), counts.tolist(), strict=True
    ):
        if part != current:
            current, gains, losses = part, 0, 0
        if priority % 2 == 0:
            weights.append(losses)
            gains += losses * count
        else:
            weights.append(-gains - 1)
            losses += (gains + 1) * count
        growth.add(digits(weights[-1]), f"priority {priority}")
    position = np.zeros(len(component), np.int64)
    position[on_cycle] = group + 1
    return column(column(weights)[position[arena.tails] * inner])
