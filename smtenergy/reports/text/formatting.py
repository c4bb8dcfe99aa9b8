"""Numbers and names, as they are spelt in a sentence."""

import re
from collections.abc import Sequence
from decimal import Decimal

from smtenergy.model.errors import printable, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import allow_digits
from smtenergy.model.scale import Scale

_PLAIN = re.compile(r"\w[\w.:/'+>#@-]{0,59}")
_NEAR = 1_000_000
_LONGEST = 60


def number(n: int | Decimal) -> str:
    """A number, exactly, and by its power of ten if it is large and nearly round.

    >>> [number(n) for n in (-1500, 1234567, 10**15, 3 * 10**30 + 2, 10**15 - 1)]
    ['-1500', '1,234,567', '10^15', '3·10^30 + 2', '10^15 - 1']
    >>> [number(Decimal(n)) for n in ("5.8500", "-12000.5", "3.000")]
    ['5.85', '-12,000.5', '3']
    """
    if isinstance(n, Decimal) and n != int(n):
        return format(n, ",f" if abs(int(n)) >= 10_000 else "f").rstrip("0")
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


def brief(n: int | Decimal) -> str:
    """As `number`, but one that would fill the screen is visibly cut short.

    >>> brief(7**200)
    '1046183829…7456120001 (170 digits)'
    """
    text = number(n)
    if len(text) <= _LONGEST:
        return text
    digits = f"{n:f}".rstrip("0").lstrip("-") if n != int(n) else str(abs(int(n)))
    size = len(digits.replace(".", ""))
    return f"{'-' if n < 0 else ''}{digits[:10]}…{digits[-10:]} ({size:,} digits)"


def with_unit(scale: Scale, value: int | Decimal) -> str:
    """A number that is already in the user's units, and the unit if there is one."""
    return f"{brief(value)} {printable(scale.unit)}" if scale.unit else brief(value)


def amount(scale: Scale, steps: int, unit: bool = True) -> str:
    """So many whole steps, in the user's units.

    >>> litres = Scale(Decimal("0.0125"), "l")
    >>> amount(litres, 468), amount(litres, 80, unit=False), amount(Scale(), 468)
    ('5.85 l', '1', '468')
    """
    value = scale.amount(int(steps))
    return with_unit(scale, value) if unit else brief(value)


def allowance(game: Game, budget: int, unit: bool = True) -> str:
    """A budget for violations: whole steps under the measure `sum`, and else a count."""
    return amount(game.scale, budget, unit) if game.bounds.measure == "sum" else brief(budget)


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


def action_name(label: str) -> str:
    """As `name`, but an action is often several words, and needs no quotes for that.

    >>> print(action_name("run 12"), action_name("run, then stop"))
    run 12 'run, then stop'
    """
    plain = len(label) <= _LONGEST and all(name(word) == word for word in label.split(" "))
    return label if plain else quote(label)


def one_of(labels: Sequence[str]) -> str:
    """A choice between states.

    >>> one_of("ab"), one_of("abcde")
    ('a or b', 'a, b or any of 3 other states')
    """
    names = [name(label) for label in labels[:3]]
    if len(labels) > 3:
        names[2] = f"any of {number(len(labels) - 2)} other states"
    return " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
