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
    """Some moves, in the order of their claims."""

    row: Array  # of the claim that makes the move
    edge: Array
    onto: Array  # the last row on the head that is in no later layer
    inside: Array  # whether that row is in the same layer
    surplus: Array  # of the level claimed plus the weight, over the level of that row

    def unless(self, done: Array) -> "_Moves":
        (left,) = np.nonzero(~done)
        return _Moves(*(part[left] for part in self))


def verify(game: Game, certificate: Layers, tick: Callable[[], None], starts: Starts) -> Layers:
    """Check the layers in order. Returns them with the levels that they prove."""
    table = _Table(game, certificate)
    proven = (_player1 if certificate.winner == 1 else _player2)(game, table, tick)
    covered = rules.covered(starts, certificate.winner, proven, table.infinite)
    require(covered, "layer-start", lambda i: rules.opening(game, starts, i))
    return replace(certificate, levels=table.levels[len(proven) :])


def _player1(game: Game, table: "_Table", tick: Callable[[], None]) -> Array:
    """Each move reaches an earlier claim or an earlier layer, or gains energy in its own layer."""
    unproven = table.best[table.previous] >= table.infinite
    has_way_out = ~np.logical_or.reduceat(unproven, table.cuts[:-1])
    for _, every in table.batches(tick):
        moves = every.unless(every.inside & (every.onto < every.row) & (every.surplus >= 0))
        ahead, weights = table.ahead(moves), game.arena.weights[moves.edge]
        enough = rules.surplus(table.levels[moves.row], weights, ahead) >= 0
        leaves, gains = enough & (ahead < table.infinite), moves.inside & (moves.surplus > 0)
        require(
            leaves | gains,
            "layer-progress",
            _fault(game, moves, "makes no progress towards a target"),
        )
        require(
            leaves | ~gains | has_way_out[table.layer[moves.row]],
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
    for cuts, every in table.batches(tick):
        tight = (every.surplus == 0) & (every.onto < fence[every.row])
        moves = every.unless(every.inside & ((every.surplus < 0) | tight))
        layer, heads, highest = table.layer[moves.row], states[moves.onto], levels[moves.row]
        highest[highest > infinite] = infinite
        falls = rules.surplus(highest, game.arena.weights[moves.edge], table.ahead(moves)) <= 0
        stays = moves.inside & ~has_target[layer]

        exits, ends = heads[~stays], np.searchsorted(moves.row[~stays], cuts)
        for (first, last), (i, j) in zip(*map(pairwise, (cuts.tolist(), ends)), strict=True):
            if i == j or lost_at[exits[i:j]].max() < first:
                levels[first:last] = infinite
                np.minimum.at(lost_at, states[first:last], first)

        lost, idles = lost_at[heads] < table.cuts[layer], stays & (levels[moves.onto] >= infinite)
        require(
            lost | falls | idles, "layer-drain", _fault(game, moves, "does not drain the energy")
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
        self.latest = np.arange(count)  # by state, its last row in the batches so far
        self.states = np.concatenate([self.latest, states])
        self.levels = np.concatenate([self._at_first(states, levels), levels])

        # A state's row in the first layer has the state's number, and comes before its claims.
        self.previous, rows = self.states.copy(), len(self.states)
        (repeated,) = np.nonzero(np.bincount(states)[states] > 1)
        self.keys = np.sort(states[repeated] * rows + repeated + count)  # by state, then by row
        on, order = np.divmod(self.keys, rows)
        again, before = order[1:][on[1:] == on[:-1]], order[:-1][on[1:] == on[:-1]]
        self.previous[again] = before
        require(
            self.layer[again] != self.layer[before],
            "once",
            lambda i: f"{rules.state(game, self.states[again[i]])} is claimed twice",
        )
        if certificate.winner == 1:
            rules.within_bounds(game, states, levels, self.infinite)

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

    def ahead(self, moves: _Moves) -> Array:
        """The best level at the head of each move, among the layers before the move's own."""
        best: Array = self.best[np.where(moves.inside, self.previous[moves.onto], moves.onto)]
        return best

    def batches(self, tick: Callable[[], None]) -> Iterator[tuple[Array, _Moves]]:
        """Some whole layers at a time: where they are cut, and their moves."""
        cuts, first = self.cuts[1:], len(self.latest)
        sizes = np.add.reduceat(self.game.arena.degrees[self.states[first:]] + 1, cuts[:-1] - first)
        for part in rules.batches(sizes, rules.AT_ONCE):
            tick()
            yield cuts[part.start : part.stop + 1], self._moves(cuts[part.start], cuts[part.stop])

    def _moves(self, first: int, last: int) -> _Moves:
        arena, count = self.game.arena, len(self.latest)
        states, named = self.states[first:last], self.certificate.edges[first - count :]
        row, edge = rules.moves(self.game, self.certificate.winner, states, named[: last - first])
        row += first
        np.maximum.at(self.latest, states, np.arange(first, last))
        layer, onto = self.layer[row], self.latest[arena.heads[edge]]
        end = self.cuts[1:][layer]

        # Where a later layer claims the head, go back from the first such claim.
        (late,) = np.nonzero(onto >= end)
        later = late[self.previous[onto[late]] >= end[late]]
        base = self.states[onto[later]] * len(self.states)
        onto[later] = self.keys[np.searchsorted(self.keys, base + end[later])] - base
        onto[late] = self.previous[onto[late]]

        surplus = rules.surplus(self.levels[row], arena.weights[edge], self.levels[onto])
        return _Moves(row, edge, onto, onto >= self.cuts[layer], surplus)
