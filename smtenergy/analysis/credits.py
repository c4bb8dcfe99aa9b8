"""The winning levels of every state."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from smtenergy.engines.units import common_factor, normalise
from smtenergy.limits import Deadline, OutOfTime
from smtenergy.model.arena import State
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game, expect_game
from smtenergy.model.numbers import Array, affine

Range = tuple[int, int | None]


@dataclass(frozen=True)
class _Band:
    """If `wins[state, n]`, the levels from `offset + n * factor` to `spread` above it all win."""

    wins: Array
    offset: int
    factor: int
    spread: int


class Credits(Mapping[State, int | None]):
    """Each state's least winning level, or None where Player 1 loses at every level."""

    step: int
    """How far apart the levels of a range are. It is 1 but for one case: see `credits`."""

    def __init__(
        self,
        game: Game,
        least: Array,
        wins: Array,
        bands: tuple[_Band, ...] = (),
        step: int = 1,
        open_from: int | None = None,
    ) -> None:
        self._game, self._least, self._wins = game, least, wins
        self._bands, self.step, self._open_from = bands, step, open_from

    def __getitem__(self, state: State) -> int | None:
        found = self._game.arena.find(state)
        if found is None:
            raise KeyError(state)
        return int(self._least[found]) if self._wins[found] else None

    def __iter__(self) -> Iterator[State]:
        return iter(self._game.arena.states)

    def __len__(self) -> int:
        return len(self._least)

    def ranges(self, state: State) -> list[Range]:
        """All the winning levels, as (lowest, highest). None stands for no highest."""
        return self._ranges(self._game.arena.index(state))

    def _ranges(self, state: int) -> list[Range]:
        if not self._wins[state]:
            return []
        if self._game.bounds.monotone:
            return [(int(self._least[state]), self._game.bounds.weak)]
        pieces: list[tuple[int, int]] = []
        for band in self._bands:
            wins = band.wins[state]
            if band.spread + self.step == band.factor:  # neighbours touch: take whole runs
                ends = np.flatnonzero(np.diff(wins, prepend=False, append=False))
                firsts, lasts = ends[0::2], ends[1::2] - 1
            else:
                firsts = lasts = np.flatnonzero(wins)
            lows = affine(firsts, band.factor, band.offset).tolist()
            highs = affine(lasts, band.factor, band.offset + band.spread).tolist()
            pieces += zip(lows, highs, strict=True)
        joined: list[Range] = []
        for low, high in sorted(pieces):
            if joined and joined[-1][1] == low - self.step:
                low = joined.pop()[0]
            if self._open_from is not None and high >= self._open_from:
                return [*joined, (low, None)]
            joined.append((low, high))
        return joined

    def to_dict(self) -> dict[str, Any]:
        """What `credits --json` prints."""
        labels = self._game.arena.labels
        rows = zip(labels, self._least.tolist(), self._wins.tolist(), strict=True)
        document: dict[str, Any] = {"credits": {q: c if wins else None for q, c, wins in rows}}
        if not self._game.bounds.monotone:
            ranges = {q: list(map(list, self._ranges(i))) for i, q in enumerate(labels)}
            document |= {"ranges": ranges, "step": self.step}
        return document

    def __repr__(self) -> str:
        if len(self) <= 50:
            return repr(dict(self))
        return f"<Credits of {len(self):,} states, of which Player 1 can win {self._wins.sum():,}>"


def credits(game: Game, timeout: float | None = None) -> Credits:
    """Each state's least winning level. Raises `LimitReached` past a limit on time or size.

    Under interval and soft bounds a higher level can lose, so `ranges` gives them all. If the
    measure is `sum` and the game fits only once a common factor is divided out, the ranges hold
    just the levels that are a whole number of `step`s above `lower`. The least is exact even then.

    >>> game = Game.from_dict({"initial": "a", "edges": [["a", "b", -2], ["b", "a", 2]]})
    >>> credits(game)
    {'a': 2, 'b': 0}
    >>> credits(game.replace(upper=5)).ranges("b")
    [(0, 3)]
    """
    deadline = Deadline.after(timeout)
    deadline.check()
    try:
        if expect_game(game).bounds.monotone:
            return _thresholds(game, deadline)
        return _regions(game, deadline)
    except MemoryError:
        raise LimitReached("out of memory") from None


def _thresholds(game: Game, deadline: Deadline) -> Credits:
    from smtenergy.engines.credit import least_credits

    units = normalise(game)
    least, wins = least_credits(units.game, deadline)
    return Credits(game, units.levels(least), wins)


def _regions(game: Game, deadline: Deadline) -> Credits:
    bounds = game.bounds
    bounded, open_from = game.replace(credit=None), None
    if bounds.upper is None and bounds.measure != "sum":
        # From `open_from` up no play gets back to `soft` within the budget, so all are alike.
        weights = game.arena.weights
        open_from = (bounds.soft or 0) - bounds.budget * int(weights.min(initial=0)) + 1
        bounded = bounded.replace(upper=open_from + bounds.budget * int(weights.max(initial=0)))
    bounded = bounded.with_upper()
    step = 1
    if bounds.measure == "sum":
        bands, step = _summed(bounded, deadline)
    else:
        bands = _by_remainder(bounded, deadline)
    # Rounding down to whole factors above `lower` never hurts, so the first band has the least.
    first = bands[0]
    least = affine(first.wins.argmax(axis=1), first.factor, first.offset)
    return Credits(game, least, first.wins.max(axis=1), bands, step, open_from)


def _by_remainder(game: Game, deadline: Deadline) -> tuple[_Band, ...]:
    """A play keeps its remainder by the weights' factor, and there are at most three kinds."""
    from smtenergy.engines.levels import winning_levels

    bounds = game.bounds
    assert bounds.upper is not None
    span = bounds.upper - bounds.lower
    factor = common_factor(game) or span + 1
    soft = span if bounds.soft is None else bounds.soft - bounds.lower
    cuts = {0, span % factor + 1, soft % factor + 1, min(factor, span + 1)}
    bands = []
    for first, after in pairwise(sorted(cuts)):
        offset, all_violate = bounds.lower + first, first > soft
        part = game.replace(credit=offset, **({"soft": offset} if all_violate else {}))
        wins = winning_levels(normalise(part).game, deadline, all_violate)
        bands.append(_Band(wins, offset, factor, after - first - 1))
    return tuple(bands)


def _summed(game: Game, deadline: Deadline) -> tuple[tuple[_Band, ...], int]:
    """Under `sum` each remainder has costs of its own, so all levels are searched if they fit."""
    from smtenergy.engines.levels import winning_levels

    units, bounds = normalise(game), game.bounds
    assert bounds.upper is not None and bounds.soft is not None
    if units.factor > 1 and len(game.arena.states) * (bounds.upper - bounds.lower) <= 10**8:
        shifted = {key: getattr(bounds, key) - bounds.lower for key in ("lower", "soft", "upper")}
        try:
            return (
                _Band(winning_levels(game.replace(**shifted), deadline), bounds.lower, 1, 0),
            ), 1
        except OutOfTime:
            raise
        except LimitReached:
            pass
    return (
        _Band(winning_levels(units.game, deadline), units.offset, units.factor, 0),
    ), units.factor
