"""Sharp random games: one step of one bound would flip the winner.

In most random games one player wins by a mile, and a wrong algorithm gets them right. So after an
arena is drawn, a *dial* is picked: a key of the question that only ever helps Player 1 as it turns.
Bisection finds where the winner flips, and a coin picks the side.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise, product
from random import Random
from typing import Any, NamedTuple

from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.model.bounds import KINDS, MEASURES
from smtenergy.model.game import OBJECTIVES, Game


class Cell(NamedTuple):
    """A cell of the paper's table. `measure` is None unless the bound is soft."""

    bounds: str
    measure: str | None
    objective: str
    players: int


CELLS = tuple(
    Cell(kind, measure, objective, players)
    for kind, objective, players in product(KINDS, OBJECTIVES, (1, 2))
    for measure in (MEASURES if kind == "soft" else (None,))
)
SIZES = {(4, 8): 60, (7, 16): 35, (16, 48): 5}
"""The most states and the most levels, and the games in a hundred that are drawn so."""

_DRAWS = 16
_BLUNT = 0.05
"""The share of games left as first drawn, which brings in the degenerate ones."""


def random_game(cells: Sequence[Cell], seed: int, number: int) -> Game:
    """A campaign's game, from 1 up. Each round of games visits every cell, in a new order."""
    turn, place = divmod(number - 1, len(cells))
    cell = Random(f"{seed} round {turn}").sample(cells, len(cells))[place]
    rng = Random(f"{seed} game {number}")
    states, levels = rng.choices(list(SIZES), list(SIZES.values()))[0]
    if rng.random() < _BLUNT:
        return _draw(rng, cell, rng.randint(1, states), rng.randint(0, levels))
    for _ in range(_DRAWS):
        span = rng.randint(levels // 2, levels)
        game = _draw(rng, cell, rng.randint(states // 2, states), span)
        if sides := _flip(game, *_dial(rng, game, span)):
            return rng.choice(sides)
    return game


def _draw(rng: Random, cell: Cell, states: int, span: int) -> Game:
    """It may have dead ends, parallel edges, zero cycles, and edges out of its targets."""
    names = [f"q{i}" for i in range(states)]
    size = rng.randint(1 + span // 4, 1 + span * 2 // 3)
    edges = [
        [name, rng.choice(names), 0 if rng.random() < 0.1 else rng.randint(-size, size)]
        for name in names
        for _ in range(rng.choices((0, 1, 2, 3, 4), (2, 7, 14, 6, 1))[0])
    ]
    if rng.random() < 0.5:  # a road to the last state, so that long plays are not rare
        edges += [[tail, head, rng.randint(-size, size // 2)] for tail, head in pairwise(names)]
    rng.shuffle(edges)
    lower = rng.choice((0, 0, 0, -3, 2, -20))
    keys: dict[str, Any] = {"states": names, "edges": edges, "initial": names[0], "lower": lower}
    keys |= {
        "objective": cell.objective,
        "credit": lower + rng.randint(0, span // rng.randint(1, 3)),
    }
    if cell.players == 2:
        keys["player2"] = rng.sample(names, rng.randint(1, max(1, states // 2)))
    if cell.objective == "reach" or rng.random() < 0.1:
        keys["targets"] = [name for name in names[:-1] if rng.random() < 0.04] + names[-1:]
    if cell.bounds != "lower":
        keys["weak" if cell.bounds == "weak" else "upper"] = lower + span
    if cell.bounds == "soft":
        keys |= {"soft": lower + rng.randint(0, span * 2 // 3), "measure": cell.measure}
        keys["violations"] = rng.randint(0, span if cell.measure == "sum" else 3)
        if rng.random() < 0.15:
            keys["upper"] = None
    return Game.from_dict(keys)


def _dial(rng: Random, game: Game, span: int) -> tuple[str, range]:
    """A key, and its values from the worst for Player 1 to the best."""
    bounds, credit = game.bounds, game.credit
    top = bounds.lower + span
    floor = credit if bounds.soft is None else min(credit, bounds.soft)
    dials = [("lower", range(floor, bounds.lower - 1, -1))]
    if bounds.monotone:
        dials.append(("credit", range(bounds.lower, top + 1)))
    if bounds.top is not None:
        least = credit if bounds.soft is None else max(credit, bounds.soft)
        dials += [("upper" if bounds.weak is None else "weak", range(least, top + 3))] * 2
    if bounds.soft is not None:
        dials += [("soft", range(bounds.lower, top + 1))] * 2
        dials += [("violations", range(bounds.budget + 3))] * 3
    return rng.choice(dials)


def _flip(game: Game, key: str, values: range) -> tuple[Game, Game] | None:
    """Games at neighbouring values that Player 2 and Player 1 win, if the winner flips at all."""

    def at(position: int) -> Game:
        return game.replace(**{"credit": game.credit, key: values[position]})

    def wins(position: int) -> bool:
        return table.run("explicit", at(position), Options()).winner == 1

    last = len(values) - 1
    if not wins(last) or wins(0):
        return None
    first = bisect_left(range(last), True, 1, key=wins)
    return at(first - 1), at(first)
