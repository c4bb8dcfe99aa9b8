"""Graphviz DOT, read as the field draws games.

A box is Player 2's, a double outline is a target, and an arrow from a point or an invisible node
marks the initial state. The weight is an edge's `label` or its `weight`.
"""

import html
import re
from collections.abc import Sequence
from typing import Any

from smtenergy.formats.common.attributes import EDGE_KEYS, NODE_KEYS, Attributed, node_keys
from smtenergy.formats.common.protocol import Reading, Request
from smtenergy.formats.common.vocabulary import expect_spelling, fold, is_blank, truth
from smtenergy.formats.common.weights import is_number
from smtenergy.formats.dot import ggg, graphviz, parsing
from smtenergy.formats.dot.parsing import DotGraph
from smtenergy.formats.dot.writing import write
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import rational

__all__ = ["read", "write"]

_BOXES = ("box", "square", "rect", "rectangle")
_UNFRAMED = ("none", "plaintext", "plain")
_USUAL = ("", "circle", "ellipse", "oval", "doublecircle", "point", *_BOXES, *_UNFRAMED)
_NODE_LOOKS = ("shape", "style", "peripheries", "url", "href")
_EDGE_LOOKS = ("label", "style", "dir", "arrowhead")


def read(text: str, request: Request) -> Reading:
    weight = ggg.weight_key(request)
    of_nodes = {*node_keys(request), *_NODE_LOOKS, weight, "priority"}
    graph = parsing.parse(text, of_nodes, (*EDGE_KEYS, *_EDGE_LOOKS, weight), request.notes)
    values = _edge_values(graph, request)
    on_states = weight != "label" and graph.nodes.keys() & {weight, "priority"}
    if on_states and "player" in graph.nodes and not any(map(is_number, values)):
        return ggg.read_graph(graph, request)
    expect_spelling(graph.node_keys, (*NODE_KEYS, "shape"), "the node attribute")
    layout = _invisible(graph.edges.get("style", ()))
    if layout:
        request.notes.append("invisible edges are layout, and are left out of the game")
    visible = [e for e in range(len(values)) if e not in layout]
    markers = _markers(graph, visible, values)
    kept = [e for e in visible if graph.tails[e] not in markers]
    arrows = [e for e in visible if graph.tails[e] in markers]
    if any(re.search("[0-9]", f"{values[e]} {graph.edges['label'][e]}") for e in arrows):
        request.notes.append("the number on the initial arrow is not read; a credit is --credit")
    states = [q for q in range(len(graph.names)) if q not in markers]
    number = dict(zip(states, range(len(states)), strict=True))
    columns = _columns(graph, {graph.heads[e] for e in arrows}, request)
    edges = {key: [column[e] for e in kept] for key, column in graph.edges.items()}
    drawn = Attributed(
        request,
        [graph.names[q] for q in states],
        [number[graph.tails[e]] for e in kept],
        [number[graph.heads[e]] for e in kept],
        graphviz.graph_attributes(graph, request),
        {key: [column[q] for q in states] for key, column in columns.items()},
        {key: edges[key] for key in EDGE_KEYS if key in edges},
    )
    _expect_forward(edges, drawn)
    if request.weight is None:
        _expect_one_weight(edges, drawn)
    weights = drawn.edge_weights([values[e] for e in kept], graph.first_edge)
    of_edges = [key for key in graph.edge_keys if fold(key) not in (weight, *_EDGE_LOOKS)]
    drawn.note_unread(graphviz.others(graph.node_keys), graphviz.others(of_edges, "target"))
    return drawn.reading(weights)


def _edge_values(graph: DotGraph, request: Request) -> list[str | None]:
    blank: list[str | None] = [None] * len(graph.tails)
    labels = [label and _shown(label) for label in graph.edges.get("label", blank)]
    graph.edges["label"] = labels
    if request.weight is not None:
        return graph.edges.get(fold(request.weight), blank)
    both = zip(graph.edges.get("weight", blank), labels, strict=True)
    return [weight or label for weight, label in both]


def _shown(label: str) -> str:
    """The text that Graphviz draws. Tags that break or raise text keep its parts apart.

    >>> _shown("<b>&minus;</b>2"), _shown("10<sup>3</sup>")
    ('−2', '10 3')
    """
    if not re.search(r"[<&\\]", label):
        return label
    label = re.sub(r"(?i)</?(?:[biu]|font)\b[^<>]*+>", "", label)
    label = re.sub(r"(?i)</?(?:table|tr|td|br|su[bp])\b[^<>]*+>|\\(?-i:[nlr])", " ", label)
    return html.unescape(label).strip() if len(label) < 1000 else label


def _expect_forward(edges: dict[str, list[Any]], drawn: Attributed) -> None:
    """Refuse an edge whose picture says one thing and whose text says another."""
    for i, direction in enumerate(edges.get("dir", ())):
        if fold(direction or "forward") != "forward":
            raise InputError(
                f"{drawn.edge_place(i)}: dir={quote(direction)} draws it undirected or "
                "reversed; write each direction as an edge"
            )
    if "none" in edges.get("arrowhead", ()):
        place = drawn.edge_place(edges["arrowhead"].index("none"))
        drawn.request.notes.append(f"{place} has no arrowhead, and is read one way")


def _expect_one_weight(edges: dict[str, list[Any]], drawn: Attributed) -> None:
    """To Graphviz a `weight` is a hint for the layout, and only the label is drawn."""
    notes = []
    for i, (weight, label) in enumerate(zip(edges.get("weight", ()), edges["label"], strict=False)):
        if weight and label and weight != label:
            place = drawn.edge_place(i)
            both = f"{place}: its weight is {quote(weight)} and its label is {quote(label)}"
            if not is_number(label):
                notes.append(f"{both}; the label is not read, which --weight weight confirms")
            elif rational(weight, place) != rational(label, place):
                raise InputError(f"{both}; choose with --weight weight or --weight label")
    drawn.request.notes.extend(notes[:1])


def _invisible(styles: Sequence[str | None]) -> set[int]:
    return {i for i, style in enumerate(styles) if style and "invis" in style}


def _markers(graph: DotGraph, visible: list[int], values: list[str | None]) -> set[int]:
    """The nodes that are no states: they hold an initial arrow, a caption or nothing."""
    shapes = [fold(shape or "") for shape in graph.nodes.get("shape", ())]
    hidden = _invisible(graph.nodes.get("style", ()))
    hidden |= {q for q, shape in enumerate(shapes) if shape == "point"}
    unframed = {q for q, shape in enumerate(shapes) if shape in _UNFRAMED} - hidden
    markers = (hidden | unframed).difference(graph.heads[e] for e in visible)
    for e in visible:  # a drawing may be made of points, or of bare names
        q, r = graph.tails[e], graph.heads[e]
        if q in markers and (r in hidden if q in hidden else r in unframed or is_number(values[e])):
            markers.remove(q)
    return markers


def _columns(graph: DotGraph, starts: set[int], request: Request) -> dict[str, list[Any]]:
    """The nodes' attributes, with the flags that their looks stand for."""
    blank = [None] * len(graph.names)
    shapes = [fold(shape or "") for shape in graph.nodes.get("shape", blank)]
    chance = graph.nodes.get("chance", blank)
    for shape in dict.fromkeys(s for s, c in zip(shapes, chance, strict=True) if not truth(c)):
        if shape not in _USUAL:
            place = f"state {quote(graph.names[shapes.index(shape)])}: the shape"
            if shape != "box3d":
                expect_spelling([shape], (*_BOXES, "doublecircle"), place)
            if request.player2 is None or "double" in shape:
                request.notes.append(f"the shape {quote(shape)} is read as a plain circle")
    outlines = graph.nodes.get("peripheries", blank)
    if odd := set(outlines) - {None, "0", "1", "2"}:
        request.notes.append(f"peripheries={quote(min(map(str, odd)))} marks no target; 2 does")
    looks = {
        "player2": [shape in _BOXES for shape in shapes],
        "target": [s == "doublecircle" or n == "2" for s, n in zip(shapes, outlines, strict=True)],
        "initial": [q in starts for q in range(len(shapes))],
    }
    columns: dict[str, list[Any]] = {
        k: v for k, v in graph.nodes.items() if k in node_keys(request)
    }
    if "target" in columns:
        columns["target"] = graphviz.target_flags(graph)
    for key, marks in looks.items():
        pairs = list(zip(marks, columns.get(key, blank), strict=True))
        denied = [q for q, (m, v) in enumerate(pairs) if m and not is_blank(v) and not truth(v)]
        request.notes.extend(
            f"state {quote(graph.names[q])}: it is read as it is drawn, against "
            f"{key}={quote(pairs[q][1])}; make the two agree"
            for q in denied[:1]
        )
        columns[key] = [m or v for m, v in pairs]
    return columns
