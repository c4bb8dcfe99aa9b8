"""What a reader is asked and gives back, and what a writer gives back.

A format is a module with `read(text, request) -> Reading` and perhaps `write(game) -> Writing`.
Messages name the place and the cause. The loader adds the name of the file.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from smtenergy.formats.common.weights import Scaling
from smtenergy.model.arena import Arena, listed
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.game import QUESTION_KEYS, Game

OPTIONS = ("weight", "scale", "round", "player2", *QUESTION_KEYS)


@dataclass(frozen=True)
class Request:
    """The user's options. A reader adds to `notes` what the user should know of its reading."""

    weight: str | None = None
    scaling: Scaling = field(default_factory=Scaling)
    player2: Any = None
    """If it is not None it replaces the file's owners, so a reader need not make sense of them."""
    question: Mapping[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Request":
        """From the keywords of `load`."""
        for key in options:
            if key not in OPTIONS:
                raise InputError(f"unknown option {quote(key)}{suggest(key, [*OPTIONS, 'format'])}")
        weight, player2 = options.get("weight"), options.get("player2")
        if weight is not None and not isinstance(weight, str):
            raise InputError(f"weight: expected the name of an attribute, found {quote(weight)}")
        if "player2" in options:
            removed = player2 is None or (isinstance(player2, str) and player2 == "none")
            player2 = [] if removed else listed(options["player2"], "player2")
        scaling = Scaling.of(options.get("scale"), options.get("round"))
        question = {key: options[key] for key in QUESTION_KEYS if key in options}
        return cls(weight, scaling, player2, question)


@dataclass(frozen=True)
class Reading:
    """An arena, and the keys of the question that its file gives."""

    arena: Arena
    keys: Mapping[str, Any] = field(default_factory=dict)
    ample_credit: bool = False
    """Whether the file asks if *some* credit wins, as parity and mean-payoff games do."""
    aliases: Mapping[str, Any] = field(default_factory=dict)
    """Second names by which the user may call states."""

    def game(self, request: Request) -> Game:
        """The game, with the user's options laid over the file's."""
        arena, question = self.arena, dict(request.question)
        if "initial" in question:
            question["initial"] = self._state(question["initial"])
        if isinstance(question.get("targets"), list | tuple):
            question["targets"] = list(map(self._state, question["targets"]))
        if request.player2 is not None:
            owners = np.ones(len(arena.states), np.int8)
            owners[arena.indices(map(self._state, request.player2), "player2")] = 2
            arena = Arena.from_columns(
                arena.states, arena.tails, arena.heads, arena.weights, owners
            )
        game = Game.from_keys(arena, self.keys, question)
        given = "credit" in self.keys or "credit" in request.question
        if self.ample_credit and not given and game.bounds.kind == "lower":
            return game.replace(credit=game.bounds.lower + _worst_loss(arena))
        return game

    def _state(self, name: Any) -> Any:
        return self.aliases.get(name, name) if isinstance(name, str) else name


def from_first_state(arena: Arena, keys: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """The keys of another tool's file: its first state is initial unless one is named."""
    if not arena.states:
        raise InputError("the file has no states")
    return {"initial": arena.states[0], **(keys or {})}


def _worst_loss(arena: Arena) -> int:
    """What a path can lose without a cycle. If any credit wins, this one does."""
    worst = np.zeros(len(arena.states), arena.weights.dtype)
    np.minimum.at(worst, arena.tails, arena.weights)
    return -int(sum(worst.tolist()))


class Writing(NamedTuple):
    """The text of a file, and each thing about the game that it does not carry."""

    text: str
    lost: tuple[str, ...] = ()
