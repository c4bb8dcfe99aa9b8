"""Run the credit kernel on a reach or survive game. `kernels.credit` has the method."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from smtenergy import limits
from smtenergy.certificates.kinds import Certificate, Layers, Thresholds
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.kernels import credit as kernel
from smtenergy.kernels import machine
from smtenergy.kernels.credit.board import DONE, NONE, OUT, OVERFLOW, Board, Control, Link, Node
from smtenergy.kernels.credit.schedule import ROWS_PER_STATE
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import SMALL, Array, affine, column

T = TypeVar("T")

WARM_UP_FROM = 30_000  # edges
_PASSES = 16
_ROWS = {
    "row_states": "i4",
    "row_levels": "i8",
    "row_edges": "i4",
    "row_layers": "i8",
    "row_links": "i4",
}


def solve(game: Game, options: Options) -> Verdict:
    def job(on: machine.Plain) -> Verdict:
        board = _work(game, on, certify=True)
        control, start = board.control[0], board.nodes[game.start]
        winner = 1 if start.status != OUT and abs(int(start.potential)) <= game.credit else 2
        stats = {"rounds": int(control.rounds), "compiled": int(on.compiled)}
        certificate = _certificate(game, board, winner) if control.certify else None
        return Verdict(winner, certificate, stats=stats)

    return _run(game, job, options.deadline)


def least_credits(game: Game, deadline: limits.Deadline) -> tuple[Array, Array]:
    """For a game whose `lower` is 0: each state's credit, and whether it has one."""

    def job(on: machine.Plain) -> tuple[Array, Array]:
        nodes = _work(game, on, certify=False).nodes
        return abs(on.field(nodes, "potential")), on.field(nodes, "status") != OUT

    return _run(game, job, deadline)


def _run(game: Game, job: Callable[[machine.Plain], T], deadline: limits.Deadline) -> T:
    fits = game.arena.largest_weight < SMALL
    return machine.run(kernel, job, len(game.arena.tails), fits, deadline)


def _work(game: Game, on: machine.Plain, certify: bool) -> Board:
    """Run the kernel to the end. A certificate that outgrows the memory is given up."""
    states = len(game.arena.states)
    board = _board(game, on, certify)
    control = board.control[0]
    while control.stage != DONE:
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
    return 8 if on.compiled else 40 + game.arena.largest_weight.bit_length() // 7


def _board(game: Game, on: machine.Plain, certify: bool) -> Board:
    arena, reach = game.arena, game.objective == "reach"
    states, edges = len(arena.states), len(arena.tails)
    if edges > 100_000 and 12 * (states + edges) * _number_size(game, on) > limits.memory():
        raise LimitReached(f"credit would run out of memory on {edges:,} edges")
    rows = 2 * ROWS_PER_STATE * states if certify else 0
    board = Board(
        control=on.records(1, Control),
        tails=on.given(arena.tails),
        heads=on.given(arena.heads),
        weights=on.given(arena.weights),
        owners=on.given(arena.owners),
        final=on.given(game.goal if reach else game.dead_end),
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
        heap_keys=on.integers(states + edges, "i8"),
        heap_items=on.integers(states + edges, "i4"),
        **{name: on.integers(rows, width) for name, width in _ROWS.items()},
    )
    control = board.control[0]
    control.reach, control.certify, control.start = reach, certify, game.start
    top = NONE if game.bounds.weak is None else game.bounds.weak
    control.limit = NONE
    if on.compiled:  # it stops at `limit`, so it cannot tell greater numbers apart
        control.limit = SMALL
        control.passes = _PASSES if edges >= WARM_UP_FROM and not reach else 0
        control.top, control.credit = min(top, 4 * SMALL), min(game.credit, 4 * SMALL)
    else:
        control.top, control.credit = top, game.credit
    return board


def _certificate(game: Game, board: Board, winner: int) -> Certificate:
    control, labels = board.control[0], game.arena.labels
    states, levels, edges, layers = (
        column(rows[: control.rows])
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
