"""The plots of an experiment: a cactus plot of all engines, and a scatter plot of two."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from math import ceil, floor, log10

from smtenergy.lab.experiment.rows import GAME_KEYS, Row, by_engine, engine_name, identity
from smtenergy.model.errors import printable
from smtenergy.reports.pictures.canvas import (
    COLOURS,
    FAINT,
    GREY,
    RED,
    SMALL,
    STRONG,
    Canvas,
    Point,
)
from smtenergy.reports.text.formatting import counted

_WIDTH, _HEIGHT, _SIDE, _BEYOND = 440.0, 250.0, 320.0, 24.0
_INSTANT = 1e-6
"""Shorter times are drawn as this one."""

_MARKS = "os^Dv"


@dataclass(frozen=True)
class _Times:
    """A logarithmic axis of seconds, between two powers of ten."""

    low: int
    high: int
    length: float

    @classmethod
    def of(cls, times: Sequence[float], length: float) -> "_Times":
        low = floor(log10(max(min(times), _INSTANT)))
        return cls(low, max(low + 1, ceil(log10(max(*times, _INSTANT)))), length)

    def at(self, seconds: float) -> float:
        return self.length * (log10(max(seconds, _INSTANT)) - self.low) / (self.high - self.low)

    def ticks(self) -> dict[float, str]:
        powers = range(self.low, self.high + 1)
        return {self.at(10.0**p): f"{10.0**p:.{max(-p, 0)}f}" for p in powers}


def _solved(rows: Sequence[Row]) -> list[float]:
    return sorted(row["seconds"] for row in rows if row["status"] == "solved")


def _short(name: str) -> str:
    return printable(name)[:60]


def _subtitle(games: int, rows: Sequence[Row]) -> str:
    """Rows of several runs may have had several limits. A lower one matters if it was reached."""
    most = max(row["timeout"] for row in rows)
    least = min((row["timeout"] for row in rows if row["status"] == "timeout"), default=most)
    limit = f"{most:g}" if least == most else f"{least:g} to {most:g}"
    return f"{counted(games, 'game')}, with {limit} s for each."


def paint_cactus(canvas: Canvas, rows: Sequence[Row]) -> None:
    engines = by_engine(rows)
    games = max(map(len, engines.values()))
    limit = max(row["timeout"] for row in rows)
    seen = _solved(rows) or [limit]
    limit_shows = limit <= 100 * max(seen)
    axis = _Times.of(seen + [limit] * limit_shows, _HEIGHT)
    _paint_upright(canvas, axis, _WIDTH, "seconds for one game")
    gap = next(d * 10**p for p in range(9) for d in (1, 2, 5) if games <= 10 * d * 10**p)
    counts = {_WIDTH * count / games: f"{count:,}" for count in range(0, games + 1, gap)}
    _paint_lower(canvas, counts, _WIDTH, "games solved")
    keys = []
    for (name, own), colour, mark in zip(engines.items(), cycle(COLOURS), cycle(_MARKS)):
        points = [(_WIDTH * i / games, axis.at(time)) for i, time in enumerate(_solved(own), 1)]
        if points:
            canvas.line(points, colour, 1.4)
            canvas.marks(points[:: -ceil(games / 60)], mark, colour, 4)
        wrong = sum(row["status"] == "wrong" for row in own)
        text = f"{_short(name)}: {len(points):,}" + f", and {wrong:,} wrong" * bool(wrong)
        keys.append(canvas.mark_key(text, mark, colour, 5))
    if limit_shows:
        canvas.line([(0, axis.at(limit)), (_WIDTH, axis.at(limit))], GREY, 1, linestyle="--")
        keys.append(canvas.line_key("time limit", GREY, 1, linestyle="--"))
    note = "Each engine's games are sorted by its time on them. Lower and further right is better."
    canvas.frame(_subtitle(games, rows), "Games solved within a given time", keys, [note])


def paint_scatter(canvas: Canvas, across: Sequence[Row], up: Sequence[Row]) -> None:
    """A point for each game. An engine that did not solve it puts it on a line past its axis."""
    first, second = (_short(engine_name(rows[0])) for rows in (across, up))
    axis, far = _Times.of(_solved([*across, *up]) or [1.0], _SIDE), _SIDE + _BEYOND
    _paint_upright(canvas, axis, _SIDE, f"seconds of {second}")
    _paint_lower(canvas, axis.ticks(), _SIDE, f"seconds of {first}")
    for x in axis.ticks():
        canvas.line([(x, 0), (x, _SIDE)], FAINT, 0.6, zorder=0)
    canvas.line([(0, 0), (_SIDE, _SIDE)], GREY, 0.8)
    canvas.line([(0, far), (far, far), (far, 0)], GREY, 0.8, linestyle="--")
    canvas.text((-6, far), "unsolved", SMALL, GREY, 1)
    canvas.text((far - 6, -12), "unsolved", SMALL, GREY, 0)
    styles = {
        "Player 1 wins": ("o", STRONG[1]),
        "Player 2 wins": ("s", STRONG[2]),
        "neither solved it": ("D", GREY),
        "a wrong or disputed answer": ("X", RED),
    }
    points: dict[str, list[Point]] = {text: [] for text in styles}
    partners = {identity(row, GAME_KEYS): row for row in up}
    for row in across:
        pair = row, partners[identity(row, GAME_KEYS)]
        x, y = (axis.at(r["seconds"]) if r["status"] == "solved" else far for r in pair)
        winners = {r["winner"] for r in pair} - {None}
        if len(winners) > 1 or any(r["status"] == "wrong" for r in pair):
            points["a wrong or disputed answer"].append((x, y))
        else:
            points[f"Player {winners.pop()} wins" if winners else "neither solved it"] += [(x, y)]
    keys = []
    for text, (mark, colour) in styles.items():
        canvas.marks(points[text], mark, colour, 5 if len(across) < 200 else 2.5)
        keys += [canvas.mark_key(text, mark, colour, 5)] * bool(points[text])
    subtitle = _subtitle(len(across), [*across, *up])
    note = f"Each point is a game. Above the diagonal, {first} is faster."
    canvas.frame(subtitle, f"{first} against {second}", keys, [note])


def _paint_upright(canvas: Canvas, axis: _Times, width: float, title: str) -> None:
    for y, text in axis.ticks().items():
        canvas.line([(0, y), (width, y)], FAINT, 0.6, zorder=0)
        canvas.text((-6, y), text, SMALL, GREY, 1)
    canvas.line([(0, axis.length), (0, 0)], GREY, 0.8)
    canvas.text((-62, axis.length / 2), title, colour=GREY, upright=True)


def _paint_lower(canvas: Canvas, ticks: dict[float, str], width: float, title: str) -> None:
    canvas.line([(0, 0), (width, 0)], GREY, 0.8)
    for x, text in ticks.items():
        canvas.line([(x, 0), (x, -3)], GREY, 0.8)
        canvas.text((x, -12), text, SMALL, GREY)
    canvas.text((width / 2, -29), title, colour=GREY)
