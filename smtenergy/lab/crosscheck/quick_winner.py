"""Who wins a tiny game, found from its keys with a bit for each level and budget.

Making one sharp game takes some twenty verdicts, and an engine would spend most of a campaign on
them. These only choose the games: no solver is ever judged by them.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from operator import and_, or_
from typing import Any, TypeAlias

Sets: TypeAlias = dict[str, int]
"""For each state, a set of energies. Bit `budget * stride + level - lower` stands for one."""


def she_wins(keys: Mapping[str, Any]) -> bool:
    """The keys are those of a game file, with `states`, `lower`, `credit` and `objective`.

    >>> keys = {"states": ["a"], "initial": "a", "lower": 0, "credit": 1, "objective": "survive"}
    >>> [she_wins(keys | {"edges": [["a", "a", weight]]}) for weight in (0, -1)]
    [True, False]
    """
    arena, objective = _Arena(keys), keys["objective"]
    kept, targets = dict.fromkeys(arena.moves, arena.everything), keys.get("targets", ())
    if objective != "reach":
        kept = arena.settle(kept, lambda q, old, now: old & arena.forced(q, now))
    final = {q: kept[q] for q in targets}
    while objective != "survive" and arena.starts_in(kept):
        if objective == "buchi":
            final = {q: kept[q] & arena.forced(q, arena.arrivals(kept)) for q in targets}
        before, kept = kept, arena.attractor(final, kept)
        if kept == before:
            break
    return arena.starts_in(kept)


class _Arena:
    def __init__(self, keys: Mapping[str, Any]) -> None:
        self.moves: dict[str, list[tuple[str, int]]] = {q: [] for q in keys["states"]}
        self.moves |= {q: [] for q in keys.get("helpers", ())}
        for tail, head, weight in keys["edges"]:
            self.moves[tail].append((head, weight))
        self._keys, self._chance = keys, keys.get("chance", ())
        self._his, self._helpers = (
            {*keys.get("player2", ()), *self._chance},
            keys.get("helpers", ()),
        )
        lower, self._budget = keys["lower"], keys.get("violations", 0)
        self._credit, self._soft = keys["credit"] - lower, keys.get("soft", lower) - lower
        weights = [0, *(edge[2] for edge in keys["edges"])]
        self._capped = keys.get("upper") is None and "soft" not in keys
        self._top = self._highest(weights)
        self._stride = self._top + 1 + max(map(abs, weights))
        self._rows = sum(1 << b * self._stride for b in range(self._budget + 1))
        self.everything = ((2 << self._top) - 1) * self._rows

    def _highest(self, weights: list[int]) -> int:
        """The top of the bounds, or else a level past which more energy changes nothing."""
        keys = self._keys
        if (top := keys.get("weak", keys.get("upper"))) is not None:
            return int(top - keys["lower"])
        if "soft" in keys:
            return int(max(self._credit, self._soft) + self._budget * max(*weights, 1))
        worst = sum(max([0, *(-weight for _, weight in out)]) for out in self.moves.values())
        return int(max(self._credit, 4 * worst))

    def _arrival(self, state: str, energies: int) -> int:
        """The energies that become one of these once the arrival has been cut down or paid for."""
        if self._capped:  # a negative number has all its high bits set
            return energies | -(energies >> self._top << self._top)
        measure, stride = self._keys.get("measure"), self._stride
        if measure is None or state in self._helpers:
            return energies
        row = (2 << self._soft) - 1
        free = energies & row * self._rows
        if measure == "sum":
            excesses = range(1, min(self._budget, self._top - self._soft) + 1)
            paid = sum((energies & self._rows << self._soft + n) << n * stride for n in excesses)
        else:
            paid = (energies ^ free) << stride
        if measure == "consecutive":
            free = (free >> self._budget * stride) * self._rows
        return int((free | paid) & self.everything)

    def arrivals(self, sets: Sets) -> Sets:
        return {state: self._arrival(state, energies) for state, energies in sets.items()}

    def forced(self, state: str, arrivals: Sets, helped: bool = False) -> int:
        """The energies from which one of the arrivals is sure, or if she is `helped`, possible."""
        options = [arrivals[q] >> w if w > 0 else arrivals[q] << -w for q, w in self.moves[state]]
        return reduce(and_ if state in self._his and not helped else or_, options or [0])

    def attractor(self, final: Sets, kept: Sets) -> Sets:
        """From where she comes to `final` if chance helps, and cannot be taken out of `kept`."""
        arrivals = self.arrivals(kept)
        safe = kept | {q: kept[q] & self.forced(q, arrivals) for q in self._chance}
        return self.settle(
            dict.fromkeys(kept, 0) | final,
            lambda q, old, now: old | safe[q] & self.forced(q, now, q in self._chance),
        )

    def settle(self, sets: Sets, update: Callable[[str, int, Sets], int]) -> Sets:
        """`update` makes a state's set from its old one and the arrivals, until none changes."""
        sets, arrivals, changed = dict(sets), self.arrivals(sets), True
        while changed:
            changed = False
            for state, old in reversed(sets.items()):
                if (new := update(state, old, arrivals)) != old:
                    sets[state], arrivals[state], changed = new, self._arrival(state, new), True
        return sets

    def starts_in(self, sets: Sets) -> bool:
        start = self._keys["initial"]
        bit = self._budget * self._stride + self._credit
        return bool(self._arrival(start, sets[start]) >> bit & 1)
