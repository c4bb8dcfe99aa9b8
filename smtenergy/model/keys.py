"""The keys of a game beside its edges, and how the user's are laid over a file's."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from smtenergy.model.arena import Arena
from smtenergy.model.bounds import BOUND_KEYS
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import affine, rational
from smtenergy.model.scale import Scale

ARENA_KEYS = ("chance", "opponent", "resolution", "unit")
"""These change the arena that a question is asked of."""

QUESTION_KEYS = ("initial", "targets", "objective", "credit", *BOUND_KEYS, "reload", *ARENA_KEYS)
"""The keywords of `Game.replace`."""

SOUGHT = object()
"""As the value of `weak` or `upper`: no such bound, unless the other keys cannot do without."""

OPPONENTS = ("player2", "chance")


def override(keys: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Lay the user's keys over a file's. A new kind of bound displaces the old one.

    An arena key that is removed stays as None, since the arena may have a value of its own.
    """
    for key in overrides:
        if key not in QUESTION_KEYS:
            raise InputError(f"unknown option {quote(key)}{suggest(key, QUESTION_KEYS)}")
    given = {key: value for key, value in overrides.items() if not _removes(key, value)}
    dropped = set(overrides)
    if "weak" in given:
        dropped |= {"upper", "soft"}
    if "upper" in given or "soft" in given:
        dropped.add("weak")
    if "soft" in dropped and "soft" not in given:
        dropped |= {"violations", "measure"}
    kept = {key: value for key, value in keys.items() if key not in dropped and value is not None}
    merged = kept | dict.fromkeys(dropped.intersection(ARENA_KEYS)) | given
    sought = next((key for key, value in overrides.items() if value is SOUGHT), None)
    full = isinstance(merged.get("credit"), str) and merged["credit"] == "full"
    if sought and (full or merged.get("reload")):
        floors = {key: merged[key] for key in ("soft", "credit")[: 2 - full] if key in merged}
        floors["lower"] = merged.get("lower", 0)
        highest = max(floors, key=lambda key: rational(floors[key], key))
        return override(merged, {sought: floors[highest]}) | {
            k: merged[k] for k in ARENA_KEYS if k in merged
        }
    return merged


def _removes(key: str, value: object) -> bool:
    # A game cannot do without `initial`, so there "none" can only be the name of a state.
    none = key != "initial" and isinstance(value, str) and value == "none"
    return none or value is None or value is SOUGHT


def adapt(arena: Arena, keys: Mapping[str, Any]) -> Arena:
    """The arena under these of the `ARENA_KEYS`."""
    if "chance" in keys:  # as with `player2`, a state that is no longer listed is Player 1's
        chance = arena.mask(() if keys["chance"] is None else keys["chance"], "chance")
        chance = chance | (arena.chance & arena.helpers)  # she never picks an action's outcome
        owners = np.where(chance, 2, np.where(arena.chance, 1, arena.owners))
        arena = arena.changed(owners=owners, chance=chance)
    if keys.get("opponent") is not None:
        by_chance = opponent(keys["opponent"], "opponent") == "chance"
        arena = arena.changed(chance=(arena.owners == 2) & by_chance)
    old = arena.scale
    new = Scale.of(keys.get("resolution", old.resolution), keys.get("unit", old.unit))
    if new == old:
        return arena
    ratio = Fraction(old.resolution or 1) / Fraction(new.resolution or 1)
    if ratio.denominator == 1:
        return arena.changed(weights=affine(arena.weights, ratio.numerator, 0), scale=new)
    amounts = list(map(old.amount, arena.weights.tolist()))
    return arena.changed(weights=new.all_steps(amounts, "edges[{}] weight".format), scale=new)


def opponent(value: object, place: str) -> str:
    """Who picks where Player 1 does not."""
    if not isinstance(value, str) or value not in OPPONENTS:
        hint = suggest(value, OPPONENTS)
        raise InputError(f"{place}: {quote(value)} is not player2 or chance{hint}")
    return value
