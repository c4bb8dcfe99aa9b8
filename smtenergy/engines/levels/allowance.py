"""How long sets of levels may work before the next method takes over.

Work is counted and not timed, so a game always gets the same method and the same certificate.
The unit is about a nanosecond.
"""

import math

from smtenergy import limits
from smtenergy.engines.levels import graph, search
from smtenergy.engines.levels.level_sets import RANGES, WORDS, Form
from smtenergy.model.game import Game

_AT_LEAST = 2e6
_NO_BUDGET = 2e7  # more: there sets nearly always pay, and spare the search the loading of a kernel
_PER_EDGE = 200  # and per state: what the search takes to begin
_PER_CONFIGURATION = 2  # and per edge out of it: a fraction of the least that the search takes
_PER_CHANGE = 20  # a fraction of what the search takes to decide one configuration
BUILDING = 900  # per node and per edge
_SWEEPS, _MOST_SWEEPS = 4, 300
_LAST_RESORT = 3e8  # beyond those sweeps, where the search is no alternative
_MOST_BITS = 2**27
_RIVAL = 2  # times what words would have cost, at which ranges give way


class GaveUp(Exception):
    """Sets of levels do not pay on this game."""


class Fragmented(GaveUp):
    """The ranges are so many that words would be faster."""


class Allowance:
    """A part of what the search would take, so that little is lost if the sets give up."""

    def __init__(
        self, game: Game, deadline: limits.Deadline, patience: float = 1, words: Form = WORDS
    ) -> None:
        self._deadline, self._patience, self._words = deadline, patience, words
        states, edges = len(game.arena.states), len(game.arena.tails)
        self._width, self._copies = min((game.bounds.upper or 0) + 1, 2**62), graph.copies(game)
        self._copies = min(self._copies, 2**62)
        self._nodes, self._edges = states * self._copies, edges * self._copies
        self._granted = _AT_LEAST + (_PER_EDGE + _PER_CONFIGURATION * self._width) * (
            states + edges
        )
        self._granted += _NO_BUDGET * (self._copies == 1)
        self._spent = (BUILDING if words is WORDS else 100.0) * (self._nodes + self._edges)
        self._most = math.inf
        if not search.fits(game):
            self._most = _LAST_RESORT + RANGES.cost(_MOST_SWEEPS * (states + edges), 0)
        self._room = limits.memory() - 250 * (self._nodes + self._edges)
        self._operations = self._size = 0

    def suits(self, form: Form) -> bool:
        """Whether a few sweeps in this form can be afforded."""
        form, size = (form, 2) if form is RANGES else (self._words, self._width)
        sweeps = _SWEEPS * form.cost(self._edges, self._edges * size)
        fits = size <= _MOST_BITS and 3 * self._nodes * size * form.unit_bytes < self._room
        return fits and self._spent + sweeps < self._limit(form)

    def words_are_cheap(self) -> bool:
        """Whether words are faster than even a single range."""
        return self._words.cost(1, self._width) < RANGES.cost(1, 2)

    def _limit(self, form: Form) -> float:
        return self._patience * min(self._granted, self._most if form is RANGES else math.inf)

    def grant(self, changes: int) -> None:
        """Allow for so many levels that have joined a set or left it."""
        self._granted += _PER_CHANGE * min(changes, 2**200) / self._copies

    def extend(self, factor: float) -> None:
        """Allow so many times as much. With infinity, only time and memory count."""
        self._patience *= factor

    def spend(self, form: Form, operations: int, size: int, kept: int = 0) -> bool:
        """Count work, and sets of size `kept` that stay in memory. Says if there is any left."""
        self._deadline.check()
        self._spent += form.cost(operations, size)
        self._room -= int(kept * form.unit_bytes)
        if form is RANGES:
            self._operations, self._size = self._operations + operations, self._size + size
            as_words = self._words.cost(self._operations, self._operations * self._width)
            if form.cost(self._operations, self._size) > _RIVAL * as_words and self.suits(WORDS):
                raise Fragmented
        return self._room > 0 and self._spent < self._limit(form)
