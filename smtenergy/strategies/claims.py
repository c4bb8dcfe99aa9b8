"""The claims of a checked certificate in one form, whatever its kind, and which is in force."""

from bisect import bisect_right
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.kinds import Claims, Regions, Thresholds
from smtenergy.model.bounds import Energy
from smtenergy.model.game import Game


class Claim(NamedTuple):
    """The winner wins from `low` to `high`, or from `low` up if that is None, by taking `edge`.

    Player 1 needs at least `budget` to be left, and Player 2 at most that.
    """

    low: int
    high: int | None
    budget: int
    edge: int
    rank: int = 0


_LOW = attrgetter("low")


class ClaimIndex:
    """Each state's claims, worked out when they are first asked for.

    They come in order of level, and two ranges are equal or do not overlap. Of those with one
    range, the first that suits the budget is in force, and none is there that never can be.
    """

    def __init__(self, game: Game, proven: Claims, infinite: int) -> None:
        """`proven` is what the checker returned. A level from `infinite` up stands for infinity."""
        self._bounds, self._winner, self._infinite = game.bounds, proven.winner, infinite
        self._step = proven.step if isinstance(proven, Regions) else None
        if isinstance(proven, Regions):
            columns = [proven.lows, proven.highs, proven.budgets, proven.edges, proven.ranks]
        else:
            endless = proven.infinite if isinstance(proven, Thresholds) else 0 * proven.states
            columns = [proven.levels, endless, proven.edges]  # type: ignore[attr-defined]
        states = rules.states_of(game, proven)
        self._rows = np.column_stack(columns)[np.argsort(states, kind="stable")]
        counts = np.bincount(states, minlength=len(game.arena.states))
        self._starts = np.append(0, np.cumsum(counts))
        self._known: dict[int, list[Claim]] = {}

    def of(self, state: int) -> list[Claim]:
        """The claims on a state."""
        if state not in self._known:
            rows = self._rows[self._starts[state] : self._starts[state + 1]].tolist()
            self._known[state] = self._thresholds(rows) if self._step is None else self._cells(rows)
        return self._known[state]

    def in_force(self, state: int, energy: Energy) -> Claim | None:
        """The claim that says what to do here. A play of the strategy always has one."""
        claims, (level, budget) = self.of(state), energy
        found, at = None, bisect_right(claims, level, key=_LOW) - 1
        while at >= 0 and ((high := claims[at].high) is None or level <= high):
            if claims[at].budget <= budget if self._winner == 1 else claims[at].budget >= budget:
                found = claims[at]
            at -= 1
        return None if found and (level - found.low) % (self._step or 1) else found

    def _thresholds(self, rows: list[list[int]]) -> list[Claim]:
        """An earlier layer comes first, so a later one keeps only the levels that it adds."""
        low, high, claims = self._bounds.lower, self._bounds.weak, []
        for level, endless, edge in rows:
            if self._winner == 1:
                if high is None or level <= high:
                    claims.append(Claim(level, high, 0, edge))
                    high = level - 1
            elif endless or level >= self._infinite:
                return [*claims, Claim(low, high, 0, edge)]
            elif level > low:
                claims.append(Claim(low, level - 1, 0, edge))
                low = level
        return claims[::-1] if self._winner == 1 else claims

    def _cells(self, rows: list[list[int]]) -> list[Claim]:
        """A lower rank comes first, so a higher one is kept only if it suits more budgets."""
        sign = 1 if self._winner == 1 else -1
        claims: list[Claim] = []
        ranked = sorted(map(Claim._make, rows), key=lambda c: (c.low, c.rank, sign * c.budget))
        for claim in ranked:
            fresh = not claims or claim.low != claims[-1].low
            if fresh or sign * claim.budget < sign * claims[-1].budget:
                claims.append(claim)
        return claims
