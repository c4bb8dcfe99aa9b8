"""Actions with several outcomes, as edges to helper states."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from smtenergy.model.arena import Arena, State, fresh_names
from smtenergy.model.numbers import Array


class Outcomes(NamedTuple):
    """A row for each outcome. Rows with the same number in `actions` belong to one action."""

    tails: Array
    heads: Array
    weights: Array
    actions: Array
    names: Array  # of the row's action, as text or None


def arena_of(states: Sequence[State], owners: Array, rows: Outcomes, by_chance: bool) -> Arena:
    """An action with several outcomes is an edge of weight 0 to a helper, which they leave.

    The first edges are the actions, in the order of their first rows. The helpers are chance's
    or Player 2's, and come after `states`.
    """
    size = len(states)
    _, firsts, action, sizes = np.unique(rows.actions, True, True, True)
    several, leads = sizes[action] > 1, np.sort(firsts)
    split, (rest,) = leads[several[leads]], np.nonzero(several)
    helper = np.zeros(len(firsts), int)
    helper[action[split]] = np.arange(size, size + len(split))

    labels = Arena.from_columns(states, [], [], [], owners).labels
    pairs = zip(rows.tails[split].tolist(), rows.names[split].tolist(), strict=True)
    between = fresh_names([f"{labels[q]}: {name or 'outcome'}" for q, name in pairs], labels)
    helpers = np.arange(size + len(split)) >= size
    arena = Arena.from_columns(
        (*states, *between),
        np.concatenate([rows.tails[leads], helper[action[rest]]]),
        np.concatenate([np.where(several, helper[action], rows.heads)[leads], rows.heads[rest]]),
        np.concatenate([np.where(several, 0, rows.weights)[leads], rows.weights[rest]]),
        np.concatenate([owners, np.full(len(split), 2)]),
        chance=helpers & by_chance,
        helpers=helpers,
        actions=rows.names[np.concatenate([leads, rest])].tolist(),
    )
    arena.labels = (*labels, *between)
    return arena
