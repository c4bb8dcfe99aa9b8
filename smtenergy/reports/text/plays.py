"""A play in a few lines of text: its states, its levels, and how it ends."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from smtenergy.certificates.kinds import Segment
from smtenergy.model.bounds import Bounds, Energy
from smtenergy.model.game import Game
from smtenergy.model.repetition import repeat
from smtenergy.reports.text.formatting import brief, counted, name
from smtenergy.strategies.playout import Playout

_T = TypeVar("_T")
_ENDS, _ENDS_OF_A_LOOP = 8, 3
"""How many steps are shown at each end of a long play, and of a long loop within it."""


class _Step(NamedTuple):
    """One edge or one loop, with the level before it."""

    segment: Segment
    level: int


def trace(game: Game, play: Playout) -> list[str]:
    """Three lines. An edge is shown as the state that it leaves, and the level there."""
    relaxed = _relaxed(game)
    steps, level = [], game.credit
    for segment in play.segments:
        for part in _parts(segment):
            steps.append(_Step(part, level))
            level = _after(game, relaxed, level, part.edges, part.repeat or 0)
    states = _elided(steps, lambda step: _states(game, step.segment), _ENDS)
    levels = _elided(steps, lambda step: _levels(game, relaxed, step), _ENDS)
    last = game.arena.arc(play.segments[-1].edges[-1]).head if play.segments else game.start
    if play.ending != "for ever":
        states.append(name(game.arena.labels[last]))
        levels.append(_marked(game.bounds, level))
    return [
        f"states  {' → '.join(states)}",
        f"levels  {' → '.join(levels)}",
        _ending(game, play, last, level) + _violations(game, play),
    ]


def _parts(segment: Segment) -> list[Segment]:
    """A loop is one step. A path is a step per edge, but for a middle that will not be shown."""
    edges, keep = segment.edges, _ENDS + 1
    if segment.repeat != 1:
        return [segment]
    if len(edges) <= 2 * keep:
        return [Segment((edge,)) for edge in edges]
    head, middle, tail = map(Segment, (edges[:keep], edges[keep:-keep], edges[-keep:]))
    return [*_parts(head), middle, *_parts(tail)]


def _relaxed(game: Game) -> Bounds:
    """Bounds that move the level as the game's do, and that a play's last edge cannot break."""
    return Bounds(lower=game.bounds.lower - game.arena.largest_weight, weak=game.bounds.weak)


def _after(game: Game, relaxed: Bounds, level: int, edges: Sequence[int], turns: int) -> int:
    energy = repeat(relaxed, Energy(level, 0), _weights(game, edges), turns)
    assert energy is not None
    return energy.level


def _weights(game: Game, edges: Sequence[int]) -> list[int]:
    return [int(game.arena.weights[edge]) for edge in edges]


def _elided(items: Sequence[_T], show: Callable[[_T], str], ends: int) -> list[str]:
    if len(items) <= 2 * ends + 1:
        return list(map(show, items))
    return [*map(show, items[:ends]), "…", *map(show, items[-ends:])]


def _states(game: Game, segment: Segment) -> str:
    labels, tails = game.arena.labels, game.arena.tails
    text = " → ".join(_elided(segment.edges, lambda e: name(labels[tails[e]]), _ENDS_OF_A_LOOP))
    if segment.repeat == 1:
        return text
    turns = "∞" if segment.repeat is None else brief(segment.repeat)
    return f"({text})×({turns})" if " " in turns else f"({text})×{turns}"


def _levels(game: Game, relaxed: Bounds, step: _Step) -> str:
    edges, turns = step.segment

    def turn(done: int) -> str:
        levels = [_after(game, relaxed, step.level, edges, done)]
        for edge in edges[:-1]:
            levels.append(_after(game, relaxed, levels[-1], [edge], 1))
        return " → ".join(_elided(levels, lambda n: _marked(game.bounds, n), _ENDS_OF_A_LOOP))

    if turns == 1:
        return turn(0)
    if turns is None:
        return f"({turn(0)} | {turn(1)} | …)"
    shown = map(turn, range(turns)) if turns <= 3 else [turn(0), "…", turn(turns - 1)]
    return f"({' | '.join(shown)})"


def _marked(bounds: Bounds, level: int) -> str:
    return brief(level) + ("*" if bounds.soft is not None and level > bounds.soft else "")


def _ending(game: Game, play: Playout, last: int, level: int) -> str:
    bounds, state = game.bounds, name(game.arena.labels[last])
    if play.ending == "for ever":
        goal = "never reaches a target" if game.objective == "reach" else "stays within the bounds"
        return f"It goes on for ever, and {goal}."
    edges = counted(sum(len(edges) * (turns or 0) for edges, turns in play.segments), "edge")
    if play.ending == "target":
        return f"It reaches {state} after {edges}."
    if play.ending == "dead end":
        return f"After {edges} it is stuck at the dead end {state}."
    if play.ending == "cut short":
        return f"It goes on past the {edges} that were played."
    if level < bounds.lower:
        return f"After {edges} the level is below {brief(bounds.lower)}."
    if bounds.upper is not None and level > bounds.upper:
        return f"After {edges} the level is above {brief(bounds.upper)}."
    return f"After {edges} the violations (*) are more than is allowed."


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
    return f" Violations (*): their {measure} is {brief(used)}, of {brief(bounds.budget)} allowed."


def _left(game: Game, bounds: Bounds, play: Playout) -> int:
    """The budget at the end of the play, or -1 if it runs out."""
    energy = bounds.start(game.credit)
    for edges, turns in play.segments:  # an endless loop shows all that it has in two turns
        energy = repeat(bounds, energy, _weights(game, edges), turns or 2)
    return -1 if energy is None else energy.budget
