"""The shape of a game file, once it has been parsed."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, filterfalse
from typing import Any

import numpy as np

from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import allow_digits

VERSION = 2
"""The latest version. A game is written in the earliest one that can hold it."""

_MARKS = ("player2", "chance", "helpers", "places")
_SINCE_VERSION_2 = ("chance", "helpers", "places", "reload", "resolution", "unit")


def expect_keys(
    document: object, place: str, required: Collection[str], optional: Collection[str] = ()
) -> Mapping[str, Any]:
    """Refuse anything but an object that has the required keys and no unknown one."""
    if not isinstance(document, Mapping):
        raise InputError(f"{place}: expected an object with the keys {', '.join(required)}")
    for key in document:
        if key not in required and key not in optional:
            hint = suggest(key, [*required, *optional])
            raise InputError(f"{place}: unknown key {quote(key)}{hint}")
    for key in required:
        if key not in document:
            raise InputError(f"{place}: the key {quote(key)} is missing")
    return document


def expect_version(document: object, version: int) -> None:
    """Refuse a version past this one before its other keys can cause a less helpful error."""
    if isinstance(document, Mapping):
        found, known = document.get("version", version), range(1, version + 1)
        if found not in (*known, *map(str, known)) or isinstance(found, bool):
            read = "version 1" if version == 1 else f"versions 1 to {version}"
            raise InputError(f"version: this release reads {read}, not {quote(found)}")


def expect_list(value: object, place: str) -> list[Any]:
    """Refuse anything but a list."""
    if not isinstance(value, list | tuple):
        raise InputError(f"{place}: expected a list, found {quote(value)}")
    return value if isinstance(value, list) else list(value)


def name(value: object, place: str) -> str:
    """A state's name in a file: text, or an integer, which stands for its digits."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{place}: a state's name must be text or an integer, not {quote(value)}")
    if isinstance(value, int) and abs(value) >= 2**64:
        allow_digits(value)
    return str(value)


def read_document(document: object, question_keys: Collection[str]) -> tuple[Arena, dict[str, Any]]:
    """Split a game file into its arena and the keys of its question."""
    expect_version(document, VERSION)
    optional = ["version", "states", *_MARKS, *question_keys]
    keys = dict(expect_keys(document, "top level", ["edges"], optional))
    keys.pop("version", None)
    for key in ("states", "player2", "chance", "helpers", "targets", "reload"):
        if keys.get(key) is not None and set(map(type, expect_list(keys[key], key))) != {str}:
            keys[key] = [name(v, f"{key}[{i}]") for i, v in enumerate(keys[key])]
    if keys.get("initial") is not None:
        keys["initial"] = name(keys["initial"], "initial")
    edges, states = expect_list(keys.pop("edges"), "edges"), keys.pop("states", None) or ()
    units = {
        key: value for key in ("resolution", "unit") if (value := keys.pop(key, None)) is not None
    }
    marks = {key: value for key in _MARKS if (value := keys.pop(key, None)) is not None}
    return _arena(edges, states, units).marked(**marks), keys


def write_document(arena: Arena, question: Mapping[str, Any]) -> dict[str, Any]:
    """The content of a game file."""
    labels, document = arena.labels, dict(question)
    masks = (arena.owners == 2) & ~arena.chance, arena.chance, arena.helpers
    for key, mask in zip(_MARKS, masks, strict=False):
        if mask.any():
            document[key] = [labels[q] for q in np.flatnonzero(mask).tolist()]
    ends = np.column_stack([arena.tails, arena.heads]).ravel().tolist()
    if list(dict.fromkeys(ends)) != list(range(len(labels))):
        document["states"] = list(labels)
    if arena.places is not None:
        known = np.flatnonzero(np.isfinite(arena.places).all(axis=1)).tolist()
        document["places"] = {labels[q]: arena.places[q].tolist() for q in known}
    weights = arena.weights.tolist()
    if arena.scale.resolution is not None:
        weights = list(map(cache(arena.scale.amount), weights))
    rows = zip(ends[0::2], ends[1::2], weights, strict=True)
    edges = [[labels[q], labels[r], weight] for q, r, weight in rows]
    for row, action in zip(edges, arena.actions or (), strict=False):
        row += [] if action is None else [action]
    new = (
        arena.actions is not None
        or not document.keys().isdisjoint(_SINCE_VERSION_2)
        or document.get("credit") == "full"
        or document.get("objective", "survive") != "survive"
    )
    return {"version": 2 if new else 1, **document, "edges": edges}


def _arena(edges: list[Any], states: Sequence[str], units: Mapping[str, Any]) -> Arena:
    """A file whose names are all text, or all integers, needs no loop of ours over its edges."""
    with suppress(InputError, OverflowError):
        if not units and _all_integers(edges):
            return _numbered_arena(edges, states)
        arena = Arena(edges, states=states, **units)
        if arena.labels is arena.states:
            return arena
    edges = [_named(row, f"edges[{i}]") for i, row in enumerate(edges)]
    return Arena(edges, states=states, **units)


def _all_integers(edges: list[Any]) -> bool:
    return all(  # the first row alone settles it for most files
        set(map(type, rows)) == {list}
        and set(map(len, rows)) == {3}
        and set(map(type, chain.from_iterable(rows))) == {int}
        for rows in (edges[:1], edges)
    )


def _numbered_arena(edges: list[Any], states: Sequence[str]) -> Arena:
    table = np.fromiter(chain.from_iterable(edges), np.int64, 3 * len(edges)).reshape(-1, 3)
    numbers, ends = np.unique(table[:, :2].ravel(), return_inverse=True)
    first_seen = np.full(len(numbers), len(ends))
    np.minimum.at(first_seen, ends, np.arange(len(ends)))
    order = np.argsort(first_seen)
    labels, listed = list(map(str, numbers[order].tolist())), set(states)
    named = Arena([], states=[*states, *filterfalse(listed.__contains__, labels)])
    position = np.empty_like(order)
    position[order] = named.indices(labels, "edges") if states else np.arange(len(order))
    tails, heads = position[ends[0::2]], position[ends[1::2]]
    return named.changed(tails=tails, heads=heads, weights=table[:, 2].copy())


def _named(row: object, place: str) -> object:
    if not isinstance(row, list | tuple) or len(row) not in (3, 4):
        return row  # the arena refuses it
    return name(row[0], place), name(row[1], place), *row[2:]
