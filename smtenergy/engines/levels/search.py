"""The search over single configurations: which sweeps of `kernels.levels` a game needs.

To reach, values fall from the targets: one sweep. To survive, cycles of free levels cost nothing
and others cost everything, which no one direction can find, so two sweeps take turns:

- `count` and `sum` come from above. Free values rise from 0 given the others, then all fall.
- `consecutive` comes from below. Paid values fall from `lost` given the free ones, then all rise.
  Paid cycles would climb one by one up to the budget, so a long rise is broken off.

For `buchi`, each rise is followed by a fall from `lost` in which only the targets keep their
values. What that leaves higher than before is a trap, and the rise goes on from it.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from smtenergy import limits
from smtenergy.certificates.kinds import Regions
from smtenergy.engines.levels.sweeper import BYTES, MOST, Sweeper
from smtenergy.engines.protocol import Verdict
from smtenergy.kernels import levels as kernel
from smtenergy.kernels import machine
from smtenergy.kernels.levels.board import ALL, FREE, PAID
from smtenergy.model.errors import LimitReached, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

T = TypeVar("T")

MOST_CLAIMS = 10_000_000


def fits(game: Game) -> bool:
    """Whether there is room for every configuration."""
    size = _size(game)
    return size <= MOST and (size <= 1_000_000 or size * BYTES <= limits.memory())


def solve(game: Game, deadline: limits.Deadline, certify: bool) -> Verdict:
    """Who wins from the start, in a game whose `lower` is 0."""

    def job(on: machine.Plain) -> Verdict:
        sweeper = Sweeper(game, on, players=(1, 2) if certify else (), start_only=True)
        _sweep(sweeper, game)
        winner = sweeper.winner()
        regions = _regions(sweeper, game, winner, whole=False) if certify else None
        stats = {"configurations": _size(game), "sweeps": sweeper.sweeps}
        return Verdict(winner, regions, stats=stats | {"compiled": int(on.compiled)})

    return _run(game, job, deadline)


def winning_bytes(game: Game, deadline: limits.Deadline) -> Array:
    """By state, the bytes of the set of levels from which Player 1 wins, lowest first."""

    def job(on: machine.Plain) -> Array:
        sweeper = Sweeper(game, on)
        _sweep(sweeper, game)
        wins = sweeper.wins().reshape(len(game.arena.states), -1)
        return np.packbits(wins, axis=1, bitorder="little")

    return _run(game, job, deadline)


def cover(game: Game, player: int, deadline: limits.Deadline) -> Regions | None:
    """Claims on every configuration that the player wins, or None if they are too many."""

    def job(on: machine.Plain) -> Regions | None:
        sweeper = Sweeper(game, on, players=(player,))
        _sweep(sweeper, game)
        return _regions(sweeper, game, player, whole=True)

    return _run(game, job, deadline)


def _size(game: Game) -> int:
    return len(game.arena.states) * ((game.bounds.upper or 0) + 1)


def _run(game: Game, job: Callable[[machine.Plain], T], deadline: limits.Deadline) -> T:
    size = _size(game)
    if not fits(game):
        most = min(MOST, limits.memory() // BYTES)
        raise LimitReached(f"levels has room for {most:,} configurations, and needs {quote(size)}")
    work = size + len(game.arena.tails) * ((game.bounds.upper or 0) + 1) // 4
    return machine.run(kernel, job, work, True, deadline)


def _sweep(sweeper: Sweeper, game: Game) -> None:
    buchi = game.objective == "buchi"
    if game.objective == "reach":
        sweeper.reach()
    elif sweeper.consecutive:
        while not sweeper.is_decided(2):
            sweeper.refall(PAID)
            if sweeper.rise(ALL, patient=False) and not (buchi and sweeper.refall(ALL, holds=True)):
                break
    elif not sweeper.has_paid_levels:
        sweeper.rise(ALL)
        while buchi and not sweeper.is_decided(2) and sweeper.refall(ALL, holds=True):
            sweeper.rise(ALL)
    else:
        sweeper.blank(PAID, sweeper.lost)
        while True:
            sweeper.blank(FREE, 0)
            sweeper.rise(FREE)
            while buchi and sweeper.refall(FREE, holds=True):
                sweeper.rise(FREE)
            if sweeper.is_decided(1) or not sweeper.fall() or sweeper.is_decided(1):
                break


def _regions(sweeper: Sweeper, game: Game, player: int, whole: bool) -> Regions | None:
    if game.objective == "buchi" and player == 1:  # her ranks are those of the way to a target
        sweeper.reach()
    return sweeper.regions(player, whole, MOST_CLAIMS)
