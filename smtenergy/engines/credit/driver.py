"""Run the credit kernel on a reach or survive game. `kernels.credit` has the method."""

import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from smtenergy import limits
from smtenergy.certificates.kinds import Certificate, Layers, Thresholds
from smtenergy.engines.credit.estimate import Estimate, clipped, estimate
from smtenergy.engines.credit.forward import find_run
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.kernels import credit as kernel
from smtenergy.kernels import machine
from smtenergy.kernels.credit.board import DONE, NONE, OUT, OVERFLOW, Board, Control, Link, Node
from smtenergy.kernels.credit.schedule import ROWS_PER_STATE
from smtenergy.model.arena import Arena
from smtenergy.model.bounds import Bounds
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import SMALL, Array, affine, column

T = TypeVar("T")

_SPARE_BITS = 16
"""A credit is at most the cost of a simple path. A floor may be more, and sums must fit too."""

_FETCH_FROM = 20_000
"""Fewer states stay in the processor's cache."""

_ROWS_PER_EDGE, _FEW_ROWS = 8, 100_000
"""Layers of more rows than these add up to are worth a search for a run."""

_ROWS = {
    "row_states": "i4",
    "row_levels": "amount",
    "row_edges": "i4",
    "row_layers": "i8",
    "row_links": "i4",
}


def solve(game: Game, options: Options, runs: bool = False) -> Verdict:
    """The certificate is layers or thresholds. With `runs`, it is a run if that is far smaller."""
    guess = estimate(game, options.deadline, certify=True)

    def job(on: machine.Plain) -> Verdict:
        board = _board(game, guess, on, certify=True)
        if runs and game.objective == "reach":
            board = _work(game, board, on, _ROWS_PER_EDGE * len(game.arena.tails) + _FEW_ROWS)
            if board.control[0].stage != DONE and (run := find_run(game, options.deadline)):
                return Verdict(1, run, stats=_stats(board, on))
        board = _work(game, board, on)
        control, start = board.control[0], board.nodes[game.start : game.start + 1]
        needed = abs(int(on.field(start, "potential")[0]))
        winner = 1 if start[0].status != OUT and needed <= game.credit else 2
        certificate = _certificate(game, on, board, winner) if control.certify else None
        return Verdict(winner, certificate, stats=_stats(board, on))

    return _run(game, job, options.deadline)


def least_credits(game: Game, deadline: limits.Deadline) -> tuple[Array, Array]:
    """For a game whose `lower` is 0: each state's credit, and whether it has one."""
    if (narrow := clipped(game)) is not None:  # what he wins with these needs no long arithmetic
        arena = game.arena
        levels, alive = least_credits(_survive(arena, slice(None), narrow, None), deadline)
        if not alive.any():
            return levels, alive
        if not alive.all():
            kept = alive[arena.tails] & alive[arena.heads]
            game = _survive(arena, kept, arena.weights, game.bounds.weak)
    guess = estimate(game, deadline, certify=False)
    if guess and (guess.exact or guess.all_lost):
        return guess.leading, np.full(len(guess.leading), guess.exact)

    def job(on: machine.Plain) -> tuple[Array, Array]:
        nodes = _work(game, _board(game, guess, on, certify=False), on).nodes
        return abs(on.field(nodes, "potential")), on.field(nodes, "status") != OUT

    return _run(game, job, deadline)


def _survive(arena: Arena, kept: Array | slice, weights: Array, weak: int | None) -> Game:
    """A survive game on some of the edges."""
    edges = arena.tails[kept], arena.heads[kept], weights[kept]
    part = Arena.anonymous({"start": 0}, *edges, arena.owners)
    return Game(part, "start", bounds=Bounds(weak=weak))


@bulk_work()
def _run(game: Game, job: Callable[[machine.Plain], T], deadline: limits.Deadline) -> T:
    arena = game.arena
    bits = (len(arena.states) * arena.largest_weight).bit_length() + _SPARE_BITS
    return machine.run(kernel, job, len(arena.tails), arena.largest_weight < SMALL, deadline, bits)


def _stats(board: Board, on: machine.Plain) -> dict[str, int]:
    return {"rounds": int(board.control[0].rounds), "compiled": int(on.compiled)}


def _work(game: Game, board: Board, on: machine.Plain, most_rows: float = math.inf) -> Board:
    """Run the kernel to the end, or until the certificate has over `most_rows`.

    A certificate that outgrows the memory is given up.
    """
    states, control = len(game.arena.states), board.control[0]
    while control.stage != DONE and control.rows <= most_rows:
        control.steps = on.steps
        on.advance(board)
        if control.stage == OVERFLOW:
            raise machine.Overflow
        if control.stage != DONE:
            limits.report(f"credit: round {control.rounds:,}")
            size = int(control.rows) + ROWS_PER_STATE * states
            if control.certify and size > len(board.row_states):
                if 2 * size * _number_size(game, on) * 10 > limits.memory() or size > 2**29:
                    control.certify, control.changed = False, 0
                else:
                    rows = {name: on.grown(getattr(board, name), 2 * size) for name in _ROWS}
                    board = board._replace(**rows)
    return board


def _number_size(game: Game, on: machine.Plain) -> int:
    if on.limit:
        return on.limit.bit_length() // 8 + 1
    return 40 + game.arena.largest_weight.bit_length() // 7


def _board(game: Game, guess: Estimate | None, on: machine.Plain, certify: bool) -> Board:
    arena, reach = game.arena, game.objective == "reach"
    states, edges = len(arena.states), len(arena.tails)
    if edges > 100_000 and 12 * (states + edges) * _number_size(game, on) > limits.memory():
        raise LimitReached(f"credit would run out of memory on {edges:,} edges")
    rows = 2 * ROWS_PER_STATE * states if certify else 0
    board = Board(
        control=on.records(1, Control),
        tails=on.given(arena.tails),
        heads=on.given(arena.heads),
        weights=on.amounts(arena.weights),
        owners=on.given(arena.owners),
        final=on.given(game.goal if reach else game.dead_end),
        floors=on.amounts(guess.floors if guess else column([])),
        depths=on.given(guess.depths if guess else column([])),
        nodes=on.records(states, Node),
        first_out=on.integers(states + 2, "i4"),
        first_in=on.integers(states + 2, "i4"),
        outs=on.records(edges, Link),
        ins=on.records(edges, Link),
        suspects=on.integers(states, "i4"),
        offers=on.integers(states, "i4"),
        changed=on.integers(states, "i4"),
        moving=on.integers(states, "i4"),
        queue=on.integers(states, "i4"),
        unheaped=on.integers(states, "i4"),
        heap_keys=on.integers(states + edges, "amount"),
        heap_items=on.integers(states + edges, "i4"),
        **{name: on.integers(rows, width) for name, width in _ROWS.items()},
    )
    control = board.control[0]
    control.reach, control.certify, control.start = reach, certify, game.start
    control.fetches = on.compiled and states >= _FETCH_FROM
    numbers = [
        NONE if game.bounds.weak is None else game.bounds.weak,
        game.credit,
        on.limit or NONE,
    ]
    if on.limit:  # it stops there, so it cannot tell greater numbers apart
        numbers = [min(number, 4 * on.limit) for number in numbers]
    control.top, control.credit, control.limit = on.amounts(column(numbers))
    return board


def _certificate(game: Game, on: machine.Plain, board: Board, winner: int) -> Certificate:
    control, labels = board.control[0], game.arena.labels
    states, levels, edges, layers = (
        on.exact(rows[: control.rows])
        for rows in (board.row_states, board.row_levels, board.row_edges, board.row_layers)
    )
    marked = levels < 0
    if control.layers == NONE:
        return Thresholds(winner, labels, states, edges, column(levels * ~marked), marked)
    if marked.any():  # ranks in an attractor: this far apart, every move inside it drains
        spaced = affine(-levels * marked, max(1, int(game.arena.weights.max())), 0)
        levels = column(np.where(marked, spaced, levels))
    cuts = (
        np.flatnonzero(np.diff(layers, prepend=-1, append=-1)) if len(layers) else np.zeros(1, int)
    )
    return Layers(winner, labels, states, edges, levels, cuts)
