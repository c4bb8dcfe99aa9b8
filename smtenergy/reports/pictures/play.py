"""The level along one play, after Figure 1 of the paper."""

from collections.abc import Callable
from itertools import accumulate, groupby, pairwise

from smtenergy.model.game import Game
from smtenergy.reports.pictures.actions import action_colours
from smtenergy.reports.pictures.axis import (
    FLOOR,
    OVERHANG,
    Scale,
    bound_levels,
    paint_bounds,
    paint_names,
    paint_upright_axis,
)
from smtenergy.reports.pictures.canvas import (
    GREEN,
    GREY,
    INK,
    RED,
    SMALL,
    STRONG,
    Canvas,
    Key,
    Point,
)
from smtenergy.reports.pictures.fields import paint_fields
from smtenergy.reports.pictures.labels import figure, name
from smtenergy.reports.pictures.names import short_names
from smtenergy.reports.pictures.subject import Subject
from smtenergy.reports.pictures.unrolling import Loop, Position, Unrolled, unroll

_HEIGHT, _INSET = 220.0, 18.0
_NAMED = 70
"""The most columns that can each have the name of their state."""

_DASHES = (0, (2, 1.2))
_VIOLATING, _FOLDED = "#fdecee", "#eef1f4"


def paint_play(canvas: Canvas, subject: Subject) -> None:
    """Plot the subject's play."""
    game, result, play = subject.game, subject.result, subject.play
    assert result is not None and play is not None
    unrolled = unroll(game, play)
    columns = unrolled.columns
    gaps = max(sum(unrolled.gaps), 1)
    pitch = max(420 / gaps, 13.0) if len(columns) <= _NAMED else 780 / gaps
    steps = [
        pitch * gap if a and b else max(pitch, 11.0)
        for gap, (a, b) in zip(unrolled.gaps, pairwise(columns), strict=True)
    ]
    xs = list(accumulate(steps, initial=_INSET))
    width = xs[-1] + _INSET if steps else 420.0
    bounds = bound_levels(game.bounds)
    if result.upper is not None:
        bounds["upper"] = game.scale.steps(result.upper, "upper")
    scale = _scale(game, columns, list(bounds.values()))
    paint_upright_axis(canvas, scale, "level", width, bounds.values())
    paint_bounds(canvas, scale, bounds, width)
    if "soft" in bounds:
        top = scale.at(bounds["upper"]) if "upper" in bounds else _HEIGHT + OVERHANG
        canvas.shade((0, scale.at(bounds["soft"])), (width, top), _VIOLATING)
    notes = [*subject.story, *_paint_states(canvas, game, columns, xs, width)]
    _paint_loops(canvas, unrolled.loops, xs)
    at = {c: (x, scale.at(c.level)) for x, c in zip(xs, columns, strict=True) if c}
    keys, colour = _paint_curve(canvas, subject, unrolled, at, scale)
    keys += _paint_marks(canvas, subject, at, scale, colour)
    if unrolled.thinned:
        notes.append("The play is thinned out: each stretch keeps its lowest and highest level.")
    if len(scale.bands) > 1:
        notes.append("The level axis skips a range at its two strokes.")
    canvas.frame(*subject.heading, keys, notes)


def _scale(game: Game, columns: list[Position | None], bounds: list[int]) -> Scale:
    """It may break where a fold jumps or the play never goes: elsewhere slopes should be true."""
    levels = [column.level for column in columns if column]
    jumps = [
        sorted((before.level, after.level))
        for before, gap, after in zip(columns, columns[1:], columns[2:], strict=False)
        if before and after and not gap
    ]

    def may_break(low: int, high: int) -> bool:
        unvisited = high <= min(levels) or low >= max(levels)
        return unvisited or any(a <= low and high <= b for a, b in jumps)

    return Scale.of(levels + bounds, _HEIGHT, may_break, game.scale)


def _paint_states(
    canvas: Canvas, game: Game, columns: list[Position | None], xs: list[float], width: float
) -> list[str]:
    """The lower axis: every state, or else the number of steps at some positions. Gives notes."""
    canvas.line([(0, FLOOR), (width, FLOOR)], GREY, 0.8)
    if len(columns) <= _NAMED:
        labels = {x: game.arena.labels[c.state] for x, c in zip(xs, columns, strict=True) if c}
        if (notes := paint_fields(canvas, labels, FLOOR)) is not None:
            return notes
        names, notes = short_names(game.arena, (column.state for column in columns if column))
        texts = [names[column.state] if column else "…" for column in columns]
        paint_names(canvas, dict(zip(xs, texts, strict=True)), FLOOR)
        return notes
    free, steps = -_INSET, [column.step for column in columns if column]
    rounds = (k * 10**power for power in range(4, -1, -1) for k in (5, 2, 1))
    rounded = next(n for n in rounds if sum(s % n == 0 for s in steps) > 3)
    for x, column in zip(xs, columns, strict=True):
        if column and column.step % rounded == 0:
            half = canvas.width(text := figure(column.step), SMALL) / 2
            if x - half >= free:
                canvas.line([(x, FLOOR), (x, FLOOR - 3)], GREY, 0.8)
                canvas.text((x, FLOOR - 11), text, SMALL, GREY)
                free = x + half + 20
    noun = "steps" if game.arena.actions or game.arena.helpers.any() else "edges"
    canvas.text((width / 2, FLOOR - 28), f"{noun} taken", colour=GREY)
    return []


def _paint_loops(canvas: Canvas, loops: list[Loop], xs: list[float]) -> None:
    """A bracket over each loop, with its turns on the lowest row that has room."""
    y, rows = _HEIGHT + OVERHANG + 6, [-1e9] * len(loops)
    for first, last, turns in loops:
        left, right = xs[first] + 1, xs[last] - 1
        text = "for ever" if turns is None else figure(turns)
        text = text if turns is None else f"×({text})" if " " in text else f"×{text}"
        middle, half = (left + right) / 2, canvas.width(text, SMALL) / 2
        row = next(i for i, free in enumerate(rows) if free <= middle - half)
        rows[row] = middle + half + 5
        canvas.line([(left, y - 4), (left, y), (right, y), (right, y - 4)], GREY, 0.8)
        canvas.text((middle, y + 9 + 12 * row), text, SMALL)


def _paint_curve(
    canvas: Canvas,
    subject: Subject,
    unrolled: Unrolled,
    at: dict[Position, Point],
    scale: Scale,
) -> tuple[list[Key], str]:
    """Each step in the colour of its action. Gives the legend, and a colour for the marks."""
    game, winner = subject.game, subject.result and subject.result.winner
    columns = unrolled.columns
    pieces = [[c for c in piece if c] for shown, piece in groupby(columns, bool) if shown]
    steps = [pair for piece in pieces for pair in pairwise(piece)]
    names = game.arena.actions or ()
    actions = [names[b.edge or 0] if names and not unrolled.mixed else None for _, b in steps]
    colours = action_colours(game.arena, filter(None, actions)) or {}
    colour = INK if colours else STRONG[winner or 1]
    width = (1.5 if len(columns) <= _NAMED else 1) * (1.5 if colours else 1)
    chargers, full = game.arena.mask(game.reload, "reload"), game.bounds.weak or 0
    lines: dict[str, list[list[Point]]] = {}
    fills: list[list[Point]] = []
    for (a, b), action in zip(steps, actions, strict=True):
        start = at[a]
        if chargers[a.state] and b.step == a.step + 1:
            start = (at[a][0], scale.at(full))
            fills += [[at[a], start]] * (a.level < full)
        lines.setdefault(colours.get(action or "", colour), []).append([start, at[b]])
    for stroke, segments in lines.items():
        canvas.lines(segments, stroke, width, zorder=4, capstyle="round")
    keys = [canvas.line_key(name(action), stroke, 2.2) for action, stroke in colours.items()]
    canvas.lines(fills, GREEN, 1.5, linestyle=_DASHES, zorder=4)
    keys += [canvas.line_key("charging", GREEN, 1.5, linestyle=_DASHES)] * bool(fills)
    links = [(at[before[-1]], at[after[0]]) for before, after in pairwise(pieces)]
    if not columns[-1]:
        x = at[pieces[-1][-1]][0]
        canvas.shade((x + 3, FLOOR), (x + 11 + _INSET, _HEIGHT + OVERHANG), _FOLDED)
    for start, end in links:
        canvas.shade((start[0] + 3, FLOOR), (end[0] - 3, _HEIGHT + OVERHANG), _FOLDED)
        canvas.line([start, end], colour, 1.5, linestyle=":", zorder=4)
    keys += [canvas.line_key("steps not shown", colour, 1.5, linestyle=":")] * bool(links)
    return keys, colour


def _paint_marks(
    canvas: Canvas, subject: Subject, at: dict[Position, Point], scale: Scale, colour: str
) -> list[Key]:
    """Gives the legend of those that occur."""
    game, arena, keys = subject.game, subject.game.arena, []
    size = (5.0 if colour != INK else 3.5) if len(at) <= _NAMED else 2.0

    def where(test: Callable[[Position], object]) -> list[Point]:
        return [point for column, point in at.items() if test(column)]

    def mark(points: list[Point], text: str, marker: str, colour: str, size: float) -> None:
        canvas.marks(points, marker, colour, size)
        if points and text:
            keys.append(canvas.mark_key(text, marker, colour, max(size, 5)))

    his = where(lambda c: arena.owners[c.state] == 2 and not arena.chance[c.state])
    random = where(lambda c: arena.chance[c.state])
    hers = where(lambda c: arena.owners[c.state] == 1)
    hers = hers if his or random or len(at) <= _NAMED else []
    mark(hers, "Player 1's state" * bool(his or random), "o", colour, size)
    mark(his, "Player 2's state", "s", colour, size)
    mark(random, "chance state", "D", colour, size)
    soft = game.bounds.soft
    if soft is not None and (over := where(lambda c: c.level > soft)):
        for x, y in over:
            canvas.line(
                [(x, scale.at(soft)), (x, y)],
                RED,
                2.5 if len(at) <= _NAMED else 1,
                solid_capstyle="butt",
            )
        keys.append(canvas.line_key("violation", RED, 2.5))
    mark([(x, y + 8) for x, y in where(lambda c: c.capped)], "cut down to weak", "v", INK, size)
    last = list(at.values())[-1:]
    lost = last if subject.play and subject.play.ending in ("bounds", "dead end") else []
    if game.objective != "survive":
        visits = [point for point in where(lambda c: game.marked[c.state]) if point not in lost]
        mark(visits, "target", "*", GREEN, 13 if len(visits) < 20 else 7)
    mark(lost, "Player 1 has lost", "X", RED, 9)
    return keys
