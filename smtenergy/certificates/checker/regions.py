"""Regions, under interval and soft bounds: ranges of levels that the winner's moves keep to."""

from collections.abc import Callable, Iterator

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import Starts, require
from smtenergy.certificates.kinds import Regions
from smtenergy.model.errors import LimitReached, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

_MOST_BYTES = 1 << 28
"""For one column of numbers that are too large for int64."""


def verify(game: Game, regions: Regions, tick: Callable[[], None], starts: Starts) -> None:
    """The start is covered, and so is every move of every claim, with progress if it is owed."""
    require(regions.step >= 1, "region-step", "the step is below 1")
    table = _Table(game, regions)
    if regions.winner == 2:
        rules.forbid_targets(game, table.states)
    budgets = np.full(len(starts.states), game.bounds.budget, table.number)
    if len(budgets) > 1:
        _check_claims(game, regions.step, starts.states, starts.lows, starts.highs, budgets)
    lows, highs = starts.lows.astype(table.number), starts.highs.astype(table.number)
    for _ in table.arrive(starts.states, lows, highs, budgets, lambda _: "the start"):
        tick()
    for part in rules.batches(game.arena.degrees[table.states] + 1, table.at_once):
        tick()
        _check_moves(game, table, part, tick)


def _check_moves(game: Game, table: "_Table", part: slice, tick: Callable[[], None]) -> None:
    arena, winner = game.arena, table.winner
    claim, edge = rules.moves(game, winner, table.states[part], table.edges[part])
    claim += part.start
    weights = arena.weights[edge].astype(table.number, copy=False)
    require(
        weights % table.step == 0,
        "region-weight",
        lambda i: f"the step does not divide the weight of {rules.move(game, edge[i])}",
    )
    stalls = np.zeros(len(edge), bool)
    for move, onto, violates in table.arrive(
        arena.heads[edge],
        table.lows[claim] + weights,
        table.highs[claim] + weights,
        table.budgets[claim],
        lambda i: rules.move(game, edge[i]),
    ):
        tick()
        before, after = table.ranks[claim[move]], table.ranks[onto]
        if winner == 1:
            excused = game.marked[arena.tails[edge[move]]] & (game.objective == "buchi")
        else:
            excused = _excused(game, edge[move], before, after, violates)
        stalls[move[~((after < before) | excused)]] = True
    if rules.must_progress(game, winner):
        require(~stalls, "region-rank", lambda i: f"{rules.move(game, edge[i])} lowers no rank")


def _excused(game: Game, edge: Array, before: Array, after: Array, violates: Array) -> Array:
    """The moves on which Player 2 need not lower the rank."""
    tails, heads, buchi = game.arena.tails[edge], game.arena.heads[edge], game.objective == "buchi"
    avoids = ~game.marked[tails] & buchi
    if game.bounds.measure != "consecutive":
        return np.asarray(violates | ((after == before) & avoids))
    # The budget can fill up again, so the rank may never rise, and says which way he is winning.
    stays_high = violates | (game.arena.helpers[heads] & (heads != tails))
    return np.asarray((after == before) & np.where((before % 2 == 0) & buchi, avoids, stays_high))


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
        largest = max(rules.largest(game, *columns), step, keys)
        self.number = rules.exact(largest)
        room = _MOST_BYTES // (largest.bit_length() // 8 + 1)
        if self.number == np.dtype(object) and len(regions.states) + len(game.arena.tails) > room:
            raise LimitReached("there are too many claims and edges for numbers this large")
        self.at_once = min(rules.AT_ONCE, room // 16 + 1)

        states = rules.states_of(game, regions)
        lows, highs, budgets = (column.astype(self.number, copy=False) for column in columns)
        _check_claims(game, step, states, lows, highs, budgets)
        claims = self.key(states, lows) * self.depth + budgets
        order = np.argsort(claims, kind="stable")
        self.claims, self.states, self.budgets = claims[order], states[order], budgets[order]
        self.lows, self.highs = lows[order], highs[order]
        self.edges, self.ranks = regions.edges[order], regions.ranks[order]

        firsts, lasts = self.key(self.states, self.lows), self.key(self.states, self.highs)
        fresh = np.ones(len(states), bool)
        fresh[1:] = (firsts[1:] != firsts[:-1]) | (lasts[1:] != lasts[:-1])
        self.firsts, self.lasts = firsts[fresh], lasts[fresh]
        require(
            self.lasts[:-1] < self.firsts[1:],
            "region-disjoint",
            lambda i: f"two ranges of {rules.state(game, self.states[fresh][i])} overlap",
        )
        # By cell, the number of gaps before it.
        self.gaps = np.cumsum(np.append(False, self.firsts[1:] > self.lasts[:-1] + 1))

    def key(self, states: Array, levels: Array) -> Array:
        keys: Array = states.astype(self.number) * self.span + (levels - self.bottom) // self.step
        return keys

    def arrive(
        self, states: Array, lows: Array, highs: Array, budgets: Array, name: Callable[[int], str]
    ) -> Iterator[tuple[Array, Array, Array]]:
        """Check arrivals at ranges of levels, with these budgets before they are paid for.

        Yields, in batches, a row for each cell that an arrival meets: which arrival, the claim
        that takes over, and whether the level at which the budget was judged is a violation.
        """
        bounds, helpers = self.game.bounds, self.game.arena.helpers
        soft = self.upper if bounds.soft is None else bounds.soft
        ceilings: Array = np.full(len(states), self.upper, self.number)
        if bounds.measure == "sum":
            ceilings = np.minimum(ceilings, soft + budgets)
        else:
            ceilings[budgets == 0] = soft
        ceilings[helpers[states]] = self.upper
        if self.winner == 1:
            require(
                (lows >= bounds.lower) & (highs <= ceilings),
                "region-bounds",
                lambda i: f"{name(i)} can break the bounds",
            )
        # What is left open: the levels within the bounds, unless Player 1 has arrived.
        lows, highs = np.maximum(lows, self.bottom), np.minimum(highs, ceilings)
        (open_,) = np.nonzero((lows <= highs) & ~(self.game.goal[states] & (self.winner == 1)))
        open_ = open_[np.argsort(self.key(states, lows)[open_])]  # look-ups in order are faster
        states, lows, highs, budgets = states[open_], lows[open_], highs[open_], budgets[open_]

        starts, ends = self.key(states, lows), self.key(states, highs)
        first = np.searchsorted(self.lasts, starts)
        last = np.searchsorted(self.firsts, ends, "right") - 1
        covered = first <= last
        i, j = first[covered], last[covered]
        inside = (self.firsts[i] <= starts[covered]) & (self.lasts[j] >= ends[covered])
        covered[covered.copy()] = inside & (self.gaps[i] == self.gaps[j])
        require(
            covered,
            "region-cover",
            lambda i: f"{name(open_[i])} arrives at a level that no claim covers",
        )

        counts, affords = last - first + 1, np.ones(len(open_), bool)
        for part in rules.batches(counts, self.at_once):
            row, cell = rules.spread(first[part], counts[part])
            row += part.start
            if self.winner == 1:  # the worst level for her is the highest, and else the lowest
                worst = np.minimum(ends[row], self.lasts[cell])
            else:
                worst = np.maximum(starts[row], self.firsts[cell])
            worst = lows[row] + (worst - starts[row]) * self.step
            free = helpers[states[row]]
            left = np.where(free, budgets[row], bounds.spend(budgets[row], worst))
            claim, suits = self._claim(cell, left)
            affords[row[~suits]] = False
            yield open_[row[suits]], claim[suits], ((worst > soft) & ~free)[suits]
        require(
            affords,
            "region-afford",
            lambda i: f"{name(open_[i])} arrives with a budget that no claim covers",
        )

    def _claim(self, cells: Array, budgets: Array) -> tuple[Array, Array]:
        """In each cell, the claim with the nearest budget that covers this one, if there is one."""
        wanted = self.firsts[cells] * self.depth + budgets
        if self.winner == 1:
            nearest = np.maximum(np.searchsorted(self.claims, wanted, "right") - 1, 0)
            covers = self.claims[nearest] <= wanted
        else:
            nearest = np.minimum(np.searchsorted(self.claims, wanted), len(self.claims) - 1)
            covers = self.claims[nearest] >= wanted
        return nearest, covers & (self.claims[nearest] // self.depth == self.firsts[cells])


def _check_claims(
    game: Game, step: int, states: Array, lows: Array, highs: Array, budgets: Array
) -> None:
    """Each claim is about configurations that a play can have."""
    bounds = game.bounds

    def at(i: int) -> str:
        return f"a claim on {rules.state(game, states[i])}"

    require(
        (lows >= bounds.lower) & (lows <= highs) & (highs <= bounds.upper),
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
        lambda i: f"{at(i)} has a budget outside 0 to {quote(bounds.budget)}",
    )
