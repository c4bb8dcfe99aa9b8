"""A game: an arena, a start, bounds and an objective. Also its form as a dict, the game file."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from smtenergy.model.arena import Arena, State
from smtenergy.model.bounds import BOUND_KEYS, LEVEL_KEYS, Bounds
from smtenergy.model.document import read_document, write_document
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.keys import ARENA_KEYS, adapt, override
from smtenergy.model.keys import QUESTION_KEYS as QUESTION_KEYS
from smtenergy.model.numbers import Array
from smtenergy.model.reload import with_chargers
from smtenergy.model.scale import Scale

Objective: TypeAlias = Literal["reach", "survive", "buchi", "reach-survive"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)

_UNBOUNDED = Bounds()


@dataclass(frozen=True, init=False, repr=False)
class Game:
    """Can Player 1, from `initial` at level `credit`, keep within `bounds` and meet `objective`?

    A `credit` of "full" is the weak or upper bound. The states of `reload` fill the battery as they
    are left: `arena` then has helper states for that, and `given` is the arena without them.

    >>> arena = Arena([("a", "a", 1), ("a", "t", -3)])
    >>> Game(arena, "a", targets=["t"], bounds=Bounds.LW(0, 5))
    <Game: one player, weak/reach, 2 states, 2 edges>

    If the arena has a resolution, `bounds` and `credit` hold `Decimal`s. The package computes on
    `in_steps`, the same game in integers.
    """

    arena: Arena
    initial: State
    targets: tuple[State, ...]
    bounds: Bounds
    objective: Objective
    credit: int
    reload: tuple[State, ...]
    full: bool = field(init=False)

    def __init__(
        self,
        arena: Arena,
        initial: State,
        *,
        targets: Iterable[State] = (),
        bounds: Bounds = _UNBOUNDED,
        objective: Objective | None = None,
        credit: object = None,
        reload: Iterable[State] = (),
    ) -> None:
        if not isinstance(arena, Arena) or not isinstance(bounds, Bounds):
            raise InputError("a Game is made of an Arena and Bounds; for a dict use Game.from_dict")
        scale, start = arena.scale, arena.index(initial, "initial")
        goals = list(dict.fromkeys(arena.indices(targets, "targets")))
        chargers = list(dict.fromkeys(arena.indices(reload, "reload")))
        steps = bounds.converted(scale.steps)
        bounds = steps.converted(lambda n, _: scale.amount(n))
        if chargers and steps.weak is None:
            other = "" if steps.monotone else ", not an upper or a soft one"
            raise InputError(
                f"reload: a charger fills a battery, so the game needs a weak bound{other}"
            )
        if steps.soft is not None:
            _expect_pauses(arena, start)
        full = isinstance(credit, str) and credit == "full"
        self.__dict__.update(
            arena=with_chargers(arena, chargers, (steps.weak or 0) - steps.lower)
            if chargers
            else arena,
            initial=arena.states[start],
            targets=tuple(arena.states[q] for q in goals),
            bounds=bounds,
            objective=_objective(objective, bool(goals)),
            credit=_credit(bounds.top if full else credit, bounds, scale, full),
            reload=tuple(arena.states[q] for q in chargers),
            full=full,
            _given=arena,
            _scale=scale,
            _start=start,
            _goals=goals,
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
        merged = override(keys, overrides or {})
        if "initial" not in merged:
            raise InputError("initial: the game needs an initial state")
        arena = adapt(arena, {key: merged.pop(key) for key in ARENA_KEYS if key in merged})
        summed = isinstance(merged.get("measure"), str) and merged["measure"] == "sum"
        energies = [key for key in (*LEVEL_KEYS, *["violations"] * summed) if key in merged]
        given = [merged.get(key, 0) for key in (*energies, "credit")]
        for key in energies:
            merged[key] = arena.scale.amount(arena.scale.steps(merged[key], key, given))
        bounds = Bounds(**{key: merged.pop(key) for key in BOUND_KEYS if key in merged})
        return cls(arena, bounds=bounds, **merged)

    def replace(self, **keys: Any) -> "Game":
        """The same arena with another question. Its keys override as they do in `load`."""
        if "player2" in keys:
            raise InputError("player2: owners are part of the arena, so make a new Arena")
        game = Game.from_keys(self.given, self.question(), keys)
        if self.scale != self.arena.scale == game.scale:  # a game in steps remembers its units
            game.__dict__["_scale"] = self.scale
        return game

    def under(self, bounds: Bounds) -> "Game":
        """The same game with other bounds."""
        return self.replace(**dict.fromkeys(BOUND_KEYS) | bounds.to_dict() | self._credit_key())

    def _credit_key(self) -> dict[str, Any]:
        return {"credit": "full" if self.full else self.credit}

    def question(self) -> dict[str, Any]:
        """The keys of the game file beside the arena, less those that are at their default."""
        arena = self.arena
        keys: dict[str, Any] = {"initial": arena.labels[self.start]}
        if self.targets:
            keys["targets"] = [arena.labels[q] for q in self.__dict__["_goals"]]
            if self.objective != "reach":
                keys["objective"] = self.objective
        if self.full or self.credit != self.bounds.lower:
            keys |= self._credit_key()
        if self.reload:
            keys["reload"] = list(map(str, self.reload))
        return keys | self.bounds.to_dict() | arena.scale.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """The content of a game file that holds this game."""
        return write_document(self.given, self.question())

    @property
    def given(self) -> Arena:
        """The arena as it was given, without the helper states of `reload`."""
        arena: Arena = self.__dict__["_given"]
        return arena

    @property
    def scale(self) -> Scale:
        """The user's units, in which amounts are to be shown."""
        scale: Scale = self.__dict__["_scale"]
        return scale

    @cached_property
    def in_steps(self) -> "Game":
        """The same game with every energy as a whole number of steps."""
        if self.arena.scale == Scale():
            return self
        game = self._seen_as(Scale(), self.scale.steps)
        game.__dict__["in_units"] = self
        return game

    @cached_property
    def in_units(self) -> "Game":
        """The same game as its user sees it."""
        if self.arena.scale == self.scale:
            return self
        game = self._seen_as(self.scale, lambda steps, _: self.scale.amount(steps))
        game.__dict__["in_steps"] = self
        return game

    def _seen_as(self, scale: Scale, convert: Callable[[Any, str], Any]) -> "Game":
        game, arena = Game.__new__(Game), self.arena.changed(scale=scale)
        game.__dict__.update(
            {key: value for key, value in vars(self).items() if not key.startswith("in_")},
            arena=arena,
            bounds=self.bounds.converted(convert),
            credit=convert(self.credit, "credit"),
            _given=self.given.changed(scale=scale) if self.reload else arena,
        )
        return game

    def plain(self) -> "Game":
        """The game in steps, with `reload` left to its helper states and the credit as a number."""
        game = self.in_steps
        if not (game.reload or game.full):
            return game
        keys = {"reload": None, "credit": game.credit}
        return Game.from_keys(game.arena, game.question(), keys)

    @property
    def start(self) -> int:
        """The position of the initial state."""
        return int(self.__dict__["_start"])

    @cached_property
    def marked(self) -> Array:
        """For each state, whether it is a target."""
        marked = np.zeros(len(self.arena.states), bool)
        marked[self.__dict__["_goals"]] = True
        marked.flags.writeable = False
        return marked

    @cached_property
    def goal(self) -> Array:
        """For each state, whether a play is won on arriving there. Only in a reach game."""
        goal: Array = self.marked & (self.objective == "reach")
        goal.flags.writeable = False
        return goal

    @cached_property
    def dead_end(self) -> Array:
        """For each state, whether a play is stuck there, so that Player 1 loses."""
        stuck: Array = (self.arena.degrees == 0) & ~self.goal
        return stuck

    @property
    def players(self) -> int:
        """2 if Player 2 or chance owns a state, else 1."""
        return int(self.arena.owners.max())

    @property
    def has_chance(self) -> bool:
        """Whether some state is left to chance."""
        return bool(self.arena.chance.any())

    @property
    def has_pauses(self) -> bool:
        """Whether helper states matter to the rules, as they do under a soft bound."""
        return self.bounds.soft is not None and bool(self.arena.helpers.any())

    def with_upper(self) -> "Game":
        """For bound existence, the game with an upper bound that wins if any does. Else itself.

        No play within the budget passes that bound: it climbs from `soft` or from the credit for
        at most `violations` steps, and under `sum` no one violation can exceed `violations`.
        """
        bounds = self.bounds
        if bounds.soft is None or bounds.upper is not None:
            return self
        if self.in_steps is not self:
            return self.in_steps.with_upper().in_units
        if bounds.measure == "sum":
            return self.replace(upper=max(self.credit, bounds.soft + bounds.budget))
        gain = int(self.arena.weights.max(initial=0))
        return self.replace(upper=max(self.credit, bounds.soft) + bounds.budget * gain)

    def __repr__(self) -> str:
        players = "one player" if self.players == 1 else "two players"
        if self.has_chance:
            alone = (self.arena.chance | (self.arena.owners == 1)).all()
            players = f"{'one player' if alone else players} and chance"
        size = f"{(~self.arena.helpers).sum()} states, {len(self.given.tails)} edges"
        return f"<Game: {players}, {self.bounds.kind}/{self.objective}, {size}>"

    def _repr_svg_(self) -> str:
        """What Jupyter shows. The pictures are loaded only then."""
        from smtenergy.reports.notebook import game_svg

        return game_svg(self)


def expect_game(game: object) -> Game:
    """The game in steps. Refuses anything else, and says how to get a game."""
    if not isinstance(game, Game):
        raise InputError(
            f"game: expected a Game, found {type(game).__name__}; use load or Game.from_dict"
        )
    return game.in_steps


def _objective(objective: Objective | None, has_targets: bool) -> Objective:
    if objective is None:
        return "reach" if has_targets else "survive"
    if objective not in OBJECTIVES:
        known = "reach, survive, buchi or reach-survive"
        hint = suggest(objective, OBJECTIVES)
        raise InputError(f"objective: {quote(objective)} is not {known}{hint}")
    if objective != "survive" and not has_targets:
        raise InputError(f"targets: a {objective} game needs at least one target")
    return objective


def _credit(given: object, bounds: Bounds, scale: Scale, full: bool) -> Any:
    if given is None and full:
        raise InputError("credit: full is the weak or the upper bound, and the game has neither")
    credit = bounds.lower if given is None else scale.amount(scale.steps(given, "credit"))
    if credit < bounds.lower:
        raise InputError(f"credit: {quote(credit)} is below lower, {quote(bounds.lower)}")
    if bounds.top is not None and credit > bounds.top:
        key = "upper" if bounds.weak is None else "weak"
        raise InputError(f"credit: {quote(credit)} is above {key}, {quote(bounds.top)}")
    return credit


def _expect_pauses(arena: Arena, start: int) -> None:
    """A helper is no violation, so under a soft bound it must repeat a level that was paid for."""
    if arena.helpers[start]:
        raise InputError(f"initial: {quote(arena.labels[start])} is a helper state")
    if arena.helpers.any() and (moved := arena.helpers[arena.heads] & (arena.weights != 0)).any():
        raise InputError(
            f"helpers: under a soft bound an edge to a helper has weight 0, "
            f"and edges[{moved.argmax()}] does not"
        )
