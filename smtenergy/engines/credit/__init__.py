"""Least credits under lower and weak bounds, for a game whose `lower` is 0."""

from smtenergy.certificates.kinds import Certificate
from smtenergy.engines.credit import buchi, driver, proofs
from smtenergy.engines.credit.subgames import Credits
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.limits import Deadline
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

__all__ = ["cover", "least_credits", "solve"]


def solve(game: Game, options: Options) -> Verdict:
    if game.objective == "buchi":
        return buchi.solve(game, options)
    return driver.solve(game, options, runs=True)


def least_credits(game: Game, deadline: Deadline) -> tuple[Array, Array]:
    """Each state's credit, and whether it has one."""
    if game.objective == "buchi":
        return buchi.least_credits(game, deadline)
    return driver.least_credits(game, deadline)


def cover(game: Game, player: int, deadline: Deadline) -> Certificate:
    """A certificate that covers every state and level from which the player wins."""
    if game.objective == "buchi":
        return buchi.cover(game, player, deadline)
    return proofs.cover(game, player, Credits.of(*least_credits(game, deadline)), deadline)
