"""Winning levels by the compiled kernel for words, where no certificate is wanted."""

import sys
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from smtenergy import limits
from smtenergy.engines.levels import graph
from smtenergy.engines.levels.allowance import BUILDING, Allowance, GaveUp
from smtenergy.engines.levels.level_sets import RANGES, WORDS
from smtenergy.kernels import compiler, machine
from smtenergy.kernels import words as kernel
from smtenergy.kernels.words.sweeps import BITS, Board, Control
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

PACKED = replace(WORDS, fixed_cost=20, unit_cost=0.04)
"""Words, at the costs of the kernel."""

_python_seconds = 0.0  # an estimate


class Solved(NamedTuple):
    winner: int  # from the start
    sweeps: int
    rows: Array  # by state, the bytes of the set of levels from which Player 1 wins, lowest first


def choose(game: Game, deadline: limits.Deadline) -> machine.Plain | None:
    """The compiled machine, if it is at hand or worth the wait.

    It is worth it once sets in Python have taken as long as loading it would, over all the games
    of this process, and where the other way is the search, which has a kernel to load too.
    """
    global _python_seconds
    if game.objective == "buchi" or not graph.takes(game):
        return None
    edges, width = len(game.arena.tails) * graph.copies(game), (game.bounds.upper or 0) + 1
    if edges > 2**29 or not Allowance(game, deadline, words=PACKED).suits(WORDS):
        return None
    if any(map(Allowance(game, deadline).suits, (RANGES, WORDS))):
        _python_seconds += edges * (2 * BUILDING + WORDS.cost(4, 4 * min(width, 30_000))) / 1e9
        spent = min(_python_seconds, deadline.remaining() / 4)
        size = sys.maxsize if spent > 0.5 and compiler.wait(kernel, 64) < spent else 0
    else:
        size = len(game.arena.states) * width
    on = machine.run(kernel, lambda on: on, size, True, deadline)
    return on if on.compiled else None


def solve(game: Game, on: machine.Plain, allowance: Allowance, start_only: bool) -> Solved:
    """With `start_only` it stops once the start is decided, and the rows are then unfinished."""
    layout = graph.lay_out(game)
    nodes, words = len(layout.kinds), (game.bounds.upper or 0) // BITS + 1
    spans = b"".join(WORDS.span(*span).to_bytes(4 * words, "little") for span in layout.spans)
    domains = np.frombuffer(spans, "<u4").astype(np.uint32).reshape(-1, words)
    reach = game.objective == "reach"
    held = layout.targets & reach
    sets = np.zeros((nodes, words), np.uint32) if reach else domains[layout.kinds]
    sets[held] = domains[layout.kinds[held]]
    board = Board(
        control=on.records(1, Control),
        first_move=on.given(layout.first_move),
        heads=on.given(layout.heads),
        weights=on.given(layout.weights.astype(np.int64)),
        kinds=on.given(layout.kinds),
        chooses=on.given(layout.chooses),
        held=on.given(held),
        domains=on.given(domains.ravel()),
        sets=sets.ravel(),  # type: ignore[arg-type]
        new=on.integers(words, "u4"),
        padded=on.integers(3 * words + 2, "u4"),
        stack=on.integers(2 * nodes + len(layout.heads), "i8"),
        order=on.integers(nodes, "i8"),
        visited=on.integers(nodes, "i8"),
        changed=on.integers(nodes, "i8"),
    )
    control = board.control[0]
    control.words, control.stacked = words, layout.roots
    control.time = control.sweep_began = 1
    board.stack[: layout.roots] = range(layout.roots - 1, -1, -1)
    start, (word, bit) = layout.entries[game.start], divmod(game.credit, BITS)

    def winner() -> int:
        return 1 if word < words and int(sets[start, word]) >> bit & 1 else 2

    gains = 1 if reach else 2  # the player whose wins are final
    while not (control.done or (start_only and winner() == gains)):
        control.steps, control.changes = on.steps, 0
        try:
            on.advance(board)
        except compiler.Disabled:
            raise GaveUp from None
        limits.report(f"levels: sweep {control.sweeps}")
        allowance.grant(int(control.changes))
        if not (allowance.spend(PACKED, 0, BITS * int(on.steps - control.steps)) or control.done):
            raise GaveUp
    rows = sets[layout.entries].astype("<u4", copy=False).view(np.uint8)
    return Solved(winner(), int(control.sweeps), rows)
