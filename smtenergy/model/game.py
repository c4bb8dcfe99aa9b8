"""A game: an arena, a start, bounds and an objective. Also its form as a dict, the game file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np

from smtenergy.model.arena import Arena, State
from smtenergy.model.bounds import BOUND_KEYS, Bounds
from smtenergy.model.document import VERSION, read_document
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import Array, integer

Objective: TypeAlias = Literal["reach", "survive"]
OBJECTIVES: tuple[Objective, ...] = ("reach", "survive")
QUESTION_KEYS = ("initial", "targets", "objective", "credit", *BOUND_KEYS)
"""The keys of a game file that are not part of the arena."""

_UNBOUNDED = Bounds()


@dataclass(frozen=True, init=False, repr=False)
class Game:
    """Can Player 1, from `initial` at level `credit`, keep within `bounds` and meet `objective`?

    >>> arena = Arena([("a", "a", 1), ("a", "t", -3)])
    >>> Game(arena, "a", targets=["t"], bounds=Bounds.LW(0, 5))
    <Game: one player, weak/reach, 2 states, 2 edges>
    """

    arena: Arena
    initial: State
    targets: tuple[State, ...]
    bounds: Bounds
    objective: Objective
    credit: int

    def __init__(
        self,
        arena: Arena,
        initial: State,
        *,
        targets: Iterable[State] = (),
        bounds: Bounds = _UNBOUNDED,
        objective: Objective | None = None,
        credit: int | None = None,
    ) -> None:
        if not isinstance(arena, Arena) or not isinstance(bounds, Bounds):
            raise InputError("a Game is made of an Arena and Bounds; for a dict use Game.from_dict")
        start = arena.index(initial, "initial")
        goals = list(dict.fromkeys(arena.indices(targets, "targets")))
        if objective is None:
            objective = "reach" if goals else "survive"
        if objective not in OBJECTIVES:
            hint = suggest(objective, OBJECTIVES)
            raise InputError(f"objective: {quote(objective)} is not reach or survive{hint}")
        if objective == "reach" and not goals:
            raise InputError("targets: a reach game needs at least one target")
        credit = bounds.lower if credit is None else integer(credit, "credit")
        if credit < bounds.lower:
            raise InputError(f"credit: {quote(credit)} is below lower, {quote(bounds.lower)}")
        if bounds.top is not None and credit > bounds.top:
            key = "upper" if bounds.weak is None else "weak"
            raise InputError(f"credit: {quote(credit)} is above {key}, {quote(bounds.top)}")
        self.__dict__.update(
            arena=arena,
            initial=arena.states[start],
            targets=tuple(arena.states[q] for q in goals),
            bounds=bounds,
            objective=objective,
            credit=credit,
            _start=start,
            _goals=goals if objective == "reach" else [],
        )

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> "Game":
        """Build a game from the content of a game file."""
        return cls.from_keys(*read_document(document, QUESTION_KEYS))

    @classmethod
    def from_keys(
        cls, arena: Arena, keys: Mapping[str, Any], overrides: Mapping[str, Any] | None = None
    ) -> "Game":
        """For readers: an arena, the question keys of its file, and those that the user gave."""
        merged = _override(keys, overrides or {})
        if "initial" not in merged:
            raise InputError("initial: the game needs an initial state")
        bounds = Bounds(**{key: merged.pop(key) for key in BOUND_KEYS if key in merged})
        return cls(arena, bounds=bounds, **merged)

    def replace(self, **keys: Any) -> "Game":
        """The same arena with another question. Its keys override as they do in `load`."""
        if "player2" in keys:
            raise InputError("player2: owners are part of the arena, so make a new Arena")
        return Game.from_keys(self.arena, self.question(), keys)

    def question(self) -> dict[str, Any]:
        """The keys of the game file beside the arena, less those that are at their default."""
        labels = self.arena.labels
        keys: dict[str, Any] = {"initial": labels[self.start]}
        if self.targets:
            keys["targets"] = [labels[q] for q in self.arena.indices(self.targets, "targets")]
            if self.objective == "survive":
                keys["objective"] = "survive"
        if self.credit != self.bounds.lower:
            keys["credit"] = self.credit
        return keys | self.bounds.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """The content of a game file that holds this game."""
        arena, labels = self.arena, self.arena.labels
        document = {"version": VERSION, **self.question()}
        if self.players == 2:
            document["player2"] = [labels[q] for q in np.flatnonzero(arena.owners == 2).tolist()]
        ends = np.column_stack([arena.tails, arena.heads]).ravel().tolist()
        if list(dict.fromkeys(ends)) != list(range(len(labels))):
            document["states"] = list(labels)
        rows = zip(ends[0::2], ends[1::2], arena.weights.tolist(), strict=True)
        return document | {"edges": [[labels[q], labels[r], w] for q, r, w in rows]}

    @property
    def start(self) -> int:
        """The position of the initial state."""
        return int(self.__dict__["_start"])

    @cached_property
    def goal(self) -> Array:
        """For each state, whether a play is won on arriving there. Never, in a survive game."""
        goal = np.zeros(len(self.arena.states), bool)
        goal[self.__dict__["_goals"]] = True
        goal.flags.writeable = False
        return goal

    @cached_property
    def dead_end(self) -> Array:
        """For each state, whether a play is stuck there, so that Player 1 loses."""
        stuck: Array = (self.arena.degrees == 0) & ~self.goal
        return stuck

    @property
    def players(self) -> int:
        """2 if Player 2 owns a state, else 1."""
        return int(self.arena.owners.max())

    def with_upper(self) -> "Game":
        """For bound existence, the game with an upper bound that wins if any does. Else itself.

        No play within the budget passes that bound: it climbs from `soft` or from the credit for
        at most `violations` steps, and under `sum` no one violation can exceed `violations`.
        """
        bounds = self.bounds
        if bounds.soft is None or bounds.upper is not None:
            return self
        if bounds.measure == "sum":
            return self.replace(upper=max(self.credit, bounds.soft + bounds.budget))
        gain = int(self.arena.weights.max(initial=0))
        return self.replace(upper=max(self.credit, bounds.soft) + bounds.budget * gain)

    def __repr__(self) -> str:
        players = "one player" if self.players == 1 else "two players"
        size = f"{len(self.arena.states)} states, {len(self.arena.tails)} edges"
        return f"<Game: {players}, {self.bounds.kind}/{self.objective}, {size}>"

    def _repr_svg_(self) -> str:
        """What Jupyter shows. The pictures are loaded only then."""
        from smtenergy.reports.notebook import game_svg

        return game_svg(self)


def expect_game(game: object) -> Game:
    """Refuse anything but a game, and say how to get one."""
    if not isinstance(game, Game):
        raise InputError(
            f"game: expected a Game, found {type(game).__name__}; use load or Game.from_dict"
        )
    return game


def _override(keys: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Lay the user's keys over a file's. A new kind of bound displaces the old one."""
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
    return {k: v for k, v in keys.items() if k not in dropped and v is not None} | given


def _removes(key: str, value: object) -> bool:
    # A game cannot do without `initial`, so there "none" can only be the name of a state.
    return value is None or (key != "initial" and isinstance(value, str) and value == "none")
