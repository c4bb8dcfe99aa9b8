"""The cactus plot of an experiment: how many games each engine solves within a given time."""

from collections.abc import Callable
from itertools import cycle
from math import ceil, floor, log10
from os import PathLike

from smtenergy.formats.common.writing import write_whole
from smtenergy.lab.experiment.results import Results, by_engine
from smtenergy.model.errors import printable
from smtenergy.reports.pictures.canvas import FAINT, GREY, SMALL, Canvas, render
from smtenergy.reports.pictures.file_types import format_of

_WIDTH, _HEIGHT = 440.0, 250.0
_INSTANT = 1e-4
"""Shorter times are drawn as this one."""

# Okabe and Ito's colours, which the colour-blind can tell apart. The marks differ too.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKS = "os^Dv"


def draw_cactus(results: Results, path: str | PathLike[str]) -> None:
    """Write the plot as SVG, PNG or PDF."""
    write_whole(path, render(lambda canvas: _paint(canvas, results), format_of(path)))


def _paint(canvas: Canvas, results: Results) -> None:
    engines = by_engine(results.rows)
    times = {
        name: sorted(max(row["seconds"], _INSTANT) for row in rows if row["status"] == "solved")
        for name, rows in engines.items()
    }
    games = max(map(len, engines.values()))
    limit = max(row["timeout"] for row in results.rows)
    seen = [seconds for solved in times.values() for seconds in solved] or [limit]
    limit_shows = limit <= 100 * max(seen)
    low = floor(log10(min(seen)))
    high = max(low + 1, ceil(log10(max(*seen, limit if limit_shows else 0))))

    def height(seconds: float) -> float:
        return _HEIGHT * (log10(seconds) - low) / (high - low)

    _paint_axes(canvas, games, range(low, high + 1), height)
    keys = []
    for (name, solved), colour, mark in zip(times.items(), cycle(_COLOURS), cycle(_MARKS)):
        points = [(_WIDTH * i / games, height(seconds)) for i, seconds in enumerate(solved, 1)]
        if points:
            canvas.line(points, colour, 1.4)
            canvas.marks(points[:: -ceil(games / 60)], mark, colour, 4)
        text = f"{printable(name)[:60]}: {len(solved):,}"
        keys.append(canvas.mark_key(text, mark, colour, 5))
    if limit_shows:
        canvas.line([(0, height(limit)), (_WIDTH, height(limit))], GREY, 1, linestyle="--")
        keys.append(canvas.line_key("time limit", GREY, 1, linestyle="--"))
    subtitle = f"{games:,} game{'s' * (games != 1)}, with {limit:g} s for each."
    note = "Each engine's games are sorted by its time on them. Lower and further right is better."
    canvas.frame(subtitle, "Games solved within a given time", keys, [note])


def _paint_axes(
    canvas: Canvas, games: int, powers: range, height: Callable[[float], float]
) -> None:
    for power in powers:
        y = height(10.0**power)
        canvas.line([(0, y), (_WIDTH, y)], FAINT, 0.6, zorder=0)
        canvas.text((-6, y), f"{10.0**power:g}", SMALL, GREY, 1)
    canvas.line([(0, _HEIGHT), (0, 0), (_WIDTH, 0)], GREY, 0.8)
    gap = next(d * 10**p for p in range(9) for d in (1, 2, 5) if games <= 10 * d * 10**p)
    for count in range(0, games + 1, gap):
        x = _WIDTH * count / games
        canvas.line([(x, 0), (x, -3)], GREY, 0.8)
        canvas.text((x, -12), f"{count:,}", SMALL, GREY)
    canvas.text((_WIDTH / 2, -29), "games solved", colour=GREY)
    canvas.text((-50, _HEIGHT / 2), "seconds for one game", colour=GREY, upright=True)
