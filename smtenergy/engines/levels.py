"""Search over states and levels, under interval and soft bounds: see `kernels.levels`."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from smtenergy import limits
from smtenergy.certificates.kinds import NO_EDGE, Regions
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.kernels import levels as kernel
from smtenergy.kernels import machine
from smtenergy.kernels.levels.board import DONE, FOLLOW, NONE, Board, Configuration, Control
from smtenergy.model.errors import LimitReached, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import SMALL, Array, affine, column

T = TypeVar("T")

_MOST = 2**31 - 2**26  # positions and times are 32-bit
_BYTES = 24  # a configuration, with its share of the queues
_MOST_CLAIMS = 10_000_000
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


def solve(game: Game, options: Options) -> Verdict:
    def job(on: machine.Plain) -> Verdict:
        board = _work(game, on, _soft(game), certify=True)
        control = board.control[0]
        stats = {"configurations": len(board.table), "sweeps": int(control.sweeps)}
        certificate = _regions(game, board) if control.certify else None
        return Verdict(
            int(control.winner), certificate, stats=stats | {"compiled": int(on.compiled)}
        )

    return _run(game, job, options.deadline)


def winning_levels(game: Game, deadline: limits.Deadline, all_violate: bool = False) -> Array:
    """For a game whose `lower` is 0: by state and level, whether Player 1 wins a play from there.

    `all_violate` puts `soft` below `lower`, which no game can say.
    """

    def job(on: machine.Plain) -> Array:
        board = _work(game, on, -1 if all_violate else _soft(game), certify=False)
        values = board.table["value"] if on.compiled else on.field(board.table, "value")  # type: ignore[call-overload]
        wins: Array = values < board.control[0].lost
        return wins.reshape(len(game.arena.states), -1)

    return _run(game, job, deadline)


def _soft(game: Game) -> int:
    return (game.bounds.upper or 0) if game.bounds.soft is None else game.bounds.soft


def _run(game: Game, job: Callable[[machine.Plain], T], deadline: limits.Deadline) -> T:
    width = (game.bounds.upper or 0) + 1
    size = len(game.arena.states) * width
    if size > _MOST or (size > 1_000_000 and size * _BYTES > limits.memory()):
        most = min(_MOST, limits.memory() // _BYTES)
        raise LimitReached(f"levels has room for {most:,} configurations, and needs {quote(size)}")
    return machine.run(kernel, job, size + len(game.arena.tails) * width // 4, True, deadline)


def _work(game: Game, on: machine.Plain, soft: int, certify: bool) -> Board:
    """Run the kernel to the end. A certificate that outgrows the memory is given up."""
    board = _board(game, on, soft, certify)
    control = board.control[0]
    while control.stage != DONE:
        control.steps = on.steps
        on.advance(board)
        limits.report(f"levels: sweep {control.sweeps}")
        if control.time > _MOST:
            raise LimitReached("levels stopped after two thousand million changes")
        for lists, used in (
            (_HEAP, control.heap),
            (_VERSIONS, control.versions),
            (_ROWS, control.rows),
        ):
            size = int(used + control.room)
            if size <= len(getattr(board, next(iter(lists)))):
                continue
            spare = limits.memory() - len(board.table) * _BYTES
            if size < (_MOST_CLAIMS if lists is _ROWS else min(_MOST // 2, spare // 80)):
                grown = {name: on.grown(getattr(board, name), 2 * size) for name in lists}
                board = board._replace(**grown)
            elif control.stage >= FOLLOW:
                control.certify, control.stage = False, DONE
            elif lists is _VERSIONS:
                control.certify, control.history, control.versions = False, False, 0
            else:
                raise LimitReached("levels ran out of memory")
    return board


def _board(game: Game, on: machine.Plain, soft: int, certify: bool) -> Board:
    arena, bounds = game.arena, game.bounds
    states, width = len(arena.states), (bounds.upper or 0) + 1
    weights = np.clip(arena.weights, -width, width).astype(np.int64)
    first_out, order = arena.by_tail
    turns = np.empty(len(order), np.int32)
    turns[order] = np.arange(len(order)) - first_out[arena.tails[order]]
    (live,) = np.nonzero(~game.goal[arena.tails])  # a play does not go on from a target
    back = live[np.argsort(arena.heads[live], kind="stable")]
    fan_in = np.bincount(arena.heads[live], minlength=states)
    room = int(max(fan_in.max(), arena.degrees.max())) + 2
    board = Board(
        control=on.records(1, Control),
        owners=on.given(arena.owners),
        goal=on.given(game.goal),
        first_out=on.given(first_out),
        out_heads=on.given(arena.heads[order]),
        out_weights=on.given(weights[order]),
        first_in=on.given(np.append(0, fan_in.cumsum())),
        in_tails=on.given(arena.tails[back]),
        in_weights=on.given(weights[back]),
        in_turns=on.given(turns[back]),
        table=on.records(states * width, Configuration),
        marks=on.integers(states * width, "i1"),
        queue=on.integers(states * width, "i4"),
        **{name: on.integers(4 * room, kind) for name, kind in (_HEAP | _VERSIONS | _ROWS).items()},
    )
    control = board.control[0]
    control.reach, control.certify = game.objective == "reach", certify
    control.summed = bounds.measure == "sum"
    control.consecutive = bounds.measure == "consecutive" and soft < width - 1
    control.history = certify and control.consecutive
    control.width, control.soft, control.room = width, soft, room
    control.start = game.start * width + game.credit
    control.lost = _budget(game) + 1
    control.blank, control.high = control.lost, width - 1
    if control.consecutive and not control.reach:
        control.low = soft + 1
    return board


def _budget(game: Game) -> int:
    """No finite value is as large as this cap: it adds up one cost per configuration at most."""
    return min(game.bounds.budget, 4 * SMALL)


def _regions(game: Game, board: Board) -> Regions:
    control, bounds = board.control[0], game.bounds
    winner, soft = int(control.winner), _soft(game)
    places, lengths, values, slots, times = (
        np.asarray(getattr(board, name)[: control.rows], np.int64) for name in _ROWS
    )
    states, lows = np.divmod(places, control.width)
    high = lows > soft
    budgets = values - (lows - soft if control.summed else 1) * high - (winner - 1)
    whole = values == control.lost  # the claims whose budget stands for all there is
    if bounds.measure == "consecutive":
        budgets[~high], whole = control.lost - 1, whole | ~high
    if bounds.budget > _budget(game):
        budgets = budgets + affine(whole.astype(np.int64), bounds.budget - _budget(game), 0)
    ranks = times
    if (winner == 1) == control.reach and not control.history:
        keys = (times, values) if winner == 1 else (times, -values, high)
        ranks = np.empty_like(times)
        ranks[np.lexsort(keys)] = np.arange(len(times))
    edges = np.append(game.arena.by_tail[1], NO_EDGE)[np.where(slots == NONE, -1, slots)]
    highs = lows + lengths - 1
    return Regions(winner, game.arena.labels, states, edges, lows, highs, column(budgets), ranks, 1)
