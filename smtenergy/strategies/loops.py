"""How long a play can stay in a cycle while the strategy goes on choosing the same edges."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from smtenergy.strategies.claims import Claim
from smtenergy.strategies.positions import Position, weights_of
from smtenergy.strategies.strategy import Strategy


@dataclass
class Loops:
    """It gives up, and finds no more turns, once it has looked at `probes` positions."""

    strategy: Strategy
    probes: int

    def more_turns(
        self, at: Position, cycle: Sequence[int], claims: Sequence[tuple[Claim, ...]]
    ) -> int | None:
        """How many turns from here keep to `claims`, one before each edge. None if all do.

        From turn to turn the level at a position moves one way, and so does the budget as long as
        the same positions violate. A claim is in force over one range of each. So the turns that
        keep to the claims and the violations come first, and bisection finds the last of them.
        """
        if self.probes <= 0:
            return 0
        referee, advice = self.strategy._referee, self.strategy._advice
        bounds = referee.bounds

        def levels(turn: int) -> list[int] | None:
            """Before each edge of this turn, if it keeps to the claims."""
            self.probes -= len(cycle)
            now, found = referee.turns(at, cycle, turn - 1), []
            for edge, claim in zip(cycle, claims, strict=True):
                if now is None or referee.ending(now) or advice(now).claims != claim:
                    return None
                found.append(now.energy.level)
                now = referee.step(now, edge)
            return None if now is None or referee.ending(now) else found

        if (initial := levels(1)) is None:
            return 0

        def leaves(turn: int) -> bool:
            found, soft = levels(turn), bounds.soft
            if found is None or soft is None:
                return found is None
            return any((x > soft) != (y > soft) for x, y in zip(initial, found, strict=True))

        # Without these guesses, bisection would take a probe for every bit of a huge level.
        gaps = {
            abs(mark - level)
            for held, level in zip(claims, initial, strict=True)
            for mark in (bounds.lower, bounds.top, bounds.soft, *(n for c in held for n in c[:2]))
            if mark is not None
        }
        pace = abs(sum(weights_of(referee.game, cycle))) or 1
        guesses = sorted(
            {gap // pace + extra for gap in gaps for extra in (0, 1, 2, 3)} - {0} | {1}
        )
        guesses.append(guesses[-1] + bounds.budget + 1)
        first = bisect_left(guesses, True, lo=1, key=leaves)
        if first == len(guesses):
            return None
        low, high = guesses[first - 1], guesses[first]
        while high - low > 1 and self.probes > 0:
            middle = (low + high) // 2
            low, high = (low, middle) if leaves(middle) else (middle, high)
        return low
