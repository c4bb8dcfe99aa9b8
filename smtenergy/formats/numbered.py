"""What the formats that number their states have in common."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from smtenergy.formats.losses import lost_question
from smtenergy.formats.protocol import Request
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, with its number."""
    number, position = 1, 0
    for match in re.finditer(r"\S.*", text):
        number += text.count("\n", position, match.start())
        position = match.end()
        yield number, match[0].rstrip()


def expect_one_weight(request: Request) -> None:
    if request.weight not in (None, "weight"):
        raise InputError("weight: this format has one weight to an edge, so there is none to pick")


def positions(names: Sequence[str], numbers: dict[str, int]) -> Array | int:
    """The position of each named state, or else the index of the first name that is unknown."""
    try:
        return np.fromiter(map(numbers.__getitem__, names), np.int32, len(names))
    except KeyError as error:
        return names.index(error.args[0])


def undeclared(place: str, name: str, numbers: dict[str, int]) -> InputError:
    hint = "; is the file truncated?" if name.isdigit() else suggest(name, numbers)
    return InputError(f"{place}: the state {quote(name)} is not declared{hint}")


def numbering(game: Game) -> tuple[list[int], list[int], tuple[str, ...]]:
    """The states in the order of writing, each state's id from 0 up, and what is lost.

    The initial state comes first. States that are already named 0, 1, 2… keep their names.
    """
    labels, lost = game.arena.labels, []
    order = [game.start, *(q for q in range(len(labels)) if q != game.start)]
    if set(labels) == set(map(str, range(len(labels)))):
        ids = list(map(int, labels))
    else:
        ids = np.argsort(order).tolist()
        lost.append("the names of states: they are numbered in order, with the initial state as 0")
    return order, ids, (*lost, *lost_question(game, list(map(str, ids)), game.start))
