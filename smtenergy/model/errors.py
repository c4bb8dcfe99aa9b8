"""The exceptions that callers can catch, and the wording that their messages share."""

from collections.abc import Iterable
from itertools import islice


class InputError(ValueError):
    """A game, a certificate or an option is malformed. The message is one line."""


class Unsupported(Exception):
    """The engine or the question does not apply to this game."""


class InvalidCertificate(Exception):
    """A well-formed certificate does not prove its claim about this game."""


class LimitReached(Exception):
    """A limit on time or size stopped the work before there was an answer."""


class Disagreement(Exception):
    """Two engines, or an engine and the checker, contradict each other: a fault of ours."""


def printable(text: str) -> str:
    r"""Escape whatever a terminal would act on instead of showing.

    >>> print(printable("café\n\x1b[2J"))
    café\n\x1b[2J
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quote(value: object) -> str:
    """Show a user's value in a message: on one line, and cut short if it is long."""
    try:
        text = repr(value) if isinstance(value, str) else printable(str(value))
    except (ValueError, RecursionError):
        return "a very large value"
    return text if len(text) <= 60 else f"{text[:40]}…{text[-12:]}"


def suggest(word: object, known: Iterable[str]) -> str:
    """Name the known word that is nearest, as the tail of a message.

    >>> suggest("waek", ["weak", "soft"])
    "; did you mean 'weak'?"
    """
    from difflib import get_close_matches

    if not isinstance(word, str):
        return ""
    folded = {name.casefold(): name for name in islice(known, 20_000) if len(name) <= 100}
    near = get_close_matches(word[:100].casefold(), folded, n=1, cutoff=0.5)
    return f"; did you mean {quote(folded[near[0]])}?" if near else ""
