"""The memory of one search, and the sweeps of the levels kernel as plain calls."""

from collections.abc import Callable, Sequence

import numpy as np

from smtenergy import limits
from smtenergy.certificates.kinds import NO_EDGE, Regions
from smtenergy.kernels import machine
from smtenergy.kernels.levels import board as names
from smtenergy.kernels.levels.board import ALL, NONE, PAID, Board, Configuration, Control
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import SMALL, Array, affine, column

MOST = 2**31 - 2**26  # positions and times are 32-bit
BYTES = 24  # a configuration, with its share of the queues
_HEAP = {"heap_keys": "i8", "heap_items": "i4"}
_VERSIONS = {
    "version_places": "i4",
    "version_values": "i8",
    "version_times": "i4",
    "version_earlier": "i4",
    "version_marks": "i1",
}
_ROWS = {
    "row_places": "i4",
    "row_lengths": "i4",
    "row_values": "i8",
    "row_slots": "i4",
    "row_times": "i4",
}


class Sweeper:
    """It keeps what certificates of the `players` need, unless that outgrows the memory."""

    def __init__(
        self, game: Game, on: machine.Plain, players: Sequence[int] = (), start_only: bool = False
    ) -> None:
        self._game, self._on, self._players, self._start_only = game, on, players, start_only
        self._board = _board(game, on, bool(players))
        self._control = control = self._board.control[0]
        self._most_rows, self._can_certify, self.sweeps = 0, True, 0
        self.lost, self.consecutive = int(control.lost), bool(control.consecutive)
        self.has_paid_levels = bool(control.soft < control.width - 1)
        control.history = self.consecutive and 2 in players and game.objective != "reach"

    def winner(self) -> int:
        """By the values as they stand."""
        return 1 if self._board.table[self._control.start].value < self.lost else 2

    def is_decided(self, player: int) -> bool:
        """Whether only the start matters, and the values give it to this player."""
        return self._start_only and self.winner() == player

    def wins(self) -> Array:
        """By configuration, whether Player 1 wins."""
        table = self._board.table
        values = table["value"] if self._on.compiled else self._on.field(table, "value")  # type: ignore[call-overload]
        wins: Array = values < self.lost
        return wins

    def blank(self, scope: int, value: int, keep: bool = False) -> None:
        """Give these levels one value. With `keep`, their present values become the floors."""
        self._control.scope, self._control.blank, self._control.keeps = scope, value, keep
        if value == 0:
            self._control.time = 0
        self._run(names.RESET)

    def reach(self) -> None:
        """Let the values fall from the targets, which in `buchi` keep the values that they have."""
        control, buchi = self._control, self._game.objective == "buchi"
        control.history = self.consecutive and 1 in self._players
        control.versions, control.time, control.forgets = 0, 0, buchi
        self._can_certify = True
        self.blank(ALL, self.lost, keep=buchi)
        done = (lambda: False) if buchi else lambda: self.is_decided(1)
        self._sweep(ALL, True, holds=True, recomputes=False, until=done)

    def fall(self) -> bool:
        """Let all values fall from where they are. Says if any did."""
        self._sweep(ALL, True)
        return bool(self._control.changed)

    def rise(self, scope: int, patient: bool = True) -> bool:
        """Let these values rise. Says if that came to its end, and was not broken off."""
        control = self._control

        def enough() -> bool:
            return (scope == ALL and self.is_decided(2)) or (not patient and control.climbs < 0)

        return self._sweep(scope, False, until=enough)

    def refall(self, scope: int, holds: bool = False) -> bool:
        """Find these values afresh, from `lost`. Says if any is then higher than it was.

        Those that are get one time, which is odd for paid levels, and even for a trap.
        """
        control = self._control
        keeps = holds or bool(control.history)
        self.blank(scope, self.lost, keep=keeps)
        self._sweep(scope, True, holds=holds, recomputes=scope != ALL, stamps=False)
        control.changed = False
        if keeps:
            control.time += 1 + (control.time % 2 == (scope == PAID))
            self._run(names.STAMP)
        return bool(control.changed)

    def _sweep(
        self,
        scope: int,
        falling: bool,
        holds: bool = False,
        recomputes: bool = True,
        stamps: bool = True,
        until: Callable[[], bool] = lambda: False,
    ) -> bool:
        control = self._control
        self.sweeps += 1
        control.scope, control.falling, control.stamps = scope, falling, stamps
        control.holds, control.recomputes, control.changed = holds, recomputes, False
        control.key, control.climbs = 0 if falling else -self.lost, len(self._board.table)
        self._run(names.SEED)
        through = self._run(names.SPREAD, until)
        if not through:
            self._run(names.CLEAR)
        return through

    def _run(self, stage: int, until: Callable[[], bool] = lambda: False) -> bool:
        """Run one stage of the kernel. Says if it came to its end."""
        control = self._control
        control.stage, control.cursor = stage, 0
        while True:
            control.steps = self._on.steps
            self._on.advance(self._board)
            limits.report(f"levels: sweep {self.sweeps}")
            if control.time > MOST:
                raise LimitReached("levels stopped after two thousand million changes")
            if control.stage == names.DONE:
                return True
            if not self._make_room() or until():
                return False

    def _make_room(self) -> bool:
        """Grow the lists that are full. Says False if a certificate has to be given up for good."""
        control = self._control
        for lists, used in (
            (_HEAP, control.heap),
            (_VERSIONS, control.versions),
            (_ROWS, control.rows),
        ):
            size = int(used + control.room)
            if size <= len(getattr(self._board, next(iter(lists)))):
                continue
            spare = limits.memory() - len(self._board.table) * BYTES
            if size < (self._most_rows if lists is _ROWS else min(MOST // 2, spare // 80)):
                grown = {key: self._on.grown(getattr(self._board, key), 2 * size) for key in lists}
                self._board = self._board._replace(**grown)
            elif control.stage >= names.FOLLOW:
                return False
            elif lists is _VERSIONS:
                self._can_certify, control.history, control.versions = False, False, 0
            else:
                raise LimitReached("levels ran out of memory")
        return True

    def regions(self, player: int, whole: bool, most: int) -> Regions | None:
        """The player's claims: all, or those that the start can reach. None if there is no room."""
        game, control, self._most_rows = self._game, self._control, most
        control.winner, control.whole = player, whole
        control.ranked = game.objective != ("survive" if player == 1 else "reach")
        if control.ranked and not self._can_certify:
            return None
        control.history = control.history and control.ranked
        if not ((whole or self._run(names.FOLLOW)) and self._run(names.EMIT)):
            return None
        places, lengths, values, slots, times = (
            np.asarray(getattr(self._board, name)[: control.rows], np.int64) for name in _ROWS
        )
        bounds, (states, lows) = game.bounds, np.divmod(places, control.width)
        helpers = game.arena.helpers[states]
        high = (lows > control.soft) & ~helpers
        budgets = values - (lows - control.soft if control.summed else 1) * high - (player - 1)
        ample = values == self.lost  # the claims whose budget stands for all there is
        if bounds.measure == "consecutive":
            refilled = ~high & ~helpers
            budgets[refilled], ample = self.lost - 1, ample | refilled
        if bounds.budget >= self.lost:
            budgets = budgets + affine(ample.astype(np.int64), bounds.budget - self.lost + 1, 0)
        ranks = times
        if control.ranked and not control.history:
            ranks = 2 * _dense((times, values) if player == 1 else (times, -values, high))
        edges = np.append(game.arena.by_tail[1], NO_EDGE)[np.where(slots == NONE, -1, slots)]
        highs, labels = lows + lengths - 1, game.arena.labels
        return Regions(player, labels, states, edges, lows, highs, column(budgets), ranks, 1)


def _dense(keys: Sequence[Array]) -> Array:
    """Number the rows in the order of their keys, the last key first. Equal rows share a number."""
    order, ranks = np.lexsort(keys), np.zeros(len(keys[0]), np.int64)
    ranks[order[1:]] = np.any([np.diff(key[order]) for key in keys], axis=0).cumsum()
    return ranks


def _board(game: Game, on: machine.Plain, certify: bool) -> Board:
    arena, bounds = game.arena, game.bounds
    states, width = len(arena.states), (bounds.upper or 0) + 1
    soft = width - 1 if bounds.soft is None else bounds.soft
    consecutive = bounds.measure == "consecutive" and soft < width - 1
    weights = np.clip(arena.weights, -width, width).astype(np.int64)
    first_out, order = arena.by_tail
    turns = np.empty(len(order), np.int32)
    turns[order] = np.arange(len(order)) - first_out[arena.tails[order]]
    (live,) = np.nonzero(~game.goal[arena.tails])  # a play does not go on from a target
    back = live[np.argsort(arena.heads[live], kind="stable")]
    fan_in = np.bincount(arena.heads[live], minlength=states)
    room = int(max(fan_in.max(), arena.degrees.max())) + 2
    free_to = np.where(arena.helpers, width - 1, soft)
    if consecutive:  # a run of violations goes on through a helper, unless it can stay there
        stays = np.zeros(states, bool)
        stays[arena.tails[arena.tails == arena.heads]] = True
        free_to[arena.helpers & ~stays] = -1
    floors = game.objective == "buchi" or (consecutive and certify and game.objective != "reach")
    board = Board(
        control=on.records(1, Control),
        owners=on.given(arena.owners),
        targets=on.given(game.marked),
        helpers=on.given(arena.helpers),
        free_to=on.given(free_to),
        first_out=on.given(first_out),
        out_heads=on.given(arena.heads[order]),
        out_weights=on.given(weights[order]),
        first_in=on.given(np.append(0, fan_in.cumsum())),
        in_tails=on.given(arena.tails[back]),
        in_weights=on.given(weights[back]),
        in_turns=on.given(turns[back]),
        table=on.records(states * width, Configuration),
        floors=on.integers(states * width * floors, "i8"),
        marks=on.integers(states * width, "i1"),
        queue=on.integers(states * width, "i4"),
        **{name: on.integers(4 * room, kind) for name, kind in (_HEAP | _VERSIONS | _ROWS).items()},
    )
    control = board.control[0]
    control.reach, control.summed = game.objective == "reach", bounds.measure == "sum"
    control.consecutive, control.width, control.soft, control.room = consecutive, width, soft, room
    control.start = game.start * width + game.credit
    # No finite value is as large as this cap: it adds up one cost per configuration at most.
    control.lost = min(bounds.budget, 4 * SMALL) + 1
    return board
