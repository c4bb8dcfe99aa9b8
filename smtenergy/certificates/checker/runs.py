"""Runs: one play that Player 1 can force, with repeats checked in closed form."""

from collections.abc import Callable

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.rules import require
from smtenergy.certificates.kinds import Run
from smtenergy.model.game import Game
from smtenergy.model.repetition import repeat, sustains


def verify(game: Game, run: Run, tick: Callable[[], None]) -> None:
    """The segments join up, keep the bounds, and end at a target or in a loop."""
    arena = game.arena
    state, energy = game.start, game.bounds.start(game.credit)
    looped = False
    for number, (edges, turns) in enumerate(run.segments):
        tick()
        place, entry = f"segment {number}", state
        require(
            not looped and len(edges) > 0 and (turns is None or turns >= 1),
            "run-shape",
            f"{place} is empty, is repeated less than once, or follows the endless loop",
        )
        for edge in edges:
            require(
                0 <= edge < len(arena.tails) and arena.tails[edge] == state,
                "run-path",
                f"{place} needs an edge out of {rules.state(game, state)}",
            )
            require(
                arena.owners[state] == 1 or arena.degrees[state] == 1,
                "run-forced",
                f"{place} makes Player 2's choice at {rules.state(game, state)}",
            )
            state = int(arena.heads[edge])
        require(turns == 1 or state == entry, "run-cycle", f"{place} repeats but is no cycle")
        weights = [int(arena.weights[edge]) for edge in edges]
        if turns is None:
            looped = True
            require(
                sustains(game.bounds, energy, weights),
                "run-loop",
                f"{place} cannot be repeated for ever within the bounds",
            )
        else:
            energy = repeat(game.bounds, energy, weights, turns)
    require(energy is not None, "run-bounds", "the run breaks the bounds")
    if game.objective == "reach":
        require(game.goal[state], "run-target", "the run does not end at a target")
    else:
        require(looped, "run-endless", "the run does not go on for ever")
