"""Building a game from rules, against calling the rules and keeping what they yield."""

from collections.abc import Callable, Iterator
from functools import partial

import smtenergy as se
from benchmarks.measure import agree, isolated, timed
from benchmarks.tables import Setting, Table

_State = tuple[int, int]
_Rows = Iterator[tuple[str, int, _State]]


def _torus(side: int, actions: str, state: _State) -> _Rows:
    """A step in each direction. Those with the same letter in `actions` are one action."""
    x, y = state
    for action, (dx, dy) in zip(actions, ((1, 0), (0, 1), (-1, 0), (0, -1)), strict=True):
        yield action, (x + 3 * y + dx) % 7 - 3, ((x + dx) % side, (y + dy) % side)


def _kept(moves: Callable[[_State], _Rows], states: list[_State]) -> int:
    rows = {state: list(moves(state)) for state in states}
    return sum(map(len, rows.values()))


def _explore(side: int, actions: str) -> tuple[int, float, float]:
    moves = partial(_torus, side, actions)
    states = [(x, y) for x in range(side) for y in range(side)]
    plain = timed(lambda: _kept(moves, states), 3)
    ours = timed(lambda: se.explore((0, 0), moves), 3)
    arena = ours.value.arena
    agree((~arena.helpers[arena.heads]).sum() == plain.value, "the rows of explore")
    return plain.value, ours.seconds, plain.seconds


def explore(setting: Setting) -> Table:
    """A torus with four rows a state."""
    table = Table(["Model", "Rows", "`explore`, ms", "Rows in a dict, ms", "Ratio"])
    for name, actions in ("four actions", "enws"), ("two actions of two outcomes", "aabb"):
        rows, ours, plain = isolated(_explore, round(500 / setting.shrink**0.5), actions)
        table.add(name, f"{rows:,}", 1000 * ours, 1000 * plain, ours / plain)
    return table


SUITES = (explore,)
