"""Structured states along a lower axis: a row for each field, with a value where it changes."""

from collections.abc import Mapping
from itertools import groupby

from smtenergy.reports.pictures.canvas import FAINT, GREY, SMALL, Canvas
from smtenergy.reports.pictures.labels import name
from smtenergy.reports.pictures.names import differing, record, spelt

_MOST_ROWS, _LINE = 5, 11.0


def paint_fields(canvas: Canvas, labels: Mapping[float, str], y: float) -> list[str] | None:
    """`labels` has the state at each x. Gives notes, or None if such rows cannot hold them."""
    records = {x: found for x, label in labels.items() if (found := record(label))}
    if len(records) < len(labels) or len({(r.kind, *r.fields) for r in records.values()}) != 1:
        return None
    fields, keys = next(iter(records.values())).fields, differing(list(records.values()))
    if not 0 < len(keys) <= _MOST_ROWS or keys[0].isdigit():
        return None
    rows = [_set_out(canvas, {x: r.fields[key] for x, r in records.items()}) for key in keys]
    if not all(rows):
        return None
    for key, row in zip(keys, rows, strict=True):
        canvas.text((-8, y - 11), name(key), SMALL, GREY, 1)
        for first, last, text, depth in row:
            middle, half = (first + last) / 2, canvas.width(text, SMALL) / 2 + 4
            canvas.text((middle, line := y - 11 - depth * _LINE), text, SMALL)
            if middle - half > first:  # a rule shows how long the value holds
                for ends in ((first, middle - half), (middle + half, last)):
                    canvas.line([(x, line) for x in ends], FAINT, 1.5, solid_capstyle="butt")
        y -= 4 + _LINE * (1 + max(depth for *_, depth in row))
    same = [key for key in fields if key not in keys]
    return [f"All states shown have {name(spelt(fields, same), 120)}."] * bool(same)


def _set_out(canvas: Canvas, values: Mapping[float, str]) -> list[tuple[float, float, str, int]]:
    """The first x, the last x, the text and the line of each stretch with one value.

    A text drops to a second line where the first is taken. If both are, there are none.
    """
    free, row = [-3.0, -3.0], []
    for value, stretch in groupby(values, values.__getitem__):
        xs, half = list(stretch), canvas.width(name(value), SMALL) / 2
        middle = (xs[0] + xs[-1]) / 2
        depth = next((i for i, x in enumerate(free) if x <= middle - half), None)
        if depth is None:
            return []
        free[depth] = max(middle + half + 1.5, xs[-1] + 3)
        row.append((xs[0], xs[-1], name(value), depth))
    return row
