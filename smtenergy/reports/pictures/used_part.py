"""The part of an arena that the winner's strategy uses, and as much of it as a picture can hold."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from smtenergy.analysis.result import Result
from smtenergy.certificates.kinds import NO_EDGE, Claims, Run
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array
from smtenergy.strategies.playout import Playout
from smtenergy.strategies.strategy import Strategy

_SMALL, _SPARSE = (40, 80), (100, 300)
"""The most states and edges of an arena that is drawn whole, and of a part that hardly branches."""

_AROUND_A_PLAY = 30
_MOST_MOVES = 50_000
_FEW = 3
"""In a large arena, the most other states that are drawn after one state."""


@dataclass(frozen=True)
class Part:
    """The states and edges to draw, and the states from which edges that are left out go on."""

    states: list[int]
    edges: list[int]
    open: list[int]


def used_edges(result: Result, play: Playout) -> Array:
    """For each edge, whether a play can take it when the winner follows her strategy.

    If the plays are too many to follow, it is whether her certificate allows for the edge.
    """
    game, certificate = result.game, result.certificate
    assert result.strategy is not None
    used = np.zeros(len(game.arena.tails), bool)
    used[[edge for segment in play.segments for edge in segment.edges]] = True
    if isinstance(certificate, Run) or _follow(result.strategy, used):
        return used
    assert isinstance(certificate, Claims)
    allowed = game.arena.owners[game.arena.tails] != result.winner
    allowed[certificate.edges[certificate.edges != NO_EDGE].astype(np.int64)] = True
    allowed &= ~game.goal[game.arena.tails]
    used |= allowed & _reachable(game, allowed)[game.arena.tails]
    return used


def _follow(strategy: Strategy, used: Array) -> bool:
    """Mark the edges of every play, and say whether that came to an end."""
    plays, seen, moves = [strategy.start()], set(), 0
    for play in plays:
        choice = play.choice()
        edges = play.moves() if choice is None else [choice]
        for edge in edges:
            moves += 1 + len(edges) // 100  # a move among very many is slow
            if moves > _MOST_MOVES:
                return False
            used[edge] = True
            after = copy(play)
            after.move(edge)
            if (after.state, after.level, after.budget) not in seen:
                seen.add((after.state, after.level, after.budget))
                plays.append(after)
    return True


def _reachable(game: Game, edges: Array) -> Array:
    reached = np.zeros(len(game.arena.states), bool)
    reached[list(_outwards(game, edges, [game.start]))] = True
    return reached


def _out(game: Game, edges: Array, state: int) -> Array:
    start, order = game.arena.by_tail
    out: Array = order[start[state] : start[state + 1]]
    return out[edges[out]]


def _outwards(game: Game, edges: Array, seeds: list[int], most: int | None = None) -> Iterator[int]:
    """The seeds, then the states behind them, breadth first. Each state leads to `most` others."""
    queue, seen = list(seeds), set(seeds)
    for state in queue:
        yield state
        heads = dict.fromkeys(game.arena.heads[_out(game, edges, state)].tolist())
        fresh = [head for head in heads if head not in seen][:most]
        seen.update(fresh)
        queue += fresh


def states_on(game: Game, edges: Array) -> list[int]:
    """The initial state and the states that these edges enter."""
    states: list[int] = np.union1d(game.arena.heads[edges], [game.start]).tolist()
    return states


def _fits(game: Game, edges: Array) -> bool:
    states, count = len(states_on(game, edges)), edges.sum()
    if states > _SPARSE[0] or count > _SPARSE[1]:
        return False
    arrows = set(zip(game.arena.tails[edges], game.arena.heads[edges], strict=True))
    return len(arrows) <= 1.25 * states or (states <= _SMALL[0] and count <= _SMALL[1])


def part_to_draw(game: Game, used: Array | None, play: Playout | None) -> Part:
    """The whole arena if it is small, else what is used, else one play and what lies around it."""
    arena = game.arena
    if len(arena.states) <= _SMALL[0] and len(arena.tails) <= _SMALL[1]:
        return Part(list(range(len(arena.states))), list(range(len(arena.tails))), [])
    if used is None:
        used = np.ones(len(arena.tails), bool)
    elif _fits(game, used):
        return Part(list(_outwards(game, used, [game.start])), np.flatnonzero(used).tolist(), [])
    path = [edge for segment in play.segments for edge in segment.edges] if play else []
    along = list(dict.fromkeys([game.start, *arena.heads[path].tolist()]))
    states = list(islice(_outwards(game, used, along, _FEW), _AROUND_A_PLAY))
    inside = np.zeros(len(arena.states), bool)
    inside[states] = True
    within = used & inside[arena.tails] & inside[arena.heads]
    # The edges by which the states were found come first, so that the part holds together.
    found: dict[int, int] = {}
    for state in states:
        for edge in _out(game, within, state).tolist():
            found.setdefault(int(arena.heads[edge]), edge)
    rest = (edge for state in states for edge in _out(game, within, state).tolist())
    candidates = chain((edge for edge in path if within[edge]), found.values(), rest)
    edges = list(dict.fromkeys(candidates))[: 2 * _AROUND_A_PLAY]
    left_out = used.copy()
    left_out[edges] = False
    return Part(states, sorted(edges), [q for q in states if len(_out(game, left_out, q))])
