"""The paper's minimization problem, and the whole trade of violations against the upper bound.

More violations and a higher upper bound never hurt Player 1, so the pairs with which she wins lie
above a staircase. The search walks down it, and keeps a win at each outer corner and a loss at
each inner one. Together they decide every other pair.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from math import gcd
from typing import Any, cast

from smtenergy.analysis.result import Result
from smtenergy.analysis.search import Grid, Trials, describe, uncertified
from smtenergy.engines.units import common_factor, normalise
from smtenergy.limits import Deadline
from smtenergy.model.bounds import Bounds
from smtenergy.model.errors import LimitReached, Unsupported
from smtenergy.model.game import Game, expect_game
from smtenergy.model.scale import Amount
from smtenergy.strategies.displayed import Displayed

_QUICK_TO_SEARCH = 10_000_000
"""Up to so many pairs of a state and a level, a loss is proven on the game itself."""


class Point(dict[str, Any]):
    """A point of the frontier: the dict that JSON shows, whose two keys are attributes too."""

    @property
    def violations(self) -> Amount:
        return cast(Amount, self["violations"])

    @property
    def upper(self) -> Amount:
        return cast(Amount, self["upper"])


@dataclass(frozen=True, kw_only=True, repr=False)
class Minimum(Displayed):
    """The best pairs of violations and upper bound for `game`, fewest violations first.

    `winner` is 1 if some pair wins, and 2 if `frontier` is empty. If a limit was reached, both
    are None and `reason` says which. `wins` has a result for each point, and `losses` one for each
    gap before, between and after the points. Each holds a `game` and its `certificate`.
    """

    game: Game
    winner: int | None = None
    frontier: list[Point] | None = None
    reason: str | None = None
    wins: tuple[Result, ...] = ()
    losses: tuple[Result, ...] = ()

    @property
    def certified(self) -> bool:
        """Whether the checker has accepted a certificate for every win and every loss."""
        return self.winner is not None and all(r.certified for r in self.wins + self.losses)

    def to_dict(self) -> dict[str, Any]:
        """What `minimize --json` prints."""
        frontier = None if self.frontier is None else [dict(point) for point in self.frontier]
        keys = ("winner", "certified", "reason")
        return {"frontier": frontier} | {key: getattr(self, key) for key in keys}

    def __repr__(self) -> str:
        if self.winner is None:
            return f"<Minimum: unknown, {self.reason}>"
        certified = "certified" if self.certified else "not certified"
        return f"<Minimum: {self.frontier or 'nothing wins'}, {certified}>"


def minimize(game: Game, engine: str = "auto", timeout: float | None = None) -> Minimum:
    """The Pareto frontier of violations against the upper bound, for a game with a soft bound.

    The game's `violations` is the most allowed, and its `upper`, if it has one, is a ceiling.
    The first point is the paper's minimum.

    >>> leap, stairs = [["a", "b", 9], ["b", "t", -9]], [["a", "c", 3], ["c", "t", 1]]
    >>> keys = {"initial": "a", "targets": ["t"], "soft": 2, "violations": 5}
    >>> minimize(Game.from_dict({**keys, "edges": leap + stairs})).frontier
    [{'violations': 1, 'upper': 9}, {'violations': 2, 'upper': 4}]
    """
    game = expect_game(game)
    if game.bounds.soft is None:
        raise Unsupported(
            "minimize needs a soft bound and the most violations allowed: give soft and violations"
        )
    if game.full:
        raise Unsupported("minimize varies the upper bound, so it needs a credit other than full")
    trials = Trials(game, engine, Deadline.after(timeout))
    found: list[Result] = []
    try:
        for result in _staircase(trials):
            found.append(result)
    except LimitReached as limit:
        best = [describe(result.game) for result in found if result.winner == 1]
        so_far = f"; the frontier starts with {best[0]}" if best else trials.so_far()
        return Minimum(game=game.in_units, reason=f"{limit}{so_far}")
    wins = tuple(result for result in found if result.winner == 1)
    return Minimum(
        game=game.in_units,
        winner=1 if wins else 2,
        frontier=[
            Point(violations=win.game.bounds.violations, upper=_top(win.game.bounds))
            for win in wins
        ],
        reason=uncertified(found),
        wins=wins,
        losses=tuple(result for result in found if result.winner == 2),
    )


def _staircase(trials: Trials) -> Iterator[Result]:
    """The losses and the wins at the corners, by turns."""
    game = trials.game
    soft, most, ceiling = game.bounds.soft, game.bounds.budget, game.bounds.upper
    assert soft is not None
    if (loss := _lost_anyway(trials)) is not None:
        yield loss
        return
    # Every level is a whole number of factors from the credit.
    factor = common_factor(game)
    uppers, floor = Grid(game.credit, factor or 1), max(soft, game.credit)
    unit = gcd(factor, soft - game.credit) if game.bounds.measure == "sum" else 1
    amounts = Grid(0, unit or 1)

    def wins(violations: int, upper: int | None) -> bool:
        return trials.wins(_bounds(game, violations, upper))

    fewest = amounts.least(partial(wins, upper=ceiling), 0, most)
    while fewest is not None:
        if fewest > 0:
            yield trials.confirm(2, _bounds(game, fewest - 1, ceiling))
        enough = _highest(game, fewest) if ceiling is None else min(ceiling, _highest(game, fewest))
        lowest = uppers.least_below(partial(wins, fewest), floor, enough)
        yield trials.confirm(1, replace(game.bounds, violations=fewest, upper=lowest))
        if lowest == floor:
            return
        ceiling = lowest - 1
        if not wins(most, ceiling):
            break
        fewest = amounts.least(partial(wins, upper=ceiling), fewest, most)
    yield trials.confirm(2, _bounds(game, most, ceiling))


def _bounds(game: Game, violations: int, upper: int | None) -> Bounds:
    """The bounds of a trial. An `upper` that no play can reach would only make it larger."""
    if upper is not None and upper > _highest(game, violations):
        upper = None
    return replace(game.bounds, violations=violations, upper=upper)


def _highest(game: Game, violations: int) -> int:
    """A level that no play with so many violations passes."""
    return _top(game.replace(violations=violations, upper=None).with_upper().bounds)


def _top(bounds: Bounds) -> int:
    assert bounds.top is not None
    return bounds.top


def _lost_anyway(trials: Trials) -> Result | None:
    """For a game too large to search, a loss with the ceiling as a weak bound, if there is one.

    A play that keeps under the ceiling is never cut, so such a loss means that nothing wins.
    """
    game = trials.game
    if trials.engine != "auto":
        return None
    widest = game.replace(upper=_bounds(game, game.bounds.budget, game.bounds.upper).upper)
    if len(game.arena.states) * _top(normalise(widest).game.bounds) <= _QUICK_TO_SEARCH:
        return None
    result = trials.solve(Bounds.LW(game.bounds.lower, _top(widest.with_upper().bounds)))
    return result if result.winner == 2 else None
