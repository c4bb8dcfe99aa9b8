"""The variables of a structured state, and which of them keeps a model from ending."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass
from numbers import Number
from typing import Any

from smtenergy.model.errors import quote

_SAMPLE = 50_000


def what_grows(states: Sequence[Any]) -> str:
    """The tail of a message: the variables that still take new values late in the search.

    >>> what_grows([(n % 2, n) for n in range(100)])
    ': state[1] keeps growing, and has come to 99'
    """
    stride = len(states) // _SAMPLE + 1
    half = len(states) // 2
    early, late = _values(states[:half:stride]), _values(states[:half:-stride])
    found = []
    for name, values in late.items():
        before = early.get(name, [])
        with suppress(TypeError, ValueError):
            if max(values) > max(before):
                found.append(f"{name} keeps growing, and has come to {quote(max(values))}")
            elif min(values) < min(before):
                found.append(f"{name} keeps falling, and has come to {quote(min(values))}")
    return f": {'; '.join(found[:3])}" if found else f", such as {quote(states[-1])}"


def _values(states: Sequence[Any]) -> dict[str, list[Any]]:
    values: dict[str, list[Any]] = {}
    for state in states:
        for name, value in _variables(state, "state", 3):
            values.setdefault(name, []).append(value)
    return values


def _variables(value: Any, name: str, depth: int) -> list[tuple[str, Any]]:
    """The numbers in a state, and the lengths of its collections."""
    if isinstance(value, Number):
        return [(name, value)]
    parts: list[tuple[str, Any]] = []
    if is_dataclass(value):
        parts = [(f".{part.name}", getattr(value, part.name)) for part in fields(value)]
    elif isinstance(value, tuple) and hasattr(value, "_fields"):
        parts = [(f".{key}", part) for key, part in zip(value._fields, value, strict=True)]
    elif isinstance(value, tuple):
        parts = [(f"[{i}]", part) for i, part in enumerate(value[:20])]
    found = [(f"the length of {name}", len(value))] if hasattr(value, "__len__") else []
    for suffix, part in parts if depth else ():
        found += _variables(part, name + suffix, depth - 1)
    return found
