"""The smallest battery or tank: the least weak or upper bound with which Player 1 wins."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from smtenergy.analysis.result import Result
from smtenergy.analysis.search import Grid, Trials, uncertified
from smtenergy.engines.units import common_factor
from smtenergy.limits import Deadline
from smtenergy.model.bounds import Bounds
from smtenergy.model.errors import InputError, LimitReached, Unsupported, quote
from smtenergy.model.game import Game, expect_game
from smtenergy.model.scale import Amount
from smtenergy.strategies.displayed import Displayed

BOUNDS = ("weak", "upper")

_REACH_OF_A_SEARCH = 16
"""With no proof that some tank wins, none is tried past so many times the widest simple path."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Capacity(Displayed):
    """The least value of `bound`, which is "weak" or "upper", with which Player 1 wins `game`.

    `winner` is 1 if there is one, 2 if none is enough, and None if a limit was reached, which
    `reason` names. Only in the first case is `weak` or `upper` a number. `win` is the result with
    it. `loss` is the result with one step less, unless that is below the credit, or else the loss
    which shows that none is enough. Each holds a `game` and its `certificate`.
    """

    game: Game
    bound: str = "weak"
    winner: int | None = None
    weak: Amount | None = None
    upper: Amount | None = None
    reason: str | None = None
    win: Result | None = None
    loss: Result | None = None

    @property
    def least(self) -> Amount | None:
        """`weak` or `upper`, whichever was sought."""
        return self.weak if self.bound == "weak" else self.upper

    @property
    def certified(self) -> bool:
        """Whether the checker has accepted a certificate for the win and for the loss."""
        sides = filter(None, (self.win, self.loss))
        return self.winner is not None and all(side.certified for side in sides)

    def to_dict(self) -> dict[str, Any]:
        """What `capacity --json` prints."""
        return {key: getattr(self, key) for key in (self.bound, "winner", "certified", "reason")}

    def __repr__(self) -> str:
        if self.winner is None:
            return f"<Capacity: unknown, {self.reason}>"
        answer = f"{self.bound} {self.least} {self.game.scale.unit or ''}".rstrip()
        if self.least is None:
            answer = f"no {'battery' if self.bound == 'weak' else 'tank'} is enough"
        return f"<Capacity: {answer}, {'certified' if self.certified else 'not certified'}>"


def capacity(
    game: Game, engine: str = "auto", timeout: float | None = None, *, bound: str = "weak"
) -> Capacity:
    """The least weak bound that wins, or with `bound="upper"` the least upper bound.

    It is never below the credit, and a credit that is "full" follows it. A weak bound takes the
    place of the game's own `weak`, `upper` or `soft`, and an upper bound keeps its `soft`.

    >>> edges = [["a", "a", +1], ["a", "t", -10**15]]
    >>> capacity(Game.from_dict({"initial": "a", "targets": ["t"], "edges": edges}))
    <Capacity: weak 1000000000000000, certified>
    """
    game = expect_game(game)
    if not isinstance(bound, str) or bound not in BOUNDS:
        raise InputError(f"bound: {quote(bound)} is not weak or upper")
    trials = Trials(game, engine, Deadline.after(timeout))
    answer = Capacity(game=game.in_units, bound=bound)
    try:
        win, loss = (_battery if bound == "weak" else _tank)(trials)
    except LimitReached as limit:
        return replace(answer, reason=f"{limit}{trials.so_far()}")
    least: dict[str, Any] = {bound: getattr(win.game.bounds, bound) if win else None}
    reason = uncertified(filter(None, (win, loss)))
    return replace(answer, winner=1 if win else 2, reason=reason, win=win, loss=loss, **least)


def _battery(trials: Trials) -> tuple[Result | None, Result | None]:
    """The win at the least weak bound, and the loss below it."""
    game, lower = trials.game, trials.game.bounds.lower
    # Only `auto` is sure to take this game, and to decide it as fast as one with a small battery.
    if trials.engine == "auto" and not trials.wins(_ample(game)):
        return None, trials.confirm(2, _ample(game))
    floor = lower if game.full else game.credit
    sides = _least(trials, Bounds.LW(lower, floor), Grid(lower, _factor(game)), ceiling(game))
    return sides or (None, trials.confirm(2, _ample(game), "auto"))


def _tank(trials: Trials) -> tuple[Result | None, Result | None]:
    """The win at the least upper bound, and the loss below it."""
    game, bounds = trials.game, trials.game.bounds
    if game.reload:
        raise Unsupported("reload fills a battery, so the bound to look for is weak, not upper")
    if game.full and bounds.soft is not None:
        raise Unsupported(
            "under a soft bound, a larger tank that starts full can be worse: give a credit"
        )
    if not trials.wins(_ample(game), "auto"):  # a play within an upper bound is never cut
        return None, trials.confirm(2, _ample(game), "auto")
    origin = bounds.lower if game.full else game.credit
    floor = origin if bounds.soft is None else max(origin, bounds.soft)
    smallest, tanks = replace(bounds, weak=None, upper=floor), Grid(origin, _factor(game))
    if bounds.soft is not None:
        any_upper = replace(smallest, upper=None)
        sides = _least(trials, smallest, tanks, game.under(any_upper).with_upper().bounds.top or 0)
        return sides or (None, trials.confirm(2, any_upper))
    highest = floor + _REACH_OF_A_SEARCH * _costs(game, abs(game.given.weights))
    if game.objective == "reach" and not (game.full or game.has_chance):
        highest <<= 4096  # her plays are finitely many, so some tank holds them
    if sides := _least(trials, smallest, tanks, max(highest, floor)):
        return sides
    raise LimitReached("no tank was found to be enough, and a larger one is not ruled out")


def _least(
    trials: Trials, smallest: Bounds, grid: Grid, highest: int
) -> tuple[Result, Result | None] | None:
    """Raise the top of `smallest` until she wins, as far as `highest`."""
    key, floor = "upper" if smallest.weak is None else "weak", smallest.top or 0

    def bounds(top: int) -> Bounds:
        change: dict[str, Any] = {key: top}
        return replace(smallest, **change)

    least = grid.least(lambda top: trials.wins(bounds(top)), floor, highest)
    if least is None:
        return None
    win = trials.confirm(1, bounds(least))
    return win, trials.confirm(2, bounds(least - 1)) if least > floor else None


def _factor(game: Game) -> int:
    return common_factor(game.replace(reload=None)) or 1


def _ample(game: Game) -> Bounds:
    """Bounds under which she wins if she does with any battery."""
    lower = game.bounds.lower
    return Bounds.LW(lower, ceiling(game)) if game.full or game.reload else Bounds.L(lower)


def ceiling(game: Game) -> int:
    """A battery that wins if any does. docs/optimal-bounds.md has the proofs."""
    room = _costs(game, -game.given.weights)
    if game.full or game.reload or game.has_chance or game.objective not in ("reach", "survive"):
        room *= 32 * len(game.arena.states)
    return max(game.bounds.lower + room, game.bounds.lower if game.full else game.credit)


def _costs(game: Game, costs: Any) -> int:
    """The sum, over the states, of the most that one edge out of each can cost."""
    most = np.zeros(len(game.given.states), costs.dtype)
    np.maximum.at(most, game.given.tails, costs)
    return int(sum(most.tolist()))
