"""The frontier of `minimize`: the least upper bound for each number of violations."""

from smtenergy.analysis.minimize import Minimum
from smtenergy.model.scale import Scale as Units
from smtenergy.reports.pictures.axis import OVERHANG, Scale, paint_upright_axis
from smtenergy.reports.pictures.canvas import GREY, INK, PALE, SMALL, STRONG, Canvas, Point
from smtenergy.reports.pictures.labels import axis_title, figure, name, quantity

_WIDTH, _HEIGHT, _INSET = 380.0, 190.0, 34.0
_MEASURES = {
    "count": "number of violations",
    "consecutive": "longest run of violations",
    "sum": "sum of violations",
}


def paint_frontier(canvas: Canvas, result: Minimum) -> None:
    """A staircase, with all that wins above it and to its right."""
    game = result.game.in_steps
    bounds, units = game.bounds, game.scale
    spent = units if bounds.measure == "sum" else Units()
    start = f"From {name(game.arena.labels[game.start])} at level {quantity(units, game.credit)}"
    limits = f"The {_MEASURES[bounds.measure]} is at most {quantity(spent, bounds.budget)}"
    if bounds.upper is not None:
        limits += f", and the upper bound at most {quantity(units, bounds.upper)}"
    subtitle = f"{start}, with the soft bound at {quantity(units, bounds.soft or 0)}. {limits}."
    if not result.frontier:
        canvas.text((0, 0), "The frontier is empty.", colour=GREY)
        canvas.frame(subtitle, "Player 1 cannot win within these limits.", [], [])
        return
    counts = [spent.steps(point.violations, "violations") for point in result.frontier]
    uppers = [units.steps(point.upper, "upper") for point in result.frontier]
    across = Scale.of(_padded(counts, 0, bounds.budget), _WIDTH, units=spent)
    up = Scale.of(_padded(uppers, bounds.soft or 0, bounds.upper), _HEIGHT, units=units)
    right, top = _WIDTH + 2 * _INSET, _HEIGHT + OVERHANG
    paint_upright_axis(canvas, up, "upper bound", right, uppers[:1])
    _paint_lower_axis(canvas, across, axis_title(_MEASURES[bounds.measure], spent), counts[:1])
    points = [
        (_INSET + across.at(n), up.at(upper)) for n, upper in zip(counts, uppers, strict=True)
    ]
    steps = [(points[0][0], top)]
    for (x, y), (end, _) in zip(points, [*points[1:], (right, 0.0)], strict=True):
        steps += [(x, y), (end, y)]
    canvas.area([*steps, (right, top)], PALE[1])
    canvas.line(steps, STRONG[1], 1.5)
    canvas.marks(points, "o", STRONG[1], 7 if len(points) < 40 else 3)
    _label(
        canvas, points, [f"({figure(p.violations)}, {figure(p.upper)})" for p in result.frontier]
    )
    keys = [
        canvas.mark_key("optimum", "o", STRONG[1], 7),
        canvas.area_key("Player 1 wins", PALE[1]),
    ]
    broken = ["An axis skips a range where it has two strokes."] * bool(
        across.breaks() or up.breaks()
    )
    canvas.frame(subtitle, "Violations against the upper bound", keys, broken)


def _padded(values: list[int], least: int, most: int | None) -> list[int]:
    """The values and one more on each side, within the limits of the search."""
    above = max(values) + 1
    return [max(least, min(values) - 1), *values, above if most is None else min(most, above)]


def _paint_lower_axis(canvas: Canvas, scale: Scale, title: str, first: list[int]) -> None:
    ends = [-_INSET, *(x + d for x in scale.breaks() for d in (-3, 3)), _WIDTH + _INSET]
    ends = [_INSET + x for x in ends]
    for left, right in zip(ends[0::2], ends[1::2], strict=True):
        canvas.line([(left, -12), (right, -12)], GREY, 0.8)
    for x in ends[1:-1]:
        canvas.line([(x - 2, -17), (x + 2, -7)], GREY, 0.8)
    for value, text in scale.ticks(lambda text: canvas.width(text, SMALL) + 10, first).items():
        x = _INSET + scale.at(value)
        canvas.line([(x, -12), (x, -15)], GREY, 0.8)
        canvas.text((x, -24), text, SMALL, GREY)
    canvas.text((_INSET + _WIDTH / 2, -41), title, colour=GREY)


def _label(canvas: Canvas, points: list[Point], texts: list[str]) -> None:
    """Above and to the right of each point, which is free of the stairs, if no label is there."""
    free: Point = (0, _HEIGHT + 99)
    for (x, y), text in zip(points, texts, strict=True):
        if x >= free[0] or y <= free[1]:
            canvas.text((x + 6, y + 9), text, SMALL, INK, 0)
            free = (x + 6 + canvas.width(text, SMALL), y - SMALL - 4)
