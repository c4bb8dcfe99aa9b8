"""The arena: a directed multigraph with integer weights, whose states each have an owner."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain, count, repeat
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import Array, column, magnitude
from smtenergy.model.scale import Scale

State: TypeAlias = Hashable

_WHOLE_NUMBERS = Scale()
_COLUMNS = ("tails", "heads", "weights", "owners", "chance", "helpers")


class Edge(NamedTuple):
    """An edge between two of the user's states. With a resolution, its weight is a `Decimal`."""

    source: State
    target: State
    weight: Any

    @property
    def action(self) -> str | None:
        """The name of the edge's action, if it has one. It is no item of the tuple."""
        return getattr(self, "_action", None)


class _NamedEdge(Edge):
    def __repr__(self) -> str:
        return f"{repr(Edge(*self))[:-1]}, action={self.action!r})"


def _edge(source: State, target: State, weight: Any, action: str | None) -> Edge:
    if action is None:
        return Edge(source, target, weight)
    edge = _NamedEdge(source, target, weight)
    vars(edge)["_action"] = action
    return edge


class Arc(NamedTuple):
    """An edge between two state numbers, as the engines see it."""

    tail: int
    head: int
    weight: int


class Arena:
    """States and weighted edges. Player 1 owns every state that `player2` and `chance` leave out.

    A state is any hashable object. Files and certificates call it by its *label*, `str(state)`.
    An edge is `(source, target, weight)`, with the name of its action as a fourth item if it has
    one, and is identified by its position in `edges`. With a `resolution`, weights are decimals.
    `helpers` are the states in the middle of an action, and `places` maps states to (x, y).

    >>> arena = Arena([("a", "b", 2), ("b", "a", -1)], player2=["b"])
    >>> arena.states, arena.owner("b"), arena.edges[1]
    (('a', 'b'), 2, Edge(source='b', target='a', weight=-1))

    Inside the package a state is its position in `states`, and the arena is read-only arrays:
    `tails`, `heads` and `weights` (in steps) by edge, and `owners`, `chance` and `helpers` by
    state. The owner of a chance state is 2.
    """

    states: tuple[State, ...]
    tails: Array
    heads: Array
    weights: Array
    owners: Array
    chance: Array
    helpers: Array
    actions: tuple[str | None, ...] | None
    scale: Scale
    places: Array | None

    def __init__(
        self,
        edges: Iterable[Sequence[Any]],
        *,
        player2: Iterable[State] = (),
        states: Iterable[State] = (),
        chance: Iterable[State] = (),
        helpers: Iterable[State] = (),
        resolution: object = None,
        unit: str | None = None,
        places: Mapping[Any, Sequence[Any]] | None = None,
    ) -> None:
        if isinstance(edges, np.ndarray):
            edges = edges.tolist()
        rows = edges if isinstance(edges, list) else listed(edges, "edges")
        actions = _actions(rows)
        numbers: dict[State, int] = defaultdict(count().__next__)
        try:
            for i, state in enumerate(listed(states, "states")):
                if numbers[state] != i:
                    raise InputError(f"states[{i}]: {quote(state)} is listed twice")
            names = chain.from_iterable(map(itemgetter(0, 1), rows))
            ends = np.fromiter(map(numbers.__getitem__, names), np.int32, 2 * len(rows))
        except TypeError as error:
            raise InputError(f"edges: a state must be hashable ({error})") from None
        scale = Scale.of(resolution, unit)
        weights = scale.all_steps(list(map(itemgetter(2), rows)), "edges[{}] weight".format)
        columns = ends[0::2], ends[1::2], weights, np.ones(len(numbers))
        vars(self).update(
            vars(Arena.from_columns(tuple(numbers), *columns, actions=actions, scale=scale))
        )
        if self.labels is self.states:
            self._numbers = numbers
        vars(self).update(vars(self.marked(player2, chance, helpers, places)))

    @classmethod
    def from_columns(
        cls,
        states: Sequence[State],
        tails: Sequence[int] | Array,
        heads: Sequence[int] | Array,
        weights: Sequence[int] | Array,
        owners: Sequence[int] | Array,
        *,
        chance: Sequence[bool] | Array | None = None,
        helpers: Sequence[bool] | Array | None = None,
        actions: Sequence[str | None] | None = None,
        scale: Scale = _WHOLE_NUMBERS,
        places: Array | None = None,
    ) -> "Arena":
        """For readers and generators: distinct states, and edges between their positions.

        A state is left to chance only if its owner is 2.
        """
        arena = cls.__new__(cls)
        arena.states, arena.scale, arena.weights = tuple(states), scale, column(weights)
        arena.tails, arena.heads = _frozen(tails, np.int32), _frozen(heads, np.int32)
        arena.owners, nowhere = _frozen(owners, np.int8), np.zeros(len(states), bool)
        arena.chance = _frozen(nowhere if chance is None else chance, bool)
        arena.helpers = _frozen(nowhere if helpers is None else helpers, bool)
        named = actions is not None and any(action is not None for action in actions)
        arena.actions = tuple(actions or ()) if named else None
        arena.places = None if places is None else _frozen(places, float)
        # Compiled kernels index by these arrays without looking.
        by_state = arena.owners, arena.chance, arena.helpers, arena.places
        by_edge = arena.tails, arena.heads, arena.actions
        if (
            any(part is not None and len(part) != len(states) for part in by_state)
            or any(part is not None and len(part) != len(arena.weights) for part in by_edge)
            or any(((end < 0) | (end >= len(states))).any() for end in (arena.tails, arena.heads))
        ):
            raise InputError("the columns of the arena do not fit together")
        arena.chance = _frozen(arena.chance & (arena.owners == 2), bool)
        return arena

    @classmethod
    def anonymous(
        cls, names: Mapping[str, int], tails: Array, heads: Array, weights: Array, owners: Array
    ) -> "Arena":
        """For an engine's own subgames: only these states have names, which saves naming all."""
        states = [""] * len(owners)
        for name, position in names.items():
            states[position] = name
        arena = cls.from_columns(states, tails, heads, weights, owners)
        vars(arena).update(labels=arena.states, _numbers=dict(names))
        return arena

    def changed(self, **parts: Any) -> "Arena":
        """The same states, with other values for these arguments of `from_columns`."""
        kept = {key: getattr(self, key) for key in (*_COLUMNS, "actions", "scale", "places")}
        arena = Arena.from_columns(self.states, **kept | parts)
        shared = ["labels", "_numbers"] + ["degrees", "by_tail", "outgoing"] * (
            "tails" not in parts
        )
        vars(arena).update({key: vars(self)[key] for key in shared if key in vars(self)})
        return arena

    def reweighted(self, weights: Sequence[int] | Array) -> "Arena":
        """The same graph with other weights."""
        return self.changed(weights=weights)

    def marked(
        self,
        player2: Iterable[State] = (),
        chance: Iterable[State] = (),
        helpers: Iterable[State] = (),
        places: object = None,
    ) -> "Arena":
        """The same edges, with what a user says of the states by name."""
        his, random = self.mask(player2, "player2"), self.mask(chance, "chance")
        if (his & random).any():
            name = quote(self.labels[(his & random).argmax()])
            raise InputError(f"chance: {name} is listed in player2 too")
        between = self.mask(helpers, "helpers")
        if between.any() and (joins := between[self.tails] & between[self.heads]).any():
            raise InputError(f"helpers: edges[{joins.argmax()}] joins two helper states")
        found = None if places is None else self._coordinates(places)
        return self.changed(owners=1 + (his | random), chance=random, helpers=between, places=found)

    def _coordinates(self, places: object) -> Array:
        if not isinstance(places, Mapping):
            raise InputError("places: expected an object that gives states their [x, y]")
        found = np.full((len(self.states), 2), np.nan)
        for state, place in places.items():
            q = self.index(state, "places")
            with suppress(TypeError, ValueError, OverflowError):
                found[q] = [float(n) for n in listed(place, "places")] if len(place) == 2 else None
            if not np.isfinite(found[q]).all():
                raise InputError(
                    f"places: expected [x, y] for {quote(state)}, found {quote(place)}"
                )
        return found

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Each state as text."""
        if set(map(type, self.states)) <= {str}:
            return self.states  # type: ignore[return-value]
        labels = tuple(map(str, self.states))
        seen: set[str] = set()
        for label in labels:
            if label in seen:
                raise InputError(f"two different states are both written {quote(label)}")
            seen.add(label)
        return labels

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        return dict(zip(self.labels, count()))

    def find(self, state: State) -> int | None:
        """The position of a state, given as itself or by its label."""
        return self._numbers.get(state if type(state) is str else str(state))

    def index(self, state: State, place: str = "state") -> int:
        """As `find`, but an unknown state is an input error."""
        found = self.find(state)
        if found is None:
            hint = suggest(str(state), self.labels)
            raise InputError(f"{place}: no state is named {quote(state)}{hint}")
        return found

    def indices(self, states: Iterable[State], place: str) -> list[int]:
        """The positions of several states."""
        names = listed(states, place)
        found = list(map(self.find, names))
        if None in found:
            self.index(names[found.index(None)], place)
        return found  # type: ignore[return-value]

    def mask(self, states: Iterable[State], place: str) -> Array:
        """For each state, whether it is among these."""
        found = np.zeros(len(self.states), bool)
        found[self.indices(states, place)] = True
        return found

    def owner(self, state: State) -> int | str:
        """Who moves at a state: 1, 2 or "chance"."""
        q = self.index(state)
        return "chance" if self.chance[q] else int(self.owners[q])

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """The edges, in input order."""
        states, amount = self.states, self.scale.amount
        pairs = zip(self.arcs, self.actions or repeat(None), strict=False)
        return tuple(_edge(states[q], states[r], amount(w), action) for (q, r, w), action in pairs)

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """The edges as plain Python integers."""
        return tuple(map(Arc, self.tails.tolist(), self.heads.tolist(), self.weights.tolist()))

    def arc(self, edge: int) -> Arc:
        """One of `arcs`, without building them all."""
        return Arc(int(self.tails[edge]), int(self.heads[edge]), int(self.weights[edge]))

    @cached_property
    def degrees(self) -> Array:
        """The number of edges out of each state."""
        return np.bincount(self.tails, minlength=len(self.states))

    @cached_property
    def by_tail(self) -> tuple[Array, Array]:
        """`(start, order)`: the edges out of state q are `order[start[q]:start[q + 1]]`."""
        start = np.concatenate([[0], np.cumsum(self.degrees)])
        order = np.arange(len(self.tails))
        if (self.tails[1:] < self.tails[:-1]).any():
            order = np.sort(self.tails.astype(np.int64) << 32 | order) & 0xFFFFFFFF
        return start, order

    @cached_property
    def outgoing(self) -> tuple[tuple[int, ...], ...]:
        """The edges out of each state, as plain Python integers."""
        start, order = (part.tolist() for part in self.by_tail)
        return tuple(tuple(order[start[q] : start[q + 1]]) for q in range(len(self.states)))

    @cached_property
    def largest_weight(self) -> int:
        """The largest absolute weight."""
        return magnitude(self.weights)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Arena):
            return NotImplemented
        return all(
            getattr(self, part) == getattr(other, part) for part in ("states", "actions", "scale")
        ) and all(np.array_equal(getattr(self, part), getattr(other, part)) for part in _COLUMNS)

    def __hash__(self) -> int:
        return hash((len(self.states), len(self.tails)))

    def __repr__(self) -> str:
        return f"<Arena of {len(self.states)} states and {len(self.tails)} edges>"


def listed(values: Iterable[Any], place: str) -> list[Any]:
    """The items of a collection. A string is refused: its letters are not what was meant."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{place}: expected a list, found {quote(values)}")
    return list(values)


def fresh_names(names: list[str], labels: Sequence[str]) -> list[str]:
    """Names for new states that differ from each other and from `labels`.

    >>> fresh_names(["a", "b", "b"], ["a"])
    ["a'", 'b', "b'"]
    """
    taken = set(labels)
    if taken.isdisjoint(names) and len(set(names)) == len(names):
        return names
    fresh = []
    for name in names:
        while name in taken:
            name += "'"
        taken.add(name)
        fresh.append(name)
    return fresh


def _actions(rows: list[Any]) -> list[str | None] | None:
    """The name of each row's action, if any has one. Refuses a row of another shape."""
    if set(map(type, rows)) <= {list, tuple} and set(map(len, rows)) <= {3}:
        return None
    actions = []
    for i, row in enumerate(rows):
        if not isinstance(row, list | tuple) or len(row) not in (3, 4):
            raise InputError(
                f"edges[{i}]: expected [source, target, weight], and perhaps an action"
            )
        action = row[3] if len(row) == 4 else getattr(row, "action", None)
        if not isinstance(action, str | None):
            raise InputError(f"edges[{i}]: the name of an action must be text, not {quote(action)}")
        actions.append(action or None)
    return actions


def _frozen(values: Any, dtype: type) -> Array:
    array: Array = np.ascontiguousarray(values, dtype=dtype)
    array.flags.writeable = False
    return array
