"""How far each state is from a target. It is an estimate, which only chooses the play to show."""

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.kinds import Claims
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array
from smtenergy.strategies.strategy import Strategy

_MOST_ROUNDS, _MOST_PASSES = 5_000, 8


def distances(strategy: Strategy) -> tuple[Array, int]:
    """Against Player 2's strategy: each state's distance, and the number that stands for no way.

    Under lower and weak bounds it is the energy that the rest of the way needs, and under the
    others the number of steps. If he leaves her no way at all, it is as if he let her choose.
    """
    game = strategy._game
    found, far = _backwards(game, _left_open(strategy))
    if found[game.start] == far:
        return _backwards(game, np.ones(len(game.arena.tails), bool))
    return found, far


def _left_open(strategy: Strategy) -> Array:
    """For each edge, whether it is hers, or one that he takes at some level."""
    arena, proven, derived = strategy._game.arena, strategy._proven, strategy._reduction
    assert isinstance(proven, Claims)
    states = rules.states_of(derived.game, proven)
    his = (derived.game.arena.owners[states] == 2) & (derived.game.arena.degrees[states] > 0)
    named = derived.edges[proven.edges[his].astype(np.intp)]
    named = named[named >= 0]
    decided = np.zeros(len(arena.states), bool)
    decided[arena.tails[named]] = True
    left: Array = ~decided[arena.tails]
    left[named] = True
    return left


def _backwards(game: Game, usable: Array) -> tuple[Array, int]:
    """Bellman and Ford's rounds from the targets, for as long as they stay cheap."""
    arena, bounds, count = game.arena, game.bounds, len(game.arena.states)
    far = (count + 1) * (arena.largest_weight + 1)
    number = rules.exact(far)
    (edges,) = np.nonzero(usable & (arena.tails != arena.heads))
    edges = edges[np.argsort(arena.heads[edges], kind="stable")]
    tails, heads = arena.tails[edges], arena.heads[edges]
    costs = (-arena.weights[edges] if bounds.monotone else ~arena.helpers[heads]).astype(number)
    sizes = np.bincount(heads, minlength=count)
    firsts = np.cumsum(sizes) - sizes
    holds = far if bounds.weak is None else min(far, bounds.weak - bounds.lower)
    found: Array = np.full(count, far, number)
    found[game.marked] = 0
    changed, work = np.flatnonzero(game.marked), _MOST_PASSES * len(edges) + 100_000
    for _ in range(min(count, _MOST_ROUNDS)):
        row, slot = rules.spread(firsts[changed], sizes[changed])
        if not len(slot) or (work := work - len(slot)) < 0:
            break
        ahead, cost = found[changed][row], costs[slot]
        # A gain is of no use towards more than the battery holds.
        needs = np.maximum(ahead + np.where(ahead > holds, np.maximum(cost, 0), cost), 0)
        better = needs < found[tails[slot]]
        np.minimum.at(found, tails[slot][better], needs[better])
        changed = np.unique(tails[slot][better])
    return found, far
