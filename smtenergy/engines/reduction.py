"""The paper's Theorem 1: under a lower bound alone, reaching and surviving reduce to each other.

Each direction moves every weight by a small ε, so that a cycle of weight zero changes sides and
no other does. All energies are multiplied by 1/ε, which keeps them integers. docs/paper.md proves
that the values of ε and δ chosen here are right.
"""

from collections.abc import Sequence

import numpy as np

from smtenergy import limits
from smtenergy.engines import table
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.arena import Arena
from smtenergy.model.errors import Unsupported
from smtenergy.model.game import Game, Objective, expect_game
from smtenergy.model.numbers import Array, affine, column


def solve(game: Game, options: Options) -> Verdict:
    if game.objective == "reach":
        derived = _reach_to_survive(game, options.deadline)
    else:
        derived = survive_to_reach(game)
    winner = table.run("credit", derived, Options(options.deadline)).winner
    stats = {"states": len(derived.arena.states), "edges": len(derived.arena.tails)}
    note = f"Player {winner} wins the {derived.objective} game of the paper's Theorem 1"
    return Verdict(winner, note=note, stats=stats)


def survive_to_reach(game: Game) -> Game:
    """A reach game with the same winner as this survive game, which has a lower bound alone.

    Every edge gains ε and leads to a copy of its head, where Player 1 may go on, or pay δ to go to
    a new target. The game's states and edges keep their positions, and `lower` becomes 0.
    Energies count whole steps.

    >>> game = survive_to_reach(Game.from_dict({"initial": "a", "edges": [["a", "a", 0]]}))
    >>> [tuple(edge) for edge in game.arena.edges]
    [('a', "a'", 1), ("a'", 'a', 0), ("a'", 'target', -2), ('target', 'target', 0)]
    """
    game = _expect(game, "survive_to_reach", "survive")
    arena, count = game.arena, len(game.arena.states)
    scale, credit = count + 1, game.credit - game.bounds.lower
    delta = scale * (credit + sum(arena.weights[arena.weights > 0].tolist()) + 1)
    originals, target = np.arange(count), 2 * count
    copies = originals + count
    names = _fresh([f"{label}'" for label in arena.labels], arena.labels)
    names += _fresh(["target"], arena.labels + tuple(names))
    weights = [affine(arena.weights, scale, +1), column([0] * count + [-delta] * count + [0])]
    derived = Arena.from_columns(
        (*arena.states, *names),
        np.concatenate([arena.tails, copies, copies, [target]]),
        np.concatenate([arena.heads + count, originals, np.full(count + 1, target)]),
        np.concatenate(weights),
        np.concatenate([arena.owners, np.ones(count + 1, int)]),
    )
    return Game(derived, game.initial, targets=names[-1:], credit=scale * credit)


def reach_to_survive(game: Game) -> Game:
    """A survive game with the same winner as this reach game, which has a lower bound alone.

    It keeps the states from which Player 1 can force a target when energy is no concern. Every edge
    loses ε, the credit gains 1, and a target has a loop of weight 0 for its only edge. A start
    outside those states becomes a losing sink. `lower` becomes 0, and energies count whole steps.

    >>> edges = [["a", "a", 1], ["a", "t", -3], ["a", "pit", 0]]
    >>> game = reach_to_survive(Game.from_dict({"initial": "a", "targets": ["t"], "edges": edges}))
    >>> game.credit, [tuple(edge) for edge in game.arena.edges]
    (2, [('a', 'a', 1), ('a', 't', -7), ('t', 't', 0)])
    """
    return _reach_to_survive(_expect(game, "reach_to_survive", "reach"), limits.Deadline())


def _reach_to_survive(game: Game, deadline: limits.Deadline) -> Game:
    arena = game.arena
    kept = _attractor(game, deadline)
    scale = int(kept.sum())
    edges = kept[arena.tails] & kept[arena.heads] & ~game.goal[arena.tails]
    loops = dict.fromkeys(np.flatnonzero(game.goal).tolist(), 0)
    if not kept[game.start]:
        kept[game.start], loops[game.start] = True, -scale
    position, looping = np.cumsum(kept) - 1, list(loops)
    derived = Arena.from_columns(
        [arena.states[q] for q in np.flatnonzero(kept).tolist()],
        position[np.concatenate([arena.tails[edges], looping])],
        position[np.concatenate([arena.heads[edges], looping])],
        np.concatenate([affine(arena.weights[edges], scale, -1), column(list(loops.values()))]),
        arena.owners[kept],
    )
    return Game(derived, game.initial, credit=scale * (game.credit - game.bounds.lower + 1))


def _attractor(game: Game, deadline: limits.Deadline) -> Array:
    """For each state, whether Player 1 can force a target from there, whatever the weights."""
    arena = game.arena
    order = np.argsort(arena.heads, kind="stable")
    sources = arena.tails[order].tolist()
    start = np.searchsorted(arena.heads[order], np.arange(len(arena.states) + 1)).tolist()
    needed = np.where(game.goal, 0, np.where(arena.owners == 1, 1, arena.degrees)).tolist()
    queue = np.flatnonzero(game.goal).tolist()
    for state in queue:
        deadline.check()
        for source in sources[start[state] : start[state + 1]]:
            needed[source] -= 1
            if needed[source] == 0:
                queue.append(source)
    inside = np.zeros(len(arena.states), bool)
    inside[queue] = True
    return inside


def _fresh(names: list[str], labels: Sequence[str]) -> list[str]:
    """The names, all with the same number added if one of them is taken."""
    taken, fresh, number = set(labels), names, 1
    while not taken.isdisjoint(fresh):
        number += 1
        fresh = [f"{name}{number}" for name in names]
    return fresh


def _expect(game: Game, function: str, objective: Objective) -> Game:
    """The game in whole steps. To survive, chance is no different from Player 2."""
    game = expect_game(game)
    if game.bounds.kind != "lower" or game.objective != objective:
        raise Unsupported(
            f"{function} takes a lower/{objective} game, not {game.bounds.kind}/{game.objective}"
        )
    if game.has_chance and objective == "reach":
        raise Unsupported(f"{function} takes no game with chance states")
    return game
