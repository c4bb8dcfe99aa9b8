"""Families that model a machine against its environment."""

import numpy as np

from smtenergy.lab.generate.parts import PLAYERS, Draft, Family, Parameter, afford, lattice
from smtenergy.lab.generate.seeded_random import SeededRandom
from smtenergy.model.arena import Arena


def _robot(
    rng: SeededRandom, width: int, height: int, chargers: int, battery: int, players: int
) -> Draft:
    """The robot picks a neighbouring cell, and the weather whether the move costs one more."""
    afford(2 * width * height, 7 * width * height)
    cells, tails, heads = lattice(width, height)
    count = len(cells)
    ground = rng.between("ground", 1, 3, count)
    plugs = np.sort(rng.order("chargers", count)[:chargers])
    cell = np.arange(count)
    arena = Arena.from_columns(
        cells + [f"to-{name}" for name in cells],
        np.concatenate([tails, np.repeat(count + cell, 2), plugs]),
        np.concatenate([count + heads, np.repeat(cell, 2), plugs]),
        np.concatenate([-ground[heads], np.tile([0, -1], count), np.ones_like(plugs)]),
        np.repeat([1, players], count),
    )
    return arena, {"initial": cells[0], "targets": [cells[-1]], "credit": battery, "weak": battery}


def _tank(rng: SeededRandom, stages: int, limit: int, players: int) -> Draft:
    """At each stage the controller idles or runs a pump, and then the plant draws its demand."""
    afford(2 * stages, 5 * stages, limit)
    demands = rng.between("demands", limit // 3, limit - limit // 8, stages).tolist()
    edges = []
    for i, demand in enumerate(demands):
        after = f"fill{i + 1}" if i + 1 < stages else "done"
        edges += [(f"fill{i}", f"draw{i}", flow) for flow in (0, limit // 2, limit)]
        edges += [(f"draw{i}", after, -draw) for draw in (demand, demand + limit // 8)]
    arena = Arena(edges, player2=[f"draw{i}" for i in range(stages) if players == 2])
    bounds = {"soft": limit, "upper": limit + limit // 2, "violations": stages // 2}
    return arena, {"initial": "fill0", "targets": ["done"], **bounds}


FAMILIES = (
    Family(
        "robot",
        "a robot that crosses a grid on a battery, with chargers on the way",
        _robot,
        (
            Parameter("width", 6, "the columns"),
            Parameter("height", 6, "the rows"),
            Parameter("chargers", 5, "the cells where a turn gains one unit", 0),
            Parameter("battery", 12, "the credit and the weak bound", 0, follows="weak"),
            PLAYERS,
        ),
    ),
    Family(
        "tank",
        "a pressure tank that must meet each demand and seldom pass its limit",
        _tank,
        (
            Parameter("stages", 8, "the number of demands; half may be violations"),
            Parameter("limit", 16, "the soft bound, and the flow of the big pump", follows="soft"),
            PLAYERS,
        ),
    ),
)
