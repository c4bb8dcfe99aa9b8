"""Player 1's strategy as a table, which can be entered at any state and level that she wins."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from math import floor
from typing import Any, NamedTuple

import numpy as np

from smtenergy.model.arena import State
from smtenergy.model.game import Game
from smtenergy.model.numbers import rational
from smtenergy.strategies.claims import Claim
from smtenergy.strategies.displayed import Displayed
from smtenergy.strategies.strategy import Strategy


class Row(NamedTuple):
    """At `state`, from level `low` to `high` and with at least `budget` left, take `edge`.

    A `high` of None has no end. `visited` is None but under `reach-survive`.
    """

    state: State
    low: int | Decimal
    high: int | Decimal | None
    budget: int | Decimal
    edge: int
    action: str | None
    visited: bool | None = None


class Rule(NamedTuple):
    """A row without its state, in whole steps."""

    low: int
    high: int | None
    budget: int
    edge: int
    visited: bool = False


class Controller(Displayed):
    """What Player 1 does wherever she can win. `smtenergy.controller` makes one.

    `wins` is False if she wins nowhere, unless by starting on a target of `reach`.
    """

    def __init__(self, game: Game, rules: Mapping[int, list[Rule]], wins: bool) -> None:
        self.game, self.wins = game.in_units, wins
        self._game, self._rules = game.in_steps, rules

    def edge(
        self, state: State, level: Any, budget: Any = None, visited: bool = False
    ) -> int | None:
        """The number of the edge to take, or None where she cannot win or has no move to choose.

        `budget` is what is left of `violations` once this position is paid for. With none, the
        play begins here. `visited` says, under `reach-survive`, whether it has been at a target.
        A level between two steps of the resolution counts as the lower one.
        """
        game = self._game
        at, bounds = self._position(state), game.bounds
        level, left = self._steps(level, "level"), 0
        if bounds.soft is not None and budget is None:
            left = bounds.spend(bounds.budget, level)
        elif bounds.soft is not None:
            summed = bounds.measure == "sum"
            left = self._steps(budget, "budget") if summed else floor(rational(budget, "budget"))
        visited = self.remembers and bool(visited)
        for low, high, needs, edge, phase in self._rules.get(at, ()):
            inside = low <= level and (high is None or level <= high)
            if inside and needs <= left and phase == visited:
                return edge
        return None

    def action(
        self, state: State, level: Any, budget: Any = None, visited: bool = False
    ) -> str | None:
        """The name of the action of `edge`, or None if there is no such edge or it has no name."""
        edge = self.edge(state, level, budget, visited)
        return None if edge is None else self._action(edge)

    @property
    def remembers(self) -> bool:
        """Whether the table depends on `visited`."""
        return self._game.objective == "reach-survive"

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """The table, in the user's units. The first row that matches applies."""
        states, amount = self._game.arena.states, self._game.scale.amount
        summed = self._game.bounds.measure == "sum"
        return tuple(
            Row(
                states[state],
                amount(low),
                None if high is None else amount(high),
                amount(budget) if summed else budget,
                edge,
                self._action(edge),
                visited if self.remembers else None,
            )
            for state, rules in self._rules.items()
            for low, high, budget, edge, visited in rules
        )

    @property
    def columns(self) -> tuple[str, ...]:
        """The fields of a row that a file holds."""
        return Row._fields if self.remembers else Row._fields[:-1]

    def to_dict(self) -> dict[str, Any]:
        """The content of a controller's JSON file."""
        scale, columns = self._game.scale, self.columns
        units = {"resolution": scale.resolution, "unit": scale.unit}
        rows = [dict(zip(columns, (str(r.state), *r[1:]), strict=False)) for r in self.rows]
        return {"version": 1, **{k: v for k, v in units.items() if v is not None}, "rows": rows}

    def _position(self, state: State) -> int:
        """A plain tuple will do for a named one."""
        arena = self._game.arena
        if type(state) is tuple and arena.find(state) is None and repr(state) in self._tuples:
            return self._tuples[repr(state)]
        return arena.index(state)

    @cached_property
    def _tuples(self) -> dict[str, int]:
        states = enumerate(self._game.arena.states)
        return {repr(tuple(state)): q for q, state in states if isinstance(state, tuple)}

    def _steps(self, value: object, place: str) -> int:
        resolution = self._game.scale.resolution
        if resolution is None and type(value) is int:
            return value
        return rational(value, place) // rational(resolution or 1, "resolution")

    def _action(self, edge: int) -> str | None:
        actions = self._game.arena.actions
        return None if actions is None else actions[edge]

    def __repr__(self) -> str:
        if not self.wins:
            return "<Controller: Player 1 wins nowhere>"
        rows = sum(map(len, self._rules.values()))
        return f"<Controller: {rows:,} rows for {len(self._rules):,} states>"


def tabulate(
    game: Game, strategy: Strategy, open_from: int | None, tick: Callable[[], None]
) -> Controller:
    """The table of Player 1's strategy. At `open_from` and above, all levels are alike."""
    arena = game.arena
    hers = (arena.owners == 1) & ~game.goal & ~(arena.helpers & (arena.degrees == 1))
    rules = {}
    for state in np.flatnonzero(hers).tolist():
        tick()
        found = []
        for visited in (False, True)[: 1 + (game.objective == "reach-survive")]:
            claims = strategy._claims.of(state + visited * len(arena.states))
            found += _joined(_opened(claims, open_from), visited, len(arena.tails))
        if found:
            rules[state] = found
    others = np.flatnonzero(~game.goal & ~arena.helpers).tolist()
    return Controller(game, rules, any(map(strategy._claims.of, others)))


def _opened(claims: list[Claim], open_from: int | None) -> list[Claim]:
    """What is claimed at `open_from` holds for every level above it."""
    if open_from is None:
        return claims
    kept = (claim for claim in claims if claim.low <= open_from)
    return [c._replace(high=None) if (c.high or 0) >= open_from else c for c in kept]


def _joined(claims: Iterable[Claim], visited: bool, edges: int) -> list[Rule]:
    """The same choices in fewer rows. Where two rows overlap, the higher budget comes first.

    After a visit the claims name copies of the edges, which are numbered from `edges` up.
    """
    needed: list[Claim] = []
    for claim in claims:
        if needed and (needed[-1].low, needed[-1].edge) == (claim.low, claim.edge):
            needed.pop()  # the same edge does with less budget
        needed.append(claim)
    rules: list[Rule] = []
    for low, high, budget, edge, _ in sorted(needed, key=lambda claim: (-claim.budget, claim.low)):
        edge -= visited * edges
        if rules and rules[-1][1:4] == (low - 1, budget, edge):
            low = rules.pop().low
        rules.append(Rule(low, high, budget, edge, visited))
    overlap = len({claim.low for claim in needed}) < len(needed)
    return rules if overlap else sorted(rules, key=lambda rule: rule.low)
