"""The game of a model that is given by rules: every state that its moves can reach."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import count, islice
from typing import Any, TypeAlias

import numpy as np

from smtenergy.model.actions import Outcomes, arena_of
from smtenergy.model.arena import State, listed
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import InputError, LimitReached, quote
from smtenergy.model.game import Game
from smtenergy.model.growth import what_grows
from smtenergy.model.keys import opponent
from smtenergy.model.numbers import Array, column, integer
from smtenergy.model.scale import Scale

Moves: TypeAlias = Callable[[Any], Iterable[tuple[Any, Any, Any]]]
Selection: TypeAlias = Callable[[Any], object] | Iterable[State] | None


def explore(
    initial: State,
    moves: Moves,
    *,
    targets: Selection = None,
    outcomes: str = "player2",
    limit: int = 2_000_000,
    **keys: Any,
) -> Game:
    """The game in which `moves(state)` yields the rows `(action, weight, successor)`.

    Player 1 picks an action. Rows with the same action are its outcomes, among which `outcomes`
    picks: "player2" or "chance". `targets` is a collection of states or a test of one, and so are
    the keys `reload`, `player2` and `chance`; at the states of the last two, the action is not
    hers to pick. The other keys are those of the game file. A model with more than `limit` states
    raises `LimitReached`.

    >>> def moves(hour):
    ...     yield "wait", -1, (hour + 1) % 24
    ...     for sun in (0, 3) if 8 <= hour < 18 else ():
    ...         yield "charge", sun, (hour + 1) % 24
    >>> game = explore(0, moves, weak=20, credit="full")
    >>> game.players, game.arena.edges[0]
    (2, Edge(source=0, target=1, weight=-1, action='wait'))
    """
    by_chance = opponent(outcomes, "outcomes") == "chance"
    if not callable(moves):
        raise InputError(f"moves: expected a function of a state, found {quote(moves)}")
    if (limit := integer(limit, "limit")) < 1:
        raise InputError(f"limit: {limit} is not a number of states")
    scale = Scale.of(keys.pop("resolution", None), keys.pop("unit", None))
    with bulk_work():
        found = _search(initial, moves, limit)
        states = found.states
        random = _select(keys.pop("chance", None), states, "chance")
        his = _select(keys.pop("player2", None), states, "player2")
        owners = np.ones(len(states), int)
        owners[his + random] = 2
        arena = arena_of(states, owners, _outcomes(found, scale), by_chance)
        chance = arena.chance.copy()
        chance[random] = True
        arena = arena.changed(chance=chance, scale=scale)
        for key, selection in (("targets", targets), ("reload", keys.pop("reload", None))):
            if selection is not None:
                keys[key] = [states[q] for q in _select(selection, states, key)]
        return Game.from_keys(arena, {"initial": initial}, keys)


@dataclass
class _Found:
    """The states in the order in which they were met, and the rows of each in turn."""

    states: list[State]
    sizes: list[int] = field(default_factory=list)
    actions: list[Any] = field(default_factory=list)
    weights: list[Any] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)


def _search(initial: State, moves: Moves, limit: int) -> _Found:
    try:
        numbers, found = {initial: 0}, _Found([initial])
    except TypeError:
        raise InputError(f"initial: {_unhashable(initial)}") from None
    states, number, most = found.states, numbers.setdefault, max(limit, 1_000_000)
    add_action, add_weight, add_head = (
        found.actions.append,
        found.weights.append,
        found.heads.append,
    )
    met = 1
    for state in states:
        rows = moves(state)
        if rows is None or not hasattr(rows, "__iter__"):
            raise InputError(f"moves({quote(state)}): expected rows, found {quote(rows)}")
        rows = list(islice(rows, most + 1))  # the user's own errors come from here, as they are
        try:
            for action, weight, successor in rows:
                head = number(successor, met)
                if head == met:
                    states.append(successor)
                    met += 1
                add_action(action)
                add_weight(weight)
                add_head(head)
        except (TypeError, ValueError):
            raise _bad_row(state, rows[len(found.heads) - sum(found.sizes)]) from None
        found.sizes.append(len(rows))
        if len(rows) > most:
            raise LimitReached(f"moves({quote(state)}) yields more than {most:,} rows")
        if met > limit:
            raise LimitReached(
                f"the model has more than {limit:,} states{what_grows(states)}. "
                "Bound it, or raise limit"
            )
    return found


def _bad_row(state: State, row: Any) -> InputError:
    fault = f"expected (action, weight, successor), found {quote(row)}"
    if isinstance(row, tuple | list) and len(row) == 3:
        fault = _unhashable(row[2])
    return InputError(f"moves({quote(state)}): {fault}")


def _unhashable(state: object) -> str:
    return f"the state {quote(state)} is not hashable; use a tuple or a frozen dataclass"


def _select(selection: Selection, states: list[State], place: str) -> list[int]:
    """The positions of the states that pass a test, or are in a collection."""
    if selection is None:
        return []
    if callable(selection):
        chosen = [q for q, state in enumerate(states) if selection(state)]
        if not chosen:
            raise InputError(f"{place}: none of the model's {len(states):,} states passes the test")
        return chosen
    names, numbers = listed(selection, place), dict(zip(states, count()))
    try:
        missing = [name for name in names if name not in numbers]
    except TypeError:
        raise InputError(f"{place}: a state must be hashable") from None
    if missing:
        fault = f"{place}: the moves never lead to {quote(missing[0])}"
        if len(missing) == len(names):
            raise InputError(fault)
        warnings.warn(fault + f" or {len(missing) - 1} more" * (len(missing) > 1), stacklevel=3)
    return [numbers[name] for name in names if name in numbers]


def _outcomes(found: _Found, scale: Scale) -> Outcomes:
    """Rows that share a state and a named action are the outcomes of that action."""
    tails = np.repeat(np.arange(len(found.states)), found.sizes)
    names, codes = _action_codes(found.actions)
    weights = scale.all_steps(
        found.weights, lambda i: f"moves({quote(found.states[tails[i]])}) weight"
    )
    alone = -1 - np.arange(len(codes))
    actions = np.where(names.astype(bool)[codes], tails * len(names) + codes, alone)
    return Outcomes(tails, np.array(found.heads, int), column(weights), actions, names[codes])


def _action_codes(actions: list[Any]) -> tuple[Array, Array]:
    """The distinct actions as text, and the position among them of each row's."""
    numbers: dict[Any, int] = defaultdict(count().__next__)
    try:
        codes = np.fromiter(map(numbers.__getitem__, actions), np.int64, len(actions))
    except TypeError:
        raise InputError("moves: an action must be hashable, such as a string") from None
    names = [None if action is None else str(action) or None for action in numbers]
    if len({name for name in names if name}) < len(list(filter(None, names))):
        twice = next(name for name in names if name and names.count(name) > 1)
        raise InputError(f"moves: two different actions are both written {quote(twice)}")
    return np.array(names, object), codes
