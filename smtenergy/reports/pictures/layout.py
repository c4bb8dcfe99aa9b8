"""Where states and arrows go. Graphviz is told only numbers, so no name can alter its input."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, cos, pi, sin
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pygraphviz

from smtenergy.reports.pictures.canvas import Point

_PAGE = (900.0, 700.0)
"""Layouts are compared by how far they must shrink to fit such a page."""

_GUTTER, _BEND = 14.0, 90.0
"""Half the room between the columns of a wound layout, and the depth of its widest bend."""


Shape: TypeAlias = Literal["ellipse", "box", "diamond"]


class Node(NamedTuple):
    shape: Shape
    width: float
    height: float


class Link(NamedTuple):
    """An arrow between two nodes, with the size of its label. A `heavy` one is kept straight."""

    tail: int
    head: int
    label: tuple[float, float] | None = None
    heavy: bool = False


class Route(NamedTuple):
    """The points of a line, the tip of its arrow, and the middle of its label."""

    line: list[Point]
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
    gaps, tall = _gaps(down, nodes, links), int(down.size[1] / _PAGE[1])
    wound = [_wind(down, gaps, count) for count in range(2, min(tall, 20) + 2) if gaps]
    best = across
    for other in (down, min(wound, key=_shrinking, default=down)):
        if _shrinking(other) * 1.2 < _shrinking(best):
            best = other
    return best


def _shrinking(layout: Layout) -> float:
    return max(layout.size[0] / _PAGE[0], layout.size[1] / _PAGE[1])


def _gaps(layout: Layout, nodes: Sequence[Node], links: Sequence[Link]) -> dict[float, int]:
    """The heights at which only lines go by, each with their number."""
    spans = [
        (y - n.height / 2, y + n.height / 2)
        for (_, y), n in zip(layout.centres, nodes, strict=True)
    ]
    for (line, tip, label), link in zip(layout.routes, links, strict=True):
        spans.append((min(line[-1][1], tip[1]), max(line[-1][1], tip[1])))
        if label and link.label:
            spans.append((label[1] - link.label[1] / 2, label[1] + link.label[1] / 2))
    reaches = [[y for _, y in route.line] for route in layout.routes]
    ends = [(min(ys), max(ys)) for ys in reaches]
    gaps, top = {}, min(spans)[1]
    for low, high in sorted(spans):
        if low > top + 1:
            height = (low + top) / 2
            gaps[height] = sum(below < height < above for below, above in ends)
        top = max(top, high)
    return gaps


def _wind(layout: Layout, gaps: dict[float, int], count: int) -> Layout:
    """Cut a tall layout at gaps into columns that go down and up by turns.

    Each column is the one before it turned half round a pivot, so that the lines which are cut
    are joined by arcs around that pivot, and no two arcs cross.
    """
    wanted = [layout.size[1] * k / count for k in range(1, count)]
    nearest = {min(gaps, key=lambda y: abs(y - height) + 30 * gaps[y]) for height in wanted}
    cuts, width = sorted(nearest, reverse=True), layout.size[0]
    pivots = [(-_GUTTER if k % 2 else width + _GUTTER, y) for k, y in enumerate(cuts)]
    origins = [(0.0, 0.0)]
    for k, (x, y) in enumerate(pivots):
        origins.append((origins[k][0] + 2 * (-1) ** k * x, origins[k][1] + 2 * (-1) ** k * y))

    def column(point: Point) -> int:
        return sum(point[1] < y for y in cuts)

    def move(point: Point, k: int | None = None) -> Point:
        k = column(point) if k is None else k
        return origins[k][0] + (-1) ** k * point[0], origins[k][1] + (-1) ** k * point[1]

    def bend(a: Point, b: Point, k: int) -> list[Point]:
        """From column k to the next, where the line from a to b meets their cut."""
        (x, y), side = move(pivots[k], k), (-1) ** k
        radius = abs(pivots[k][0] - a[0] - (b[0] - a[0]) * (cuts[k] - a[1]) / (b[1] - a[1]))
        depth = radius * min(1, _BEND / width)
        turns = [pi * i / 24 for i in range(25)]
        return [(x - radius * cos(turn), y - side * depth * sin(turn)) for turn in turns]

    def follow(line: list[Point]) -> list[Point]:
        points = [move(line[0])]
        for a, b in pairwise(line):
            first, last = column(a), column(b)
            points += [p for k in range(first, last) for p in bend(a, b, k)]
            points += [p for k in reversed(range(last, first)) for p in bend(a, b, k)[::-1]]
            points.append(move(b))
        return points

    routes = [
        Route(follow(line), move(tip), label and move(label)) for line, tip, label in layout.routes
    ]
    centres = list(map(move, layout.centres))
    xs, ys = zip(*centres, *(point for route in routes for point in route.line), strict=True)
    return Layout(centres, routes, (max(xs) - min(xs) + 50, max(ys) - min(ys) + 50))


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
        routes[int(edge["id"])] = Route(
            _traced(spline), tip, _point(edge["lp"]) if "lp" in edge else None
        )
    return Layout(
        [centres[i] for i in range(len(nodes))],
        [routes[i] for i in range(len(links))],
        _point(drawing["bb"]),
    )


def _traced(spline: list[Point]) -> list[Point]:
    """Points along a cubic spline."""
    t = np.linspace(0, 1, 17)[1:, None]
    blend = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    pieces = [blend @ spline[i : i + 4] for i in range(0, len(spline) - 3, 3)]
    return [spline[0], *((x, y) for piece in pieces for x, y in piece.tolist())]


def _room(label: tuple[float, float] | None) -> str:
    """An empty table keeps a label's room, and takes no font to measure."""
    if label is None:
        return ""
    size = f'fixedsize="true" width="{ceil(label[0])}" height="{ceil(label[1])}"'
    return f'label=<<table border="0" {size}><tr><td></td></tr></table>>'


def _point(text: str) -> Point:
    x, y = text.split(",")[-2:]
    return float(x), float(y)
