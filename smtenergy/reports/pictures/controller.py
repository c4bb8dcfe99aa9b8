"""A controller: the level against the state, coloured by action, and blank where she loses."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, pairwise, product
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np
from matplotlib.colors import to_rgba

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
from smtenergy.reports.pictures.canvas import COLOURS, GREY, INK, SMALL, Canvas, Key
from smtenergy.reports.pictures.columns import MOST_PANELS, Columns, arrange, in_order
from smtenergy.reports.pictures.labels import figure, name
from smtenergy.reports.pictures.street_map import has_map
from smtenergy.reports.text.formatting import allowance
from smtenergy.reports.text.sentences import controller_summary
from smtenergy.strategies.controller import Controller, Rule

_NO_STATE, _OTHER = "#eef1f4", "#9aa5b1"
_THINNEST = 0.6
"""No range is drawn thinner than this, so a single level among very many still shows."""

_BRIM = 4.0
"""The most height of the highest level, which has no room below its bound."""

_STRIPED = 10
"""From so many ranges a state, a reader may take the picture for a fault of printing."""

_MOST_PLACES = 60
"""The places of a larger map have no order that a reader knows, and so are sorted."""

_MOST_BARS = 500
"""More are stored as pixels, which keeps the file small."""

_Colours: TypeAlias = dict[int | None, str]


class Panel(NamedTuple):
    """For each column that has a state, its rules. Where two overlap, the later one applies."""

    title: str
    rules: dict[int, list[Rule]]


class Bar(NamedTuple):
    """From `low` to `high` points above the lower bound. With no `edge`, there is no state."""

    column: int
    low: float
    high: float
    edge: int | None


def paint_controller(canvas: Canvas, controller: Controller, across: str | None = None) -> None:
    """A panel for each value of the state's other fields, of the budget and of `visited`."""
    game = controller.game.in_steps
    arena, (question, *summary) = game.arena, controller_summary(controller)
    hers = np.flatnonzero((arena.owners == 1) & ~arena.helpers & ~game.goal).tolist()
    if not (controller.wins and hers):
        canvas.text((0, 0), "The controller has no rows.", colour=GREY)
        canvas.frame(
            question,
            "Player 1 has no move to make." if controller.wins else "Player 1 wins nowhere.",
            [],
            summary[:1],
        )
        return
    if across is None and len(hers) > _MOST_PLACES and has_map(game):
        hers.sort(key=lambda q: min((r.low for r in controller._rules.get(q, ())), default=inf))
        columns = in_order(arena, hers, "by its least winning level")
    else:
        columns = arrange(arena, hers, across)
    panels, total = panels_of(controller, columns)
    rules = [rule for panel in panels for own in panel.rules.values() for rule in own]
    colours, keys, named = _colours(canvas, game, [rule.edge for rule in rules])
    bounds = bound_levels(game.bounds)
    highest = max([*bounds.values(), *(r.low if r.high is None else r.high for r in rules)])
    if game.bounds.top is None:
        highest += max((highest - game.bounds.lower) // 4, 1)
    height = 230.0 if len(panels) == 1 else 130.0 if len(panels) <= 3 else 85.0
    scale = Scale(((game.bounds.lower, highest),), height, game.scale)
    width = min(max(13.0 * len(columns.ticks), 440), 760, 110.0 * len(columns.ticks))
    pitch = width / len(columns.ticks)
    for i, panel in enumerate(reversed(panels)):
        base = i * (height + OVERHANG - FLOOR + 22)
        paint_upright_axis(canvas, scale, "level", width, bounds.values(), base)
        paint_bounds(canvas, scale, bounds, width, base)
        bars, top = list(_bars(panel, scale, len(columns.ticks))), height - FLOOR - 3
        if len(rules) > _MOST_BARS and _cell(scale) < -FLOOR:
            _paint_cells(canvas, bars, base, pitch, scale, colours)
        else:
            _paint_bars(canvas, bars, base, pitch, colours)
            if not named and pitch > SMALL + 3:
                _paint_destinations(canvas, game, bars, base, pitch, colours)
        canvas.line([(0, base + FLOOR), (width, base + FLOOR)], GREY, 0.8)
        if panel.title:
            canvas.text((6, base + top + 10), name(panel.title, 80), SMALL, align=0, bold=True)
    _paint_ticks(canvas, columns, width)
    keys.append(canvas.area_key("she cannot win", "white", GREY))
    if any(len(panel.rules) < len(columns.ticks) for panel in panels):
        keys.append(canvas.area_key("no such state", _NO_STATE))
    notes = columns.notes + [f"These are the first {len(panels)} of {total:,} panels."] * (
        total > len(panels)
    )
    notes += ["The colour for a level lies just above it."] * (_cell(scale) > _BRIM)
    notes += ["The top of a bar stands for all higher levels."] * any(r.high is None for r in rules)
    if len(rules) > _STRIPED * sum(len(panel.rules) for panel in panels):
        notes.append("Stripes are real: the answer changes from one level to the next.")
    if game.bounds.measure == "consecutive" and game.bounds.budget:
        notes.append("At the soft bound or below, all violations are always left.")
    canvas.frame(question, "What Player 1 does at each state and level", keys, notes)


def panels_of(controller: Controller, columns: Columns) -> tuple[list[Panel], int]:
    """The panels to draw, and how many there are in all."""
    game = controller.game.in_steps
    phases = (
        {False: "before a target", True: "after a target"} if controller.remembers else {False: ""}
    )
    budgets = {0: ""}
    if full := game.bounds.budget:
        few = (full + 1) * len(phases) * len(columns.panels) <= MOST_PANELS // 2
        lefts = range(full, -1, -1) if few else (full, 0)
        budgets = {left: f"violations left: {allowance(game, left)}" for left in lefts}
    choices = list(product(columns.panels, phases, budgets))
    panels = []
    for fields, visited, left in choices[:MOST_PANELS]:
        rules = {
            column: [
                r
                for r in controller._rules.get(q, [])[::-1]
                if r.visited == visited and r.budget <= left
            ]
            for column, q in columns.panels[fields].items()
        }
        panels.append(
            Panel("; ".join(filter(None, [fields, phases[visited], budgets[left]])), rules)
        )
    return panels, len(choices)


def _move(game: Game, edge: int) -> str:
    """The name of its action, or else where it leads."""
    arena = game.given
    head = arena.arc(edge).head
    place = f"edge {edge}" if arena.helpers[head] else f"to {arena.labels[head]}"
    return (arena.actions and arena.actions[edge]) or place


def _colours(canvas: Canvas, game: Game, edges: list[int]) -> tuple[_Colours, list[Key], bool]:
    """By edge, with their legend, and whether that names the moves.

    Where the names are too many, edges are told apart by their weight or their position.
    """
    arena, distinct = game.given, sorted(set(edges))
    start, order = arena.by_tail

    def weight(edge: int) -> str:
        return figure(game.scale.amount(arena.arc(edge).weight), signed=True)

    def action(edge: int) -> str:
        plain = (arena.actions and arena.actions[edge]) or arena.helpers[arena.heads[edge]]
        return _move(game, edge) + ("" if plain else f", {weight(edge)}")

    def position(edge: int) -> str:
        tail = arena.tails[edge]
        return (
            f"edge {np.searchsorted(order[start[tail] : start[tail + 1]], edge) + 1} of its state"
        )

    ways: Iterable[Callable[[int], str]] = (action, lambda e: f"weight {weight(e)}", position)
    for way in ways:
        texts = {edge: way(edge) for edge in distinct}
        apart = len({(arena.tails[edge], text) for edge, text in texts.items()}) == len(texts)
        if (colours := action_colours(arena, sorted(texts.values()))) and (apart or way is action):
            break
    if not colours:
        common = Counter(texts[edge] for edge in edges).most_common(len(COLOURS))
        colours = dict(zip(sorted(text for text, _ in common), COLOURS, strict=False))
    keys = [canvas.area_key(name(text, 40), colour) for text, colour in colours.items()]
    keys += [canvas.area_key("another edge", _OTHER)] * bool(set(texts.values()) - set(colours))
    fills: _Colours = {edge: colours.get(text, _OTHER) for edge, text in texts.items()}
    return fills | {None: _NO_STATE}, keys, way is action


def _bars(panel: Panel, scale: Scale, count: int) -> Iterator[Bar]:
    """A level's cell goes up to the next level, since all between them count as the lower."""
    cell, brim = _cell(scale), scale.at(scale.bands[0][1]) + min(_cell(scale), _BRIM)
    for column in range(count):
        if column not in panel.rules:
            yield Bar(column, 0, brim, None)
        for rule in panel.rules.get(column, ()):
            high = brim if rule.high is None else min(scale.at(rule.high) + cell, brim)
            yield Bar(column, scale.at(rule.low), high, rule.edge)


def _cell(scale: Scale) -> float:
    """The height of one level."""
    lowest, highest = scale.bands[0]
    return scale.length * (1 / max(highest - lowest, 1))


def _paint_bars(
    canvas: Canvas, bars: list[Bar], base: float, pitch: float, colours: _Colours
) -> None:
    inset = 0.06 * pitch if pitch > 6 else -0.15  # narrow columns overlap, so that no seam shows
    corners = []
    for column, low, high, _ in bars:
        left, right = column * pitch + inset, (column + 1) * pitch - inset
        low, high = base + low, base + max(high, low + _THINNEST)
        corners.append([(left, low), (right, low), (right, high), (left, high)])
    canvas.areas(corners, [colours[bar.edge] for bar in bars])


def _paint_cells(
    canvas: Canvas, bars: list[Bar], base: float, pitch: float, scale: Scale, colours: _Colours
) -> None:
    """The bars as pixels, a row for each level unless those are too many."""
    step = max(_cell(scale), _THINNEST / 2)
    rows, count = round(scale.length / step) + 1, bars[-1].column + 1
    cells = np.zeros((rows, count, 4), np.uint8)
    fills = {edge: np.multiply(to_rgba(colour), 255).round() for edge, colour in colours.items()}
    for column, low, high, edge in bars:
        first = min(round(low / step), rows - 1)
        last = rows if high > scale.length + min(step, _BRIM) / 2 else round(high / step)
        cells[first : max(last, first + 1), column] = fills[edge]
    canvas.pixels(cells, (0, base), (count * pitch, base + rows * step))


def _paint_destinations(
    canvas: Canvas, game: Game, bars: list[Bar], base: float, pitch: float, colours: _Colours
) -> None:
    """Write each move into the part of its bar that shows, where there is room."""
    for column, own in groupby(bars, lambda bar: bar.column):
        stack = list(own)
        cuts = sorted({end for bar in stack for end in (bar.low, bar.high)})
        shown = [
            (low, high, [bar.edge for bar in stack if bar.low <= low and high <= bar.high][-1:])
            for low, high in pairwise(cuts)
        ]
        for edges, run in groupby(shown, lambda piece: piece[2]):
            pieces = list(run)
            if edges and (edge := edges[0]) is not None:
                (low, high), text = (pieces[0][0], pieces[-1][1]), name(_move(game, edge))
                if canvas.width(text, SMALL) + 6 < high - low:
                    ink = "white" if sum(to_rgba(colours[edge])[:3]) < 1.3 else INK
                    at = ((column + 0.5) * pitch, base + (low + high) / 2)
                    canvas.text(at, text, SMALL, ink, upright=True)


def _paint_ticks(canvas: Canvas, columns: Columns, width: float) -> None:
    pitch = width / len(columns.ticks)
    widest = max(canvas.width(text, SMALL) for text in sorted(columns.ticks, key=len)[-3:])
    numeric = widest < 40 and all(
        text.lstrip("-").replace(".", "").isdigit() for text in columns.ticks
    )
    needed = widest + 6 if numeric else SMALL + 3
    gap = next(k * 10**p for p in range(9) for k in (1, 2, 5) if k * 10**p * pitch >= needed)
    texts = {(i + 0.5) * pitch: columns.ticks[i] for i in range(0, len(columns.ticks), gap)}
    room = paint_names(canvas, texts, FLOOR)
    canvas.text((width / 2, FLOOR - room - 12), columns.title, colour=GREY)
