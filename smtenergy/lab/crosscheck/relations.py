"""Relations that need no reference: each turns a game into one that the same player must win.

`gentle` keeps the numbers small, for an outside solver whose time may grow with them.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from random import Random

import numpy as np

from smtenergy.lab.crosscheck.kinds import in_paper, traits
from smtenergy.lab.plain_games import spelt_out
from smtenergy.model.bounds import MEASURES
from smtenergy.model.errors import InputError
from smtenergy.model.game import Game

LEVEL_KEYS = ("credit", "lower", "upper", "weak", "soft")
_ODD_NAMES = ("0", "a b", "é", 'x|) "(', "true", "-1")


def _scaling(game: Game, _: int, rng: Random, gentle: bool) -> Game:
    factor = rng.choice((2, 3) if gentle else (2, 3, 10**9, 2**60, 10**30))
    keys = spelt_out(game)
    keys["edges"] = [[tail, head, weight * factor] for tail, head, weight in keys["edges"]]
    for key in (*LEVEL_KEYS, *(["violations"] if game.bounds.measure == "sum" else [])):
        if key in keys:
            keys[key] *= factor
    if rng.random() < 0.5:  # an edge that no play can reach keeps the factor from dividing out
        stray = max(keys["states"], key=len) + "'"
        keys["edges"].append([stray, stray, -1])
    return Game.from_dict(keys)


def _shifting(game: Game, _: int, rng: Random, gentle: bool) -> Game:
    shift = rng.choice((-1, 1)) * rng.choice((1, 7) if gentle else (1, 7, 10**20))
    keys = {"lower": 0, "credit": game.credit} | game.bounds.to_dict()
    return game.replace(**{key: keys[key] + shift for key in LEVEL_KEYS if key in keys})


def _renaming(game: Game, _: int, rng: Random, gentle: bool) -> Game:
    """Other names, and another order of the states and of the edges."""
    keys = spelt_out(game)
    count = len(keys["states"])
    fresh = [*(() if gentle else _ODD_NAMES), *(f"s{i}" for i in range(count))]
    names = dict(zip(keys["states"], rng.sample(fresh, count), strict=True))
    keys["initial"] = names[keys["initial"]]
    keys["edges"] = [[names[tail], names[head], weight] for tail, head, weight in keys["edges"]]
    rng.shuffle(keys["edges"])
    for key in ("states", "targets", "player2", "chance", "helpers"):
        if key in keys:
            keys[key] = [names[name] for name in rng.sample(keys[key], len(keys[key]))]
    return Game.from_dict(keys)


def _monotonicity(game: Game, winner: int, rng: Random, _: bool) -> Game | None:
    """Turn one number in the winner's favour."""
    turned = list(_turns(game, rng.randint(1, 2) * (1 if winner == 1 else -1)))
    return rng.choice(turned) if turned else None


def _turns(game: Game, by: int) -> Iterator[Game]:
    keys = {"lower": 0, "credit": game.credit} | game.bounds.to_dict()
    steps = dict.fromkeys(("upper", "weak", "soft", "violations"), by) | {"lower": -by}
    if game.bounds.monotone:
        steps["credit"] = by
    for key, step in steps.items():
        if key in keys:
            with suppress(InputError):  # the bounds would be out of order
                yield game.replace(**{"credit": game.credit, key: keys[key] + step})


def _implication(game: Game, winner: int, rng: Random, _: bool) -> Game | None:
    """For Player 1, interval ⇒ soft ⇒ weak ⇒ lower. For Player 2 the arrows point back."""
    bounds, room = game.bounds, rng.randint(0, 4)
    budget = {"violations": rng.randint(0, 3), "measure": rng.choice(MEASURES)}
    if winner == 1:
        if bounds.kind == "interval":
            assert bounds.upper is not None
            return game.replace(soft=bounds.upper, upper=bounds.upper + room, **budget)
        if bounds.kind == "soft":
            return game.replace(weak=game.with_upper().bounds.upper)
        return game.replace(weak=None) if bounds.kind == "weak" else None
    if bounds.kind == "lower":
        return game.replace(weak=game.credit + room)
    if bounds.weak is not None:
        return game.replace(upper=bounds.weak, soft=max(bounds.lower, bounds.weak - room), **budget)
    if bounds.soft is not None and game.credit <= bounds.soft:
        return game.replace(upper=bounds.soft, soft=None)
    return None


_EASIER = {"buchi": ["reach-survive", "reach", "survive"], "reach-survive": ["reach", "survive"]}


def _objective(game: Game, winner: int, rng: Random, _: bool) -> Game | None:
    """For Player 1, buchi ⇒ reach-survive ⇒ reach and survive. For Player 2 they point back."""
    harder = [hard for hard, easy in _EASIER.items() if game.objective in easy and game.targets]
    others = _EASIER.get(game.objective) if winner == 1 else harder
    return game.replace(objective=rng.choice(others)) if others else None


def _opponent(game: Game, winner: int, rng: Random, _: bool) -> Game | None:
    """Hand a state on in the winner's favour: chance stands between the two players."""
    arena = game.arena
    hostility = arena.owners * 2 - 2 - arena.chance  # 0 for her, 1 for chance and 2 for him
    movable = np.flatnonzero(hostility != 2 * winner - 2).tolist()
    if not movable:
        return None
    hostility[rng.choice(movable)] += 1 if winner == 2 else -1
    changed = arena.changed(owners=1 + (hostility > 0), chance=hostility == 1)
    return Game.from_keys(changed, game.question())


def _splitting(game: Game, _: int, rng: Random, gentle: bool) -> Game | None:
    """Put a helper state in the middle of an edge."""
    keys = spelt_out(game)
    keys.setdefault("helpers", [])
    whole = [edge for edge in keys["edges"] if set(keys["helpers"]).isdisjoint(edge[:2])]
    if not whole:
        return None
    edge, helper = rng.choice(whole), max(keys["states"], key=len) + "'"
    keys["edges"].append([helper, *edge[1:]])
    edge[1:] = helper, 0
    return Game.from_dict(keys | {"helpers": [*keys["helpers"], helper]})


def relations_for(game: Game) -> list[str]:
    """The relatives of one of the paper's games are among the paper's games."""
    return [name for name in RELATIONS if name not in FURTHER or not in_paper(traits(game))]


FURTHER = ("objective", "opponent", "splitting")
RELATIONS: dict[str, Callable[[Game, int, Random, bool], Game | None]] = {
    "scaling": _scaling,
    "shifting": _shifting,
    "renaming": _renaming,
    "monotonicity": _monotonicity,
    "implication": _implication,
    "objective": _objective,
    "opponent": _opponent,
    "splitting": _splitting,
}
