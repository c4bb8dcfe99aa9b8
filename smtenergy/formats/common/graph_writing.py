"""A game as the attributes that DOT, GraphML and networkx share."""

from collections.abc import Callable, Collection, Sequence
from typing import Any
from urllib import parse

import numpy as np

from smtenergy.formats.common.attributes import ESCAPED_ACTION
from smtenergy.formats.common.omissions import flag
from smtenergy.formats.common.protocol import STATE_LISTS
from smtenergy.formats.common.vocabulary import is_blank
from smtenergy.model.game import Game


def safe_ids(
    labels: Sequence[str], fits: Callable[[str], bool]
) -> tuple[list[str], dict[int, str]]:
    """An id for each state, and the escaped name of those whose name cannot be one."""
    ids, escaped = list(labels), {}
    taken = set(labels)
    for q, label in enumerate(labels):
        if not (label and label.isprintable() and fits(label)):
            ids[q] = unused(f"state{q}", taken)
            escaped[q] = escape(label)
    return ids, escaped


def escape(name: str) -> str:
    """A name in plain ASCII. It is never empty."""
    return ":" + parse.quote(name, errors="surrogatepass")


def unused(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name


def scalar_keys(game: Game) -> dict[str, Any]:
    """The keys of the question that name no state."""
    return {k: v for k, v in game.question().items() if k not in ("initial", *STATE_LISTS)}


def text_keys(game: Game) -> tuple[dict[str, Any], tuple[str, ...]]:
    """As `scalar_keys`, less a unit that would not read back from a file, and what is lost."""
    keys = scalar_keys(game)
    if _is_plain(keys.get("unit", "")):
        return keys, ()
    return keys, (f"the unit: read it with {flag('unit', [keys.pop('unit')])}",)


def _is_plain(text: str) -> bool:
    return text.isprintable() and text == text.strip() and "\\" not in text


def flags(game: Game) -> list[dict[str, bool]]:
    """The flags of each state. Those past the first three are there if some state has them."""
    arena = game.given
    masks = {
        "player2": (arena.owners == 2) & ~arena.chance,
        "target": arena.mask(game.targets, "targets"),
        "initial": np.arange(len(arena.states)) == game.start,
    }
    reload = arena.mask(game.reload, "reload")
    rarer = {"chance": arena.chance, "helper": arena.helpers, "reload": reload}
    masks |= {key: mask for key, mask in rarer.items() if mask.any()}
    rows = np.column_stack(list(masks.values())).tolist()
    return [dict(zip(masks, row, strict=True)) for row in rows]


def places(game: Game) -> dict[int, tuple[float, float]]:
    """The x and y of each state that has them."""
    if (found := game.given.places) is None:
        return {}
    known = np.flatnonzero(np.isfinite(found).all(axis=1))
    return {q: (x, y) for q, (x, y) in zip(known.tolist(), found[known].tolist(), strict=True)}


def actions(game: Game) -> list[dict[str, str]]:
    """The attribute that names each edge's action, if it has one."""
    names = game.given.actions or [None] * len(game.given.tails)
    attributes = {name: _action(name) for name in set(names)}
    return list(map(attributes.__getitem__, names))


def _action(name: str | None) -> dict[str, str]:
    if name is None:
        return {}
    plain = _is_plain(name) and not is_blank(name)
    return {"action": name} if plain else {ESCAPED_ACTION: escape(name)}
