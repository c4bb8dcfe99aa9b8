"""The shape of a version 1 game file, once it has been parsed."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import chain, filterfalse
from typing import Any

import numpy as np

from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import allow_digits

VERSION = 1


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
    """Refuse another version before its other keys can cause a less helpful error."""
    if isinstance(document, Mapping):
        found = document.get("version", version)
        if found not in (version, str(version)) or isinstance(found, bool):
            raise InputError(f"version: this release reads version {version}, not {quote(found)}")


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
    optional = ["version", "states", "player2", *question_keys]
    keys = dict(expect_keys(document, "top level", ["edges"], optional))
    keys.pop("version", None)
    for key in ("states", "player2", "targets"):
        if keys.get(key) is not None and set(map(type, expect_list(keys[key], key))) != {str}:
            keys[key] = [name(v, f"{key}[{i}]") for i, v in enumerate(keys[key])]
    if keys.get("initial") is not None:
        keys["initial"] = name(keys["initial"], "initial")
    edges = expect_list(keys.pop("edges"), "edges")
    states, player2 = keys.pop("states", None) or (), keys.pop("player2", None) or ()
    return _arena(edges, states, player2), keys


def _arena(edges: list[Any], states: Sequence[str], player2: Sequence[str]) -> Arena:
    """A file whose names are all text, or all integers, needs no loop of ours over its edges."""
    with suppress(InputError, OverflowError):
        if _all_integers(edges):
            return _numbered_arena(edges, states, player2)
        arena = Arena(edges, states=states, player2=player2)
        if arena.labels is arena.states:
            return arena
    edges = [_named(row, f"edges[{i}]") for i, row in enumerate(edges)]
    return Arena(edges, states=states, player2=player2)


def _all_integers(edges: list[Any]) -> bool:
    return all(  # the first row alone settles it for most files
        set(map(type, rows)) == {list}
        and set(map(len, rows)) == {3}
        and set(map(type, chain.from_iterable(rows))) == {int}
        for rows in (edges[:1], edges)
    )


def _numbered_arena(edges: list[Any], states: Sequence[str], player2: Sequence[str]) -> Arena:
    table = np.fromiter(chain.from_iterable(edges), np.int64, 3 * len(edges)).reshape(-1, 3)
    numbers, ends = np.unique(table[:, :2].ravel(), return_inverse=True)
    first_seen = np.full(len(numbers), len(ends))
    np.minimum.at(first_seen, ends, np.arange(len(ends)))
    order = np.argsort(first_seen)
    labels, listed = list(map(str, numbers[order].tolist())), set(states)
    named = Arena([], states=[*states, *filterfalse(listed.__contains__, labels)], player2=player2)
    position = np.empty_like(order)
    position[order] = named.indices(labels, "edges") if states else np.arange(len(order))
    tails, heads = position[ends[0::2]], position[ends[1::2]]
    return Arena.from_columns(named.states, tails, heads, table[:, 2].copy(), named.owners)


def _named(row: object, place: str) -> object:
    if not isinstance(row, list | tuple) or len(row) != 3:
        return row  # the arena refuses it
    return name(row[0], place), name(row[1], place), row[2]
