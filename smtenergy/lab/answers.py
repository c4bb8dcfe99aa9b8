"""What a solver says of one game, and how to read that from a user's command or function."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from smtenergy.certificates.kinds import Certificate
from smtenergy.model.document import expect_keys
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import integer

_KEYS = ("winner", "credits", "certificate")


@dataclass(frozen=True)
class Answer:
    """A verdict, or the reason why there is none.

    `failure` is timeout, memory, or crashed, which includes nonsense. `credits` gives states, by
    their positions, the least level from which Player 1 wins there, or None.
    """

    winner: int | None = None
    certificate: Certificate | None = None
    reason: str = ""
    failure: str | None = None
    credits: Mapping[int, int | None] | None = None
    seconds: float | None = None


def printed(text: str, game: Game) -> Answer:
    """The answer in a command's output: 1, 2, unknown or a JSON object."""
    if text in ("1", "2"):
        return Answer(int(text))
    if text == "unknown":
        return Answer(reason="it printed unknown")
    if text.startswith("{"):
        with suppress(ValueError, RecursionError):
            return _read(json.loads(text), game, "printed")
    said = quote(text) if text else "nothing"
    return Answer(reason=f"it printed {said}, not 1 or 2", failure="crashed")


def returned(value: object, game: Game) -> Answer:
    """The answer in a function's value: 1, 2, None, a dict or an object with the same parts."""
    if isinstance(value, Mapping):
        return _read(value, game, "returned")
    certificate = value if isinstance(value, Certificate) else getattr(value, "certificate", None)
    credits = getattr(value, "credits", None)
    parts = {
        "winner": getattr(value, "winner", value),
        "credits": credits if isinstance(credits, Mapping | list | tuple | np.ndarray) else None,
        "certificate": certificate if isinstance(certificate, Certificate) else None,
    }
    return _read(parts, game, "returned")


def _read(parts: Mapping[str, Any], game: Game, verb: str) -> Answer:
    try:
        expect_keys(parts, "its answer", [], _KEYS)
        winner, credits, certificate = map(parts.get, _KEYS)
        credits = None if credits is None else _credits(credits, game)
        if not isinstance(certificate, Certificate | None):
            certificate = Certificate.from_dict(certificate)
        if "winner" not in parts:
            winner = _implied(credits, game)
    except InputError as error:
        return Answer(reason=str(error), failure="crashed")
    if winner is None:
        return Answer(reason=f"it {verb} None")
    if isinstance(winner, bool) or not isinstance(winner, Integral) or int(winner) not in (1, 2):
        return Answer(reason=f"it {verb} {quote(winner)}, not 1 or 2", failure="crashed")
    return Answer(int(winner), certificate, credits=credits)


def _implied(credits: Mapping[int, int | None] | None, game: Game) -> int:
    """Where a higher level is never worse, the credit of the initial state names the winner."""
    if credits is None or game.start not in credits or not game.bounds.monotone:
        raise InputError("its answer: the key 'winner' is missing")
    least = credits[game.start]
    return 1 if least is not None and least <= game.credit else 2


def _credits(given: object, game: Game) -> dict[int, int | None]:
    arena = game.arena
    if isinstance(given, list | tuple | np.ndarray) and len(given) == len(arena.states):
        given = dict(zip(arena.labels, given, strict=True))
    if not isinstance(given, Mapping):
        raise InputError("its credits: expected an object by state, or a list with one for each")
    return {arena.index(state, "its credits"): _level(level) for state, level in given.items()}


def _level(value: object) -> int | None:
    endless = value is None or (isinstance(value, float) and value == math.inf)
    return None if endless else integer(value, "its credits")
