"""Exact integers of any size: reading them, and holding them in arrays."""

import json
import os
import re
import sys
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from smtenergy.model.errors import InputError, quote

Array: TypeAlias = NDArray[Any]

MAX_DIGITS = 100_000
"""The most digits that a number written as text may have."""

SMALL = 2**60
"""Below this magnitude, a sum of up to seven numbers fits in int64."""

_DECIMAL = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")


def allow_digits(largest: int) -> None:
    """Raise Python's limit on printing integers, if `largest` and its products would pass it."""
    digits = largest.bit_length() + 100  # over three times the decimal digits
    if 0 < sys.get_int_max_str_digits() < digits:
        sys.set_int_max_str_digits(digits)


def rational(value: object, place: str) -> Fraction:
    """Read a number exactly. A float stands for the shortest decimal that prints as it.

    >>> rational(" −2.5e1 ", "weight"), rational(0.1, "scale")
    (Fraction(-25, 1), Fraction(1, 10))
    """
    if isinstance(value, Integral) and not isinstance(value, bool):
        return Fraction(int(value))
    if isinstance(value, Fraction):
        return value
    if not isinstance(value, str | float | np.floating | Decimal):
        raise InputError(f"{place}: expected a number, found {_describe(value)}")
    text = str(value).strip().replace("−", "-")
    if not _DECIMAL.fullmatch(text):
        raise InputError(f"{place}: {quote(value)} is not a number")
    try:
        number = Decimal(text)
    except InvalidOperation:
        number = None
    if number is None or len(text) > MAX_DIGITS + 1 or abs(number.adjusted()) >= MAX_DIGITS:
        raise InputError(f"{place}: the number has more than {MAX_DIGITS:,} digits")
    return Fraction(number)


def integer(value: object, place: str) -> int:
    """Read an integer, however it is spelt, and refuse anything else.

    >>> [integer(v, "weight") for v in ("+2", "−2", 3.0, "1e3")]
    [2, -2, 3, 1000]
    """
    if type(value) is not int:
        number = rational(value, place)
        if number.denominator != 1:
            raise InputError(f"{place}: {quote(value)} is not an integer")
        if isinstance(value, float | np.floating) and abs(number) > 2**53:
            raise InputError(f"{place}: the float {value} is too large to be exact; use an int")
        value = number.numerator
    allow_digits(value)
    return value


def json_text(document: object, **options: Any) -> str:
    """As `json.dumps`, and a `Decimal` is an exact number.

    >>> json_text({"weak": Decimal("5.85"), "name": "5.85"})
    '{"weak": 5.85, "name": "5.85"}'
    """
    mark = os.urandom(16).hex()  # no text of the user's can hold it

    def marked(value: object) -> str:
        if not isinstance(value, Decimal):
            raise TypeError(f"{type(value).__name__} has no form in JSON")
        return f"{mark}{value:f}{mark}"

    text = json.dumps(document, default=marked, **options)
    return text.replace(f'"{mark}', "").replace(f'{mark}"', "")


def _describe(value: object) -> str:
    return {type(None): "null", list: "a list", dict: "an object"}.get(type(value)) or quote(value)


def magnitude(values: Array) -> int:
    """The largest absolute value in an array, or 0."""
    return max(int(values.max()), -int(values.min())) if len(values) else 0


def column(values: Sequence[int] | Array) -> Array:
    """A read-only array of integers: int64 if all are below `SMALL`, else Python's own."""
    if isinstance(values, np.ndarray) and values.dtype == np.uint64:  # a cast would wrap
        values = values.tolist()
    try:
        array = np.asarray(values, dtype=np.int64)
    except OverflowError:  # one of numpy's own integers among them would wrap in a later sum
        exact = values if isinstance(values, np.ndarray) else list(map(int, values))
        array = np.asarray(exact, dtype=object)
    largest = magnitude(array)
    if largest >= SMALL:
        allow_digits(largest)
        array = array.astype(object, copy=False)
    array.flags.writeable = False
    return array


def affine(values: Array, factor: int, offset: int) -> Array:
    """`factor * values + offset`, without overflow."""
    if (magnitude(values) + 1) * abs(factor) + abs(offset) >= SMALL:
        values = values.astype(object)
    return column(values * factor + offset)
