"""A play in a few lines of text: its states, its actions, its levels, and how it ends."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from smtenergy.certificates.kinds import Segment
from smtenergy.model.bounds import Bounds, Energy
from smtenergy.model.errors import printable
from smtenergy.model.game import Game
from smtenergy.model.repetition import repeat
from smtenergy.reports.text.formatting import action_name, allowance, amount, brief, counted, name
from smtenergy.strategies.folding import steps_of
from smtenergy.strategies.playout import Playout
from smtenergy.strategies.positions import weights_of

_T = TypeVar("_T")
_ENDS, _ENDS_OF_A_LOOP = 8, 3
"""How many steps are shown at each end of a long play, and of a long loop within it."""


class _Part(NamedTuple):
    """One step or one loop, with the level before it. A step is an edge and its helpers' edges."""

    steps: list[tuple[int, ...]]
    turns: int | None
    level: int


def trace(game: Game, play: Playout) -> list[str]:
    """A step is shown as the state that it leaves, its action if there are any, and the level."""
    game = game.in_steps
    arena, parts, level = game.arena, [], game.credit
    for segment in play.segments:
        for steps in _split(game, segment):
            parts.append(_Part(steps, segment.repeat, level))
            level = _after(game, level, steps, segment.repeat or 0)

    def line(show: Callable[[tuple[int, ...]], str], between: str) -> list[str]:
        return _elided(parts, lambda part: _looped(part, show, between), _ENDS)

    states = line(lambda step: name(arena.labels[arena.tails[step[0]]]), " → ")
    levels = _elided(parts, lambda part: _levels(game, part), _ENDS)
    last = game.start
    if parts:  # a play can end in the middle of an action
        step = parts[-1].steps[-1]
        last = arena.arc(step[-1]).head
        last = arena.arc(step[0]).tail if arena.helpers[last] else last
    if play.ending != "for ever":
        states.append(name(arena.labels[last]))
        levels.append(_marked(game, level))
    unit = f" {printable(game.scale.unit)}" if game.scale.unit else ""
    lines = [f"states  {' → '.join(states)}", f"levels  {' → '.join(levels)}{unit}"]
    if any(_action(game, step) != "-" for part in parts for step in part.steps):
        lines.insert(1, f"actions {', '.join(line(lambda step: _action(game, step), ', '))}")
    hidden = "…" in levels or any(len(part.steps) > 2 * _ENDS_OF_A_LOOP + 1 for part in parts)
    extremes = _extremes(game, parts) if hidden and play.ending != "bounds" else ""
    return [*lines, _ending(game, play, last, level) + extremes + _violations(game, play)]


def _split(game: Game, segment: Segment) -> list[list[tuple[int, ...]]]:
    """A loop is one part. A path is a part per step, but for a middle that will not be shown."""
    steps, keep = steps_of(game.arena, segment.edges), _ENDS + 1
    if segment.repeat != 1:
        return [steps]
    if len(steps) <= 2 * keep:
        return [[step] for step in steps]
    return [*([s] for s in steps[:keep]), steps[keep:-keep], *([s] for s in steps[-keep:])]


def _after(game: Game, level: int, steps: Sequence[tuple[int, ...]], turns: int) -> int:
    """The level moves as in the game, but the last edge of a play may take it out of bounds."""
    relaxed = Bounds(lower=game.bounds.lower - game.arena.largest_weight, weak=game.bounds.weak)
    weights = weights_of(game, [edge for step in steps for edge in step])
    energy = repeat(relaxed, Energy(level, 0), weights, turns)
    assert energy is not None
    return energy.level


def _turn(game: Game, part: _Part, done: int) -> list[int]:
    """The level before each step of a turn, and after the last."""
    levels = [_after(game, part.level, part.steps, done)]
    for step in part.steps:
        levels.append(_after(game, levels[-1], [step], 1))
    return levels


def _elided(items: Sequence[_T], show: Callable[[_T], str], ends: int) -> list[str]:
    if len(items) <= 2 * ends + 1:
        return list(map(show, items))
    return [*map(show, items[:ends]), "…", *map(show, items[-ends:])]


def _looped(part: _Part, show: Callable[[tuple[int, ...]], str], between: str) -> str:
    text = between.join(_elided(part.steps, show, _ENDS_OF_A_LOOP))
    if part.turns == 1:
        return text
    turns = "∞" if part.turns is None else brief(part.turns)
    return f"({text})×({turns})" if " " in turns else f"({text})×{turns}"


def _action(game: Game, step: tuple[int, ...]) -> str:
    actions = game.arena.actions
    return next((action_name(label) for edge in step if actions and (label := actions[edge])), "-")


def _levels(game: Game, part: _Part) -> str:
    def turn(done: int) -> str:
        levels = _turn(game, part, done)[:-1]
        return " → ".join(_elided(levels, lambda n: _marked(game, n), _ENDS_OF_A_LOOP))

    turns = part.turns
    if turns == 1:
        return turn(0)
    if turns is None:
        return f"({turn(0)} | {turn(1)} | …)"
    shown = map(turn, range(turns)) if turns <= 3 else [turn(0), "…", turn(turns - 1)]
    return f"({' | '.join(shown)})"


def _marked(game: Game, level: int) -> str:
    soft = game.bounds.soft
    return amount(game.scale, level, unit=False) + "*" * (soft is not None and level > soft)


def _extremes(game: Game, parts: list[_Part]) -> str:
    """From the second turn of a loop on, the level at each of its steps moves one way."""
    levels = []
    for part in parts:
        last = (part.turns or 2) - 1
        levels += [n for done in {0, min(1, last), last} for n in _turn(game, part, done)[1:]]
    lowest, highest = amount(game.scale, min(levels)), amount(game.scale, max(levels))
    if game.bounds.monotone:
        return f" After the start, its lowest level is {lowest}."
    return f" After the start, its level stays between {lowest} and {highest}."


def _ending(game: Game, play: Playout, last: int, level: int) -> str:
    arena, bounds, state = game.arena, game.bounds, name(game.arena.labels[last])
    if play.ending == "for ever":
        return f"It goes on for ever, and {_for_ever(game, play)}."
    count = sum(len(steps_of(arena, edges)) * (turns or 0) for edges, turns in play.segments)
    steps = counted(count, "step" if arena.actions or arena.helpers.any() else "edge")
    if play.ending == "target":
        return f"It reaches {state} after {steps}."
    if play.ending == "dead end":
        return f"After {steps} it is stuck at the dead end {state}."
    if play.ending == "cut short":
        return f"It goes on past the {steps} that were played."
    if level < bounds.lower:
        return f"After {steps} the level is below {amount(game.scale, bounds.lower)}."
    if bounds.upper is not None and level > bounds.upper:
        return f"After {steps} the level is above {amount(game.scale, bounds.upper)}."
    return f"After {steps} the violations (*) are more than is allowed."


def _for_ever(game: Game, play: Playout) -> str:
    arena = game.arena
    states = [arena.tails[list(edges)] for edges, _ in play.segments]
    visits = [name(arena.labels[q]) for part in states for q in part[game.marked[part]][:1]]
    if game.objective == "survive":
        return "stays within the bounds"
    if not visits:
        return "never reaches a target"
    if game.objective != "buchi":
        return f"stays within the bounds after it has reached {visits[0]}"
    if game.marked[states[-1]].any():
        return f"visits {visits[-1]} again and again"
    return "visits no target once it is in its last loop"


def _violations(game: Game, play: Playout) -> str:
    """Their measure is the least budget with which the play keeps the bounds."""
    bounds = game.bounds
    if bounds.soft is None or play.ending == "bounds":
        return ""
    used = bounds.budget - _left(game, bounds, play)
    if bounds.measure == "consecutive":
        low, used = -1, bounds.budget
        while used - low > 1:
            middle = min((low + used) // 2, 2 * low + 2)
            enough = _left(game, replace(bounds, violations=middle), play) >= 0
            low, used = (low, middle) if enough else (middle, used)
    measure = {"count": "number", "consecutive": "longest run", "sum": "sum"}[bounds.measure]
    spent, allowed = allowance(game, used), allowance(game, bounds.budget)
    return f" Violations (*): their {measure} is {spent}, of {allowed} allowed."


def _left(game: Game, bounds: Bounds, play: Playout) -> int:
    """The budget at the end of the play, or -1 if it runs out."""
    energy = bounds.start(game.credit)
    for edges, turns in play.segments:  # an endless loop shows all that it has in two turns
        energy = repeat(bounds, energy, weights_of(game, edges), turns or 2)
    return -1 if energy is None else energy.budget
