"""The engine `auto`: which engines to try on a game, in what order, and for how long."""

import math
from collections.abc import Iterator
from dataclasses import replace

from smtenergy import limits
from smtenergy.engines import table
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.engines.units import normalise
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

_PROBE = 0.15
"""Seconds of explicit search, in case the start can reach few of very many configurations."""

_WORTH_A_PROBE = 20_000_000
_FULL_PROBE = 500_000_000
"""With fewer configurations the probe is shorter, as sets of levels would soon be done."""

_SYMBOLIC = ("schemes", "path-smt", "horn", "path-sat", "explicit")
_CERTIFY_PLAYER_2 = ("credit", "levels", "explicit", "horn")


def verdicts(
    game: Game, options: Options, after: tuple[str, int] | None = None
) -> Iterator[tuple[str, Verdict]]:
    """Each verdict that an engine reaches, and at the end `LimitReached` with the reasons.

    `after` is an engine and its winner when all that is still wanted is a certificate.
    """
    spent: dict[str, str] = {}  # engines for which more time would not help
    slow: dict[str, float] = {}
    for name, seconds in _plan(game, options.deadline, patient=after is None):
        if name in spent or not table.ENGINES[name].applies(game):
            continue
        if after and (name == after[0] or (after[1] == 2 and name not in _CERTIFY_PLAYER_2)):
            continue
        deadline = options.deadline.within(seconds)
        try:
            yield name, table.run(name, game, replace(options, deadline=deadline))
            spent[name] = f"{name} gave no certificate"
        except limits.OutOfTime:
            options.deadline.check()
            slow[name] = seconds
        except LimitReached as limit:
            spent[name] = str(limit)
    late = [name for name in slow if name not in spent]
    reasons = list(spent.values())
    if late:
        reasons.append(f"no answer from {', '.join(late)} within {max(slow.values()):g} s each")
    raise LimitReached("; ".join(reasons))


def _plan(game: Game, deadline: limits.Deadline, patient: bool) -> Iterator[tuple[str, float]]:
    """Engines with their shares of time, which grow by turns so that none can hog it."""
    if game.bounds.monotone:
        yield "credit", math.inf
        yield "invariant", math.inf
        return
    top = normalise(game).game.bounds.top or 0
    size = len(game.arena.states) * (top + 1)
    if size > _WORTH_A_PROBE:
        share = 1 if game.bounds.measure == "sum" else min(size, _FULL_PROBE) / _FULL_PROBE
        yield "explicit", _PROBE * share
    yield "levels", math.inf  # it refuses at once a game that it cannot hold
    seconds, longest = 2.0, 32 if math.isinf(deadline.end) else 4 * deadline.seconds
    while True:
        for name in _SYMBOLIC:
            yield name, seconds
        seconds *= 4
        if not patient or seconds > longest:
            return
