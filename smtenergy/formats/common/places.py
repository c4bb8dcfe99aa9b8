"""Coordinates of states. They only serve pictures, so one that makes no sense is unknown."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from smtenergy.formats.common.vocabulary import X_WORDS, Y_WORDS
from smtenergy.model.numbers import Array

PLACE_KEYS = ("pos", *X_WORDS, *Y_WORDS)


def coordinates(values: Iterable[Any]) -> Array:
    """Each value as a float, or NaN."""
    return np.fromiter(map(_coordinate, values), float)


def _coordinate(value: Any) -> float:
    try:
        return float(value.replace(",", ".").replace("−", "-") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def known_places(x: Array, y: Array) -> Array | None:
    """As `arena.places`."""
    places = np.column_stack([x, y])
    unknown = ~np.isfinite(places).all(axis=1)
    places[unknown] = math.nan
    return None if unknown.all() else places


def node_places(columns: Mapping[str, Sequence[Any]]) -> Array | None:
    """From x and y, from longitude and latitude, or from `pos`."""
    x, y = (next((columns[k] for k in keys if k in columns), ()) for keys in (X_WORDS, Y_WORDS))
    if not (x and y):
        pairs = list(map(_pair, columns.get("pos", ())))
        x, y = ([pair[i] for pair in pairs] for i in (0, 1))
    return known_places(coordinates(x), coordinates(y))


def _pair(pos: Any) -> list[Any]:
    """From a sequence, or from text such as Graphviz's `1,2!`."""
    try:
        parts = pos.strip(" ()[]!").split(",") if isinstance(pos, str) else list(pos)
    except TypeError:
        parts = []
    return parts if len(parts) in (2, 3) else [None, None]
