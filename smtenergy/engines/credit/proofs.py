"""Certificates that cover all that a player wins, made once the least credits are known."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from smtenergy.certificates.kinds import NO_EDGE, Certificate, Layers, Thresholds
from smtenergy.engines.credit.subgames import NO_ROWS, Credits, Rows, Subgame, arrival, survival
from smtenergy.limits import Deadline
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, column, magnitude


def cover(game: Game, player: int, credits: Credits, deadline: Deadline) -> Certificate:
    """For a reach or survive game, whose least credits these are."""
    zero = Credits.zero(game)
    if game.objective == "reach" and player == 1:
        (states,) = np.nonzero(credits.finite & ~game.goal)
        rows = arrival(game, zero).proof(states, credits.levels[states], 0, deadline)
        return layers(game, 1, [rows])
    if game.objective == "survive" and player == 2:
        whole = survival(game, zero, game.arena.weights, 1, game.bounds.weak)
        return layers(game, 2, draining(whole, credits, credits.above(zero), deadline))
    (states,) = np.nonzero(credits.finite if player == 1 else credits.above(zero))
    edges, levels = best_edges(game, player, credits)[states], credits.levels[states]
    return Thresholds(player, game.arena.labels, states, edges, levels, ~credits.finite[states])


def best_edges(game: Game, player: int, ahead: Credits) -> Array:
    """At each of the player's states, the edge that needs the least credit, or for him the most."""
    arena = game.arena
    (edges,) = np.nonzero(arena.owners[arena.tails] == player)
    heads = arena.heads[edges]
    needs = ahead.levels[heads] - arena.weights[edges]
    beyond = magnitude(needs) + 1
    needs[~ahead.finite[heads]] = beyond
    merits, tails = needs if player == 2 else -needs, arena.tails[edges]
    best = np.full(len(arena.states), -beyond, merits.dtype)
    np.maximum.at(best, tails, merits)
    chosen, suits = np.full(len(arena.states), NO_EDGE), merits == best[tails]
    chosen[tails[suits]] = edges[suits]
    return chosen


def draining(game: Subgame, credits: Credits, wanted: Array, deadline: Deadline) -> list[Rows]:
    """His layers in a survive game, for the `wanted` states: first where no credit is enough."""
    (lost,), (short,) = np.nonzero(wanted & ~credits.finite), np.nonzero(wanted & credits.finite)
    # With no weak bound, this is more than the kernel will ever give a state as a finite credit.
    most = (
        (len(game.owners) * magnitude(game.weights) + 1) << 64 if game.weak is None else game.weak
    )
    hopeless = game.proof(lost, np.zeros_like(lost), most, deadline)
    alive = np.ones(len(game.owners), bool)
    alive[lost] = False
    kept = alive[game.tails]  # what is proven lost can now be a dead end
    rest = replace(
        game,
        edges=game.edges[kept[: len(game.edges)]],
        **{key: getattr(game, key)[kept] for key in ("tails", "heads", "weights")},
    )
    return [hopeless, rest.proof(short, credits.levels[short] - 1, 0, deadline)]


def layers(game: Game, winner: int, parts: Iterable[Rows]) -> Layers:
    """One certificate of these layers, in this order."""
    parts = [NO_ROWS, *parts]
    states, levels, edges, _ = map(np.concatenate, zip(*parts, strict=True))
    opens = np.concatenate([np.diff(rows.layers, prepend=-1) != 0 for rows in parts])
    cuts = np.append(np.flatnonzero(opens), len(states))
    return Layers(winner, game.arena.labels, states, edges, column(levels), cuts)
