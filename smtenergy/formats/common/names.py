"""Names that may stand for the same thing: of states, and of actions."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from itertools import islice

from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import fold
from smtenergy.model.arena import Arena
from smtenergy.model.errors import quote

_NUMBER = re.compile(r"[-+]?[0-9]{1,30}(\.[0-9]{0,30})?([eE][-+]?[0-9]{1,2})?")
_PADDED = re.compile(r"\+|-?0[0-9]")
_VARIABLE = re.compile(r"[^a-z0-9_,=:()\n-]|\n-?0[0-9]|\n-?[0-9]++e|\n-0\n")
"""Finds, in names between line feeds, whatever could be spelt in a second way."""


def _integer(name: str) -> str | None:
    """The plain digits of a name that is an integer in value."""
    if not _NUMBER.fullmatch(name):
        return None
    number = Decimal(name)
    return str(int(number)) if number == int(number) else None


def plain_integers(names: Sequence[str]) -> list[str] | None:
    """The names without the marks that floats leave, if all are integers and some have them.

    >>> plain_integers(["2.0", "1e+05", "007"]), plain_integers(["2.0", "2.5"])
    (['2', '100000', '007'], None)
    """
    if not re.search("[.eE]", "".join(names)):
        return None
    plain = []
    for name in names:
        if (digits := _integer(name)) is None:
            return None
        plain.append(name if _PADDED.match(name) else digits)
    return plain


def note_similar(names: Sequence[str], request: Request) -> None:
    """Name states that differ only in case, in spaces or in how a number is written."""
    text = "\n".join(["", *names, ""])
    if not _VARIABLE.search(text) and text.count("\n") == len(names) + 1:
        return
    seen: dict[str, str] = {}
    others: dict[str, list[str]] = {}
    for name in names:
        key = fold(unicodedata.normalize("NFC", name))
        if (first := seen.setdefault(_integer(key) or key, name)) != name:
            others.setdefault(first, []).append(name)
    for first, alike in islice(others.items(), 1):
        *rest, last = map(quote, [first, *alike[:3]])
        count = ("two", "three", "four")[len(rest) - 1]
        more = ", and other names are as alike" * (len(others) > 1 or len(alike) > 3)
        request.notes.append(
            f"{', '.join(rest)} and {last} are read as {count} different states{more}"
        )


def note_outcomes(arena: Arena, request: Request) -> None:
    """Name two edges that look like the outcomes of one action, but are Player 1's to pick."""
    if arena.actions is None or request.player2 is not None or "chance" in request.question:
        return
    hers, seen = ((arena.owners == 1) & ~arena.helpers).tolist(), set()
    for q, action in zip(arena.tails.tolist(), arena.actions, strict=True):
        if (q, action) in seen:
            request.notes.append(
                f"two edges out of {quote(arena.labels[q])} have the action {quote(action)}, and "
                "Player 1 picks between them; if they are outcomes, put a state of Player 2 or "
                "of chance before them"
            )
            return
        if action is not None and hers[q]:
            seen.add((q, action))
