"""Saying what a format cannot carry, and how to give it back."""

import shlex
from collections.abc import Sequence

from smtenergy.formats.common.weights import written
from smtenergy.model.errors import printable
from smtenergy.model.game import Game


def lost_question(
    game: Game, names: Sequence[str], first: int, carried: Sequence[str] = ()
) -> list[str]:
    """For a format that holds an arena alone, with these names, and starts at state `first`."""
    keys = {key: value for key, value in game.question().items() if key not in carried}
    if game.start == first:
        del keys["initial"]
    flags = []
    for key, value in keys.items():
        if key == "initial":
            flags.append(flag(key, [names[game.start]]))
        elif isinstance(value, list):
            states = [names[q] for q in game.given.indices(value, key)]
            flags.append(flag(key.removesuffix("s"), states))
        elif isinstance(value, str):
            flags.append(flag(key, [value]))
        else:
            flags.append(f"--{key} {written(value)}")
    return [f"{', '.join(keys)}: read it with {' '.join(flags)}"] if keys else []


def lost_arena(game: Game, names: Sequence[str]) -> list[str]:
    """For a format that holds two players and integer weights, and no more."""
    arena, lost = game.given, []
    if (step := arena.scale.resolution) not in (None, 1):
        lost.append(f"decimals, so weights are in steps of {step:f}: read it with --scale {step:f}")
    if arena.chance.any():
        states = flag("chance", [names[q] for q in arena.chance.nonzero()[0].tolist()])
        lost.append(f"chance, whose states are given to Player 2: read it with {states}")
    if arena.helpers.any():
        lost.append("the marks of helper states, so under a soft bound the game is another")
    if arena.actions is not None:
        lost.append("the names of actions")
    if arena.places is not None:
        lost.append("the places of states")
    return lost


def flag(key: str, names: Sequence[str]) -> str:
    """A repeated flag, fit to be pasted into a shell."""
    shown = [
        f"--{key}{'=' if name.startswith('-') else ' '}{shlex.quote(printable(name))}"
        for name in names[:8]
    ]
    return " ".join(shown) + (f" (and {len(names) - 8:,} more)" if len(names) > 8 else "")
