"""The arena: circles for Player 1, boxes for Player 2, and the winner's strategy picked out."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from math import hypot
from typing import Any, NamedTuple

from matplotlib.patches import Ellipse, PathPatch, Polygon, Rectangle
from matplotlib.path import Path

from smtenergy.model.game import Game
from smtenergy.model.numbers import Array
from smtenergy.reports.pictures.canvas import (
    GREEN,
    GREY,
    INK,
    PALE,
    SIZE,
    SMALL,
    STRONG,
    Canvas,
    Key,
    Point,
)
from smtenergy.reports.pictures.labels import figure, name
from smtenergy.reports.pictures.layout import Link, Node, Route, Shape, lay_out
from smtenergy.reports.pictures.names import short_names
from smtenergy.reports.pictures.subject import Subject
from smtenergy.reports.pictures.used_part import Part, part_to_draw, states_on, used_edges

_RING, _MOST_WEIGHTS = 3.5, 4
_FORK = Node("ellipse", 7, 7)
"""Where the arrow of an action parts into its outcomes."""

_OWNERS: dict[Shape, str] = {"ellipse": "Player 1", "box": "Player 2", "diamond": "chance"}


class _Stroke(NamedTuple):
    colour: str
    width: float
    dashes: str = "-"


_PLAIN, _UNUSED, _ONWARD = _Stroke(INK, 1), _Stroke("#a3adb8", 0.8), _Stroke(GREY, 1, ":")


def paint_arena(canvas: Canvas, subject: Subject) -> None:
    """Draw the game, with as much of the answer as the subject has."""
    game, result, play = subject.given, subject.result, subject.play
    arena = game.arena
    used = used_edges(result, play)[: len(arena.tails)] if result and play else None
    part = part_to_draw(game, used, play)
    names, notes = short_names(arena, (q for q in part.states if not arena.helpers[q]))
    texts = {q: [names[q], *_credit(subject, q)] for q in names}
    # Node 0 is where the initial arrow starts, and the nodes after the states are their "…".
    number = {q: i for i, q in enumerate(part.states, 1)}
    nodes = [Node("box", 1, 1)]
    nodes += [_node(canvas, game, q, texts[q]) if q in texts else _FORK for q in part.states]
    arrows = [(Link(0, number[game.start], heavy=True), _PLAIN, "")]
    for (tail, head, stroke, _), text in _arrows(subject, part, used).items():
        room = (canvas.width(text) + 8, 15.0) if text else None
        arrows.append((Link(number[tail], number[head], room, stroke != _UNUSED), stroke, text))
    for q in part.open:
        arrows.append((Link(number[q], len(nodes)), _ONWARD, ""))
        nodes.append(Node("box", 14, 12))
    layout = lay_out(nodes, [link for link, _, _ in arrows])
    for (_, stroke, text), route in zip(arrows, layout.routes, strict=True):
        _paint_arrow(canvas, route, stroke, text)
    chargers = arena.mask(subject.game.reload, "reload")
    for q, i in number.items():
        if q not in texts:
            _paint_fork(canvas, layout.centres[i], _shape(game, q))
            continue
        (x, y), (label, *credit) = layout.centres[i], texts[q]
        _paint_state(canvas, (x, y), nodes[i], _fill(subject, q), _is_target(game, q), chargers[q])
        canvas.text((x, y + 5.5 * len(credit)), label)
        for text in credit:
            canvas.text((x, y - 7), text, *((13, STRONG[2]) if text == "∞" else (SMALL, STRONG[1])))
    for centre in layout.centres[len(number) + 1 :]:
        canvas.text(centre, "…", colour=GREY)
    keys = _keys(canvas, subject, part, {stroke for _, stroke, _ in arrows[1:]})
    notes = [*_cut(game, part, used), *notes, *subject.notes, *_on_numbers(subject)]
    canvas.frame(*subject.heading, keys, notes)


def _credit(subject: Subject, state: int) -> list[str]:
    if subject.credits is None:
        return []
    credit = subject.credits[subject.game.arena.states[state]]
    return ["∞" if credit is None else figure(credit)]


def _fill(subject: Subject, state: int) -> str:
    credit = _credit(subject, state)
    return PALE[2 if credit == ["∞"] else 1] if credit else "white"


def _is_target(game: Game, state: int) -> bool:
    return game.objective != "survive" and bool(game.marked[state])


def _shape(game: Game, state: int) -> Shape:
    if game.arena.chance[state]:
        return "diamond"
    return "box" if game.arena.owners[state] == 2 else "ellipse"


def _node(canvas: Canvas, game: Game, state: int, texts: list[str]) -> Node:
    width, height = max(map(canvas.width, texts)), 12.0 * len(texts)
    ring, shape = 2 * _RING * _is_target(game, state), _shape(game, state)
    if shape == "box":
        return Node(shape, max(width + 12, 34) + ring, 34 + ring)
    if shape == "diamond":
        return Node(shape, max(1.6 * width + 14, 48) + 2 * ring, 2 * height + 14 + 2 * ring)
    if width <= 44:
        across = max(hypot(width, height) + 5, 38) + ring
        return Node(shape, across, across)
    return Node(shape, width * (1.1 + 0.1 * len(texts)) + 8 + ring, 22 + height + ring)


def _arrows(
    subject: Subject, part: Part, used: Array | None
) -> dict[tuple[int, int, _Stroke, str], str]:
    """Parallel edges that look the same share an arrow, which has their action and weights."""
    arena, winner = subject.given.arena, subject.result and subject.result.winner
    weights: Mapping[Any, list[int]] = defaultdict(list)
    for edge in part.edges:
        tail, head, weight = arena.arc(edge)
        stroke = _PLAIN if used is None or used[edge] else _UNUSED
        chosen = used is not None and used[edge] and not arena.chance[tail]
        if chosen and winner and arena.owners[tail] == winner:
            stroke = _Stroke(STRONG[winner], 2.2)
        action = arena.actions and not arena.helpers[tail] and arena.actions[edge]
        weights[tail, head, stroke, action or ""].append(weight)
    arrows = {}
    for key, parallel in weights.items():
        shown = [] if arena.helpers[key[1]] and not any(parallel) else sorted(set(parallel))
        texts = [figure(subject.game.scale.amount(weight), signed=True) for weight in shown]
        texts = texts if len(texts) <= _MOST_WEIGHTS else [texts[0], "…", texts[-1]]
        arrows[key] = " ".join(filter(None, [name(key[3]), ", ".join(texts)]))
    return arrows


def _paint_arrow(canvas: Canvas, route: Route, stroke: _Stroke, text: str) -> None:
    style: dict[str, Any] = {"color": stroke.colour, "zorder": 1 + stroke.width / 3}
    curve = Path(route.line)
    canvas.shape(PathPatch(curve, fill=False, lw=stroke.width, linestyle=stroke.dashes, **style))
    (x, y), tip = route.line[-1], route.tip
    wing = 0.26 + 0.09 * stroke.width
    dx, dy = wing * (y - tip[1]), wing * (tip[0] - x)
    canvas.shape(Polygon([tip, (x + dx, y + dy), (x - dx, y - dy)], lw=0.5, **style))
    if route.label:
        canvas.backed_text(route.label, text, SIZE, GREY if stroke == _UNUSED else stroke.colour)


def _paint_state(
    canvas: Canvas, centre: Point, node: Node, fill: str, target: bool, charger: bool = False
) -> None:
    (x, y), style = centre, dict[str, Any](facecolor=fill, edgecolor=INK, linewidth=1, zorder=3)
    outer = style | ({"edgecolor": GREEN, "linewidth": 2.6} if charger else {})
    ring = min((4 if node.shape == "diamond" else 2) * _RING, node.height / 3)
    for inset, look in [(0, outer), (ring, style)][: 1 + target]:
        width, height = node.width - inset, node.height - inset
        left, right, low, high = x - width / 2, x + width / 2, y - height / 2, y + height / 2
        if node.shape == "box":
            canvas.shape(Rectangle((left, low), width, height, **look))
        elif node.shape == "diamond":
            canvas.shape(Polygon([(left, y), (x, high), (right, y), (x, low)], **look))
        else:
            canvas.shape(Ellipse(centre, width, height, **look))


def _paint_fork(canvas: Canvas, centre: Point, shape: Shape) -> None:
    size = 8 if shape == "diamond" else 5.5
    _paint_state(canvas, centre, Node(shape, size, size), INK, target=False)


def _keys(canvas: Canvas, subject: Subject, part: Part, strokes: set[_Stroke]) -> list[Key]:
    game, winner = subject.given, subject.result and subject.result.winner
    states = [q for q in part.states if not game.arena.helpers[q]]

    def state_key(text: str, shape: Shape, target: bool = False, charger: bool = False) -> Key:
        node = Node(shape, *[16 if shape == "diamond" else 13] * 2)
        return Key(lambda at: _paint_state(canvas, at, node, "white", target, charger), text)

    shapes = {_shape(game, q) for q in states}
    keys = [state_key(_OWNERS[s], s) for s in _OWNERS if s in shapes and shapes != {"ellipse"}]
    forks = {_shape(game, q) for q in part.states if game.arena.helpers[q]}
    keys += [
        Key(partial(_paint_fork, canvas, shape=shape), f"{owner} picks the outcome")
        for shape, owner in _OWNERS.items()
        if shape in forks
    ]
    if any(_is_target(game, q) for q in states):
        keys.append(state_key("target", "ellipse", target=True))
    if game.arena.mask(subject.game.reload, "reload")[states].any():
        keys.append(state_key("charger", "ellipse", charger=True))
    meanings = {_Stroke(STRONG[p], 2.2): f"Player {p}'s strategy" for p in (1, 2)}
    if winner and subject.play:
        meanings[_PLAIN] = "possible moves" if game.has_chance else f"Player {3 - winner}'s moves"
    meanings |= {_UNUSED: "not played", _ONWARD: "edges left out"}
    for stroke, text in meanings.items():
        if stroke in strokes:
            keys.append(canvas.line_key(text, stroke.colour, stroke.width, linestyle=stroke.dashes))
    return keys


def _on_numbers(subject: Subject) -> list[str]:
    unit = subject.game.scale.unit
    notes = [f"Numbers are in {name(unit)}."] if unit else []
    if subject.credits is not None:
        notes += ["Under each name: the least level from which Player 1 wins there, or ∞ for none."]
        notes += ["A higher level may lose."] * (not subject.game.bounds.monotone)
    return notes


def _cut(game: Game, part: Part, used: Array | None) -> list[str]:
    """What has been left out. An action counts as one edge, however many outcomes it has."""
    arena, real = game.arena, ~game.arena.helpers
    if (len(part.states), len(part.edges)) == (len(arena.states), len(arena.tails)):
        return []
    shown = f"Cut down to {real[part.states].sum()} of {real.sum():,} states and "
    shown += f"{real[arena.tails[part.edges]].sum()} of {real[arena.tails].sum():,} "
    shown += "edges" if real.all() else "actions"
    if used is None:
        return [f"{shown}: those nearest the start."]
    if not part.open:
        return [f"{shown}: the part that the strategy uses."]
    uses = f"The strategy uses {real[states_on(game, used)].sum():,} states"
    return [f"{shown}. {uses}; these lie on or near one of its plays."]
