"""JSON text, read exactly and written a row to a line."""

import json
import re
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import Any

from smtenergy.formats.common.input_limits import MAX_NESTING, Growth, expect_nesting
from smtenergy.formats.common.source import line_at
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import MAX_DIGITS, integer, json_text, rational

_STRING = r'"(?>(?:[^"\\]++|\\.)*)"'
_SIGN = re.compile(rf"({_STRING})|(?<![eE0-9+-])(?:\+|(−))(?=[0-9])")
_TOKEN = re.compile(rf"({_STRING})(\s*:)?|[][{{}}]|-?[0-9][0-9.eE+-]*+")


def parse(text: str) -> Any:
    """Decimals become `Decimal`s. Duplicate keys are refused, and `+2` and `−2` are numbers.

    >>> parse('{"a": [0.1, +2, −2]}')
    {'a': [Decimal('0.1'), 2, -2]}
    """
    try:
        try:
            return _parse(text)
        except json.JSONDecodeError as error:
            if not text.startswith(("+", "−"), error.pos):
                raise
        text = _SIGN.sub(lambda match: match[1] or ("-" if match[2] else " "), text)
        return _parse(text)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" starting at").removesuffix(" at")
        if error.msg.startswith("Unterminated") or not text[error.pos :].strip():
            cause = "it stops short, so the file is truncated"
        elif text.startswith(("//", "/*", "#"), error.pos):
            cause = "it allows no comments"
        elif text[error.pos] in "]}" and text[: error.pos].rstrip().endswith(","):
            cause = "no comma may follow the last item"
        raise InputError(
            f"line {error.lineno}, column {error.colno}: "
            f"not valid JSON: {cause[0].lower()}{cause[1:]}"
        ) from None
    except (InputError, RecursionError, InvalidOperation) as error:
        _locate(text)
        raise InputError(f"top level: {error}") from None


def _parse(text: str) -> Any:
    growth = Growth()

    def decimal(digits: str) -> Decimal:
        number = Decimal(digits)
        if abs(number.adjusted()) >= MAX_DIGITS:
            rational(digits, "a number")
        growth.add(abs(number.adjusted()) - len(digits), "exponents")
        return number

    def load(parse_int: Callable[[str], int] | None) -> Any:
        return json.loads(text, object_pairs_hook=_object, parse_float=decimal, parse_int=parse_int)

    if 0 < sys.get_int_max_str_digits() <= MAX_DIGITS:  # then Python's own limit keeps ours
        try:
            return load(None)
        except ValueError as error:
            if type(error) is not ValueError:
                raise
    return load(lambda digits: int(digits) if len(digits) < 600 else integer(digits, "a number"))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document = dict(pairs)
    if len(document) < len(pairs):
        raise InputError("duplicate key")
    return document


def _locate(text: str) -> None:
    """Raise a fault again with its line, which the parser's hooks are not told."""
    open_keys: list[set[str]] = []
    for token in _TOKEN.finditer(text):
        if token[2] and open_keys:
            with suppress(json.JSONDecodeError):
                key = json.loads(token[1])
                if key in open_keys[-1]:
                    raise InputError(f"{line_at(text, token.start())}: duplicate key {quote(key)}")
                open_keys[-1].add(key)
        elif token[0] in "[{":
            open_keys.append(set())
            if len(open_keys) > MAX_NESTING:
                expect_nesting(len(open_keys), line_at(text, token.start()))
        elif token[0] in "]}":
            del open_keys[-1:]
        elif not token[1] and (
            len(token[0]) > MAX_DIGITS or re.search(r"[eE][+-]?0*[1-9][0-9]{5}", token[0])
        ):
            rational(token[0], line_at(text, token.start()))


def field(item: Any, key: str, place: str) -> Any:
    """The value of a key that an object must have."""
    if not isinstance(item, dict):
        raise InputError(f"{place}: expected an object with the key {quote(key)}")
    if key not in item:
        near = next((other for other in item if suggest(other, [key])), None)
        hint = "" if near is None else f"; is {quote(near)} meant to be it?"
        raise InputError(f"{place}: the key {quote(key)} is missing{hint}")
    return item[key]


def column(items: list[Any], key: str, place: str) -> list[Any]:
    """The `field` of each object in a list."""
    try:
        return [item[key] for item in items]
    except (KeyError, TypeError):
        return [field(item, key, f"{place}[{i}]") for i, item in enumerate(items)]


def dump(document: Mapping[str, Any]) -> str:
    """A key to a line, and a row to a line in a list of rows.

    >>> print(dump({"targets": ["a", "b"], "edges": [["a", "b", 1], ["b", "a", 2]]}), end="")
    {
      "targets": ["a", "b"],
      "edges": [
        ["a", "b", 1],
        ["b", "a", 2]
      ]
    }
    """
    return "{\n" + ",\n".join(f'  "{k}": {_value(v)}' for k, v in document.items()) + "\n}\n"


def _value(value: Any) -> str:
    # One call of the fast encoder. A line feed is never part of a string, so it marks the commas.
    text = json_text(value, separators=(",\n", ": "), ensure_ascii=False, check_circular=False)
    if not text.replace("\n", "").isprintable():
        text = json_text(value, separators=(",\n", ": "))
    if isinstance(value, Mapping) and value:
        return "{\n    " + _lines(text) + "\n  }"
    if not text.startswith(("[[", "[{")):
        return text.replace("\n", " ")
    return "[\n    " + _lines(text) + "\n  ]"


def _lines(text: str) -> str:
    rows = text[1:-1].replace("],\n[", "],\0[").replace("},\n{", "},\0{")
    return rows.replace('],\n"', '],\0"').replace("\n", " ").replace("\0", "\n    ")
