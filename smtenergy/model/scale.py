"""The user's units. Inside the package every energy is a whole number of steps of a resolution."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import integer, rational

Amount: TypeAlias = int | Decimal
"""An energy in the user's units: a `Decimal` if the game has a resolution."""

_FINEST = 10**12


@dataclass(frozen=True)
class Scale:
    """What one step is worth, and the name of the unit.

    >>> scale = Scale.of("0.25", "kWh")
    >>> scale.steps(1.5, "weak"), scale.amount(7)
    (6, Decimal('1.75'))
    """

    resolution: Decimal | None = None
    unit: str | None = None

    @classmethod
    def of(cls, resolution: object = None, unit: object = None) -> "Scale":
        """From the user's keys."""
        if unit is not None and not (isinstance(unit, str) and unit.strip() and len(unit) <= 40):
            raise InputError(f"unit: expected a short name such as kWh, found {quote(unit)}")
        if resolution is None:
            return cls(None, unit)
        step = rational(resolution, "resolution")
        if step <= 0 or (places := _places(step)) is None:
            raise InputError(f"resolution: {quote(resolution)} is not a positive decimal")
        return cls(_decimal(int(step * 10**places), -places), unit)

    def amount(self, steps: int) -> Amount:
        """So many steps, in the user's units. It is exact, whatever the decimal context."""
        if self.resolution is None:
            return int(steps)
        _, digits, exponent = self.resolution.as_tuple()
        return _decimal(int(steps) * int(Decimal((0, digits, 0))), int(exponent))

    def steps(self, value: object, place: str, others: Iterable[object] = ()) -> int:
        """An amount as whole steps. A refusal names a resolution that fits it and `others`."""
        number = rational(value, place) / Fraction(self.resolution or 1)
        if number.denominator == 1:
            if isinstance(value, float) and abs(value) > 2**53:
                integer(value, place)  # it refuses a float that has lost digits
            return integer(number.numerator, place)
        fault = "an integer" if self.resolution is None else f"a multiple of {self.resolution:f}"
        advice = advise_resolution([value, self.resolution or 1, *others])
        raise InputError(f"{place}: {quote(value)} is not {fault}{advice}")

    def all_steps(self, values: Sequence[Any], place: Callable[[int], str]) -> Sequence[int]:
        """As `steps`, for many amounts. Each distinct one is read once."""
        types = set(map(type, values))
        if self.resolution is None and types <= {int}:
            return values
        if types <= {int, str, Decimal, Fraction} or types == {float}:
            with suppress(InputError, TypeError):
                known = {value: self.steps(value, "") for value in set(values)}
                return list(map(known.__getitem__, values))
        return [self.steps(value, place(i), values) for i, value in enumerate(values)]

    def to_dict(self) -> dict[str, str]:
        """The keys of the game file."""
        keys = {} if self.resolution is None else {"resolution": f"{self.resolution:f}"}
        return keys if self.unit is None else keys | {"unit": self.unit}


def advise_resolution(values: Iterable[object]) -> str:
    """The tail of a message, which names a resolution of which all these numbers are multiples.

    >>> advise_resolution(["1.5", 0.25, 3])
    '; --resolution 0.01 would take it'
    """
    most = 0
    for value in values:
        with suppress(InputError):
            if (places := _places(rational(value, ""))) is None:
                return ""
            if isinstance(value, float) and 10**places > _FINEST:
                return "; floats round as they are added, so compute with Decimal"
            most = max(most, places)
    return f"; --resolution {quote(format(_decimal(1, -most), 'f'))[1:-1]} would take it"


def _places(number: Fraction) -> int | None:
    """The digits that a number has after the point, or None if they never end."""
    denominator = number.denominator
    twos = (denominator & -denominator).bit_length() - 1
    rest = denominator >> twos
    guess = int(rest.bit_length() / 2.321928094887362)  # log2(5)
    fives = next((n for n in (guess, guess - 1, guess + 1) if n >= 0 and 5**n == rest), None)
    return None if fives is None else max(twos, fives)


def _decimal(coefficient: int, exponent: int) -> Decimal:
    """`coefficient * 10**exponent`, with no zeros at the end of its fraction."""
    while exponent < 0 and coefficient % 10 == 0:
        coefficient, exponent = coefficient // 10, exponent + 1
    sign, digits, _ = Decimal(coefficient).as_tuple()
    return Decimal((sign, digits, exponent))
