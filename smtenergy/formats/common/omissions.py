"""Saying what a format cannot carry, and how to give it back."""

import shlex
from collections.abc import Sequence

from smtenergy.model.errors import printable, quote
from smtenergy.model.game import Game


def lost_question(game: Game, names: Sequence[str], first: int) -> list[str]:
    """For a format that holds an arena alone, with these names, and starts at state `first`."""
    keys = game.question()
    if game.start == first:
        del keys["initial"]
    flags = []
    for key, value in keys.items():
        if key == "initial":
            flags.append(flag(key, [names[game.start]]))
        elif key == "targets":
            flags.append(flag("target", [names[q] for q in game.arena.indices(game.targets, key)]))
        else:
            flags.append(f"--{key} {value if isinstance(value, str) else quote(value)}")
    return [f"{', '.join(keys)}: read it with {' '.join(flags)}"] if keys else []


def flag(key: str, names: Sequence[str]) -> str:
    """A repeated flag, fit to be pasted into a shell."""
    shown = [
        f"--{key}{'=' if name.startswith('-') else ' '}{shlex.quote(printable(name))}"
        for name in names[:8]
    ]
    return " ".join(shown) + (f" (and {len(names) - 8:,} more)" if len(names) > 8 else "")
