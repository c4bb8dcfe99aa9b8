"""The positions of a play that a picture has room for: long loops show only a few turns."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from smtenergy.model.bounds import Energy
from smtenergy.model.game import Game
from smtenergy.model.repetition import repeat
from smtenergy.strategies.playout import Playout

_TURNS_IN_FULL = 5
_LOOPS_AT_EACH_END, _MOST_COLUMNS, _SHORT_LOOP = 4, 400, 40


class Position(NamedTuple):
    """Where the play is after `step` edges. `capped` says that the weak bound cut the level."""

    step: int
    state: int
    level: int
    capped: bool = False


class Loop(NamedTuple):
    """The columns from `first` to `last` stand for so many turns, or endless ones if None."""

    first: int
    last: int
    turns: int | None


@dataclass(frozen=True)
class Unrolled:
    """A play in columns. None stands for the turns of a loop that are left out.

    `gaps` has the relative distance from each column to the next. In a `thinned` play other
    positions are left out too, with no mark.
    """

    columns: list[Position | None]
    loops: list[Loop]
    gaps: list[int]
    thinned: bool = False


def unroll(game: Game, play: Playout) -> Unrolled:
    """A long loop becomes its first two turns and its last, and a long play is thinned."""
    arena = game.arena
    # The last edge of a play may break the bounds, and its level is to be shown all the same.
    lower = game.bounds.lower - arena.largest_weight
    loose = replace(
        game.bounds, lower=lower, upper=None, soft=None, violations=None, measure="count"
    )
    now = Position(0, game.start, game.credit)
    columns: list[Position | None] = [now]
    loops = []

    def advance(edges: tuple[int, ...], turns: int) -> Position:
        weights = [arena.arc(edge).weight for edge in edges]
        energy = repeat(loose, Energy(now.level, 0), weights, turns)
        assert energy is not None
        capped = len(edges) == turns == 1 and energy.level < now.level + weights[0]
        return Position(
            now.step + turns * len(edges), arena.arc(edges[-1]).head, energy.level, capped
        )

    for edges, turns in play.segments:
        first = len(columns) - 1
        whole = turns is not None and turns <= _TURNS_IN_FULL
        for edge in edges * (turns or 0 if whole else 2 if turns or len(edges) > 4 else 3):
            columns.append(now := advance((edge,), 1))
        if not whole:
            columns.append(None)
        if turns is not None and not whole:
            now = advance(edges, turns - 4)
            for edge in edges:
                now = advance((edge,), 1)
            columns.append(now)
            for edge in edges:
                columns.append(now := advance((edge,), 1))
        if turns != 1:
            loops.append(Loop(first, len(columns) - 1, turns))
    return _thinned(columns, loops)


def _thinned(columns: list[Position | None], loops: list[Loop]) -> Unrolled:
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
    kept = sorted(keep | wide)
    place = {i: n for n, i in enumerate(kept)}
    return Unrolled(
        [columns[i] for i in kept],
        [Loop(place[first], place[last], turns) for first, last, turns in loops],
        [stretch if a in wide else b - a for a, b in pairwise(kept)],
        thinned=len(kept) < len(columns),
    )
