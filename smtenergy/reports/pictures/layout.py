"""Where states and arrows go. Graphviz is told only numbers, so no name can alter its input."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import Literal, NamedTuple

import pygraphviz

from smtenergy.reports.pictures.canvas import Point

_PAGE = (900.0, 700.0)
"""Layouts are compared by how far they must shrink to fit such a page."""


class Node(NamedTuple):
    shape: Literal["ellipse", "box"]
    width: float
    height: float


class Link(NamedTuple):
    """An arrow between two nodes, with the size of its label. A `heavy` one is kept straight."""

    tail: int
    head: int
    label: tuple[float, float] | None = None
    heavy: bool = False


class Route(NamedTuple):
    """The control points of a cubic spline, the tip of the arrow, and the middle of its label."""

    spline: list[Point]
    tip: Point
    label: Point | None


@dataclass(frozen=True)
class Layout:
    centres: list[Point]
    routes: list[Route]
    size: Point


def lay_out(nodes: Sequence[Node], links: Sequence[Link]) -> Layout:
    """Left to right, or top to bottom and wound into columns if that fits a page much better."""
    across = _dot(nodes, links, "LR")
    if _shrinking(across) <= 1:
        return across
    down = _dot(nodes, links, "TB")
    necks, tall = _necks(down, nodes, links), int(down.size[1] / _PAGE[1])
    wound = [_wind(down, nodes, links, necks, count) for count in range(2, tall + 2) if necks]
    best = across
    for other in (down, min(wound, key=_shrinking, default=down)):
        if _shrinking(other) * 1.2 < _shrinking(best):
            best = other
    return best


def _shrinking(layout: Layout) -> float:
    return max(layout.size[0] / _PAGE[0], layout.size[1] / _PAGE[1])


def _outlines(layout: Layout, nodes: Sequence[Node], links: Sequence[Link]) -> list[list[Point]]:
    """For each link and then each node, points that span it."""

    def corners(centre: Point, width: float, height: float) -> list[Point]:
        return [(centre[0] + side * width, centre[1] + side * height) for side in (-0.5, 0.5)]

    return [
        [*route.spline, route.tip, *(corners(route.label, *room) if route.label and room else [])]
        for route, (_, _, room, _) in zip(layout.routes, links, strict=True)
    ] + [corners(at, *node[1:]) for at, node in zip(layout.centres, nodes, strict=True)]


def _necks(layout: Layout, nodes: Sequence[Node], links: Sequence[Link]) -> dict[int, float]:
    """The labelled links that go down with nothing beside them, each with its height."""
    heights = [[y for _, y in outline] for outline in _outlines(layout, nodes, links)]
    spans = [(min(ys), max(ys)) for ys in heights]
    necks = {}
    for i, (tail, head, label, _) in enumerate(links):
        top, bottom = spans[len(links) + tail][0] - 2, spans[len(links) + head][1] + 2
        if label and bottom < top and sum(low < top and bottom < high for low, high in spans) == 1:
            necks[i] = (top + bottom) / 2
    return necks


def _wind(
    layout: Layout,
    nodes: Sequence[Node],
    links: Sequence[Link],
    necks: dict[int, float],
    count: int,
) -> Layout:
    """Cut a tall layout at necks into columns that go down and up by turns, joined by bends."""
    wanted = [layout.size[1] * k / count for k in range(1, count)]
    nearest = {min(necks, key=lambda i: abs(necks[i] - height)) for height in wanted}
    cuts = sorted(nearest, key=lambda i: -necks[i])

    def column(point: Point) -> int:
        return sum(point[1] < necks[i] for i in cuts)

    spread: list[list[float]] = [[] for _ in range(len(cuts) + 1)]
    for i, outline in enumerate(_outlines(layout, nodes, links)):
        if i not in cuts:
            spread[column(outline[0])] += [x for x, _ in outline]
    shifts = [(0.0, 0.0)]
    for k, i in enumerate(cuts):  # the next column is a mirror image about the height of the cut
        x, y = shifts[-1]
        shifts.append((x + max(spread[k]) + 22 - min(spread[k + 1]), y + 2 * (-1) ** k * necks[i]))

    def move(point: Point) -> Point:
        k = column(point)
        return shifts[k][0] + point[0], shifts[k][1] + (-1) ** k * point[1]

    centres = list(map(move, layout.centres))
    routes = [
        Route(list(map(move, spline)), move(tip), label and move(label))
        for spline, tip, label in layout.routes
    ]
    for k, i in enumerate(cuts):
        (tail, head, _, _), out = links[i], -((-1) ** k)
        (x, y), (to_x, to_y) = (
            (centres[end][0], centres[end][1] + out * nodes[end].height / 2) for end in (tail, head)
        )
        end = to_y + out * 9
        bend = [(x, y), (x, y + out * 36), (to_x, end + out * 30), (to_x, end)]
        routes[i] = Route(bend, (to_x, to_y + out), ((x + to_x) / 2, (y + to_y) / 2 + out * 39))
    xs, ys = zip(*centres, strict=True)
    return Layout(centres, routes, (max(xs) - min(xs) + 100, max(ys) - min(ys) + 100))


def _dot(nodes: Sequence[Node], links: Sequence[Link], direction: str) -> Layout:
    # Arrows that fan out from a busy state need room to part.
    busiest = max(Counter(end for link in links for end in link[:2]).values())
    lines = [
        f"rankdir={direction} mclimit={8 if len(links) < 60 else 1} nodesep=0.34",
        f"ranksep={min(max(0.3, busiest / 11), 1.2):.2f}",
        'node [label="" fixedsize=true] edge [arrowsize=0.8]',
    ]
    for i, (shape, width, height) in enumerate(nodes):
        lines.append(f"{i} [shape={shape} width={width / 72:.3f} height={height / 72:.3f}]")
    for i, (tail, head, label, heavy) in enumerate(links):
        lines.append(f"{tail} -> {head} [id={i} weight={3 if heavy else 1} {_room(label)}]")
    graph = pygraphviz.AGraph(string="digraph {" + "\n".join(lines) + "}")
    drawing = json.loads(graph.draw(format="json0", prog="dot"))
    centres = {int(node["name"]): _point(node["pos"]) for node in drawing["objects"]}
    routes = {}
    for edge in drawing["edges"]:
        tip, *spline = map(_point, edge["pos"].split())
        routes[int(edge["id"])] = Route(spline, tip, _point(edge["lp"]) if "lp" in edge else None)
    return Layout(
        [centres[i] for i in range(len(nodes))],
        [routes[i] for i in range(len(links))],
        _point(drawing["bb"]),
    )


def _room(label: tuple[float, float] | None) -> str:
    """An empty table keeps a label's room, and takes no font to measure."""
    if label is None:
        return ""
    size = f'fixedsize="true" width="{ceil(label[0])}" height="{ceil(label[1])}"'
    return f'label=<<table border="0" {size}><tr><td></td></tr></table>>'


def _point(text: str) -> Point:
    x, y = text.split(",")[-2:]
    return float(x), float(y)
