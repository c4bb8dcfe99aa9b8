"""The positions of a play that a picture has room for: long loops show only a few turns."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from smtenergy.model.bounds import Energy
from smtenergy.model.game import Game
from smtenergy.model.repetition import repeat
from smtenergy.strategies.playout import Playout

_TURNS_IN_FULL = 5
_LOOPS_AT_EACH_END, _COLUMNS_AT_EACH_END = 4, 100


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
    """A play in columns. None stands for positions that are left out."""

    columns: list[Position | None]
    loops: list[Loop]
    omitted: int = 0  # the edges in the middle of a long play that no loop stands for


def unroll(game: Game, play: Playout) -> Unrolled:
    """A long loop becomes its first two turns and its last, and a long play its two ends."""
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
    return _ends(columns, loops)


def _ends(columns: list[Position | None], loops: list[Loop]) -> Unrolled:
    """Keep the columns up to `head` and from `tail` on."""
    head, tail = _COLUMNS_AT_EACH_END, len(columns) - 1 - _COLUMNS_AT_EACH_END
    if len(loops) > 2 * _LOOPS_AT_EACH_END + 1:
        head = min(head, loops[_LOOPS_AT_EACH_END - 1].last)
        tail = max(tail, loops[-_LOOPS_AT_EACH_END].first)
    if tail - head < 3:
        return Unrolled(columns, loops)
    before, after = [c for c in columns[: head + 1] if c][-1], next(filter(None, columns[tail:]))
    head, tail = columns.index(before), columns.index(after)
    shift = tail - head - 2
    kept = [loop for loop in loops if loop.last <= head]
    kept += [Loop(a - shift, b - shift, turns) for a, b, turns in loops if a >= tail]
    return Unrolled([*columns[: head + 1], None, *columns[tail:]], kept, after.step - before.step)
