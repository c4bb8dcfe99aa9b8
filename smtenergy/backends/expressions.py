"""Read the S-expressions in which an SMT solver answers."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from smtenergy.model.numbers import integer

Expression: TypeAlias = "str | list[Expression]"

_TOKEN = re.compile(r';[^\n]*|\|[^|]*\||"[^"]*"|[()]|[^\s()";|]+')


def expressions(text: str) -> Iterator[Expression]:
    """Each whole expression of a text, as nested lists. Raises `ValueError` if they are unbalanced.

    >>> list(expressions("sat ; at last\\n((x (- 3)))"))
    ['sat', [['x', ['-', '3']]]]
    """
    open_lists: list[list[Expression]] = []
    for match in _TOKEN.finditer(text):
        token = match.group()
        if token == "(":
            open_lists.append([])
        elif token[0] != ";":
            if token == ")" and not open_lists:
                raise ValueError("a parenthesis closes nothing")
            whole = open_lists.pop() if token == ")" else token
            if open_lists:
                open_lists[-1].append(whole)
            else:
                yield whole
    if open_lists:
        raise ValueError("a parenthesis is never closed")


def constant(expression: Expression) -> int:
    """The integer or the Boolean that an expression spells. Raises `ValueError` if none."""
    match expression:
        case "true" | "false":
            return expression == "true"
        case str(digits) if digits.isascii() and digits.removeprefix("-").isdigit():
            return integer(digits, "value")
        case ["-", str(digits)] if digits.isascii() and digits.isdigit():
            return -integer(digits, "value")
    raise ValueError("a value is neither an integer nor a Boolean")
