"""Regions, under interval and soft bounds: ranges of levels that the winner's moves keep to."""

from collections.abc import Callable

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import require
from smtenergy.certificates.kinds import Regions
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

_MOVES_AT_ONCE = 1 << 15


def verify(game: Game, regions: Regions, tick: Callable[[], None]) -> None:
    """The start is covered, and so is every move of every claim, with progress if it is owed."""
    arena, bounds, winner = game.arena, game.bounds, regions.winner
    require(regions.step >= 1, "region-step", "the step is below 1")
    table = _Table(game, regions)
    if winner == 2:
        rules.forbid_targets(game, table.states)

    credit, budget = np.array([game.credit], table.number), np.array([bounds.budget], table.number)
    table.arrive(np.array([game.start]), credit, credit, budget, lambda _: "the start")

    size = (
        max(1, _MOVES_AT_ONCE // int(arena.degrees[table.states].mean() + 1))
        if len(table.states)
        else 1
    )
    for first in range(0, len(table.states), size):
        tick()
        _check_moves(game, regions, table, slice(first, first + size))


def _check_moves(game: Game, regions: Regions, table: "_Table", part: slice) -> None:
    arena, winner = game.arena, regions.winner
    claim, edge = rules.moves(game, winner, table.states[part], regions.edges[part])
    claim += part.start
    weights = arena.weights[edge].astype(table.number, copy=False)
    require(
        weights % regions.step == 0,
        "region-weight",
        lambda i: f"the step does not divide the weight of {rules.move(game, edge[i])}",
    )
    move, onto, violates = table.arrive(
        arena.heads[edge],
        table.lows[claim] + weights,
        table.highs[claim] + weights,
        table.budgets[claim],
        lambda i: rules.move(game, edge[i]),
    )
    if (winner == 1) == (game.objective == "reach"):
        before, after = regions.ranks[claim[move]], regions.ranks[onto]
        progress = after < before
        if winner == 2:  # a violation is progress too, unless the budget can fill up again
            progress |= violates & ((after == before) | (game.bounds.measure != "consecutive"))
        require(
            progress,
            "region-rank",
            lambda i: f"{rules.move(game, edge[move[i]])} does not lower the rank",
        )


class _Table:
    """The claims, sorted for look-up. A *cell* is a state and a range: it has a claim per budget.

    A state and a level make one integer key, and a gap keeps the keys of two states apart.
    """

    def __init__(self, game: Game, regions: Regions) -> None:
        bounds, step = game.bounds, regions.step
        assert bounds.upper is not None
        self.game, self.winner, self.step, self.upper = game, regions.winner, step, bounds.upper
        self.bottom = bounds.lower + (game.credit - bounds.lower) % step
        self.span = (self.upper - self.bottom) // step + 2
        self.depth = bounds.budget + 1
        columns = regions.lows, regions.highs, regions.budgets
        keys = len(game.arena.states) * self.span * self.depth
        self.number = rules.exact(max(rules.largest(game, *columns), step, keys))
        self.states = states = rules.states_of(game, regions)
        lows, highs, budgets = (column.astype(self.number, copy=False) for column in columns)
        self.lows, self.highs, self.budgets = lows, highs, budgets

        def at(i: int) -> str:
            return f"a claim on {rules.state(game, states[i])}"

        require(
            (lows >= bounds.lower) & (lows <= highs) & (highs <= self.upper),
            "region-range",
            lambda i: f"{at(i)} is no range within the bounds",
        )
        require(
            ((lows - game.credit) % step == 0) & ((highs - game.credit) % step == 0),
            "region-grid",
            lambda i: f"{at(i)} is not a whole number of steps from the credit",
        )
        require(
            (budgets >= 0) & (budgets <= bounds.budget),
            "region-budget",
            lambda i: f"{at(i)} has a budget outside 0 to {bounds.budget}",
        )
        self.order = np.argsort(self.key(states, lows) * self.depth + budgets, kind="stable")
        firsts, lasts = self.key(states, lows)[self.order], self.key(states, highs)[self.order]
        fresh = np.ones(len(states), bool)
        fresh[1:] = (firsts[1:] != firsts[:-1]) | (lasts[1:] != lasts[:-1])
        self.firsts, self.lasts = firsts[fresh], lasts[fresh]
        require(
            self.lasts[:-1] < self.firsts[1:],
            "region-disjoint",
            lambda i: f"{at(self.order[fresh][i])} overlaps another with a different range",
        )
        self.claims = firsts * self.depth + budgets[self.order]

    def key(self, states: Array, levels: Array) -> Array:
        keys: Array = states.astype(self.number) * self.span + (levels - self.bottom) // self.step
        return keys

    def arrive(
        self, states: Array, lows: Array, highs: Array, budgets: Array, name: Callable[[int], str]
    ) -> tuple[Array, Array, Array]:
        """Check arrivals at ranges of levels, with these budgets before they are paid for.

        Returns a row for each cell that an arrival meets: which arrival, the claim that takes
        over, and whether the level at which the budget was judged is a violation.
        """
        bounds = self.game.bounds
        soft = self.upper if bounds.soft is None else bounds.soft
        ceilings: Array = np.full(len(states), self.upper, self.number)
        if bounds.measure == "sum":
            ceilings = np.minimum(ceilings, soft + budgets)
        else:
            ceilings[budgets == 0] = soft
        if self.winner == 1:
            require(
                (lows >= bounds.lower) & (highs <= ceilings),
                "region-bounds",
                lambda i: f"{name(i)} can break the bounds",
            )
        # What is left open: the levels within the bounds, unless Player 1 has arrived.
        lows, highs = np.maximum(lows, self.bottom), np.minimum(highs, ceilings)
        (open_,) = np.nonzero((lows <= highs) & ~(self.game.goal[states] & (self.winner == 1)))
        states, lows, highs = states[open_], lows[open_], highs[open_]

        starts, ends = self.key(states, lows), self.key(states, highs)
        first = np.searchsorted(self.lasts, starts)
        count = np.searchsorted(self.firsts, ends, "right") - first
        row, cell = rules.spread(first, count)
        met_from = np.maximum(starts[row], self.firsts[cell])
        met_to = np.minimum(ends[row], self.lasts[cell])
        met: Array = np.zeros(len(starts), self.number)
        np.add.at(met, row, met_to - met_from + 1)
        require(
            met == ends - starts + 1,
            "region-cover",
            lambda i: f"{name(open_[i])} arrives at a level that no claim covers",
        )

        # The worst level for the winner: the highest for Player 1, and the lowest for Player 2.
        worst = lows[row] + ((met_to if self.winner == 1 else met_from) - starts[row]) * self.step
        wanted = self.firsts[cell] * self.depth + bounds.spend(budgets[open_[row]], worst)
        if self.winner == 1:
            nearest = np.maximum(np.searchsorted(self.claims, wanted, "right") - 1, 0)
            suits = self.claims[nearest] <= wanted
        else:
            nearest = np.minimum(np.searchsorted(self.claims, wanted), len(self.claims) - 1)
            suits = self.claims[nearest] >= wanted
        require(
            suits & (self.claims[nearest] // self.depth == self.firsts[cell]),
            "region-afford",
            lambda i: f"{name(open_[row[i]])} arrives with a budget that no claim covers",
        )
        return open_[row], self.order[nearest], worst > soft
