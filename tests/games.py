"""Seeded small games for every cell, and the reference verdict."""

from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

import smtenergy as se
from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.model.game import OBJECTIVES

EXAMPLES = Path(__file__).parent.parent / "examples"


class Cell(NamedTuple):
    bounds: str
    objective: str
    players: int
    extra: str = ""  # "chance", "helpers" or "chance+helpers"

    def __str__(self):
        return "-".join(map(str, self)).rstrip("-")


BOUNDS = ("lower", "weak", "interval", "count", "consecutive", "sum")
CELLS = [Cell(*cell) for cell in product(BOUNDS, ("reach", "survive"), (1, 2))]
MORE_CELLS = [
    *(Cell(*cell) for cell in product(BOUNDS, ("buchi", "reach-survive"), (1, 2))),
    *(Cell(*cell, 2, "chance") for cell in product(BOUNDS, ("reach", "buchi", "reach-survive"))),
    *(Cell(*cell, "helpers") for cell in product(BOUNDS[3:], OBJECTIVES[:3], (1, 2))),
    *(Cell("consecutive", objective, 2, "chance+helpers") for objective in OBJECTIVES),
]
"""The objectives `buchi` and `reach-survive`, chance, and helper states under a soft bound."""


def random_game(cell, seed, states=5, levels=10):
    """A game that may have dead ends, parallel edges, zero cycles and a start on a target."""
    rng = Random(f"{cell} {seed}")
    names = [f"q{i}" for i in range(rng.randint(min(2, states) if seed % 8 else 1, states))]
    span = rng.randint(0 if seed % 8 == 1 else levels // 3, levels - 1)
    size = rng.randint(1, max(1, span * 2 // 3))
    edges = [
        [name, rng.choice(names), rng.choice([0, *[rng.randint(-size, size)] * 5])]
        for name in names
        for _ in range(rng.choice([0] + [1] * 4 + [2] * 10 + [3] * 5))
    ]
    rng.shuffle(edges)
    lower = rng.choice([0, 0, -3, 2, -20])
    keys = {"states": names, "edges": edges, "initial": names[0], "lower": lower}
    keys["credit"] = lower + rng.choice([0, rng.randint(0, span), rng.randint(0, span)])
    if cell.players == 2:
        keys["player2"] = rng.sample(names, rng.randint(1, max(1, len(names) // 2)))
    if cell.objective != "survive":
        keys["objective"] = cell.objective
        keys["targets"] = [names[-1]] + [name for name in names if rng.random() < 0.04]
    if cell.bounds != "lower":
        keys["weak" if cell.bounds == "weak" else "upper"] = lower + span
    if cell.bounds in ("count", "consecutive", "sum"):
        keys["soft"] = lower + rng.randint(0, span)
        keys["measure"] = cell.bounds
        keys["violations"] = rng.randint(0, 8 if cell.bounds == "sum" else 3)
    if "helpers" in cell.extra:
        _add_helpers(keys, rng)
    if "chance" in cell.extra:
        keys["chance"] = rng.sample(keys["states"], rng.randint(1, max(1, len(names) // 2)))
        keys["player2"] = [q for q in keys["player2"][1:] if q not in keys["chance"]]
    return se.Game.from_dict(keys)


def _add_helpers(keys, rng):
    """Make some edges the outcomes of an action, by way of a helper state."""
    keys["helpers"] = []
    for tail in list(keys["states"]):
        if rng.random() < 0.6 or not keys["helpers"]:
            helper = f"{tail}+"
            for edge in keys["edges"]:
                if edge[0] == tail and rng.random() < 0.7:
                    edge[0] = helper
            keys["edges"].append([tail, helper, 0])
            for key in ("states", "helpers", *["player2"] * (tail in keys.get("player2", ()))):
                keys[key] = [*keys[key], helper]


def scaled(game, factor):
    """The same game with every energy multiplied by `factor`."""
    keys = game.to_dict()
    keys["edges"] = [[tail, head, weight * factor] for tail, head, weight in keys["edges"]]
    energies = ["credit", "lower", "upper", "weak", "soft"]
    for key in energies + (["violations"] if keys.get("measure") == "sum" else []):
        if key in keys:
            keys[key] *= factor
    return se.Game.from_dict(keys)


def reference(game):
    """The winner by explicit search."""
    return table.run("explicit", game, Options()).winner


def cells_of(engine, cells=CELLS):
    """The cells that an engine claims."""
    return [cell for cell in cells if table.ENGINES[engine].applies(random_game(cell, 0))]
