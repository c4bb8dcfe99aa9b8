"""Layers, under lower and weak bounds, for the player who must make progress."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import require
from smtenergy.certificates.checker.thresholds import within_bounds
from smtenergy.certificates.kinds import Layers
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array


class Moves(NamedTuple):
    """The moves of one layer, a row each."""

    edge: Array
    weight: Array
    level: Array  # claimed at the tail
    proven: Array  # for the head, by earlier layers
    inside: Array  # whether this layer has a claim on the head
    ahead: Array  # the level of that claim
    earlier: Array  # whether that claim comes before the tail's


def verify(game: Game, certificate: Layers, tick: Callable[[], None]) -> Layers:
    """Check the layers in order. Returns them with the levels that they prove."""
    arena, lower, winner = game.arena, game.bounds.lower, certificate.winner
    top, number = rules.cap(game, certificate.levels)
    all_states = rules.states_of(game, certificate)
    all_levels = certificate.levels.astype(number)
    # Player 1 is proven to win from `proven[q]` up, and Player 2 below it: top + 1 is infinity.
    proven: Array = np.full(len(arena.states), top + 1 if winner == 1 else lower, number)
    proven[game.goal if winner == 1 else game.dead_end] = lower if winner == 1 else top + 1
    position = np.full(len(arena.states), -1)

    for first, last in pairwise(certificate.cuts.tolist()):
        tick()
        states, levels = all_states[first:last], all_levels[first:last]
        rules.place(game, position, states)
        claim, edge = rules.moves(game, winner, states, certificate.edges[first:last])
        heads, weights = arena.heads[edge], arena.weights[edge].astype(number, copy=False)
        onto = position[heads]
        moves = Moves(
            edge, weights, levels[claim], proven[heads], onto >= 0, levels[onto], onto < claim
        )
        position[states] = -1
        if winner == 1:
            within_bounds(game, states, levels, top)
            _player1(game, moves, top, all_known=bool((proven[states] <= top).all()))
            proven[states] = np.minimum(proven[states], levels)
        else:
            if _player2(game, moves, top):
                levels[:] = top + 1
            proven[states] = np.maximum(proven[states], levels)

    wins = game.credit >= proven[game.start] if winner == 1 else game.credit < proven[game.start]
    require(wins, "layer-start", rules.opening(game))
    return replace(certificate, levels=all_levels)


def _player1(game: Game, moves: Moves, top: int, all_known: bool) -> None:
    """Each move reaches an earlier layer or an earlier claim, or gains energy in this layer."""
    arrival = moves.level + moves.weight
    leaves = np.minimum(arrival, top) >= moves.proven
    advances = moves.inside & moves.earlier & (arrival >= moves.ahead)
    gains = moves.inside & (arrival > moves.ahead)
    require(
        leaves | advances | gains,
        "layer-progress",
        lambda i: f"{rules.move(game, moves.edge[i])} makes no progress towards a target",
    )
    require(
        leaves | advances | all_known,
        "layer-proviso",
        lambda i: f"{rules.move(game, moves.edge[i])} loops in a layer that has no way out",
    )


def _player2(game: Game, moves: Moves, top: int) -> bool:
    """Each move drains energy or falls to an earlier layer. Returns whether any level loses."""
    arrival = moves.level + moves.weight
    lost = moves.proven > top
    drains = moves.inside & ((arrival < moves.ahead) | (moves.earlier & (arrival == moves.ahead)))
    falls = np.minimum(np.minimum(moves.level - 1, top) + moves.weight, top) < moves.proven
    require(
        lost | drains | falls,
        "layer-drain",
        lambda i: f"{rules.move(game, moves.edge[i])} does not drain the energy",
    )
    return bool((lost | drains).all())
