"""What the formats that number their states have in common."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from smtenergy.formats.common.omissions import lost_arena, lost_question
from smtenergy.formats.common.protocol import Request
from smtenergy.model.arena import Arena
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


@dataclass
class StateList:
    """A file that gives each state once: its id, its owner from 0, and its successors."""

    numbers: dict[int, int] = field(default_factory=dict)
    owners: list[int] = field(default_factory=list)
    line_numbers: list[int] = field(default_factory=list)
    tails: list[int] = field(default_factory=list)
    successors: list[int] = field(default_factory=list)

    def add(self, line: int, state: str, owner: str, successors: Sequence[str]) -> None:
        position = len(self.owners)
        if self.numbers.setdefault(int(state), position) != position:
            raise InputError(f"line {line}: the state {state} is declared twice")
        if owner not in ("0", "1"):
            raise InputError(f"line {line}: the owner {quote(owner)} is not 0 or 1")
        self.owners.append(int(owner) + 1)
        self.line_numbers.append(line)
        self.tails += [position] * len(successors)
        self.successors += map(int, successors)

    def place(self, edge: int) -> str:
        return f"line {self.line_numbers[self.tails[edge]]}"

    def miscounted(self, declared: object) -> InputError:
        return InputError(
            f"the header declares {quote(declared)} states, and the file lists {len(self.owners)}; "
            "is it truncated?"
        )

    def arena(self, weights: Sequence[int]) -> Arena:
        heads = positions(self.successors, self.numbers, self.place)
        names = list(map(str, self.numbers))
        return Arena.from_columns(names, self.tails, heads, weights, self.owners)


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
