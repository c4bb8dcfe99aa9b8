"""Interval and soft bounds, by the levels that win at each state.

There are three methods. Two work on whole sets of levels, held as ranges or as machine words. The
third is a search that takes one configuration at a time. Each gives way to the next where it does
not pay.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeVar

from smtenergy import limits
from smtenergy.certificates.kinds import Regions
from smtenergy.engines.levels import claims, graph, packed, search
from smtenergy.engines.levels.allowance import Allowance, Fragmented, GaveUp
from smtenergy.engines.levels.fixpoints import Fixpoints
from smtenergy.engines.levels.level_sets import RANGES, WORDS, Form
from smtenergy.engines.levels.remainders import Classes
from smtenergy.engines.levels.winning import WinningLevels, from_bytes, from_sets
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

T = TypeVar("T")

FORMS = (RANGES, WORDS)
"""The forms of sets to try before the search."""


def solve(game: Game, options: Options) -> Verdict:
    uncertified: list[Verdict] = []

    def verdict(solved: Fixpoints) -> Verdict:
        stats = _stats(game, solved.form, solved.sweeps, compiled=False)
        uncertified.append(Verdict(solved.winner, stats=stats))
        if not options.certify:
            return uncertified[-1]
        return Verdict(solved.winner, claims.certificate(solved, solved.winner, False), stats=stats)

    def bare(solved: packed.Solved) -> Verdict:
        return Verdict(solved.winner, stats=_stats(game, WORDS, solved.sweeps, compiled=True))

    if options.certify:
        found = _by_sets(game, verdict, Allowance(game, options.deadline), (1, 2), start_only=True)
    else:
        found = _without_proof(game, verdict, bare, options.deadline, start_only=True)
    if found is None and uncertified and not search.fits(game):
        return uncertified[0]
    return found or search.solve(game, options.deadline, options.certify)


def winning_levels(game: Game, deadline: limits.Deadline) -> WinningLevels:
    """All the levels from which Player 1 wins, in a game that has an `upper`."""
    classes = Classes.of(game)
    small = classes.smaller(game)

    def read(solved: Fixpoints) -> WinningLevels:
        return from_sets(solved.form, [solved.sets[node] for node in solved.graph.entries.tolist()])

    found = _without_proof(small, read, lambda solved: from_bytes(solved.rows), deadline)
    found = found or from_bytes(search.winning_bytes(small, deadline))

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

    found = _by_sets(small, regions, Allowance(small, deadline, patience=10), (player,))
    found = found or search.cover(small, player, deadline)
    if found is None:
        raise LimitReached("the certificate has too many claims")
    return classes.lift(found)


def _stats(game: Game, form: Form, sweeps: int, compiled: bool) -> dict[str, int]:
    size = len(game.arena.states) * ((game.bounds.upper or 0) + 1)
    return {"configurations": size, "sweeps": sweeps, "compiled": int(compiled), form.name: 1}


def _without_proof(
    game: Game,
    job: Callable[[Fixpoints], T],
    compiled_job: Callable[[packed.Solved], T],
    deadline: limits.Deadline,
    start_only: bool = False,
) -> T | None:
    """As `_by_sets`. No history is kept, so the kernel can take the words."""
    on = packed.choose(game, deadline) if WORDS in FORMS else None
    allowance = Allowance(game, deadline, words=packed.PACKED if on else WORDS)
    words = (lambda: compiled_job(packed.solve(game, on, allowance, start_only))) if on else None
    return _by_sets(game, job, allowance, (), start_only, words)


@bulk_work()
def _by_sets(
    game: Game,
    job: Callable[[Fixpoints], T],
    allowance: Allowance,
    players: Sequence[int] = (),
    start_only: bool = False,
    compiled: Callable[[], T] | None = None,
) -> T | None:
    """What the job makes of the sets, or None if they do not pay. `compiled` stands for words."""
    if not graph.takes(game):
        return None
    lists = cache(lambda: graph.Graph(graph.lay_out(game)))
    for form in FORMS:
        outdone = form is RANGES and WORDS in FORMS and allowance.words_are_cheap()
        if outdone or not allowance.suits(form):
            continue
        try:
            if form is WORDS and compiled is not None:
                return compiled()
            return job(Fixpoints(game, lists(), form, allowance, players, start_only))
        except Fragmented:
            continue
        except GaveUp:
            break
    return None
