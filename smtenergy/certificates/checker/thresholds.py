"""Thresholds, under lower and weak bounds, for the player who need only keep things as they are."""

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import Starts, require
from smtenergy.certificates.kinds import Thresholds
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array


def verify(game: Game, certificate: Thresholds, starts: Starts) -> None:
    """Every move from within the winner's side of the thresholds stays on that side."""
    arena, winner = game.arena, certificate.winner
    infinite, number = rules.infinity(game, certificate.levels)
    states = rules.states_of(game, certificate)
    claimed = np.zeros(len(arena.states), int)
    np.add.at(claimed, states, 1)
    require(claimed <= 1, "once", lambda q: f"{rules.state(game, q)} is claimed twice")
    levels = certificate.levels.astype(number)
    levels[(certificate.infinite != 0) | (levels > infinite)] = infinite
    if winner == 1:
        rules.within_bounds(game, states, levels, infinite)
    else:
        rules.forbid_targets(game, states)

    # A state that is left out has the threshold that claims nothing.
    nothing = infinite if winner == 1 else game.bounds.lower
    threshold: Array = np.full(len(arena.states), nothing, number)
    threshold[states] = levels
    claim, edge = rules.moves(game, winner, states, certificate.edges)
    ahead = threshold[arena.heads[edge]]
    surplus = rules.surplus(levels[claim], arena.weights[edge], ahead)
    if winner == 1:
        stays = (surplus >= 0) & (ahead < infinite)
    else:
        stays = (surplus <= 0) | (ahead == infinite)
    require(stays, "threshold-move", lambda i: f"{rules.move(game, edge[i])} leaves the claims")
    covered = rules.covered(starts, winner, threshold, infinite)
    require(covered, "threshold-start", lambda i: rules.opening(game, starts, i))
