"""The frame of a script: comments that describe the game, and a limit on the size of the rest."""

from collections.abc import Iterable, Iterator
from itertools import chain
from textwrap import wrap

from smtenergy import limits
from smtenergy.encodings.smtlib import comment, script, term
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

_BYTES_A_CHARACTER = 40
"""What a solver needs to hold a formula, for each character of its text."""

_NO_DEADLINE = limits.Deadline()


def gather(commands: Iterable[str], deadline: limits.Deadline = _NO_DEADLINE) -> str:
    """The commands as one text, unless they would take too long or fill the memory."""
    most, size, lines = limits.memory() // _BYTES_A_CHARACTER, 0, []
    for command in commands:
        deadline.check()
        size += len(command)
        if size > most:
            raise LimitReached(f"the formula would be larger than {most >> 20:,} MB")
        if command != "(assert true)":
            lines.append(command)
    return "\n".join(lines)


def explained(game: Game, explanation: Iterable[str], commands: Iterable[str]) -> str:
    """A whole script, opened by these paragraphs and by the numbers of the states and edges."""
    return script([gather(chain(map(comment, preface(game, explanation)), commands))])


def preface(game: Game, explanation: Iterable[str]) -> Iterator[str]:
    """The lines of the comments that open a file."""
    for text in explanation:
        yield from wrap(text, 98, subsequent_indent="  ")
    arena, is_target = game.arena, (game.marked & (game.objective != "survive")).tolist()
    keys = {"lower": game.bounds.lower, **game.bounds.to_dict(), "credit": game.credit}
    yield ""
    yield f"objective {game.objective}, " + ", ".join(f"{k} {_number(v)}" for k, v in keys.items())
    for q, label in enumerate(arena.labels):
        roles = ", initial" * (q == game.start) + ", target" * is_target[q]
        yield f"state {q} (Player {arena.owners[q]}{roles}): {label}"
    for e, (tail, head, weight) in enumerate(arena.arcs):
        yield f"edge {e}: {tail} -> {head}, weight {_number(weight)}"


def _number(value: int | str) -> str:
    return f"-{term(-value)}" if isinstance(value, int) and value < 0 else term(value)
