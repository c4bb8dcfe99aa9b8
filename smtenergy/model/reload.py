"""Chargers: states that fill the battery as they are left."""

from collections.abc import Sequence

import numpy as np

from smtenergy.model.arena import Arena, fresh_names
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import column


def with_chargers(arena: Arena, chargers: Sequence[int], fill: int) -> Arena:
    """The arena in which each edge out of a charger first gains `fill`, at a helper state.

    The given states and edges keep their positions. The rest of such an edge comes after them.

    >>> with_chargers(Arena([("a", "b", -3)]), [0], 10).edges[0]
    Edge(source='a', target='a: reload 0', weight=10)
    """
    leaving = np.isin(arena.tails, chargers)
    to_helper = arena.helpers[arena.heads]
    misfit = leaving & (arena.helpers[arena.tails] | (to_helper & (arena.weights != 0)))
    if misfit.any():
        name = quote(arena.labels[arena.tails[misfit.argmax()]])
        raise InputError(f"reload: {name} is a helper, or has an edge with a weight to one")
    (split,) = np.nonzero(leaving & ~to_helper)
    count, added = len(arena.states), len(split)
    helpers = np.arange(count, count + added)
    pairs = zip(arena.tails[split].tolist(), split.tolist(), strict=True)
    names = fresh_names([f"{arena.labels[q]}: reload {edge}" for q, edge in pairs], arena.labels)
    heads = arena.heads.copy()
    heads[split] = helpers
    weights = np.concatenate([arena.weights, arena.weights[split], column([fill])])
    weights[: len(leaving)][leaving] = fill
    actions, places = arena.actions, arena.places
    return Arena.from_columns(
        (*arena.states, *names),
        np.concatenate([arena.tails, helpers]),
        np.concatenate([heads, arena.heads[split]]),
        weights[:-1],
        np.concatenate([arena.owners, np.ones(added)]),
        chance=np.concatenate([arena.chance, np.zeros(added, bool)]),
        helpers=np.concatenate([arena.helpers, np.ones(added, bool)]),
        actions=actions and (*actions, *(actions[edge] for edge in split.tolist())),
        scale=arena.scale,
        places=None if places is None else np.vstack([places, np.full((added, 2), np.nan)]),
    )
