"""Sharp random games: one step of one bound would flip the winner.

In most random games one player wins by a mile, and a wrong algorithm gets them right. So after an
arena is drawn, a *dial* is picked: a key of the question that only ever helps Player 1 as it turns.
Bisection finds where the winner flips, and a coin picks the side.

Beyond the paper's games, a flip is *telling* if a solver that took the game for a simpler kind
would miss it. Such flips are sought for a few draws.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from random import Random
from typing import Any, TypeAlias

from smtenergy.lab.crosscheck.kinds import Cell, in_paper
from smtenergy.lab.crosscheck.quick_winner import she_wins
from smtenergy.model.game import Game

Keys: TypeAlias = dict[str, Any]
SIZES = {(4, 8): 60, (7, 16): 35, (16, 48): 5}
"""The most states and the most levels, and the games in a hundred that are drawn so."""

_DRAWS, _CHOOSY_DRAWS = 16, 3
_BLUNT = 0.05
"""The share of games left as first drawn, which brings in the degenerate ones."""


def random_game(cells: Sequence[Cell], seed: int, number: int) -> Game:
    """A campaign's game, from 1 up. Each round of games visits every cell, in a new order."""
    turn, place = divmod(number - 1, len(cells))
    cell = Random(f"{seed} round {turn}").sample(cells, len(cells))[place]
    rng = Random(f"{seed} game {number}")
    states, levels = rng.choices(list(SIZES), list(SIZES.values()))[0]
    if rng.random() < _BLUNT:
        return Game.from_dict(_draw(rng, cell, rng.randint(1, states), rng.randint(0, levels)))
    sharp, choosy = None, 0 if in_paper(cell.traits) else _CHOOSY_DRAWS
    for draw in range(_DRAWS):
        span = rng.randint(levels // 2, levels)
        keys = _draw(rng, cell, rng.randint(states // 2, states), span)
        sides = _flip(keys, *_dial(rng, keys, span))
        sharp = sides or sharp
        if sharp and draw >= choosy:
            break
        if sides and (telling := _telling(*sides)):
            return Game.from_dict(rng.choice((telling, *sides)))
    return Game.from_dict(rng.choice(sharp) if sharp else keys)


def _telling(lost: Keys, won: Keys) -> Keys | None:
    """The side of a flip whose winner rests on chance, on helper states or on the objective."""
    if won["chance"] and won["objective"] != "survive":
        hostile = {"player2": won["player2"] + won["chance"], "chance": []}
        return None if she_wins(won | hostile) else won
    if "helpers" in won:
        unmarked = {"states": won["states"] + won["helpers"], "helpers": []}
        return None if she_wins(won | unmarked) else won
    easier = {"buchi": ["reach-survive"], "reach-survive": ["reach", "survive"]}
    wins = (she_wins(lost | {"objective": other}) for other in easier.get(lost["objective"], []))
    return lost if all(wins) else None


def _draw(rng: Random, cell: Cell, states: int, span: int) -> Keys:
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
    keys: Keys = {"states": names, "edges": edges, "initial": names[0], "lower": lower}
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
    if not in_paper(cell.traits):
        _extend(rng, cell, keys, size)
    return keys


def _extend(rng: Random, cell: Cell, keys: Keys, size: int) -> None:
    """Add the targets that are met on the way, the chance states and the helper states."""
    names, edges = keys["states"], keys["edges"]
    if cell.objective in ("buchi", "reach-survive"):
        keys["targets"] = rng.sample(names, rng.randint(1, 1 + len(names) // 4))
    if cell.objective != "survive":  # a way to idle makes it possible to survive and yet lose
        edges += [[name, name, rng.choice((0, 0, 1))] for name in names if rng.random() < 0.25]
    for name in names:  # a play that must go on needs more ways to do so
        if rng.random() < (0.3 if any(edge[0] == name for edge in edges) else 0.8):
            edges.append([name, rng.choice(names), rng.randint(-size // 3, size // 2)])
    his, random = keys.setdefault("player2", []), keys.setdefault("chance", [])
    if cell.opponent == "chance":
        free = [name for name in names if name not in his] or [his.pop()]
        random += rng.sample(free, rng.randint(1, max(1, len(free) // 2)))
    if cell.helpers == "yes":
        hers: list[str] = []
        owners = [hers] + [his] * (cell.players == 2) + [random] * (cell.opponent == "chance")
        if not edges:
            edges.append([names[0], names[0], 0])
        helpers = keys["helpers"] = []
        for edge in rng.sample(edges, rng.randint(1, 1 + len(edges) // 3)):
            helpers.append(helper := f"h{len(helpers)}")
            rng.choice(owners).append(helper)
            edges.append([helper, *edge[1:]])
            if rng.random() < 0.5:
                edges.append([helper, rng.choice(names), rng.randint(-size, size)])
            edge[1:] = helper, 0
    rng.shuffle(edges)


def _dial(rng: Random, keys: Keys, span: int) -> tuple[str, range]:
    """A key, and its values from the worst for Player 1 to the best."""
    lower, credit, soft = keys["lower"], keys["credit"], keys.get("soft")
    top = lower + span
    dials = [("lower", range(credit if soft is None else min(credit, soft), lower - 1, -1))]
    if "upper" not in keys:
        dials.append(("credit", range(lower, top + 1)))
    if "weak" in keys or keys.get("upper") is not None:
        least = credit if soft is None else max(credit, soft)
        dials += [("weak" if "weak" in keys else "upper", range(least, top + 3))] * 2
    if soft is not None:
        dials += [("soft", range(lower, top + 1))] * 2
        dials += [("violations", range(keys["violations"] + 3))] * 3
    return rng.choice(dials)


def _flip(keys: Keys, key: str, values: range) -> tuple[Keys, Keys] | None:
    """Games at neighbouring values that Player 2 and Player 1 win, if the winner flips at all."""

    def wins(position: int) -> bool:
        return she_wins(keys | {key: values[position]})

    last = len(values) - 1
    if not wins(last) or wins(0):
        return None
    first = bisect_left(range(last), True, 1, key=wins)
    return keys | {key: values[first - 1]}, keys | {key: values[first]}
