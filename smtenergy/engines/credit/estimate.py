"""Credits from below, by value iteration on the weights' leading bits. See `kernels.iteration`.

The weights are rounded up, which can only help Player 1. So however wide they are, the work is
done on 64 bits, and its result is a sound start for the exact rounds. Wide weights of very
different sizes, such as a parity game's, have no leading bits in common. Those are clipped instead.
"""

from dataclasses import dataclass

import numpy as np

from smtenergy import limits
from smtenergy.kernels import iteration as kernel
from smtenergy.kernels import machine
from smtenergy.kernels.iteration.passes import AHEAD, DONE, LARGEST, Board, Control
from smtenergy.model.arena import Arena
from smtenergy.model.game import Game
from smtenergy.model.numbers import SMALL, Array, column, magnitude

FROM_EDGES = 16_000
"""Smaller games go to the rounds at once."""

_HEADROOM = 8
"""A credit may have this many more bits than the largest weight before it meets the ceiling."""

_DENSE = 16  # edges a state
_PATIENCE = 2  # sortings in a row that bring no progress
_EXACT_PASSES = 4
_SAMPLE = 500  # weights


@dataclass(frozen=True)
class Estimate:
    """No credit is below `leading` · 2^`shift`, and these keep the credit kernel's invariant."""

    leading: Array
    shift: int
    depths: Array  # by which Player 2 chooses among moves that need just the same
    exact: bool  # they are the least credits
    all_lost: bool

    @property
    def floors(self) -> Array:
        fits = magnitude(self.leading) << self.shift < SMALL
        floors: Array = self.leading.astype(np.int64 if fits else object) << self.shift
        return floors


def clipped(game: Game) -> Array | None:
    """Weights of 64 bits with which Player 2 wins no more states, or None if it is not worthwhile.

    A large loss is made smaller, and a large gain pays for any simple cycle. So a simple cycle that
    loses energy with these weights does so with the game's own.
    """
    arena = game.arena
    if not _suits(game) or not _is_uneven(arena):
        return None
    states = len(arena.states)
    cap = max(1, SMALL // 4 // states**2)
    return column(np.where(arena.weights > cap, cap * states, np.maximum(arena.weights, -cap)))


def _suits(game: Game) -> bool:
    return game.objective != "reach" and len(game.arena.tails) >= FROM_EDGES


def _shift(arena: Arena) -> int:
    """How many trailing bits of the weights the passes have no room for."""
    width = arena.largest_weight.bit_length() + len(arena.states).bit_length()
    return max(0, width + _HEADROOM + 1 - LARGEST.bit_length())


def _is_uneven(arena: Arena) -> bool:
    """Whether the weights are wide, and most of them have only trailing bits."""
    if arena.largest_weight < SMALL:
        return False
    sample = arena.weights[:: len(arena.weights) // _SAMPLE + 1]
    return 2 * int(np.count_nonzero(abs(sample) > 1 << _shift(arena))) <= len(sample)


def estimate(game: Game, deadline: limits.Deadline, certify: bool) -> Estimate | None:
    """None for a game that it does not suit. To certify, it stops once the start has lost."""
    arena, weak = game.arena, game.bounds.weak
    states, edges = len(arena.states), len(arena.tails)
    if not _suits(game) or _is_uneven(arena):
        return None
    bits, shift = states.bit_length(), _shift(arena)
    weights = column(-(-arena.weights >> shift)) if shift else arena.weights
    highest = LARGEST >> bits
    wide = arena.largest_weight >= SMALL  # then the rounds are slow, and passes may spare them all
    if not wide:  # so that the rounds can still be compiled
        highest = min(highest, SMALL // 2 >> shift)
    if weak is not None:
        highest = min(highest, (weak >> shift) + 1)

    def job(on: machine.Plain) -> Estimate:
        board = _board(game, weights, on)
        control = board.control[0]
        control.bits, control.mask, control.ceiling = bits, (1 << bits) - 1, highest << bits
        control.start, control.dense = game.start, edges > _DENSE * states
        control.patience = 4 * _PATIENCE if wide else _PATIENCE
        control.enough = min(game.credit >> shift if certify else highest, highest) << bits
        while control.stage != DONE:
            control.steps = on.steps
            on.advance(board)
            limits.report(f"credit: pass {control.passes:,}")
        negated = -np.asarray(board.values)[board.places]
        leading, depths = -(negated >> bits), negated & (1 << bits) - 1
        ended = bool(control.converged and leading.max() < highest)
        found = Estimate(leading, shift, depths, ended and not shift, not control.zeros)
        if ended and wide:
            credits = _finished(game, found)
            # Player 2's layers would need the depths of these credits, but her thresholds do not.
            if credits is not None and (not certify or credits[game.start] <= game.credit):
                return Estimate(credits, 0, depths, True, False)
        return found

    return machine.run(kernel, job, 2 * edges, True, deadline)  # the passes are many


def _finished(game: Game, found: Estimate) -> Array | None:
    """The least credits, if a few exact passes end. The first puts in the trailing bits, since it
    goes by depth, and the second as a rule finds no more to do."""
    arena, credits = game.arena, found.floors.tolist()
    first, order = arena.by_tail
    moves = list(zip(arena.heads[order].tolist(), arena.weights[order].tolist(), strict=True))
    states = np.argsort(found.depths)
    columns = states, arena.owners[states], first[states], first[states + 1]
    rows = list(zip(*(part.tolist() for part in columns), strict=True))
    for _ in range(_EXACT_PASSES):
        risen = False
        for state, owner, low, high in rows:
            needs = [credits[head] - weight for head, weight in moves[low:high]]
            need = min(needs) if owner == 1 else max(needs)
            if need > credits[state]:
                credits[state], risen = need, True
        if not risen:
            weak = game.bounds.weak
            return column(credits) if weak is None or max(credits) <= weak else None
    return None


def _board(game: Game, weights: Array, on: machine.Plain) -> Board:
    arena = game.arena
    states = len(arena.states)
    return Board(
        control=on.records(1, Control),
        tails=on.given(arena.tails.view(np.uint32)),  # numba need not test an unsigned index
        heads=on.given(arena.heads.view(np.uint32)),
        weights=on.given(weights),
        owners=on.given(arena.owners),
        degrees=on.integers(states, "u4"),
        places=on.integers(states, "u4"),
        kept=on.integers(states, "i8"),
        counts=on.integers(1 << states.bit_length(), "u4"),
        values=on.integers(states, "i8"),
        flips=on.integers(states, "i1"),
        ends=on.integers(states + 1, "u4"),
        links=on.integers(len(weights) + AHEAD, "i8"),
    )
