"""Layers, under lower and weak bounds, for a player who must make progress.

The claims are the rows of one table, whose first layer has a row for each state with what holds
there at first. What earlier layers have proven is looked up in it, so many layers make one batch.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import Starts, require
from smtenergy.certificates.kinds import Layers
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array


class _Moves(NamedTuple):
    """The moves of the layers between `cuts`. The other columns are by move."""

    cuts: Array
    row: Array  # of the claim that makes the move
    edge: Array
    heads: Array
    weights: Array
    inside: Array  # whether the same layer has a claim on the head
    onto: Array  # the row of that claim
    surplus: Array  # of the level claimed plus the weight, over the level of that claim
    ahead: Array  # the best level that an earlier layer claims at the head


def verify(game: Game, certificate: Layers, tick: Callable[[], None], starts: Starts) -> Layers:
    """Check the layers in order. Returns them with the levels that they prove."""
    table = _Table(game, certificate)
    proven = (_player1 if certificate.winner == 1 else _player2)(game, table, tick)
    covered = rules.covered(starts, certificate.winner, proven, table.infinite)
    require(covered, "layer-start", lambda i: rules.opening(game, starts, i))
    return replace(certificate, levels=table.levels[len(proven) :])


def _player1(game: Game, table: "_Table", tick: Callable[[], None]) -> Array:
    """Each move reaches an earlier layer or an earlier claim, or gains energy in its own layer."""
    unproven = table.best[table.previous] >= table.infinite
    has_way_out = ~np.logical_or.reduceat(unproven, table.cuts[:-1])
    for moves in table.batches(tick):
        enough = rules.surplus(table.levels[moves.row], moves.weights, moves.ahead) >= 0
        leaves = enough & (moves.ahead < table.infinite)
        advances = moves.inside & (moves.onto < moves.row) & (moves.surplus >= 0)
        gains = moves.inside & (moves.surplus > 0)
        require(
            leaves | advances | gains,
            "layer-progress",
            _fault(game, moves, "makes no progress towards a target"),
        )
        require(
            leaves | advances | ~gains | has_way_out[table.layer[moves.row]],
            "layer-proviso",
            _fault(game, moves, "loops in a layer that has no way out"),
        )
    proven: Array = table.best[table.latest]
    return proven


def _player2(game: Game, table: "_Table", tick: Callable[[], None]) -> Array:
    """Each move drains, idles or falls to an earlier layer. If none falls, every level loses."""
    states, levels, infinite, rows = table.states, table.levels, table.infinite, len(table.states)
    on_target = game.marked[states] | (game.objective == "survive")
    fence = np.minimum.accumulate(np.where(on_target, np.arange(rows), rows)[::-1])[::-1]
    has_target = np.logical_or.reduceat(on_target, table.cuts[:-1])
    lost_at = np.full(len(table.latest), rows)  # by state, the first row that counts as infinite
    (boundless,) = np.nonzero(levels >= infinite)
    np.minimum.at(lost_at, states[boundless], boundless)
    for moves in table.batches(tick):
        layer, tight = table.layer[moves.row], moves.surplus == 0
        drains = moves.inside & ((moves.surplus < 0) | (tight & (moves.onto < fence[moves.row])))
        calm = moves.inside & ~has_target[layer]
        highest = levels[moves.row]
        highest[highest > infinite] = infinite
        falls = rules.surplus(highest, moves.weights, moves.ahead) <= 0

        leaving = ~(drains | calm)
        exits, ends = moves.heads[leaving], np.searchsorted(moves.row[leaving], moves.cuts)
        layers = pairwise(moves.cuts.tolist()), pairwise(ends.tolist())
        for (first, last), (i, j) in zip(*layers, strict=True):
            if i == j or lost_at[exits[i:j]].max() < first:
                levels[first:last] = infinite
                np.minimum.at(lost_at, states[first:last], first)

        lost = lost_at[moves.heads] < table.cuts[layer]
        idles = calm & (levels[moves.onto] >= infinite)
        require(
            lost | drains | falls | idles,
            "layer-drain",
            _fault(game, moves, "does not drain the energy"),
        )
    proven: Array = table.best[table.latest]
    proven[lost_at < rows] = infinite
    return proven


def _fault(game: Game, moves: _Moves, text: str) -> Callable[[int], str]:
    return lambda i: f"{rules.move(game, moves.edge[i])} {text}"


class _Table:
    """By row: its `layer`, the `previous` row on its state, and the `best` level there so far."""

    def __init__(self, game: Game, certificate: Layers) -> None:
        self.game, self.certificate, count = game, certificate, len(game.arena.states)
        self.infinite, number = rules.infinity(game, certificate.levels)
        states, levels = rules.states_of(game, certificate), certificate.levels.astype(number)
        cuts = certificate.cuts[np.diff(certificate.cuts, prepend=-1) > 0]  # without empty layers
        self.cuts = np.append(0, count + cuts)
        self.layer = np.repeat(np.arange(len(cuts)), np.diff(self.cuts))
        rules.once(game, states, self.layer[count:])
        if certificate.winner == 1:
            rules.within_bounds(game, states, levels, self.infinite)
        self.latest = np.arange(count)  # by state, its last row in the batches so far
        self.states = np.concatenate([self.latest, states])
        self.levels = np.concatenate([self._at_first(states, levels), levels])

        rows = np.arange(len(self.states))
        self.keys = np.sort(self.states * len(rows) + rows)  # by state, and then by row
        order = self.keys % len(rows)
        self.previous = np.empty_like(rows)
        self.previous[order] = np.roll(order, 1)
        self.previous[:count] = rows[:count]
        # `best` takes in the rows of its state as far back as `since`, which doubles each time.
        better = np.minimum if certificate.winner == 1 else np.maximum
        self.best, since = better(self.levels, self.levels[self.previous]), self.previous
        while (since >= count).any():
            self.best, since = better(self.best, self.best[since]), since[since]

    def _at_first(self, states: Array, levels: Array) -> Array:
        """Player 1 is proven to win from this level up, and Player 2 below it."""
        game, lower, hers = self.game, self.game.bounds.lower, self.certificate.winner == 1
        proven: Array = np.full(len(self.latest), self.infinite if hers else lower, levels.dtype)
        proven[game.goal if hers else game.dead_end] = lower if hers else self.infinite
        if hers and game.objective == "buchi":
            on_target = game.marked[states]
            np.minimum.at(proven, states[on_target], levels[on_target])
        return proven

    def batches(self, tick: Callable[[], None]) -> Iterator[_Moves]:
        """The moves of all claims, some whole layers at a time."""
        cuts = self.cuts[1:]
        sizes = np.add.reduceat(self.game.arena.degrees[self.states] + 1, cuts[:-1])
        for part in rules.batches(sizes, rules.AT_ONCE):
            tick()
            yield self._moves(cuts[part.start : part.stop + 1])

    def _moves(self, cuts: Array) -> _Moves:
        arena, first, last, count = self.game.arena, cuts[0], cuts[-1], len(self.latest)
        states, named = (
            self.states[first:last],
            self.certificate.edges[first - count : last - count],
        )
        row, edge = rules.moves(self.game, self.certificate.winner, states, named)
        row += first
        heads, weights, layer = (
            arena.heads[edge].astype(np.intp),
            arena.weights[edge],
            self.layer[row],
        )

        # For each move, the last row on its head that is in no later layer.
        np.maximum.at(self.latest, states, np.arange(first, last))
        onto, end = self.latest[heads], self.cuts[layer + 1]
        (late,) = np.nonzero(onto >= end)
        base = heads[late] * len(self.states)
        onto[late] = self.keys[np.searchsorted(self.keys, base + end[late]) - 1] - base

        inside = onto >= self.cuts[layer]
        surplus = rules.surplus(self.levels[row], weights, self.levels[onto])
        ahead = self.best[np.where(inside, self.previous[onto], onto)]
        return _Moves(cuts, row, edge, heads, weights, inside, onto, surplus, ahead)
