"""Names that may stand for the same thing: of states, and of actions."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from itertools import islice

import numpy as np

from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import fold
from smtenergy.model.arena import Arena
from smtenergy.model.errors import quote

_NUMBER = re.compile(r"[-+]?[0-9]{1,30}(\.[0-9]{0,30})?([eE][-+]?[0-9]{1,2})?")
_PADDED = re.compile(r"\+|-?0[0-9]")
_UNSEEN = re.compile(r"\x1b\[[0-9;]*m|[\xad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
"""A terminal's colours, and the marks that come along with text from a web page or another file."""

_RESPELT = re.compile(r"\n(?:\+|-?0[0-9]|-0\n|-?[0-9]++[.e])")
"""Finds, in names between line feeds, a number that could be spelt in a second way."""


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
    """Name states that differ only in case, spaces, unseen marks or how a number is written."""
    if _surely_unlike(names):
        return
    seen: dict[str, str] = {}
    others: dict[str, list[str]] = {}
    for name in names:
        key = fold(unicodedata.normalize("NFKC", _UNSEEN.sub("", name)))
        if (first := seen.setdefault(_integer(key) or key, name)) != name:
            others.setdefault(first, []).append(name)
    for first, alike in islice(others.items(), 1):
        shown = [first, *alike[:3]]
        look_equal = len({unicodedata.normalize("NFC", name) for name in shown}) < len(shown)
        *rest, last = map(quote, shown)
        count = ("two", "three", "four")[len(rest) - 1]
        cause = " (an accent is encoded in two ways)" * look_equal
        more = ", and other names are as alike" * (len(others) > 1 or len(alike) > 3)
        request.notes.append(
            f"{', '.join(rest)} and {last} are read as {count} different states{cause}{more}"
        )


def _surely_unlike(names: Sequence[str]) -> bool:
    """The usual case, told from all the names as one text."""
    text = "\n".join(["", *names, ""])
    folded = unicodedata.normalize("NFKC", text).casefold()
    bare = folded.replace("\n", "")
    if len(folded) - len(bare) != len(names) + 1 or not bare.isprintable():
        return False
    folded = folded.replace(" ", "")
    if _RESPELT.search(folded):
        return False
    return folded == text or len(set(folded[1:-1].split("\n"))) == len(names)


def note_outcomes(arena: Arena, request: Request) -> None:
    """Name two edges that look like the outcomes of one action, but are Player 1's to pick."""
    if arena.actions is None or request.player2 is not None or "chance" in request.question:
        return
    numbers = {action: i for i, action in enumerate(dict.fromkeys([None, *arena.actions]))}
    actions = np.fromiter(map(numbers.__getitem__, arena.actions), np.int64, len(arena.actions))
    (hers,) = np.nonzero((actions > 0) & ((arena.owners == 1) & ~arena.helpers)[arena.tails])
    keys = np.sort(arena.tails[hers].astype(np.int64) * len(numbers) + actions[hers])
    for key in keys[1:][np.diff(keys) == 0][:1].tolist():
        q, action = divmod(key, len(numbers))
        request.notes.append(
            f"two edges out of {quote(arena.labels[q])} have the action "
            f"{quote(list(numbers)[action])}, and Player 1 picks between them; if they are "
            "outcomes, put a state of Player 2 or of chance before them"
        )
