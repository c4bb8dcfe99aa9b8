"""Runs: one play that Player 1 can force, with repeats checked in closed form."""

from collections.abc import Callable
from itertools import chain, compress

import numpy as np

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import require
from smtenergy.certificates.kinds import Run
from smtenergy.model.errors import quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, column
from smtenergy.model.repetition import repeat, sustains


def verify(game: Game, run: Run, tick: Callable[[], None]) -> None:
    """The segments join up, keep the bounds, and end at a target or in a loop."""
    edges = column(list(chain.from_iterable(segment.edges for segment in run.segments)))
    states = _path(game, edges)
    weights = game.arena.weights[edges].tolist()
    # Under a soft bound an edge to a helper has weight 0 and costs nothing, so it is left out.
    counts = (~(game.arena.helpers[states[1:]] & (game.bounds.soft is not None))).tolist()
    energy, done, looped = game.bounds.start(game.credit), 0, False
    for number, (part, turns) in enumerate(run.segments):
        tick()
        require(
            not looped and len(part) > 0 and (turns is None or turns >= 1),
            "run-shape",
            f"segment {number} is empty, is repeated less than once, or follows the endless loop",
        )
        first, done = done, done + len(part)
        require(
            turns == 1 or states[first] == states[done],
            "run-cycle",
            f"segment {number} repeats but is no cycle",
        )
        steps = list(compress(weights[first:done], counts[first:done]))
        if turns is None:
            looped = True
            require(
                sustains(game.bounds, energy, steps),
                "run-loop",
                f"segment {number} cannot be repeated for ever within the bounds",
            )
            require(
                game.objective != "buchi" or game.marked[states[first : done + 1]].any(),
                "run-lasso",
                f"segment {number} goes on for ever without a target",
            )
        else:
            energy = repeat(game.bounds, energy, steps, turns)
            require(energy is not None, "run-bounds", f"segment {number} breaks the bounds")
    require(energy is not None, "run-bounds", "the start breaks the bounds")
    if game.objective == "reach":
        require(game.goal[states[-1]], "run-target", "the run does not end at a target")
    else:
        require(looped, "run-endless", "the run does not go on for ever")


def _path(game: Game, edges: Array) -> Array:
    """The states that these edges visit, the start included."""
    arena = game.arena
    require(
        (edges >= 0) & (edges < len(arena.tails)),
        "run-path",
        lambda i: f"the game has no edge {quote(edges[i])}",
    )
    states: Array = np.concatenate([[game.start], arena.heads[edges]])
    require(
        arena.tails[edges] == states[:-1],
        "run-path",
        lambda i: f"{rules.move(game, edges[i])} does not leave {rules.state(game, states[i])}",
    )
    require(
        (arena.owners[states[:-1]] == 1) | (arena.degrees[states[:-1]] == 1),
        "run-forced",
        lambda i: f"the run makes Player 2's choice at {rules.state(game, states[i])}",
    )
    return states
