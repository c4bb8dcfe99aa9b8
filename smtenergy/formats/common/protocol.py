"""What a reader is asked and gives back, and what a writer gives back.

A format is a module with `read(text, request) -> Reading` and perhaps `write(game) -> Writing`.
Messages name the place and the cause. The loader adds the name of the file.
"""

import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from smtenergy.formats.common.weights import Scaling
from smtenergy.model.arena import Arena, listed
from smtenergy.model.bounds import LEVEL_KEYS
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.game import QUESTION_KEYS, Game
from smtenergy.model.keys import SOUGHT, override
from smtenergy.model.numbers import Array
from smtenergy.model.scale import Scale

FORMAT_OPTIONS = ("columns", "names", "const", "ours")
"""The options that only some formats have a use for."""

OPTIONS = ("weight", "scale", "round", "player2", *FORMAT_OPTIONS, *QUESTION_KEYS)
STATE_LISTS = ("targets", "player2", "chance", "reload")
"""The options that list states."""


@dataclass(frozen=True)
class Request:
    """The user's options. A reader adds to `notes` what the user should know of its reading."""

    weight: str | None = None
    scaling: Scaling = field(default_factory=Scaling)
    """For a file with no resolution of its own. Others ask `scaling_for`."""
    player2: Any = None
    """If it is not None it replaces the file's owners. A reader of them asks `for_owners`."""
    question: Mapping[str, Any] = field(default_factory=dict)
    columns: tuple[str, str] | None = None
    names: str | None = None
    const: tuple[str, ...] | None = None
    ours: tuple[str, ...] | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Request":
        """From the keywords of `load`."""
        for key in options:
            if key not in OPTIONS:
                raise InputError(f"unknown option {quote(key)}{suggest(key, [*OPTIONS, 'format'])}")
        for key in ("weight", "names"):
            if not isinstance(options.get(key), str | None):
                found = quote(options[key])
                raise InputError(f"{key}: expected the name of an attribute, found {found}")
        player2: Any = options.get("player2")
        if "player2" in options:
            player2 = [] if _removed(player2) else listed(player2, "player2")
        request = cls(
            weight=options.get("weight"),
            scaling=Scaling.of(options.get("scale"), options.get("round")),
            player2=player2,
            question={key: options[key] for key in QUESTION_KEYS if key in options},
            columns=_two_headings(options.get("columns")),
            names=options.get("names"),
            const=_words(options.get("const"), "const"),
            ours=_words(options.get("ours"), "ours"),
        )
        return replace(request, scaling=request.scaling_for({}))

    def scaling_for(self, keys: Mapping[str, Any]) -> Scaling:
        """How numbers become steps in a file that gives these keys."""
        merged = {**keys, **self.question}
        given = merged.get("resolution")
        resolution = None if _removed(given) else Scale.of(given).resolution
        amounts = tuple(merged[k] for k in (*LEVEL_KEYS, "credit", "violations") if k in merged)
        return replace(self.scaling, resolution=resolution, amounts=amounts)

    def for_owners(self, helpers: Array) -> "Request":
        """A reader need not make sense of owners that `player2` replaces, as a helper's is not."""
        return replace(self, player2=None) if helpers.any() else self

    def expect_only(self, usable: Collection[str], what: str) -> None:
        """Refuse those of the `FORMAT_OPTIONS` that would be passed over."""
        for key in FORMAT_OPTIONS:
            if getattr(self, key) is not None and key not in usable:
                raise InputError(f"{key}: this option has no meaning for {what}")


def _removed(value: object) -> bool:
    return value is None or (isinstance(value, str) and value == "none")


def _words(value: Any, place: str) -> tuple[str, ...] | None:
    """A list of words, or text with commas between them. A dict gives words NAME=VALUE."""
    if isinstance(value, Mapping):
        value = [f"{k}={str(v).lower() if isinstance(v, bool) else v}" for k, v in value.items()]
    if value is None:
        return None
    parts = [value] if isinstance(value, str) else listed(value, place)
    return tuple(word.strip() for part in parts for word in str(part).split(","))


def _two_headings(value: Any) -> tuple[str, str] | None:
    if value is None:
        return None
    headings = value.split(",") if isinstance(value, str) else listed(value, "columns")
    if len(headings) != 2 or str(headings[0]).strip() == str(headings[1]).strip():
        raise InputError(f"columns: expected two headings, SOURCE,TARGET, found {quote(value)}")
    return str(headings[0]).strip(), str(headings[1]).strip()


@dataclass(frozen=True)
class Reading:
    """An arena, and the keys of the question that its file gives.

    The weights are the steps that `request.scaling_for(keys)` made.
    """

    arena: Arena
    keys: Mapping[str, Any] = field(default_factory=dict)
    ample_credit: bool = False
    """Whether the file asks if *some* credit wins, as parity and mean-payoff games do."""
    aliases: Mapping[str, Any] = field(default_factory=dict)
    """Second names by which the user may call states."""
    groups: Mapping[str, list[str]] = field(default_factory=dict)
    """Names that stand for several states in a list of them, as PRISM's labels do."""
    copies: Mapping[str, list[str]] = field(default_factory=dict)
    """The further states that stand for a state of the file. A list that has it has them too."""
    chargers: Sequence[Any] = ()
    """The states that the file marks so. They are `reload` if the game has a weak bound."""

    def game(self, request: Request) -> Game:
        """The game, with the user's options laid over the file's."""
        question = self._question(request)
        scale = Scale(request.scaling_for(self.keys).resolution, self.arena.scale.unit)
        arena = self.arena if scale == self.arena.scale else self.arena.changed(scale=scale)
        if request.player2 is not None:
            his = arena.mask(question.pop("player2"), "player2")
            if not _removed(question.get("chance")):
                both = his & arena.mask(question["chance"], "chance")
                if both.any():
                    name = quote(arena.labels[both.argmax()])
                    raise InputError(f"chance: {name} is listed in player2 too")
            kept = arena.chance | (arena.helpers & (arena.owners == 2))
            arena = arena.changed(owners=1 + (his | kept), chance=arena.chance & ~his)
        if self.chargers and "reload" not in question:
            if question.get("weak") is SOUGHT or "weak" in override(self.keys, question):
                question["reload"] = self.chargers
            else:
                request.notes.append(
                    "the chargers are not read, as there is no weak bound; any --weak keeps them"
                )
        game = Game.from_keys(arena, self.keys, question)
        # One who asks `survive` of a file with targets means to set them aside.
        meant = "objective" in question and "targets" not in question
        if game.targets and game.objective == "survive" and not meant:
            request.notes.append(
                f"the target {quote(str(game.targets[0]))} is ignored, as the objective is "
                "survive; reach-survive asks for both"
            )
        given = "credit" in self.keys or "credit" in question
        if self.ample_credit and not given and game.bounds.kind == "lower":
            enough = game.in_steps.bounds.lower + _worst_loss(arena)
            return game.replace(credit=scale.amount(enough))
        return game

    def _question(self, request: Request) -> dict[str, Any]:
        """The user's keys, with each state under its first name."""
        question = dict(request.question)
        if request.player2 is not None:
            question["player2"] = request.player2
        if "initial" in question:
            question["initial"] = self.state(question["initial"], request)
        for key in STATE_LISTS:
            if not _removed(question.get(key)):
                names = listed(question[key], key)
                names = [state for name in names for state in self._members(name, key)]
                names = [self.state(q, request) for q in names]
                question[key] = [c for q in names for c in (q, *self.copies.get(str(q), ()))]
        return question

    def _members(self, name: Any, place: str) -> list[Any]:
        if not self.groups or self.arena.find(name) is not None:
            return [name]
        if str(name) not in self.groups:
            known = quote(", ".join(sorted(self.groups)))
            raise InputError(f"{place}: {quote(name)} is no state, and no label among {known}")
        if not self.groups[str(name)]:
            raise InputError(f"{place}: no state has the label {quote(name)}")
        return self.groups[str(name)]

    def state(self, name: Any, request: Request) -> Any:
        """The state that a name means. A first name goes before another state's second."""
        if name is None or str(name) not in self.aliases:
            return self._respelt(name)
        other = self.aliases[str(name)]
        if self.arena.find(name) is None:
            return other
        if str(other) != str(name):
            request.notes.append(
                f"{quote(str(name))} is read as that state, but is also a second name of the state "
                f"{quote(str(other))}; --names says which attribute holds the names"
            )
        return name

    def _respelt(self, name: Any) -> Any:
        """An accent is one character as it is typed, and may be two in a file from macOS."""
        if not isinstance(name, str) or name.isascii() or self.arena.find(name) is not None:
            return name
        spellings = (unicodedata.normalize(form, name) for form in ("NFC", "NFD"))
        return next((other for other in spellings if self.arena.find(other) is not None), name)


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
