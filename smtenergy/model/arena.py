"""The arena: a directed multigraph with integer weights, whose states each have an owner."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import chain, count
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import Array, column, integer, magnitude

State: TypeAlias = Hashable


class Edge(NamedTuple):
    """An edge between two of the user's states."""

    source: State
    target: State
    weight: int


class Arc(NamedTuple):
    """An edge between two state numbers, as the engines see it."""

    tail: int
    head: int
    weight: int


class Arena:
    """States and weighted edges. Player 1 owns every state that `player2` does not list.

    A state is any hashable object. Files and certificates call it by its *label*, `str(state)`.
    An edge is identified by its position in `edges`.

    >>> arena = Arena([("a", "b", 2), ("b", "a", -1)], player2=["b"])
    >>> arena.states, arena.owner("b"), arena.edges[1]
    (('a', 'b'), 2, Edge(source='b', target='a', weight=-1))

    Inside the package a state is its position in `states`, and the arena is four read-only
    arrays: `tails`, `heads` and `weights` by edge, and `owners` by state.
    """

    states: tuple[State, ...]
    tails: Array
    heads: Array
    weights: Array
    owners: Array

    def __init__(
        self,
        edges: Iterable[Sequence[Any]],
        *,
        player2: Iterable[State] = (),
        states: Iterable[State] = (),
    ) -> None:
        if isinstance(edges, np.ndarray):
            edges = edges.tolist()
        rows = edges if isinstance(edges, list) else listed(edges, "edges")
        if not (set(map(type, rows)) <= {list, tuple} and set(map(len, rows)) <= {3}):
            for i, row in enumerate(rows):
                if not isinstance(row, list | tuple) or len(row) != 3:
                    raise InputError(f"edges[{i}]: expected [source, target, weight]")
        numbers: dict[State, int] = defaultdict(count().__next__)
        try:
            for i, state in enumerate(listed(states, "states")):
                if numbers[state] != i:
                    raise InputError(f"states[{i}]: {quote(state)} is listed twice")
            names = chain.from_iterable(map(itemgetter(0, 1), rows))
            ends = np.fromiter(map(numbers.__getitem__, names), np.int32, 2 * len(rows))
        except TypeError as error:
            raise InputError(f"edges: a state must be hashable ({error})") from None
        weights = list(map(itemgetter(2), rows))
        if not set(map(type, weights)) <= {int}:
            weights = [integer(w, f"edges[{i}] weight") for i, w in enumerate(weights)]
        self._fill(tuple(numbers), ends[0::2], ends[1::2], weights, np.ones(len(numbers)))
        if self.labels is self.states:
            self._numbers = numbers
        owners = self.owners.copy()
        owners[self.indices(player2, "player2")] = 2
        self.owners = _frozen(owners, np.int8)

    @classmethod
    def from_columns(
        cls,
        states: Sequence[State],
        tails: Sequence[int] | Array,
        heads: Sequence[int] | Array,
        weights: Sequence[int] | Array,
        owners: Sequence[int] | Array,
    ) -> "Arena":
        """For readers and generators: distinct states, and edges between their positions."""
        arena = cls.__new__(cls)
        arena._fill(tuple(states), tails, heads, weights, owners)
        return arena

    def _fill(
        self, states: tuple[State, ...], tails: Any, heads: Any, weights: Any, owners: Any
    ) -> None:
        self.states = states
        self.tails, self.heads = _frozen(tails, np.int32), _frozen(heads, np.int32)
        self.weights = column(weights)
        self.owners = _frozen(owners, np.int8)
        # Compiled kernels index by these arrays without looking.
        ends_fit = all(
            len(ends) == len(self.weights) and ((ends >= 0) & (ends < len(states))).all()
            for ends in (self.tails, self.heads)
        )
        if not ends_fit or len(self.owners) != len(states):
            raise InputError("the columns of the arena do not fit together")

    def reweighted(self, weights: Sequence[int] | Array) -> "Arena":
        """The same graph with other weights."""
        arena = Arena.from_columns(self.states, self.tails, self.heads, weights, self.owners)
        arena.labels = self.labels
        return arena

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

    def owner(self, state: State) -> int:
        """The player who moves at a state: 1 or 2."""
        return int(self.owners[self.index(state)])

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """The edges, in input order."""
        return tuple(Edge(self.states[q], self.states[r], w) for q, r, w in self.arcs)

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
        return self.states == other.states and all(
            np.array_equal(getattr(self, part), getattr(other, part))
            for part in ("tails", "heads", "weights", "owners")
        )

    def __hash__(self) -> int:
        return hash((len(self.states), len(self.tails)))

    def __repr__(self) -> str:
        return f"<Arena of {len(self.states)} states and {len(self.tails)} edges>"


def listed(values: Iterable[Any], place: str) -> list[Any]:
    """The items of a collection. A string is refused: its letters are not what was meant."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{place}: expected a list, found {quote(values)}")
    return list(values)


def _frozen(values: Any, dtype: type) -> Array:
    array: Array = np.ascontiguousarray(values, dtype=dtype)
    array.flags.writeable = False
    return array
