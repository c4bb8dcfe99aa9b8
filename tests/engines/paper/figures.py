"""The paper's figures as games, and what exhaustive search says about a one-player game."""

from itertools import pairwise, product

import smtenergy as se
from smtenergy.model.bounds import Energy
from smtenergy.model.repetition import follow
from tests.games import reference


def game(edges, initial=None, **keys):
    """From edges written as text, such as `a b +2, b a -1`."""
    rows = [edge.split() for edge in edges.split(",")]
    rows = [[tail, head, int(weight)] for tail, head, weight in rows]
    return se.Game.from_dict({"initial": initial or rows[0][0], "edges": rows, **keys})


LABELLED_CYCLES = game(
    "q0 q1 +2, q1 q2 +3, q2 q3 -3, q3 q0 -1, q1 q4 -1, q4 q5 +2, q5 q3 +1", weak=5
)


def ladder(weak, k):
    """The last figure of section 4, with `t` for s′."""
    edges = [["q0", "s", 1], ["t", "qt", -weak]]
    for i in range(weak):
        hub = "s" if i % 2 else "t"
        edges += [[hub, f"a{i}", -i], [f"a{i}", f"b{i}", weak], [f"b{i}", hub, i + 1 - weak]]
    for tail, head in ("st", "ts"):
        bridge = [tail, *(f"{tail}{head}{i}" for i in range(1, k)), head]
        edges += [[*pair, 0] for pair in pairwise(bridge)]
    return se.Game.from_dict({"initial": "q0", "targets": ["qt"], "weak": weak, "edges": edges})


def after(bounds, level, weights):
    """The level after these weights, edge by edge, or None."""
    energy = follow(bounds, Energy(level, 0), weights)
    return None if energy is None else energy.level


def weights_of(game, edges):
    return [game.arena.arcs[edge].weight for edge in edges]


def moves(game, state):
    """The edges that a play can take from a state."""
    return () if game.goal[state] else game.arena.outgoing[state]


def distances(game):
    """For each (state, level) that a play can have, the fewest edges that lead there."""
    queue = [(game.start, game.credit)]
    found = {queue[0]: 0}
    for state, level in queue:
        for edge in moves(game, state):
            _, head, weight = game.arena.arcs[edge]
            arrival = (head, after(game.bounds, level, [weight]))
            if arrival[1] is not None and arrival not in found:
                found[arrival] = found[state, level] + 1
                queue.append(arrival)
    return found


def paths(game, root):
    """Each path of 1 to |Q| edges that can be followed from L, as (edges, last state, levels)."""
    row = [((), root, (game.bounds.lower,))]
    for _ in game.arena.states:
        row = [
            ((*edges, edge), game.arena.arcs[edge].head, (*levels, level))
            for edges, state, levels in row
            for edge in moves(game, state)
            if (level := after(game.bounds, levels[-1], weights_of(game, [edge]))) is not None
        ]
        yield from row


def settled(game, edges):
    """The level after W − L turns of a cycle from L."""
    bounds = game.bounds
    return after(bounds, bounds.lower, weights_of(game, edges) * (bounds.weak - bounds.lower))


def memoryless_refutations(game):
    """For each memoryless strategy of Player 2, whether Player 1 wins against it."""
    arena = game.arena
    hers = [out for q, out in enumerate(arena.outgoing) if arena.owners[q] == 2 and out]
    for chosen in product(*hers):
        edges = [
            edge
            for i, edge in enumerate(arena.edges)
            if i in chosen or arena.owner(edge.source) == 1
        ]
        yield (
            reference(se.Game.from_keys(se.Arena(edges, states=arena.states), game.question())) == 1
        )
