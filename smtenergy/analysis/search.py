"""The least value of a bound with which Player 1 wins: what `minimize` and `capacity` share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from smtenergy import limits
from smtenergy.analysis.result import Result
from smtenergy.analysis.solve import decide
from smtenergy.engines.protocol import Options
from smtenergy.model.bounds import Bounds
from smtenergy.model.errors import Disagreement, LimitReached, quote
from smtenergy.model.game import Game


@dataclass
class Trials:
    """Solves a game in steps under many bounds. A limit raises, so it is never a loss."""

    game: Game
    engine: str
    deadline: limits.Deadline
    latest: dict[int, Result] = field(default_factory=dict)
    """Each player's last win. A search ends on these two, so they need not be solved again."""

    def solve(self, bounds: Bounds, engine: str | None = None, certify: bool = True) -> Result:
        """The result under these bounds, which has a winner."""
        for result in self.latest.values():
            complete = result.certified or result.reason is not None
            if result.game.in_steps.bounds == bounds and (complete or not certify):
                return result
        trial = self.game.under(bounds)
        limits.report(f"trying {describe(trial)}")
        result = decide(trial, engine or self.engine, Options(self.deadline, certify=certify))
        if result.winner is None:
            raise LimitReached(f"with {describe(trial)}: {result.reason}")
        self.latest[result.winner] = result
        return result

    def wins(self, bounds: Bounds, engine: str | None = None) -> bool:
        """Whether Player 1 wins under these bounds. Only what `confirm` returns needs a proof."""
        return self.solve(bounds, engine, certify=False).winner == 1

    def confirm(self, winner: int, bounds: Bounds, engine: str | None = None) -> Result:
        """The result under bounds whose winner follows from earlier trials."""
        result = self.solve(bounds, engine)
        if result.winner != winner:
            raise Disagreement(
                f"{result.engine} says that Player {result.winner} wins "
                f"with {describe(result.game)}, "
                f"but the verdicts under other bounds imply that Player {winner} does"
            )
        return result

    def so_far(self) -> str:
        """What was known when a limit was reached, as the tail of a message."""
        return "".join(
            f"; Player {winner} wins with {describe(result.game)}"
            for winner, result in sorted(self.latest.items())
        )


def describe(game: Game) -> str:
    """The bounds that a search varies, in a few words."""
    bounds = game.in_units.bounds
    if bounds.soft is None:
        key = "weak" if bounds.upper is None else "upper"
        return "no weak bound" if bounds.top is None else f"{key} {quote(bounds.top)}"
    upper = "any upper" if bounds.upper is None else f"upper {quote(bounds.upper)}"
    return f"violations {quote(bounds.violations)} and {upper}"


def uncertified(results: Iterable[Result]) -> str | None:
    """Why the first of these results that lacks a certificate does so."""
    for result in results:
        if not result.certified:
            return f"with {describe(result.game)}, {result.reason}"
    return None


@dataclass(frozen=True)
class Grid:
    """The values `origin + step * n`. Between one and the next, the winner cannot change."""

    origin: int
    step: int

    def least(self, wins: Callable[[int], bool], low: int, high: int) -> int | None:
        """The least value from `low` to `high` that wins, if any.

        The stride doubles from `low`, so no trial is much larger than the answer.

        >>> Grid(0, 10).least(lambda value: value >= 10**20, 3, 10**30)
        100000000000000000000
        """
        stride, last = 1, self._number(high)
        first = number = self._number(low)
        lost = first - 1
        while not wins(self._value(number, low)):
            if number == last:
                return None
            lost, number, stride = number, min(first + stride, last), 2 * stride
        return self._bisect(wins, low, lost, number)

    def least_below(self, wins: Callable[[int], bool], low: int, high: int) -> int:
        """As `least`, when `high` is known to win."""
        return self._bisect(wins, low, self._number(low) - 1, self._number(high))

    def _bisect(self, wins: Callable[[int], bool], low: int, lost: int, won: int) -> int:
        while won - lost > 1:
            middle = (lost + won) // 2
            if wins(self._value(middle, low)):
                won = middle
            else:
                lost = middle
        return self._value(won, low)

    def _number(self, value: int) -> int:
        return (value - self.origin) // self.step

    def _value(self, number: int, low: int) -> int:
        return max(low, self.origin + self.step * number)
