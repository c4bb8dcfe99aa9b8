"""Seeded families of games. A family, a seed and parameters name one game for good."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from smtenergy.lab.generate import graphs, machines, puzzles
from smtenergy.lab.generate.parts import Family
from smtenergy.lab.generate.seeded_random import SeededRandom
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.game import QUESTION_KEYS, Game
from smtenergy.model.numbers import integer

FAMILIES = {f.name: f for f in (*graphs.FAMILIES, *puzzles.FAMILIES, *machines.FAMILIES)}


def generate(family: str, seed: int = 0, **parameters: Any) -> Game:
    """A game of the family. The same arguments give the same game on every platform.

    docs/families.md lists the families and their parameters. The keys of the question, such as
    `weak`, `credit` and `objective`, override the family's own as they do a file's in `load`.

    >>> generate("bipartite", seed=7, states=1000, degree=3, weak=50)
    <Game: two players, weak/survive, 1000 states, 3000 edges>
    """
    chosen = find(family)
    values = read_parameters(chosen, parameters)
    arena, keys = chosen.build(SeededRandom(f"{family} {integer(seed, 'seed')}"), **values)
    overrides = {key: value for key, value in parameters.items() if key in QUESTION_KEYS}
    if overrides.get("objective") not in (None, "none", "survive") and not keys["targets"]:
        keys["targets"] = [arena.states[-1]]
    if overrides.get("objective") in ("buchi", "reach-survive"):
        arena = _with_idle_loops(arena, keys["targets"])
    return Game.from_keys(arena, keys, overrides)


def _with_idle_loops(arena: Arena, targets: list[str]) -> Arena:
    """A play must go on after a target, so one that has no edge gets a loop of weight 0."""
    stuck = np.flatnonzero(arena.mask(targets, "targets") & (arena.degrees == 0))
    added = {"tails": stuck, "heads": stuck, "weights": 0 * stuck}
    return arena.changed(**{key: np.append(getattr(arena, key), new) for key, new in added.items()})


def find(family: object) -> Family:
    """The family of that name."""
    if not isinstance(family, str) or family not in FAMILIES:
        hint = suggest(family, FAMILIES) or f"; there are {', '.join(FAMILIES)}"
        raise InputError(f"family: there is no family {quote(family)}{hint}")
    return FAMILIES[family]


def read_parameters(family: Family, given: Mapping[str, Any]) -> dict[str, int | Fraction]:
    """A value for each of the family's own parameters."""
    names = [parameter.name for parameter in family.parameters]
    for key in given:
        if key not in names and key not in QUESTION_KEYS:
            hint = suggest(key, [*names, *QUESTION_KEYS]) or f"; it has {', '.join(names)}"
            raise InputError(f"the family {family.name} has no parameter {quote(key)}{hint}")
    values = {}
    for parameter in family.parameters:
        value = given.get(parameter.name, parameter.default)
        lead = parameter.follows
        if parameter.name not in given and lead and given.get(lead) not in (None, "none"):
            value = max(integer(given[lead], lead), parameter.least or 0)
        values[parameter.name] = parameter.read(value)
    return values
