"""From the numbers in a file to whole steps: exact scaling, and rounding only on request."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from numbers import Number
from typing import Any

import numpy as np

from smtenergy.formats.common.input_limits import Growth
from smtenergy.formats.common.numeric import Numbers
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import (
    MAX_DIGITS,
    SMALL,
    Array,
    allow_digits,
    column,
    integer,
    magnitude,
    rational,
)
from smtenergy.model.scale import advise_resolution

_SHORT = re.compile(r"([-+]?[0-9]{1,30}+)\.?([0-9]{0,30}+)")
_NUMBER = re.compile(r"\s*+[-+−]?[.,]?[0-9][0-9.,]*+([eE][-+−]?[0-9]++)?\s*+")

ROUNDINGS: dict[str, Callable[[Any, Any], Any]] = {
    "down": lambda top, bottom: top // bottom,
    "up": lambda top, bottom: -(-top // bottom),
    "nearest": lambda top, bottom: (2 * abs(top) + bottom) // (2 * bottom) * (1 - 2 * (top < 0)),
}


def digits(number: int) -> int:
    """The decimal digits of a number, or one fewer."""
    return int(number.bit_length() * math.log10(2))


def is_number(value: object) -> bool:
    """Whether a value is meant as a number, perhaps with a decimal comma."""
    if isinstance(value, str):
        return _NUMBER.fullmatch(value) is not None
    return isinstance(value, Number) and not isinstance(value, bool)


def expect_digits(number: int, place: str) -> None:
    """Refuse a number that no file could hold."""
    if digits(number) >= MAX_DIGITS and abs(number) >= 10**MAX_DIGITS:
        raise InputError(f"{place}: the number has more than {MAX_DIGITS:,} digits")


@dataclass(frozen=True)
class Scaling:
    """Multiply by `factor`, count in steps of `resolution`, and round as `rounding` says.

    >>> Scaling.of("-10", "down").apply(["0.25", 3], str)
    [-3, -30]
    """

    factor: Fraction = Fraction(1)
    rounding: str | None = None
    resolution: Decimal | None = None
    amounts: tuple[Any, ...] = ()
    """The bounds and the credit, which a resolution that we advise must fit too."""

    @classmethod
    def of(cls, scale: object, rounding: object) -> "Scaling":
        """From the user's options. A scale is a number, or a ratio such as `1/3`."""
        if rounding is not None and (not isinstance(rounding, str) or rounding not in ROUNDINGS):
            hint = suggest(rounding, ROUNDINGS)
            raise InputError(f"round: {quote(rounding)} is not down, up or nearest{hint}")
        parts = scale.split("/", 1) if isinstance(scale, str) else [1 if scale is None else scale]
        top, bottom = [rational(part, "scale") for part in [*parts, 1]][:2]
        if not top or not bottom:
            raise InputError(f"scale: {quote(scale)} would wipe out every weight")
        return cls(top / bottom, rounding)

    @cached_property
    def ratio(self) -> Fraction:
        """The steps that a 1 in the file comes to."""
        return self.factor / Fraction(self.resolution or 1)

    @cached_property
    def is_modest(self) -> bool:
        """Whether the ratio is too short to take a weight towards any limit."""
        return max(abs(self.ratio.numerator), self.ratio.denominator) < 2**64

    def apply(
        self, values: Sequence[Any], place: Callable[[int], str], *, negated: bool = False
    ) -> list[int]:
        """The weights for these values. `place` says where the value at a position was found."""
        sign = -1 if negated else 1
        if self.ratio.denominator == 1 and self.is_modest:
            plain, factor = _plain_integers(values), sign * self.ratio.numerator
            if plain is not None:
                return plain if factor == 1 else [value * factor for value in plain]
        weights, growth = [], Growth()
        first_fraction, denominator = None, 1
        for i, value in enumerate(values):
            try:
                top, bottom = self._scaled(value, growth)
            except InputError as error:
                raise InputError(f"{place(i)}: {error}") from None
            if self.rounding is None and top % bottom:
                first_fraction = i if first_fraction is None else first_fraction
                denominator = math.lcm(denominator, bottom // math.gcd(top, bottom))
            weights.append(ROUNDINGS[self.rounding or "down"](sign * top, bottom))
        if first_fraction is not None:
            cause = self._refusal(values[first_fraction], denominator)
            raise InputError(f"{place(first_fraction)}: {cause}")
        return weights

    def column(
        self, values: Sequence[Any], place: Callable[[int], str], *, negated: bool = False
    ) -> Array:
        """As `apply`. `Numbers` are done all at once, if int64 holds them and none is refused."""
        if isinstance(values, Numbers) and len(values):
            times, over = self.ratio.as_integer_ratio()
            finest = int(values.decimals.max())
            if max((magnitude(values.digits) + 1) * abs(times), over * 10**finest) < SMALL:
                top = values.digits * (-times if negated else times)
                if over == 1 and not finest:
                    return top
                bottom = over * 10 ** values.decimals.astype(np.int64)
                if self.rounding or not (top % bottom).any():
                    return column(ROUNDINGS[self.rounding or "down"](top, bottom))
        return column(self.apply(list(values), place, negated=negated))

    def _scaled(self, value: Any, growth: Growth) -> tuple[int, int]:
        """A value times the ratio, as a numerator and a positive denominator."""
        exact = type(value) is str or type(value) is Decimal
        if exact and (short := _SHORT.fullmatch(str(value))) and self.is_modest:
            top, bottom = int(short[1] + short[2]), 10 ** len(short[2])
            return top * self.ratio.numerator, bottom * self.ratio.denominator
        if value is None or (isinstance(value, str) and not value.strip()):
            raise InputError("the weight is missing")
        top, bottom = rational(value, "weight").as_integer_ratio()
        if isinstance(value, float | np.floating) and abs(top) > 2**53 * bottom:
            integer(value, "weight")  # which refuses a float that has lost digits
        length = digits(top) if type(value) is int else len(str(value))
        top, bottom = top * self.ratio.numerator, bottom * self.ratio.denominator
        expect_digits(top // bottom, "weight")
        growth.add(max(digits(top), digits(bottom)) - length, "weight")
        return top, bottom

    def _refusal(self, value: Any, denominator: int) -> str:
        """Name what would work, given the least number whose product with each weight is whole."""
        times = "" if self.factor == 1 else f" times {_fraction(self.factor)}"
        shown = quote(value.strip() if isinstance(value, str) else value)
        step = Fraction(self.resolution or 1) / denominator
        advice = advise_resolution([step, self.resolution or 1, *self.amounts])
        cures = [f"--resolution {advice.split()[2]} keeps the decimals"] if "--" in advice else []
        if self.resolution is None:
            tens = [10**k for k in range(1, 20) if 10**k % denominator == 0]
            scales = dict.fromkeys([denominator, *tens[:1]])
            least, *decimal = (_fraction(self.factor * scale) for scale in scales)
            other = f" (or {decimal[0]})" if decimal else ""
            cures.insert(0, f"--scale {least}{other} makes every weight one")
        fault = "an integer" if self.resolution is None else f"a multiple of {self.resolution:f}"
        cures.append(f"{'or ' * bool(cures)}give --round down, up or nearest")
        return f"the weight {shown}{times} is not {fault}; {', '.join(cures)}"


def no_weights(wanted: str | None, sample: Mapping[str, Any], what: str) -> InputError:
    """The error for a file in which no edge has the weight. `sample` is one edge's attributes."""
    numeric = [name for name, value in sample.items() if is_number(value)]
    choice = f" (numbers are in {', '.join(map(quote, numeric[:8]))})" if numeric else ""
    hint = suggest(wanted, sample) if wanted else ""
    return InputError(
        f"the weight is missing: no {what} is named {quote(wanted or 'weight')}"
        + (hint or f"; pick one with --weight{choice}" * bool(sample))
    )


def written(value: object) -> str:
    """A key's value or a weight, as a file holds it: a decimal has no exponent."""
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def amounts(arena: Arena) -> list[Any]:
    """Each edge's weight in the user's units."""
    weights: list[Any] = arena.weights.tolist()
    if arena.scale.resolution is None:
        return weights
    return list(map(cache(arena.scale.amount), weights))


def _plain_integers(values: Sequence[Any]) -> list[int] | None:
    """The usual case, at speed: integers, or runs of digits with a sign."""
    kinds = set(map(type, values))
    if kinds <= {int}:
        return list(values)
    if kinds == {str} and max(map(len, values)) < MAX_DIGITS:
        joined = "".join(values)
        if joined.isascii() and "_" not in joined:  # `int` reads more than a file may hold
            try:
                return list(map(int, values))
            except ValueError:
                return None
    return None


def _fraction(number: Fraction) -> str:
    allow_digits(max(abs(number.numerator), number.denominator))
    if number.denominator > 1 and abs(number.numerator) < 10**9 and 10**9 % number.denominator == 0:
        return f"{Decimal(number.numerator) / number.denominator:f}"
    return quote(number)
