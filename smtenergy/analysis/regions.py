"""All the starts from which a player wins, and one certificate that proves them all."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from smtenergy import limits
from smtenergy.certificates.checker import Starts, verify
from smtenergy.certificates.checker.rules import spread
from smtenergy.certificates.kinds import Certificate
from smtenergy.certificates.reduction import reduce
from smtenergy.engines.units import normalise
from smtenergy.model.errors import Disagreement, InvalidCertificate, LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, affine, column

_MOST_SUMMED = 10**8
"""Under `sum`, the most configurations that are searched when a common factor would save work."""


class Proof(NamedTuple):
    """A certificate as the checker returned it, and the game that it was accepted for."""

    game: Game
    certificate: Certificate


@dataclass(frozen=True)
class Region:
    """The levels from which Player 1 wins, at each state of a game in steps."""

    game: Game  # it has an `upper` if it has a soft bound
    wins: Array  # by state, whether there is such a level
    least: Array
    ranges: Callable[[Sequence[int]], Starts]  # of these states, in their order
    step: int = 1  # how far apart the levels of a range are
    open_from: int | None = None  # as in `open_ended`

    def __getstate__(self) -> dict[str, Any]:
        """For pickling, the ranges are listed, so that no engine's workings need be kept."""
        every = self.ranges(list(range(len(self.wins))))
        return vars(self) | {"ranges": partial(_pick, every)}


def _pick(every: Starts, asked: Sequence[int]) -> Starts:
    firsts, lasts = (np.searchsorted(every.states, asked, side) for side in ("left", "right"))
    return Starts(*(part[spread(firsts, lasts - firsts)[1]] for part in every))


def open_ended(game: Game) -> tuple[Game, int | None]:
    """The game with an `upper` for its soft bound, and the level from which all levels are alike.

    No play that starts at or below that level passes the bound. It is None if the game needs no
    such level: it has its own `upper`, or the measure is `sum`, where high levels lose at once.
    """
    game, bounds = game.plain(), game.in_steps.bounds
    if bounds.soft is None or bounds.upper is not None:
        return game, None
    if bounds.measure == "sum":
        return game.replace(credit=None).with_upper(), None
    # From there no play gets back to `soft` within the budget.
    open_from = bounds.soft - bounds.budget * int(game.arena.weights.min(initial=0)) + 1
    return game.replace(credit=open_from).with_upper(), open_from


def winning_region(game: Game, deadline: limits.Deadline) -> Region:
    """Player 1's winning levels, not yet checked. Raises `LimitReached`."""
    game, open_from = open_ended(game)
    try:
        if game.bounds.monotone:
            return _thresholds(game, deadline)
        if game.bounds.measure == "sum":
            return _summed(game, deadline)
        return _ranges(game, deadline, open_from)
    except MemoryError:
        raise LimitReached("out of memory") from None


def prove_region(
    game: Game, player: int, deadline: limits.Deadline, region: Region | None = None
) -> Proof | None:
    """A certificate for every configuration that the player wins, or None if there is none.

    The checker has accepted it from every start that the player wins, at any state but a helper.
    Raises `LimitReached`.
    """
    region = region or winning_region(game, deadline)
    if region.step != 1:
        raise LimitReached("there are too many levels to prove each, as the measure sum requires")
    game = region.game
    try:
        starts = region.ranges(listed := np.flatnonzero(~game.arena.helpers).tolist())
        if player == 2:
            starts = _others(region, starts, np.array(listed, np.intp))
        if not len(starts.states):
            return None
        initial, credit = game.arena.states[starts.states[0]], int(starts.lows[0])
        game = game.replace(initial=initial, credit=credit)
        certificate = _cover(reduce(game).game, player, deadline)
        limits.report("checking the certificate")
        if region.open_from is not None:  # the levels above it are beyond what `upper` allows for
            starts = starts._replace(endless=np.zeros_like(starts.endless))
        return Proof(game, verify(game, certificate, deadline.check, starts))
    except InvalidCertificate as fault:
        raise Disagreement(f"the checker rejects the claims of Player {player}: {fault}") from None
    except MemoryError:
        raise LimitReached("out of memory") from None


def _cover(game: Game, player: int, deadline: limits.Deadline) -> Certificate:
    if not game.bounds.monotone:
        from smtenergy.engines import levels

        return levels.cover(game, player, deadline)
    from smtenergy.engines import credit

    units = normalise(game)
    return units.lift(credit.cover(units.game, player, deadline))


def _others(region: Region, hers: Starts, states: Array) -> Starts:
    """The levels of these states that lie before, between and after her ranges."""
    bounds = region.game.bounds
    top = bounds.top if region.open_from is None else region.open_from
    firsts, lasts = (np.searchsorted(hers.states, states, side) for side in ("left", "right"))
    ends = column([bounds.lower, bounds.lower if top is None else top])
    kind = np.result_type(ends, hers.lows, hers.highs)
    lows = np.insert(hers.highs.astype(kind) + 1, firsts, ends[0])
    highs = np.insert(hers.lows.astype(kind) - 1, lasts, ends[1])
    endless = np.insert(np.zeros_like(hers.endless), lasts, top is None)
    kept = lows <= highs
    return Starts(
        *(part[kept] for part in (np.insert(hers.states, firsts, states), lows, highs, endless))
    )


def _thresholds(game: Game, deadline: limits.Deadline) -> Region:
    from smtenergy.engines.credit import least_credits

    units, weak = normalise(reduce(game).game), game.bounds.weak
    least, wins = (part[: len(game.arena.states)] for part in least_credits(units.game, deadline))
    least = units.levels(least)

    def ranges(asked: Sequence[int]) -> Starts:
        states = np.array(asked, np.intp)[wins[asked]]
        highs = least[states] if weak is None else np.repeat(column([weak]), len(states))
        return Starts(states, least[states], highs, np.full(len(states), weak is None))

    return Region(game, wins, least, ranges)


def _ranges(game: Game, deadline: limits.Deadline, open_from: int | None = None) -> Region:
    from smtenergy.engines.levels import winning_levels

    found, count = winning_levels(reduce(game).game, deadline), len(game.arena.states)

    def ranges(asked: Sequence[int]) -> Starts:
        counts, ends = found.ends(asked)
        states = np.repeat(np.array(asked, np.intp), counts)
        lows, highs = ends[0::2], affine(ends[1::2], 1, -1)
        if open_from is None:
            return Starts(states, lows, highs, np.zeros(len(states), bool))
        kept, last = lows <= open_from, column([open_from])
        return Starts(states[kept], lows[kept], np.minimum(highs[kept], last), highs[kept] >= last)

    return Region(game, found.wins[:count], found.least[:count], ranges, open_from=open_from)


def _summed(game: Game, deadline: limits.Deadline) -> Region:
    """Each remainder by a common factor has costs of its own, so all are searched if they fit."""
    units, bounds = normalise(game.replace(credit=None)), game.bounds
    assert bounds.upper is not None
    if units.factor == 1:
        return _ranges(game, deadline)
    if len(game.arena.states) * (bounds.upper - bounds.lower) <= _MOST_SUMMED:
        try:
            return _ranges(game, deadline)
        except limits.OutOfTime:
            raise
        except LimitReached:
            pass
    coarse = _ranges(units.game, deadline)

    def ranges(asked: Sequence[int]) -> Starts:
        found = coarse.ranges(asked)
        return found._replace(lows=units.levels(found.lows), highs=units.levels(found.highs))

    # Rounding down to whole factors above `lower` never hurts, so the least level is exact.
    least = units.levels(coarse.least)
    return replace(coarse, game=game, least=least, ranges=ranges, step=units.factor)
