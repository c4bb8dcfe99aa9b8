"""What the attributes of a graph mean, whether it comes from DOT, GraphML, JSON or networkx."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any
from urllib import parse

import numpy as np

from smtenergy.formats.common.graph_keys import graph_keys, state_names
from smtenergy.formats.common.names import note_outcomes, note_similar
from smtenergy.formats.common.owners import CHANCE, OWNER_KEYS, read_owners
from smtenergy.formats.common.places import PLACE_KEYS, node_places
from smtenergy.formats.common.protocol import Reading, Request, from_first_state
from smtenergy.formats.common.vocabulary import CHARGER_WORDS, fold, is_blank, note_unread, truth
from smtenergy.formats.common.weights import Scaling, no_weights
from smtenergy.model.arena import Arena, State
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import Array

ESCAPED_NAME, ESCAPED_ACTION = "escaped_name", "escaped_action"
"""The attributes that hold, percent-encoded, a name that the format cannot hold as it is."""

NODE_KEYS = (*OWNER_KEYS, "player2", "target", "initial", ESCAPED_NAME)
"""A misspelling of these, or a value that makes no sense, is refused."""

MARK_KEYS = ("chance", "helper", *CHARGER_WORDS)
"""Other tools use these words too, so they are read only if every value is true or false."""

EDGE_KEYS = ("action", ESCAPED_ACTION)


def node_keys(request: Request) -> set[str]:
    """The attributes of nodes that `Attributed` reads."""
    return {*NODE_KEYS, *MARK_KEYS, *PLACE_KEYS, fold(request.names or "name")}


def add_column(
    columns: dict[str, list[Any]], name: str, values: list[Any], notes: list[str]
) -> None:
    """Keep a column under its folded name, together with one that differs only in case."""
    pairs = list(zip(columns.get(fold(name), values), values, strict=True))
    if fold(name) in columns and any(
        old is not None and new is not None and str(old) != str(new) for old, new in pairs
    ):
        notes.append(f"{quote(name)} is read in place of the same attribute in another case")
    columns[fold(name)] = [old if new is None else new for old, new in pairs]


@dataclass
class Attributed:
    """A directed graph. A column has a value or None for each node or edge, by folded name."""

    request: Request
    ids: list[State]
    tails: Sequence[int] | Array
    heads: Sequence[int] | Array
    attributes: Mapping[Any, Any] = field(default_factory=dict)
    columns: dict[str, list[Any]] = field(default_factory=dict)
    edge_columns: Mapping[str, list[Any]] = field(default_factory=dict)
    labels: Sequence[str] | None = None
    """Better names than the ids, if the file has them."""

    @cached_property
    def keys(self) -> dict[str, Any]:
        return graph_keys(self.attributes, self.request)

    @property
    def scaling(self) -> Scaling:
        return self.request.scaling_for(self.keys)

    def state_place(self, q: int) -> str:
        return f"state {quote((self.labels or self.ids)[q])}"

    def edge_place(self, edge: int) -> str:
        names = self.labels or self.ids
        return f"edge {quote(names[self.tails[edge]])} -> {quote(names[self.heads[edge]])}"

    def edge_weights(self, values: Sequence[Any], sample: Mapping[str, Any]) -> list[int]:
        """The weights, given each edge's value and the first edge's attributes."""
        if values and all(value is None for value in values):
            error = no_weights(self.request.weight, sample, "attribute of an edge")
            raise InputError(f"{self.edge_place(0)}: {error}")
        return self.scaling.apply(values, self.edge_place)

    def note_unread(self, of_nodes: Iterable[object], of_edges: Iterable[object]) -> None:
        """Name those of these attributes that `reading` does not read."""
        read = self.columns.keys() - {k for k in MARK_KEYS if self._marks(k) is None}
        note_unread(self.request, "node attribute", [n for n in of_nodes if fold(n) not in read])
        names = [name for name in of_edges if fold(name) not in self.edge_columns]
        if "osmid" in names:  # osmnx lists both directions of a two-way street
            names = [name for name in names if name != "oneway"]
        note_unread(self.request, "edge attribute", names)

    def reading(self, weights: Sequence[int] | Array) -> Reading:
        """The game that the attributes describe, with these weights."""
        names, question = self._names(), self.request.question
        bare = Arena.from_columns(names, self.tails, self.heads, weights, np.ones(len(names)))
        keys = {k: v for k, v in self.keys.items() if k not in _LISTS}
        helpers = np.zeros(len(names), bool)
        helpers[self._listed(bare, "helpers")] = True
        owners = self._owners(bare, self.request.for_owners(helpers))
        if (joins := helpers[bare.tails] & helpers[bare.heads]).any():
            raise InputError(f"{self.edge_place(int(joins.argmax()))}: it joins two helper states")
        arena = Arena.from_columns(
            self._chosen_names() or names,
            *(bare.tails, bare.heads, bare.weights, np.minimum(owners, 2)),
            chance=owners == CHANCE,
            helpers=helpers,
            actions=self._actions(),
            places=node_places(self.columns),
        )
        if "targets" not in question:
            keys["targets"] = [arena.states[q] for q in self._listed(bare, "targets")]
        if "initial" not in question:
            starts = [arena.states[q] for q in dict.fromkeys(self._listed(bare, "initial"))]
            if len(starts) > 1:
                first, second = map(quote, starts[:2])
                raise InputError(f"initial: both {first} and {second} are; choose with --initial")
            keys |= {"initial": starts[0]} if starts else {}
        note_similar(arena.labels, self.request)
        note_outcomes(arena, self.request)
        reading = Reading(arena, from_first_state(arena, keys), aliases=self._aliases(arena))
        if "reload" in question:
            return reading
        return replace(reading, chargers=[arena.states[q] for q in self._listed(bare, "reload")])

    def _names(self) -> list[State]:
        names: list[State] = list(self.labels or self.ids)
        for q, escaped in enumerate(self.columns.get(ESCAPED_NAME, ())):
            if escaped:
                names[q] = _unescape(escaped, f"{self.state_place(q)}: its {ESCAPED_NAME}")
        if ESCAPED_NAME in self.columns and len(set(names)) < len(names):
            raise InputError(f"{ESCAPED_NAME}: two states have the same name")
        return names

    def _chosen_names(self) -> list[str] | None:
        """The names in the attribute that the user chose."""
        if (chosen := self.request.names) is None:
            return None
        if fold(chosen) == "id" and "id" not in self.columns:
            return list(map(str, self.ids))
        if fold(chosen) not in self.columns:
            raise InputError(f"names: no node has the attribute {quote(chosen)}")
        seen: dict[str, int] = {}
        for q, value in enumerate(self.columns[fold(chosen)]):
            if value is None:
                raise InputError(f"{self.state_place(q)}: it has no {quote(chosen)} to go by")
            if seen.setdefault(str(value), q) != q:
                raise InputError(f"{self.state_place(q)}: another state is {quote(value)} too")
        return list(seen)

    @cached_property
    def _second_names(self) -> dict[str, int]:
        """The ids where they are not the names, and each `name` that only one node has."""
        given = [str(name) for name in self.columns.get("name", ())]
        counts = Counter(given)
        second = {
            name: q
            for q, name in enumerate(given)
            if counts[name] == 1 and self.columns["name"][q] is not None
        }
        if self.labels or self.request.names:
            second |= {str(name): q for q, name in enumerate(self.ids)}
        return second

    def _aliases(self, arena: Arena) -> dict[str, State]:
        settled = self.request.names is not None
        return {
            name: arena.states[q]
            for name, q in self._second_names.items()
            if not (settled and arena.find(name) is not None)
        }

    def _listed(self, arena: Arena, key: str) -> list[int]:
        """The states that the graph's attribute names, and those that have its flag."""
        value = self.keys.get(key)
        if key == "initial" and value is not None:
            padded = isinstance(value, str) and arena.find(value) is None
            value = [value.strip() if padded else value]
        names = [] if value is None else state_names(arena, value, key)
        aliases = {name: arena.states[q] for name, q in self._second_names.items()} if names else {}
        known = Reading(arena, aliases=aliases)
        states = arena.indices([known.state(name, self.request) for name in names], key)
        for flag in _LISTS[key]:
            marks = self._marks(flag)
            if marks is None and flag in NODE_KEYS:
                q = list(map(truth, self.columns[flag])).index(None)
                found = quote(self.columns[flag][q])
                raise InputError(f"{self.state_place(q)}: {flag} is {found}, not true or false")
            states += marks or []
        return states

    def _marks(self, flag: str) -> list[int] | None:
        """The states that have a flag, or None if some value is neither true nor false."""
        values = list(map(truth, self.columns.get(flag, ())))
        return None if None in values else [q for q, value in enumerate(values) if value]

    def _owners(self, arena: Arena, request: Request) -> Array:
        owners = np.ones(len(self.ids), np.int8)
        if request.player2 is None:
            owners[self._listed(arena, "player2")] = 2
        owners[self._listed(arena, "chance")] = CHANCE
        said = [read_owners(self.columns.get(k, ()), self.state_place, request) for k in OWNER_KEYS]
        for q, (owner, player) in enumerate(zip(*said, strict=False)):
            if owner and player and owner != player:
                raise InputError(
                    f"{self.state_place(q)}: its owner and its player differ; "
                    "remove one, or say which states are Player 2's with --player2"
                )
        for key, given in zip(OWNER_KEYS, said, strict=True):
            for q, owner in enumerate(given):
                if owner == 1 and owners[q] > 1:
                    other = "chance's" if owners[q] == CHANCE else "Player 2's"
                    raise InputError(
                        f"{self.state_place(q)}: its {key} is Player 1, but it is also marked as "
                        f"{other}; say which states are Player 2's with --player2"
                    )
                owners[q] = max(owner, owners[q])
        return owners

    def _actions(self) -> list[str | None] | None:
        if not self.edge_columns.keys() & EDGE_KEYS:
            return None
        plain = self.edge_columns.get("action", [None] * len(self.tails))
        actions = [None if is_blank(action) else str(action) for action in plain]
        for edge, escaped in enumerate(self.edge_columns.get(ESCAPED_ACTION, ())):
            if escaped:
                actions[edge] = _unescape(escaped, f"{self.edge_place(edge)}: its action") or None
        return actions


_LISTS = {
    "initial": ["initial"],
    "targets": ["target"],
    "player2": ["player2"],
    "chance": ["chance"],
    "helpers": ["helper"],
    "reload": list(CHARGER_WORDS),
}
"""Each key of the graph that names states, and the flags of a node that say the same."""


def _unescape(escaped: object, place: str) -> str:
    try:
        return parse.unquote(str(escaped)[1:], errors="surrogatepass")
    except UnicodeError:
        raise InputError(f"{place} is not percent-encoded UTF-8") from None
