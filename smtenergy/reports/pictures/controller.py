"""A controller: the level against the state, coloured by action, and blank where she loses."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import product
from typing import NamedTuple

import numpy as np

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
from smtenergy.reports.pictures.canvas import COLOURS, GREY, SMALL, Canvas, Key
from smtenergy.reports.pictures.columns import MOST_PANELS, Columns, arrange
from smtenergy.reports.pictures.labels import figure, name
from smtenergy.reports.text.formatting import allowance
from smtenergy.reports.text.sentences import controller_summary
from smtenergy.strategies.controller import Controller, Rule

_NO_STATE, _OTHER = "#eef1f4", "#9aa5b1"
_THINNEST = 0.6
"""No range is drawn thinner than this, so a single level among very many still shows."""


class Panel(NamedTuple):
    """For each column that has a state, its rules. Where two overlap, the later one applies."""

    title: str
    rules: dict[int, list[Rule]]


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
    columns = arrange(arena, hers, across)
    panels, total = panels_of(controller, columns)
    rules = [rule for panel in panels for own in panel.rules.values() for rule in own]
    colours, keys = _colours(canvas, game, [rule.edge for rule in rules])
    bounds = bound_levels(game.bounds)
    highest = max([*bounds.values(), *(r.low if r.high is None else r.high for r in rules)])
    if game.bounds.top is None:
        highest += max((highest - game.bounds.lower) // 4, 1)
    height = 230.0 if len(panels) == 1 else 130.0 if len(panels) <= 3 else 85.0
    scale = Scale(((game.bounds.lower, highest),), height, game.scale)
    width = min(max(13.0 * len(columns.ticks), 440), 760, 110.0 * len(columns.ticks))
    for i, panel in enumerate(reversed(panels)):
        base = i * (height + OVERHANG - FLOOR + 22)
        paint_upright_axis(canvas, scale, "level", width, bounds.values(), base)
        paint_bounds(canvas, scale, bounds, width, base)
        _paint_panel(canvas, panel, scale, base, width, len(columns.ticks), colours)
    _paint_ticks(canvas, columns, width)
    keys.append(canvas.area_key("she cannot win", "white", GREY))
    if any(len(panel.rules) < len(columns.ticks) for panel in panels):
        keys.append(canvas.area_key("no such state", _NO_STATE))
    notes = columns.notes + [f"These are the first {len(panels)} of {total:,} panels."] * (
        total > len(panels)
    )
    notes += ["The top of a bar stands for all higher levels."] * any(r.high is None for r in rules)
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


def _colours(canvas: Canvas, game: Game, edges: list[int]) -> tuple[dict[int, str], list[Key]]:
    """By edge. Where the names are too many or missing, edges are told apart in another way."""
    arena, distinct = game.given, sorted(set(edges))
    start, order = arena.by_tail

    def weight(edge: int) -> str:
        return figure(game.scale.amount(arena.arc(edge).weight), signed=True)

    def destination(edge: int) -> str:
        head = arena.arc(edge).head
        return f"edge {edge}" if arena.helpers[head] else f"to {arena.labels[head]}, {weight(edge)}"

    def action(edge: int) -> str:
        return (arena.actions and arena.actions[edge]) or destination(edge)

    def position(edge: int) -> str:
        tail = arena.tails[edge]
        return (
            f"edge {np.searchsorted(order[start[tail] : start[tail + 1]], edge) + 1} of its state"
        )

    ways: Iterable[Callable[[int], str]] = (action, lambda e: f"weight {weight(e)}", position)
    for way in ways:
        texts = {edge: way(edge) for edge in distinct}
        apart = len({(arena.tails[edge], text) for edge, text in texts.items()}) == len(texts)
        if (colours := action_colours(arena, texts.values())) and (apart or way is action):
            break
    if not colours:
        common = Counter(texts[edge] for edge in edges).most_common(len(COLOURS))
        colours = dict(zip(sorted(text for text, _ in common), COLOURS, strict=False))
    keys = [canvas.area_key(name(text, 40), colour) for text, colour in colours.items()]
    keys += [canvas.area_key("another edge", _OTHER)] * bool(set(texts.values()) - set(colours))
    return {edge: colours.get(text, _OTHER) for edge, text in texts.items()}, keys


def _paint_panel(
    canvas: Canvas,
    panel: Panel,
    scale: Scale,
    base: float,
    width: float,
    count: int,
    colours: dict[int, str],
) -> None:
    """A level's cell is centred on it, so that a range of one level has a height."""
    (lowest, highest), pitch = scale.bands[0], width / count
    half = scale.length * (1 / max(highest - lowest, 1)) / 2
    floor, ceiling = base + FLOOR, base + scale.length - FLOOR
    inset = 0.06 * pitch if pitch > 6 else -0.15  # narrow columns overlap, so that no seam shows
    corners, fills = [], []
    for column in range(count):
        left, right = column * pitch + inset, (column + 1) * pitch - inset
        bars: list[tuple[float, float, str]] = []
        for rule in panel.rules.get(column, ()):
            low = max(base + scale.at(rule.low) - half, floor + 3)
            high = ceiling if rule.high is None else base + scale.at(rule.high) + half
            bars.append((low, max(min(high, ceiling - 3), low + _THINNEST), colours[rule.edge]))
        for low, high, fill in bars if column in panel.rules else [(floor, ceiling - 3, _NO_STATE)]:
            corners.append([(left, low), (right, low), (right, high), (left, high)])
            fills.append(fill)
    canvas.areas(corners, fills)
    canvas.line([(0, floor), (width, floor)], GREY, 0.8)
    if panel.title:
        canvas.text((6, ceiling + 7), name(panel.title, 80), SMALL, align=0, bold=True)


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
