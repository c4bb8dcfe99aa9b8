"""Interval and soft bounds, by the levels that win at each state.

There are three methods. Two work on whole sets of levels, held as ranges or as machine words. The
third is a search that takes one configuration at a time. Each gives way to the next where it does
not pay.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from smtenergy import limits
from smtenergy.certificates.kinds import Regions
from smtenergy.engines.levels import claims, graph, search
from smtenergy.engines.levels.allowance import Allowance, Fragmented, GaveUp
from smtenergy.engines.levels.fixpoints import Fixpoints
from smtenergy.engines.levels.level_sets import RANGES, WORDS
from smtenergy.engines.levels.remainders import Classes
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, column

T = TypeVar("T")

FORMS = (RANGES, WORDS)
"""The forms of sets to try before the search."""


@dataclass(frozen=True)
class WinningLevels:
    """By state: whether Player 1 wins a play from there at some level, and the least such level."""

    wins: Array
    least: Array
    ends: Callable[[Sequence[int]], tuple[Array, Array]]
    """For some states, how many ranges each has, and all their ends as in `Ranges`."""


def solve(game: Game, options: Options) -> Verdict:
    uncertified: list[Verdict] = []

    def verdict(solved: Fixpoints) -> Verdict:
        configurations = len(game.arena.states) * ((game.bounds.upper or 0) + 1)
        stats = {"configurations": configurations, "sweeps": solved.sweeps, "compiled": 0}
        stats[solved.form.name] = 1
        uncertified.append(Verdict(solved.winner, stats=stats))
        return Verdict(solved.winner, claims.certificate(solved, solved.winner, False), stats=stats)

    found = _by_sets(game, verdict, options.deadline, (1, 2), start_only=True)
    if found is None and uncertified and not search.fits(game):
        return uncertified[0]
    return found or search.solve(game, options.deadline)


def winning_levels(game: Game, deadline: limits.Deadline) -> WinningLevels:
    """All the levels from which Player 1 wins, in a game that has an `upper`."""
    classes = Classes.of(game)
    small = classes.smaller(game)
    found = _by_sets(small, _from_sets, deadline)
    found = found or _from_table(search.winning_table(small, deadline))

    def ends(states: Sequence[int]) -> tuple[Array, Array]:
        counts, levels = found.ends(states)
        return counts, classes.first(levels)

    return WinningLevels(found.wins, classes.first(found.least), ends)


def cover(game: Game, player: int, deadline: limits.Deadline) -> Regions:
    """Claims on every configuration that the player wins, in a game that has an `upper`."""
    classes = Classes.of(game)
    small = classes.smaller(game)

    def regions(solved: Fixpoints) -> Regions:
        return claims.certificate(solved, player, True)

    found = _by_sets(small, regions, deadline, (player,), patience=10)
    found = found or search.cover(small, player, deadline)
    if found is None:
        raise LimitReached("the certificate has too many claims")
    return classes.lift(found)


def _by_sets(
    game: Game,
    job: Callable[[Fixpoints], T],
    deadline: limits.Deadline,
    players: Sequence[int] = (),
    start_only: bool = False,
    patience: int = 1,
) -> T | None:
    """What the job makes of the sets, or None if they do not pay."""
    if game.bounds.measure == "sum" and graph.copies(game) > 1:
        return None
    allowance, nodes = Allowance(game, deadline, patience), None
    with bulk_work():
        for form in FORMS:
            outdone = form is RANGES and WORDS in FORMS and allowance.words_are_cheap()
            if outdone or not allowance.suits(form):
                continue
            nodes = nodes or graph.build(game)
            try:
                return job(Fixpoints(game, nodes, form, allowance, players, start_only))
            except Fragmented:
                continue
            except GaveUp:
                break
    return None


def _from_sets(solved: Fixpoints) -> WinningLevels:
    form, sets = solved.form, [solved.sets[node] for node in solved.graph.entries.tolist()]
    least = column(list(map(form.lowest, sets)))

    def ends(states: Sequence[int]) -> tuple[Array, Array]:
        found = [form.ends(sets[state]) for state in states]
        counts = np.array([len(some) // 2 for some in found], np.intp)
        return counts, column([end for some in found for end in some])

    return WinningLevels(least >= 0, np.maximum(least, 0), ends)


def _from_table(wins: Array) -> WinningLevels:
    def ends(states: Sequence[int]) -> tuple[Array, Array]:
        rows, levels = np.nonzero(np.diff(wins[list(states)], prepend=False, append=False))
        return np.bincount(rows, minlength=len(states)) // 2, levels

    return WinningLevels(wins.max(axis=1), wins.argmax(axis=1), ends)
