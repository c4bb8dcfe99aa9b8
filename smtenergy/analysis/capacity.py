"""The smallest battery: the least weak bound with which Player 1 wins from her credit."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from smtenergy.analysis.result import Result
from smtenergy.analysis.search import Grid, Trials, uncertified
from smtenergy.engines.units import common_factor
from smtenergy.limits import Deadline
from smtenergy.model.bounds import Bounds
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game, expect_game


@dataclass(frozen=True, kw_only=True, repr=False)
class Capacity:
    """The least weak bound with which Player 1 wins `game`.

    `winner` is 1 if there is one, 2 if no battery is enough, and None if a limit was reached, which
    `reason` names. Only in the first case is `weak` a number. `win` is the result with `weak`.
    `loss` is the result with one less, unless that is below the credit, or with no weak bound at
    all if none is enough. Each holds a `game` and its `certificate`.
    """

    game: Game
    winner: int | None = None
    weak: int | None = None
    reason: str | None = None
    win: Result | None = None
    loss: Result | None = None

    @property
    def certified(self) -> bool:
        """Whether the checker has accepted a certificate for the win and for the loss."""
        sides = filter(None, (self.win, self.loss))
        return self.winner is not None and all(side.certified for side in sides)

    def to_dict(self) -> dict[str, Any]:
        """What `capacity --json` prints."""
        return {key: getattr(self, key) for key in ("weak", "winner", "certified", "reason")}

    def __repr__(self) -> str:
        if self.winner is None:
            return f"<Capacity: unknown, {self.reason}>"
        answer = "no battery is enough" if self.weak is None else f"weak {self.weak}"
        return f"<Capacity: {answer}, {'certified' if self.certified else 'not certified'}>"


def capacity(game: Game, engine: str = "auto", timeout: float | None = None) -> Capacity:
    """The least weak bound that wins, which is never below the credit.

    It takes the place of the game's own `weak`, `upper` or `soft`.

    >>> edges = [["a", "a", +1], ["a", "t", -10**15]]
    >>> capacity(Game.from_dict({"initial": "a", "targets": ["t"], "edges": edges}))
    <Capacity: weak 1000000000000000, certified>
    """
    trials = Trials(expect_game(game), engine, Deadline.after(timeout))
    try:
        win, loss = _sides(trials)
    except LimitReached as limit:
        return Capacity(game=game, reason=f"{limit}{trials.so_far()}")
    return Capacity(
        game=game,
        winner=1 if win else 2,
        weak=win.game.bounds.weak if win else None,
        reason=uncertified(filter(None, (win, loss))),
        win=win,
        loss=loss,
    )


def _sides(trials: Trials) -> tuple[Result | None, Result | None]:
    """The win at the least weak bound, and the loss below it."""
    game, lower = trials.game, trials.game.bounds.lower
    unbounded = Bounds.L(lower)
    # Only `auto` is sure to take this game, and to decide it as fast as one with a small battery.
    if trials.engine == "auto" and not trials.wins(unbounded):
        return None, trials.confirm(2, unbounded)
    batteries = Grid(lower, common_factor(game) or 1)
    least = batteries.least(
        lambda weak: trials.wins(Bounds.LW(lower, weak)), game.credit, ceiling(game)
    )
    if least is None:
        return None, trials.confirm(2, unbounded, "auto")
    win = trials.confirm(1, Bounds.LW(lower, least))
    return win, trials.confirm(2, Bounds.LW(lower, least - 1)) if least > game.credit else None


def ceiling(game: Game) -> int:
    """A battery that wins if any does: room for the costliest edge out of every state.

    docs/optimal-bounds.md has the proof, which holds for two players.
    """
    arena = game.arena
    costs = np.zeros(len(arena.states), arena.weights.dtype)
    np.maximum.at(costs, arena.tails, -arena.weights)
    return max(game.credit, game.bounds.lower + int(sum(costs.tolist())))
