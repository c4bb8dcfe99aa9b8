"""The level along one play, after Figure 1 of the paper."""

from itertools import accumulate, groupby, pairwise

from smtenergy.analysis.result import Result
from smtenergy.model.game import Game
from smtenergy.reports.pictures.axis import OVERHANG, Scale, paint_upright_axis
from smtenergy.reports.pictures.canvas import GREY, INK, RED, SMALL, STRONG, Canvas, Key, Point
from smtenergy.reports.pictures.labels import figure, name
from smtenergy.reports.pictures.subject import Subject
from smtenergy.reports.pictures.unrolling import Loop, Position, Unrolled, unroll
from smtenergy.reports.text.plays import trace
from smtenergy.reports.text.sentences import question
from smtenergy.strategies.playout import Playout

_HEIGHT, _FLOOR, _INSET = 220.0, -12.0, 18.0
_NAMED = 70
"""The most columns that can each have the name of their state."""

_VIOLATING, _FOLDED, _TARGET = "#fdecee", "#eef1f4", "#1a8a4a"


def paint_play(canvas: Canvas, subject: Subject, heading: bool = True) -> None:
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
    bounds = _bounds(result)
    scale = _scale(columns, list(bounds.values()))
    paint_upright_axis(canvas, scale, "level", width, bounds.values())
    _paint_bounds(canvas, scale, bounds, width)
    _paint_states(canvas, game, columns, xs, width)
    _paint_loops(canvas, unrolled.loops, xs)
    keys = _paint_levels(canvas, result, play, columns, xs, scale)
    notes = _notes(result, play, unrolled, subject.seed)
    if len(scale.bands) > 1:
        notes.append("The level axis skips a range at its two strokes.")
    canvas.frame(question(game) if heading else "", subject.title if heading else "", keys, notes)


def _bounds(result: Result) -> dict[str, int]:
    bounds = result.game.bounds
    upper = result.upper if bounds.upper is None else bounds.upper
    levels = {"lower": bounds.lower, "soft": bounds.soft, "upper": upper, "weak": bounds.weak}
    return {key: level for key, level in levels.items() if level is not None}


def _scale(columns: list[Position | None], bounds: list[int]) -> Scale:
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

    return Scale.of(levels + bounds, _HEIGHT, may_break)


def _paint_bounds(canvas: Canvas, scale: Scale, bounds: dict[str, int], width: float) -> None:
    free = _FLOOR  # labels are moved up where they would collide
    for key, level in bounds.items():
        y, colour = scale.at(level), RED if key == "soft" else INK
        dashes = {"soft": (0, (5, 3)), "weak": (0, (5, 3))}.get(key, "-")
        canvas.line([(0, y), (width, y)], colour, linestyle=dashes)
        canvas.text((width + 6, max(y, free)), f"{key} {figure(level)}", SMALL, colour, 0)
        free = max(y, free) + SMALL + 3
    if "soft" in bounds:
        top = scale.at(bounds["upper"]) if "upper" in bounds else _HEIGHT + OVERHANG
        canvas.shade((0, scale.at(bounds["soft"])), (width, top), _VIOLATING)


def _paint_states(
    canvas: Canvas, game: Game, columns: list[Position | None], xs: list[float], width: float
) -> None:
    """The lower axis: every state, or else the number of edges at some positions."""
    canvas.line([(0, _FLOOR), (width, _FLOOR)], GREY, 0.8)
    if len(columns) <= _NAMED:
        texts = [name(game.arena.labels[column.state]) if column else "…" for column in columns]
        upright = len(xs) > 1 and max(canvas.width(t, SMALL) for t in texts) > xs[1] - xs[0] - 4
        for x, text in zip(xs, texts, strict=True):
            if upright:
                canvas.text((x, _FLOOR - 6), text, SMALL, INK, 1, upright=True)
            else:
                canvas.text((x, _FLOOR - 11), text, SMALL)
        return
    free, steps = -_INSET, [column.step for column in columns if column]
    rounded = next(n for n in (10**4, 1000, 100, 10, 1) if sum(s % n == 0 for s in steps) > 3)
    for x, column in zip(xs, columns, strict=True):
        if column and column.step % rounded == 0:
            half = canvas.width(text := figure(column.step), SMALL) / 2
            if x - half >= free:
                canvas.line([(x, _FLOOR), (x, _FLOOR - 3)], GREY, 0.8)
                canvas.text((x, _FLOOR - 11), text, SMALL, GREY)
                free = x + half + 20
    canvas.text((width / 2, _FLOOR - 28), "edges taken", colour=GREY)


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


def _paint_levels(
    canvas: Canvas,
    result: Result,
    play: Playout,
    columns: list[Position | None],
    xs: list[float],
    scale: Scale,
) -> list[Key]:
    """The curve and its marks. Gives the legend of those that occur."""
    game, colour = result.game, STRONG[result.winner or 1]
    at = {c: (x, scale.at(c.level)) for x, c in zip(xs, columns, strict=True) if c}
    size, keys = 5.0 if len(columns) <= _NAMED else 2.5, []
    pieces = [[at[c] for c in piece if c] for shown, piece in groupby(columns, bool) if shown]
    for piece in pieces:
        canvas.line(piece, colour, 1.5 if len(columns) <= _NAMED else 1, zorder=4)
    links = [(before[-1], after[0]) for before, after in pairwise(pieces)]
    if not columns[-1]:
        canvas.shade((xs[-2] + 3, _FLOOR), (xs[-1] + _INSET, _HEIGHT + OVERHANG), _FOLDED)
    for start, end in links:
        canvas.shade((start[0] + 3, _FLOOR), (end[0] - 3, _HEIGHT + OVERHANG), _FOLDED)
        canvas.line([start, end], colour, 1.5, linestyle=":", zorder=4)
    if links:
        keys.append(canvas.line_key("steps not shown", colour, 1.5, linestyle=":"))

    def mark(points: list[Point], text: str, marker: str, colour: str, size: float) -> None:
        canvas.marks(points, marker, colour, size)
        if points and text:
            keys.append(canvas.mark_key(text, marker, colour, max(size, 5)))

    for player, marker in ((1, "o"), (2, "s")):
        own = [at[c] for c in at if game.arena.owners[c.state] == player]
        mark(own, f"Player {player}'s state" if game.players == 2 else "", marker, colour, size)
    soft = game.bounds.soft
    if soft is not None and (over := [at[c] for c in at if c.level > soft]):
        for x, y in over:
            canvas.line([(x, scale.at(soft)), (x, y)], RED, size / 2, solid_capstyle="butt")
        keys.append(canvas.line_key("violation", RED, 2.5))
    mark([(x, y + 8) for c, (x, y) in at.items() if c.capped], "cut down to weak", "v", INK, size)
    last = pieces[-1][-1:]
    if play.ending == "target":
        mark(last, "target", "*", _TARGET, 13)
    elif play.ending in ("bounds", "dead end"):
        mark(last, "Player 1 has lost", "X", RED, 9)
    return keys


def _notes(result: Result, play: Playout, unrolled: Unrolled, seed: int) -> list[str]:
    game = result.game
    if game.arena.owners.min() == 2 == result.winner:
        what = "The play of Player 2's strategy."
    elif game.players == 2:
        what = f"Player {result.winner}'s strategy plays an opponent who chose at random"
        what += f" (seed {figure(seed)})."
    else:
        what = "A winning run." if result.winner == 1 else "Every run loses; this is one of them."
    notes = [what, trace(game, play)[-1].replace(" (*)", "")]
    if unrolled.thinned:
        notes.append("The play is thinned out: each stretch keeps its lowest and highest level.")
    return notes
