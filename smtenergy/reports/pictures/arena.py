"""The arena: circles for Player 1, boxes for Player 2, and the winner's strategy picked out."""

from collections import defaultdict
from collections.abc import Mapping
from math import hypot
from typing import Any, NamedTuple

from matplotlib.patches import Ellipse, PathPatch, Polygon, Rectangle
from matplotlib.path import Path

from smtenergy.model.game import Game
from smtenergy.model.numbers import Array
from smtenergy.reports.pictures.canvas import GREY, INK, PALE, SMALL, STRONG, Canvas, Key, Point
from smtenergy.reports.pictures.labels import figure, name
from smtenergy.reports.pictures.layout import Link, Node, Route, lay_out
from smtenergy.reports.pictures.subject import Subject
from smtenergy.reports.pictures.used_part import Part, part_to_draw, states_on, used_edges
from smtenergy.reports.text.sentences import question

_RING, _MOST_WEIGHTS = 3.5, 4


class _Stroke(NamedTuple):
    colour: str
    width: float
    dashes: str = "-"


_PLAIN, _UNUSED, _ONWARD = _Stroke(INK, 1), _Stroke("#a3adb8", 0.8), _Stroke(GREY, 1, ":")


def paint_arena(canvas: Canvas, subject: Subject, heading: bool = True) -> None:
    """Draw the game, with as much of the answer as the subject has."""
    game, result, play = subject.game, subject.result, subject.play
    used = used_edges(result, play) if result and play else None
    part = part_to_draw(game, used, play)
    texts = {q: _texts(subject, q) for q in part.states}
    # Node 0 is where the initial arrow starts, and the nodes after the states are their "…".
    number = {q: i for i, q in enumerate(part.states, 1)}
    nodes = [Node("box", 1, 1), *(_node(canvas, game, q, texts[q]) for q in part.states)]
    arrows = [(Link(0, number[game.start], heavy=True), _PLAIN, "")]
    for (tail, head, stroke), text in _arrows(subject, part, used).items():
        room = (canvas.width(text) + 8, 15.0)
        arrows.append((Link(number[tail], number[head], room, stroke != _UNUSED), stroke, text))
    for q in part.open:
        arrows.append((Link(number[q], len(nodes)), _ONWARD, ""))
        nodes.append(Node("box", 14, 12))
    layout = lay_out(nodes, [link for link, _, _ in arrows])
    for (_, stroke, text), route in zip(arrows, layout.routes, strict=True):
        _paint_arrow(canvas, route, stroke, text)
    for q, i in number.items():
        _paint_state(canvas, layout.centres[i], nodes[i], _fill(subject, q), bool(game.goal[q]))
        (x, y), (label, *credit) = layout.centres[i], texts[q]
        canvas.text((x, y + 5.5 * len(credit)), label)
        for text in credit:
            canvas.text((x, y - 7), text, *((13, STRONG[2]) if text == "∞" else (SMALL, STRONG[1])))
    for centre in layout.centres[len(number) + 1 :]:
        canvas.text(centre, "…", colour=GREY)
    keys = _keys(canvas, subject, part, {stroke for _, stroke, _ in arrows[1:]})
    notes = [*_cut(game, part, used), *subject.notes, *_on_credits(subject)]
    canvas.frame(question(game) if heading else "", subject.title if heading else "", keys, notes)


def _texts(subject: Subject, state: int) -> list[str]:
    """A state's name, and below it its credit."""
    arena = subject.game.arena
    texts = [name(arena.labels[state])]
    if subject.credits is not None:
        credit = subject.credits[arena.states[state]]
        texts.append("∞" if credit is None else figure(credit))
    return texts


def _fill(subject: Subject, state: int) -> str:
    if subject.credits is None:
        return "white"
    return PALE[2 if subject.credits[subject.game.arena.states[state]] is None else 1]


def _node(canvas: Canvas, game: Game, state: int, texts: list[str]) -> Node:
    width, height = max(map(canvas.width, texts)), 12.0 * len(texts)
    ring = 2 * _RING * bool(game.goal[state])
    if game.arena.owners[state] == 2:
        return Node("box", max(width + 12, 34) + ring, 34 + ring)
    if width <= 44:
        across = max(hypot(width, height) + 5, 38) + ring
        return Node("ellipse", across, across)
    return Node("ellipse", width * (1.1 + 0.1 * len(texts)) + 8 + ring, 22 + height + ring)


def _arrows(
    subject: Subject, part: Part, used: Array | None
) -> dict[tuple[int, int, _Stroke], str]:
    """Parallel edges that look the same share an arrow, which lists their weights."""
    arena, winner = subject.game.arena, subject.result and subject.result.winner
    weights: Mapping[Any, list[int]] = defaultdict(list)
    for edge in part.edges:
        tail, head, weight = arena.arc(edge)
        stroke = _PLAIN if used is None or used[edge] else _UNUSED
        if used is not None and used[edge] and winner and arena.owners[tail] == winner:
            stroke = _Stroke(STRONG[winner], 2.2)
        weights[tail, head, stroke].append(weight)
    arrows = {}
    for key, parallel in weights.items():
        texts = [figure(weight, signed=True) for weight in sorted(set(parallel))]
        arrows[key] = ", ".join(
            texts if len(texts) <= _MOST_WEIGHTS else [texts[0], "…", texts[-1]]
        )
    return arrows


def _paint_arrow(canvas: Canvas, route: Route, stroke: _Stroke, text: str) -> None:
    codes = [Path.MOVETO, *[Path.CURVE4] * (len(route.spline) - 1)]
    style: dict[str, Any] = {"color": stroke.colour, "zorder": 1 + stroke.width / 3}
    curve = Path(route.spline, codes)
    canvas.shape(PathPatch(curve, fill=False, lw=stroke.width, linestyle=stroke.dashes, **style))
    (x, y), tip = route.spline[-1], route.tip
    wing = 0.26 + 0.09 * stroke.width
    dx, dy = wing * (y - tip[1]), wing * (tip[0] - x)
    canvas.shape(Polygon([tip, (x + dx, y + dy), (x - dx, y - dy)], lw=0.5, **style))
    if route.label:
        # Another arrow may cross the label, and then it fades.
        (x, y), half = route.label, canvas.width(text) / 2 + 1
        backing: dict[str, Any] = {"facecolor": "white", "alpha": 0.85, "zorder": 2}
        canvas.shape(Rectangle((x - half, y - 4.5), 2 * half, 9, linewidth=0, **backing))
        canvas.text(route.label, text, colour=GREY if stroke == _UNUSED else stroke.colour)


def _paint_state(canvas: Canvas, centre: Point, node: Node, fill: str, target: bool) -> None:
    style: dict[str, Any] = {"facecolor": fill, "edgecolor": INK, "linewidth": 1, "zorder": 3}
    for inset in (0, min(2 * _RING, node.height / 3))[: 1 + target]:
        width, height = node.width - inset, node.height - inset
        corner = (centre[0] - width / 2, centre[1] - height / 2)
        if node.shape == "box":
            canvas.shape(Rectangle(corner, width, height, **style))
        else:
            canvas.shape(Ellipse(centre, width, height, **style))


def _keys(canvas: Canvas, subject: Subject, part: Part, strokes: set[_Stroke]) -> list[Key]:
    game, circle = subject.game, Node("ellipse", 13, 13)

    def state_key(text: str, node: Node, target: bool = False) -> Key:
        return Key(lambda at: _paint_state(canvas, at, node, "white", target), text)

    keys = []
    if game.players == 2:
        keys += [state_key("Player 1", circle), state_key("Player 2", Node("box", 12, 12))]
    if game.goal[part.states].any():
        keys.append(state_key("target", circle, target=True))
    meanings = {_Stroke(STRONG[p], 2.2): f"Player {p}'s strategy" for p in (1, 2)}
    if subject.result and subject.result.winner and subject.play:
        meanings[_PLAIN] = f"Player {3 - subject.result.winner}'s moves"
    meanings |= {_UNUSED: "not played", _ONWARD: "edges left out"}
    for stroke, text in meanings.items():
        if stroke in strokes:
            keys.append(canvas.line_key(text, stroke.colour, stroke.width, linestyle=stroke.dashes))
    return keys


def _on_credits(subject: Subject) -> list[str]:
    if subject.credits is None:
        return []
    text = "Under each name: the least level from which Player 1 wins there, or ∞ for none."
    return [text] if subject.game.bounds.monotone else [text, "A higher level may lose."]


def _cut(game: Game, part: Part, used: Array | None) -> list[str]:
    """What has been left out."""
    states, edges = len(game.arena.states), len(game.arena.tails)
    if (len(part.states), len(part.edges)) == (states, edges):
        return []
    shown = f"Cut down to {len(part.states)} of {states:,} states"
    shown += f" and {len(part.edges)} of {edges:,} edges"
    if used is None:
        return [f"{shown}: those nearest the start."]
    if not part.open:
        return [f"{shown}: the part that the strategy uses."]
    uses = f"The strategy uses {len(states_on(game, used)):,} states"
    return [f"{shown}. {uses}; these lie on or near one of its plays."]
