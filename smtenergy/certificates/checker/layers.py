"""Layers, under lower and weak bounds, for the player who must make progress.

Several small layers make one batch. Only what depends on their order is done layer by layer.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import require
from smtenergy.certificates.kinds import Layers
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array


class Batch(NamedTuple):
    """The claims of some layers, and their moves."""

    layers: list[tuple[slice, slice]]  # the claims of each layer, and its moves
    # By claim:
    layer: Array
    states: Array
    levels: Array
    # By move:
    claim: Array
    edge: Array
    heads: Array
    weights: Array
    inside: Array  # whether the same layer has a claim on the head
    earlier: Array  # whether that claim comes before the move's own
    surplus: Array  # of the level claimed plus the weight, over the level of that claim


def verify(game: Game, certificate: Layers, tick: Callable[[], None]) -> Layers:
    """Check the layers in order. Returns them with the levels that they prove."""
    arena, lower, winner = game.arena, game.bounds.lower, certificate.winner
    infinite, number = rules.infinity(game, certificate.levels)
    states, levels = rules.states_of(game, certificate), certificate.levels.astype(number)
    cuts = certificate.cuts[np.diff(certificate.cuts, prepend=-1) > 0]  # without empty layers
    rules.once(game, states, np.repeat(np.arange(len(cuts) - 1), np.diff(cuts)))
    if winner == 1:
        rules.within_bounds(game, states, levels, infinite)

    # Player 1 is proven to win from `proven[q]` up, and Player 2 below it.
    proven: Array = np.full(len(arena.states), infinite if winner == 1 else lower, number)
    proven[game.goal if winner == 1 else game.dead_end] = lower if winner == 1 else infinite
    position = np.full(len(arena.states), -1)
    sizes = np.add.reduceat(arena.degrees[states] + 1, cuts[:-1])
    for part in rules.batches(sizes, rules.AT_ONCE):
        tick()
        batch = _batch(
            game, certificate, states, levels, cuts[part.start : part.stop + 1], position
        )
        (_player1 if winner == 1 else _player2)(game, batch, proven, infinite)

    above = game.credit >= proven[game.start]
    require(above == (winner == 1), "layer-start", rules.opening(game))
    return replace(certificate, levels=levels)


def _batch(
    game: Game, certificate: Layers, states: Array, levels: Array, cuts: Array, position: Array
) -> Batch:
    """The layers between these cuts. `position` is -1 for every state, before and after."""
    rows, cuts = slice(cuts[0], cuts[-1]), cuts - cuts[0]
    states, levels = states[rows], levels[rows]
    claim, edge = rules.moves(game, certificate.winner, states, certificate.edges[rows])
    heads, weights = game.arena.heads[edge].astype(np.intp), game.arena.weights[edge]
    layers = list(zip(_slices(cuts), _slices(np.searchsorted(claim, cuts)), strict=True))
    numbers, onto = np.arange(len(states)), np.empty(len(edge), np.intp)
    for claims, moves in layers:
        position[states[claims]] = numbers[claims]
        onto[moves] = position[heads[moves]]
        position[states[claims]] = -1
    layer = np.repeat(np.arange(len(layers)), np.diff(cuts))
    relations = onto >= 0, onto < claim, rules.surplus(levels[claim], weights, levels[onto])
    return Batch(layers, layer, states, levels, claim, edge, heads, weights, *relations)


def _slices(cuts: Array) -> list[slice]:
    return list(starmap(slice, pairwise(cuts.tolist())))


def _player1(game: Game, batch: Batch, proven: Array, infinite: int) -> None:
    """Each move reaches an earlier layer or an earlier claim, or gains energy in its own layer."""
    here, there = np.empty(len(batch.states), proven.dtype), np.empty(len(batch.edge), proven.dtype)
    for claims, moves in batch.layers:
        states = batch.states[claims]
        here[claims], there[moves] = proven[states], proven[batch.heads[moves]]
        proven[states] = np.minimum(here[claims], batch.levels[claims])
    enough = rules.surplus(batch.levels[batch.claim], batch.weights, there) >= 0
    leaves = enough & (there < infinite)
    advances = batch.inside & batch.earlier & (batch.surplus >= 0)
    gains = batch.inside & (batch.surplus > 0)
    require(
        leaves | advances | gains,
        "layer-progress",
        lambda i: f"{rules.move(game, batch.edge[i])} makes no progress towards a target",
    )
    all_proven = np.ones(len(batch.layers), bool)
    all_proven[batch.layer[here >= infinite]] = False
    require(
        leaves | advances | ~gains | all_proven[batch.layer][batch.claim],
        "layer-proviso",
        lambda i: f"{rules.move(game, batch.edge[i])} loops in a layer that has no way out",
    )


def _player2(game: Game, batch: Batch, proven: Array, infinite: int) -> None:
    """Each move drains energy or falls to an earlier layer. If none falls, every level loses."""
    drains = batch.inside & ((batch.surplus < 0) | (batch.earlier & (batch.surplus == 0)))
    claimed = batch.levels.copy()
    claimed[claimed > infinite] = infinite
    there, settled = np.empty(len(batch.edge), proven.dtype), np.empty(len(batch.edge), bool)
    for claims, moves in batch.layers:
        states = batch.states[claims]
        there[moves] = proven[batch.heads[moves]]
        settled[moves] = drains[moves] | (there[moves] >= infinite)
        if settled[moves].all():
            batch.levels[claims] = infinite
        proven[states] = np.maximum(proven[states], batch.levels[claims])
    falls = rules.surplus(claimed[batch.claim], batch.weights, there) <= 0
    require(
        settled | falls,
        "layer-drain",
        lambda i: f"{rules.move(game, batch.edge[i])} does not drain the energy",
    )
