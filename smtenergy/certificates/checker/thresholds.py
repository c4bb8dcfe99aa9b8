"""Thresholds, under lower and weak bounds, for the player who need only keep things as they are."""

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import require
from smtenergy.certificates.kinds import Thresholds
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array


def verify(game: Game, certificate: Thresholds) -> None:
    """Every move from within the winner's side of the thresholds stays on that side."""
    arena, lower = game.arena, game.bounds.lower
    top, number = rules.cap(game, certificate.levels)
    states = rules.states_of(game, certificate)
    rules.place(game, np.empty(len(arena.states), int), states)
    levels = certificate.levels.astype(number)
    levels[certificate.infinite] = top + 1
    claim, edge = rules.moves(game, certificate.winner, states, certificate.edges)
    heads, weights = arena.heads[edge], arena.weights[edge].astype(number, copy=False)

    # A state that is left out has the threshold that claims nothing.
    threshold: Array = np.full(
        len(arena.states), top + 1 if certificate.winner == 1 else lower, number
    )
    threshold[states] = levels
    if certificate.winner == 1:
        within_bounds(game, states, levels, top)
        stays = np.minimum(levels[claim] + weights, top) >= threshold[heads]
        starts = game.credit >= threshold[game.start]
    else:
        rules.forbid_targets(game, states)
        highest = np.minimum(levels - 1, top)
        stays = np.minimum(highest[claim] + weights, top) < threshold[heads]
        starts = game.credit < threshold[game.start]
    require(stays, "threshold-move", lambda i: f"{rules.move(game, edge[i])} leaves the claims")
    require(starts, "threshold-start", rules.opening(game))


def within_bounds(game: Game, states: Array, levels: Array, top: int) -> None:
    """Player 1 can only claim a level that a play can have."""
    require(
        (levels >= game.bounds.lower) & (levels <= top),
        "level-in-bounds",
        lambda i: f"the level claimed at {rules.state(game, states[i])} is outside the bounds",
    )
