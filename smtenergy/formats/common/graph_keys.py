"""The keys of a game among the attributes of a whole graph."""

from collections.abc import Mapping
from typing import Any

from smtenergy.formats.common import jsontext
from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import fold, near_miss, note_unread
from smtenergy.formats.common.weights import is_number
from smtenergy.model.arena import Arena, listed
from smtenergy.model.bounds import BOUND_KEYS
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import QUESTION_KEYS

GRAPH_KEYS = (*QUESTION_KEYS, "player2", "helpers")
_SPELT = ("initial", "targets", "objective", "credit", *BOUND_KEYS, "player2")
"""A near miss of these is refused. The other keys are too like common words: `units`, `change`."""


def graph_keys(attributes: Mapping[Any, Any], request: Request) -> dict[str, Any]:
    """The game's keys among a graph's attributes. The others are named in a note."""
    keys: dict[str, Any] = {}
    unread = []
    for name, value in attributes.items():
        key = fold(name)
        if key in GRAPH_KEYS and key not in keys and _is_ours(key, value):
            stripped = key in ("objective", "measure", "credit", "opponent", "unit")
            keys[key] = value.strip() if stripped and isinstance(value, str) else value
        elif key not in GRAPH_KEYS and (meant := near_miss(key, _SPELT)):
            raise InputError(f"the graph: unknown key {quote(name)}; did you mean {meant!r}?")
        else:
            unread.append(name)
    note_unread(request, "graph attribute", unread)
    return {key: value for key, value in keys.items() if value is not None}


def _is_ours(key: str, value: object) -> bool:
    """Other tools have a `resolution` or a `unit` of their own."""
    if key == "unit":
        return isinstance(value, str) and 0 < len(value.strip()) <= 40
    return key != "resolution" or is_number(value)


def state_names(arena: Arena, value: Any, key: str) -> list[Any]:
    """From a list, or from text: one name, a JSON list, or names between commas or spaces."""
    if isinstance(value, int) or (isinstance(value, str) and arena.find(value) is not None):
        return [value]
    if not isinstance(value, str):
        return listed(value, key)
    if not value.lstrip().startswith("["):
        return [name.strip() for name in value.split("," if "," in value else None)]
    try:
        return listed(jsontext.parse(value), key)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
