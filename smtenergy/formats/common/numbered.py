"""What the formats that number their states have in common."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from smtenergy.formats.common.omissions import lost_arena, lost_question
from smtenergy.formats.common.protocol import Request
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

ID = r"[0-9]{1,18}+"
"""The pattern of a state's id."""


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


def chosen_labels(labels: list[str], request: Request) -> list[str] | None:
    """The states' labels, if the user wants them as names. A missing one is empty."""
    if request.names is None:
        return None
    if request.names != "label":
        raise InputError(
            f"names: a state of this format has a label, and no {quote(request.names)}"
        )
    if "" in labels or len(set(labels)) < len(labels):
        raise InputError("names: some labels repeat or are missing")
    return labels


def positions(
    names: Sequence[Any], numbers: Mapping[Any, int], place: Callable[[int], str]
) -> Array:
    """The position of each named state. All must have been declared."""
    try:
        return np.fromiter(map(numbers.__getitem__, names), np.int32, len(names))
    except KeyError as error:
        name = error.args[0]
    hint = suggest(name, numbers) if isinstance(name, str) else "; is the file truncated?"
    raise InputError(f"{place(names.index(name))}: the state {quote(name)} is not declared{hint}")


def declared(ids: Sequence[str]) -> dict[str, int]:
    """The position of each of a JSON file's `nodes`."""
    numbers: dict[str, int] = {}
    for i, state in enumerate(ids):
        if numbers.setdefault(state, i) != i:
            raise InputError(f"nodes[{i}]: the state {quote(state)} is declared twice")
    return numbers


def numbering(game: Game) -> tuple[list[int], list[int], tuple[str, ...]]:
    """The states in the order of writing, each state's id from 0 up, and what is lost.

    The initial state comes first. States that are already named 0, 1, 2… keep their names.
    """
    labels, lost = game.given.labels, []
    order = [game.start, *(q for q in range(len(labels)) if q != game.start)]
    if set(labels) == set(map(str, range(len(labels)))):
        ids = list(map(int, labels))
    else:
        ids = np.argsort(order).tolist()
        lost.append("the names of states: they are numbered in order, with the initial state as 0")
    names = list(map(str, ids))
    return order, ids, (*lost, *lost_arena(game, names), *lost_question(game, names, game.start))
