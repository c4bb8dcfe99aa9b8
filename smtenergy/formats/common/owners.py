"""Owners, as tables and graphs write them."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import fold, is_blank
from smtenergy.model.errors import InputError, quote

OWNER_KEYS = ("owner", "player")
CHANCE = 3
"""What `read_owners` gives for a chance state."""

_OWNER = re.compile(r"(?i)(p|player)?[ _]?([012])(?:[.,]0*)?")


def read_owners(values: Sequence[Any], place: Callable[[int], str], request: Request) -> list[int]:
    """The player for each value, `CHANCE`, or 0 for a blank. Owners count from 0 or from 1.

    Where the user names Player 2's states, only chance is looked for.

    >>> read_owners(["0", "1", "NA", "chance"], str, Request())
    [1, 2, 0, 3]
    >>> read_owners([1, "Player 2"], str, Request())
    [1, 2]
    """
    texts = ["" if value is None else str(value).strip() for value in values]
    players, numbers, spelt_out = {}, {}, False
    for text in dict.fromkeys(texts):
        if fold(text) in ("chance", "random"):
            players[text] = CHANCE
        elif is_blank(text) or request.player2 is not None:
            players[text] = 0
        elif match := _OWNER.fullmatch(text):
            numbers[text], spelt_out = int(match[2]), spelt_out or bool(match[1])
        else:
            where = place(texts.index(text))
            raise InputError(f"{where}: the owner {quote(text)} is not 1 or 2, nor chance")
    found = set(numbers.values())
    if found >= {0, 2}:
        where = place(texts.index(max(numbers, key=numbers.__getitem__)))
        raise InputError(f"{where}: the owners include both 0 and 2, but there are two players")
    if found == {1} and not spelt_out:
        raise InputError(
            f"{place(texts.index(next(iter(numbers))))}: every owner is 1, which is Player 1 "
            "counting from 1 and Player 2 counting from 0; write P1 or P2, "
            "or give --player2 (--player2 none for a one-player game)"
        )
    players |= {text: number + (0 in found) for text, number in numbers.items()}
    return list(map(players.__getitem__, texts))
