"""Numbers and names, as they are spelt in a sentence."""

import re
from collections.abc import Sequence

from smtenergy.model.errors import quote
from smtenergy.model.numbers import allow_digits

_PLAIN = re.compile(r"\w[\w.:/'+>#@-]{0,59}")
_NEAR = 1_000_000
_LONGEST = 60


def number(n: int) -> str:
    """An integer, exactly, and by its power of ten if it is large and nearly round.

    >>> [number(n) for n in (-1500, 1234567, 10**15, 3 * 10**30 + 2, 10**15 - 1)]
    ['-1500', '1,234,567', '10^15', '3·10^30 + 2', '10^15 - 1']
    """
    n = int(n)
    if abs(n) < 10_000:
        return str(n)
    allow_digits(n)
    rest = (n + _NEAR // 2) % _NEAR - _NEAR // 2
    digits = str(abs(n - rest))
    lead = digits.rstrip("0")
    power = len(digits) - len(lead)
    if power < 9:
        return f"{n:,}" if len(digits) <= 30 else str(n)
    text = ("-" if n < 0 else "") + ("" if lead == "1" else f"{lead}·") + f"10^{power}"
    return f"{text} {'+' if rest > 0 else '-'} {number(abs(rest))}" if rest else text


def brief(n: int) -> str:
    """As `number`, but one that would fill the screen is visibly cut short.

    >>> brief(7**200)
    '1046183829…7456120001 (170 digits)'
    """
    text = number(n)
    if len(text) <= _LONGEST:
        return text
    digits = str(abs(n))
    return f"{'-' if n < 0 else ''}{digits[:10]}…{digits[-10:]} ({len(digits):,} digits)"


def counted(n: int, noun: str) -> str:
    """So many of a thing.

    >>> counted(1, "edge"), counted(20000, "edge")
    ('1 edge', '20,000 edges')
    """
    return f"{brief(n)} {noun}{'' if n == 1 else 's'}"


def name(label: str, whole: bool = False) -> str:
    r"""A state, in quotes if it could be mistaken for anything else, and cut short unless `whole`.

    >>> print(name("q0"), name("a → b"), name("\x1b[2J"))
    q0 'a → b' '\x1b[2J'
    """
    if _PLAIN.fullmatch(label) and label.isprintable():
        return label
    return repr(label) if whole else quote(label)


def one_of(labels: Sequence[str]) -> str:
    """A choice between states.

    >>> one_of("ab"), one_of("abcde")
    ('a or b', 'a, b or any of 3 other states')
    """
    names = [name(label) for label in labels[:3]]
    if len(labels) > 3:
        names[2] = f"any of {number(len(labels) - 2)} other states"
    return " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
