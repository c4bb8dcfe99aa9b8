"""The part of an arena that the winner's strategy uses, and as much of it as a picture can hold."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from smtenergy.analysis.result import Result
from smtenergy.certificates.kinds import NO_EDGE, Claims, Run
from smtenergy.certificates.reduction import reduce
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array
from smtenergy.strategies.play_graph import every_play
from smtenergy.strategies.playout import Playout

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
    """For each edge, whether a play can take it when the winner follows the strategy.

    If the plays are too many to follow, it is whether the certificate allows for the edge.
    """
    game, certificate = result.game.in_steps, result.certificate
    assert result.strategy is not None
    arena, used = game.arena, np.zeros(len(game.arena.tails), bool)
    used[[edge for segment in play.segments for edge in segment.edges]] = True
    if isinstance(certificate, Run):
        return used
    plays = every_play(result.strategy, _MOST_MOVES)
    used[[edge for moves in plays.moves for move, _ in moves for edge in move.edges]] = True
    if not plays.complete:
        assert isinstance(certificate, Claims)
        allowed = ((arena.owners != result.winner) | arena.chance)[arena.tails]
        claimed = certificate.edges[certificate.edges != NO_EDGE].astype(np.int64)
        claimed = reduce(game).edges[claimed]
        allowed[claimed[claimed >= 0]] = True
        allowed &= ~game.goal[arena.tails]
        used |= allowed & _reachable(game, allowed)[arena.tails]
    # Whichever edge he picks for chance, the others are possible too.
    luck = (arena.chance & ~game.goal)[arena.tails]
    used |= luck & np.isin(arena.tails, arena.tails[used])
    return used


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
    nodes, count = states_on(game, edges), edges.sum()
    states = (~game.arena.helpers[nodes]).sum()
    if states > _SPARSE[0] or count > _SPARSE[1]:
        return False
    arrows = set(zip(game.arena.tails[edges], game.arena.heads[edges], strict=True))
    return len(arrows) <= 1.25 * len(nodes) or bool(states <= _SMALL[0] and count <= _SMALL[1])


def part_to_draw(game: Game, used: Array | None, play: Playout | None) -> Part:
    """The whole arena if it is small, else what is used, else one play and what lies around it."""
    arena = game.arena
    if (~arena.helpers).sum() <= _SMALL[0] and len(arena.tails) <= _SMALL[1]:
        return Part(list(range(len(arena.states))), list(range(len(arena.tails))), [])
    if used is None:
        used = np.ones(len(arena.tails), bool)
    elif _fits(game, used):
        return Part(list(_outwards(game, used, [game.start])), np.flatnonzero(used).tolist(), [])
    path = [edge for segment in play.segments for edge in segment.edges] if play else []
    path = [edge for edge in path if edge < len(used)]  # the others are the rest of a reload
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
