"""The positions of a play that a picture has room for: long loops show only a few turns."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from smtenergy.model.bounds import Bounds, Energy
from smtenergy.model.game import Game
from smtenergy.model.repetition import repeat
from smtenergy.strategies.folding import steps_of
from smtenergy.strategies.playout import Playout

_TURNS_IN_FULL, _LONG_TURN = 5, 12
_LOOPS_AT_EACH_END, _MOST_COLUMNS, _SHORT_LOOP = 4, 400, 40


class Position(NamedTuple):
    """Where the play is after `step` steps, each an edge with the edges of its helper states.

    `capped` says that the weak bound cut the level, and `edge` is the first of the last step.
    """

    step: int
    state: int
    level: int
    capped: bool = False
    edge: int | None = None


class Loop(NamedTuple):
    """The columns from `first` to `last` stand for so many turns, or endless ones if None."""

    first: int
    last: int
    turns: int | None


@dataclass(frozen=True)
class Unrolled:
    """A play in columns. None stands for the turns of a loop that are left out.

    `gaps` has the relative distance from each column to the next. In a `thinned` play other
    positions are left out too, with no mark. In a `mixed` one, several actions may lie between
    two columns.
    """

    columns: list[Position | None]
    loops: list[Loop]
    gaps: list[int]
    thinned: bool = False
    mixed: bool = False


def unroll(game: Game, play: Playout) -> Unrolled:
    """A long loop becomes its first two turns and its last, and a long play is thinned."""
    arena, chargers = game.arena, game.arena.mask(game.reload, "reload")
    # The last edge of a play may break the bounds, and its level is to be shown all the same.
    loose = Bounds(lower=game.bounds.lower - arena.largest_weight, weak=game.bounds.weak)
    now = Position(0, game.start, game.credit)
    columns: list[Position | None] = [now]
    loops = []

    def after(level: int, edges: Sequence[int], turns: int) -> int:
        energy = repeat(loose, Energy(level, 0), [int(arena.weights[e]) for e in edges], turns)
        assert energy is not None
        return energy.level

    def take(step: tuple[int, ...]) -> Position:
        level, capped = now.level, False
        for edge in step:
            tail, head, weight = arena.arc(edge)
            uncut, level = level + weight, after(level, [edge], 1)
            capped |= level < uncut and not chargers[tail]
        state = now.state if arena.helpers[head] else head  # a play can end within an action
        return Position(now.step + 1, state, level, capped, step[0])

    for edges, turns in play.segments:
        first, steps = len(columns) - 1, steps_of(arena, edges)
        whole = turns is not None and turns <= _TURNS_IN_FULL
        shown = turns or 0 if whole else 2 if turns or len(steps) > 4 else 3
        if turns is None and len(steps) > _LONG_TURN and after(now.level, edges, 1) == now.level:
            shown = 1  # every turn is the same
        for step in steps * shown:
            columns.append(now := take(step))
        if not whole:
            columns.append(None)
        if turns is not None and not whole:
            skipped = turns - 4
            now = Position(
                now.step + skipped * len(steps), now.state, after(now.level, edges, skipped)
            )
            for step in steps:
                now = take(step)
            columns.append(now)
            for step in steps:
                columns.append(now := take(step))
        if turns != 1:
            loops.append(Loop(first, len(columns) - 1, turns))
    return _thinned(columns, loops, arena.actions)


def _thinned(
    columns: list[Position | None], loops: list[Loop], actions: Sequence[str | None] | None
) -> Unrolled:
    """Keep the first loops and the last, and the lowest and highest level of every stretch.

    From turn to turn the level at a position of a loop moves one way. So the columns, which have
    the first turn and the last, hold the extremes of the whole play.
    """
    if len(loops) > 2 * _LOOPS_AT_EACH_END + 1:
        loops = loops[:_LOOPS_AT_EACH_END] + loops[-_LOOPS_AT_EACH_END:]
    elif len(columns) <= _MOST_COLUMNS:
        return Unrolled(columns, loops, [1] * (len(columns) - 1))
    levels = {i: column.level for i, column in enumerate(columns) if column}
    stretch = -(-2 * len(columns) // _MOST_COLUMNS)
    rounded = 10 ** (len(str(len(columns))) - 2)  # these get a label on the axis
    keep = {i for i, column in enumerate(columns) if column and column.step % rounded == 0}
    keep.add(len(columns) - 1)
    for start in range(0, len(columns), stretch):
        if part := [i for i in range(start, start + stretch) if i in levels]:
            keep |= {min(part, key=levels.__getitem__), max(part, key=levels.__getitem__)}
    wide: set[int] = set()
    for first, last, _ in loops:
        folds = [i for i in range(first, last + 1) if i not in levels]
        keep |= {first, last, *(i + d for i in folds for d in (-1, 0, 1) if i + d <= last)}
        if last - first <= _SHORT_LOOP:
            wide.update(range(first, last))
    taken = [actions and column and actions[column.edge or 0] for column in columns]
    switches = {i for i in levels if i + 1 in levels and taken[i] != taken[i + 1]}
    mixed = len(switches) > _MOST_COLUMNS or len(keep | levels.keys()) < len(columns)
    kept = sorted(keep | wide | (set() if mixed else switches))
    place = {i: n for n, i in enumerate(kept)}
    return Unrolled(
        [columns[i] for i in kept],
        [Loop(place[first], place[last], turns) for first, last, turns in loops],
        [stretch if a in wide else b - a for a, b in pairwise(kept)],
        thinned=len(kept) < len(columns),
        mixed=mixed,
    )
