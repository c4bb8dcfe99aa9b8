"""Make a game smaller before it is encoded. docs/solvers.md says why each rule is sound.

The rules look at the graph and at single weights, and never at the level of a play. So the
smaller game has the same winner, and it is still the engine that says who that is.

>>> edges = [["a", "b", -1], ["a", "b", -4], ["b", "t", -2], ["a", "pit", 9]]
>>> game = Game.from_dict({"initial": "a", "targets": ["t"], "weak": 5, "edges": edges})
>>> [tuple(edge) for edge in simplify(game, Deadline()).game.arena.edges]
[('a', 't', -3)]
"""

import numpy as np

from smtenergy.certificates.reduction import is_derived
from smtenergy.engines.simplify.lifting import Simplified
from smtenergy.engines.simplify.rules import Graph
from smtenergy.limits import Deadline
from smtenergy.model.arena import Arena
from smtenergy.model.game import Game

__all__ = ["Simplified", "simplify"]


def simplify(game: Game, deadline: Deadline, keep_lengths: bool = False) -> Simplified:
    """Takes a game from `reduce`. With `keep_lengths`, a shortest witness keeps its length."""
    assert not is_derived(game)
    arena = game.arena
    graph = Graph(game, deadline, keep_lengths)
    if not keep_lengths:
        graph.join_forced_steps()

    moves = sorted(move for row in graph.moves.values() for move in row.values())
    kept = {game.start, *(move.tail for move in moves), *(move.head for move in moves)}
    if game.objective != "survive" and not game.marked[list(kept)].any():
        kept.add(int(game.marked.argmax()))  # a game with this objective must name a target
    states = sorted(kept)
    position = {state: i for i, state in enumerate(states)}
    weights = [move.weight for move in moves]
    if game.bounds.weak is not None:  # no edge can do more than fill the battery
        weights = [min(weight, game.bounds.weak - game.bounds.lower) for weight in weights]
    labels = [arena.labels[state] for state in states]
    smaller = Game(
        Arena.from_columns(
            labels,
            [position[move.tail] for move in moves],
            [position[move.head] for move in moves],
            weights,
            arena.owners[states],
            helpers=arena.helpers[states] & game.has_pauses,
        ),
        arena.labels[game.start],
        targets=[labels[i] for i in np.flatnonzero(game.marked[states]).tolist()],
        bounds=game.bounds,
        objective=game.objective,
        credit=game.credit,
    )
    edges = [move.edge for move in moves]
    return Simplified(game, smaller, states, edges, tuple(graph.joined), tuple(graph.hopeless))
