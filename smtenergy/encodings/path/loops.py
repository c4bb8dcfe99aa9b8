"""The loops that close a lasso, and those that no shortest witness needs. See encodings/path.md."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum

from smtenergy.encodings.logic import B, Logic, N
from smtenergy.model.game import Game


class Change(Enum):
    """How a number goes round a loop: whether it must not rise, and whether it must not fall."""

    ANY = (False, False)
    NO_RISE = (True, False)
    NO_FALL = (False, True)
    NONE = (True, True)

    def holds(self, old: int, new: int) -> bool:
        no_rise, no_fall = self.value
        return not (no_rise and new > old) and not (no_fall and new < old)

    def formula(self, logic: Logic[B, N], old: N, new: N) -> B:
        if self is Change.ANY:
            return logic.true
        if self is Change.NONE:
            return logic.equal(old, new)
        return logic.at_most(new, old) if self is Change.NO_RISE else logic.at_most(old, new)


@dataclass(frozen=True)
class Loop:
    """A kind of return to a state, told by what has happened to the level and the violations."""

    level: Change
    spent: Change

    def among(
        self, positions: Iterable[tuple[int, int, int]], tick: Callable[[], None]
    ) -> Iterator[tuple[int, int]]:
        """In a run of (state, level, violations), the last such loop to end at each position."""
        visits: dict[tuple[int, int], list[tuple[int, int, int]]] = defaultdict(list)
        for later, (state, level, spent) in enumerate(positions):
            tick()
            alike = visits[state, level if self.level is Change.NONE else 0]
            for earlier, old_level, old_spent in reversed(alike):
                if self.level.holds(old_level, level) and self.spent.holds(old_spent, spent):
                    yield earlier, later
                    break
            alike.append((later, level, spent))


def repeatable(game: Game) -> Loop:
    """The loops that end as well off as they start, and so can be taken for ever."""
    return Loop(Change.NO_FALL if game.bounds.monotone else Change.NONE, Change.NO_RISE)


def needless(game: Game) -> Loop:
    """The loops that could be cut out of a witness, or at which it could have stopped."""
    bounds = game.bounds
    if game.objective != "survive":
        return Loop(Change.NO_RISE if bounds.monotone else Change.NONE, Change.NO_FALL)
    if bounds.kind == "weak" or bounds.measure == "consecutive":
        return repeatable(game)
    return Loop(Change.ANY if bounds.monotone else Change.NONE, Change.ANY)
