"""Graphviz DOT, read as the field draws games.

A box is Player 2's, a double outline is a target, and an arrow from a point or an invisible node
marks the initial state. The weight is an edge's `label` or its `weight`.
"""

import re
from collections.abc import Sequence
from typing import Any

from smtenergy.formats.common.attributes import (
    ESCAPED_NAME,
    NODE_KEYS,
    Attributed,
    expect_spelling,
    flags,
    fold,
    safe_ids,
    scalar_keys,
    unused,
)
from smtenergy.formats.common.protocol import Reading, Request, Writing
from smtenergy.formats.common.weights import is_number
from smtenergy.formats.dot import ggg, parsing
from smtenergy.formats.dot.parsing import DotGraph
from smtenergy.model.errors import InputError, printable, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import rational

_BOXES = ("box", "square", "rect", "rectangle")
_UNFRAMED = ("none", "plaintext", "plain")
_USUAL = ("", "circle", "ellipse", "oval", "doublecircle", "point", *_BOXES, *_UNFRAMED)


def read(text: str, request: Request) -> Reading:
    weight = ggg.weight_key(request)
    node_keys = (*NODE_KEYS, weight, "shape", "style", "peripheries", "label")
    graph = parsing.parse(text, node_keys, (weight, "label", "style", "dir"))
    values = _edge_values(graph, request)
    if weight in graph.nodes and "player" in graph.nodes and weight != "label":
        if not any(map(is_number, values)):
            return ggg.read_graph(graph, request)
        request.notes.append("the edges have weights, so those of the states are not read")
    expect_spelling(graph.node_keys, (*NODE_KEYS, "shape"), "the node attribute")
    layout = _invisible(graph.edges.get("style", ()))
    if layout:
        request.notes.append("invisible edges are layout, and are left out of the game")
    visible = [e for e in range(len(values)) if e not in layout]
    markers = _markers(graph, visible, values)
    kept = [e for e in visible if graph.tails[e] not in markers]
    arrows = [e for e in visible if graph.tails[e] in markers]
    if any(is_number(values[e]) for e in arrows):
        request.notes.append("the number on the initial arrow is not read; a credit is --credit")
    states = [q for q in range(len(graph.names)) if q not in markers]
    number = dict(zip(states, range(len(states)), strict=True))
    columns = _columns(graph, {graph.heads[e] for e in arrows}, request)
    drawn = Attributed(
        [graph.names[q] for q in states],
        [number[graph.tails[e]] for e in kept],
        [number[graph.heads[e]] for e in kept],
        graph.attributes,
        {key: [column[q] for q in states] for key, column in columns.items()},
    )
    _expect_plain_edges(graph, kept, drawn, request)
    weights = drawn.edge_weights([values[e] for e in kept], graph.first_edge, request)
    return drawn.reading(weights, request)


def _edge_values(graph: DotGraph, request: Request) -> list[str | None]:
    blank: list[str | None] = [None] * len(graph.tails)
    if request.weight is not None:
        return graph.edges.get(fold(request.weight), blank)
    both = zip(graph.edges.get("weight", blank), graph.edges.get("label", blank), strict=True)
    return [weight or label for weight, label in both]


def _expect_plain_edges(
    graph: DotGraph, kept: list[int], drawn: Attributed, request: Request
) -> None:
    """Refuse an edge whose picture says one thing and whose text says another."""
    if directions := graph.edges.get("dir"):
        for i, e in enumerate(kept):
            if fold(directions[e] or "forward") != "forward":
                raise InputError(
                    f"{drawn.edge_place(i)}: dir={quote(directions[e])} draws it undirected or "
                    "reversed; write each direction as an edge"
                )
    if request.weight is None and "weight" in graph.edges and "label" in graph.edges:
        for i, e in enumerate(kept):
            weight, label = graph.edges["weight"][e], graph.edges["label"][e]
            if weight and weight != label and is_number(label):
                place = drawn.edge_place(i)
                if rational(weight, place) != rational(label, place):
                    raise InputError(
                        f"{place}: its weight is {quote(weight)} and its label is {quote(label)}; "
                        "choose with --weight weight or --weight label"
                    )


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
    for shape in dict.fromkeys(shapes):
        if shape not in _USUAL:
            place = f"state {quote(graph.names[shapes.index(shape)])}: the shape"
            if shape != "box3d":
                expect_spelling([shape], (*_BOXES, "doublecircle"), place)
            if request.player2 is None:
                request.notes.append(f"the shape {quote(shape)} is read as a circle, Player 1's")
    outlines = graph.nodes.get("peripheries", blank)
    looks = {
        "player2": [shape in _BOXES for shape in shapes],
        "target": [s == "doublecircle" or n == "2" for s, n in zip(shapes, outlines, strict=True)],
        "initial": [q in starts for q in range(len(shapes))],
    }
    columns: dict[str, list[Any]] = {k: graph.nodes[k] for k in NODE_KEYS if k in graph.nodes}
    if "target" in columns:  # to Graphviz, such as `_blank`, it is where a link opens
        columns["target"] = [None if (v or "").startswith("_") else v for v in columns["target"]]
    for key, marks in looks.items():
        columns[key] = [m or v for m, v in zip(marks, columns.get(key, blank), strict=True)]
    return columns


def write(game: Game) -> Writing:
    arena = game.arena
    names, escaped = safe_ids(arena.labels, lambda name: "\\" not in name and name[0] != "%")
    ids = list(map(_quoted, names))
    lines = [f"{key}={_quoted(str(value))}" for key, value in scalar_keys(game).items()]
    lines += ["rankdir=LR", r'node [shape=circle, label="\N"]']
    for q, marks in enumerate(flags(game)):
        label = arena.labels[q]
        looks = ["shape=box"] if marks["player2"] else []
        if marks["target"]:
            looks.append("peripheries=2" if marks["player2"] else "shape=doublecircle")
        if q in escaped or "&" in label:  # in a label, `\n` and `&lt;` would be acted on
            shown = printable(label).replace("\\", "\\\\").replace("&", "&amp;")
            looks.append(f"label={_quoted(shown)}")
        if q in escaped:
            looks.append(f"{ESCAPED_NAME}={_quoted(escaped[q])}")
        lines.append(f"{ids[q]} [{', '.join(looks)}]" if looks else ids[q])
    lines += (f"{ids[q]} -> {ids[r]} [label={_quoted(_signed(w))}]" for q, r, w in arena.arcs)
    marker = unused("start", set(names))
    lines += [f"{marker} [shape=point]", f"{marker} -> {ids[game.start]}"]
    return Writing("digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n")


def _signed(weight: int) -> str:
    return f"{weight:+}" if weight else "0"


def _quoted(text: str) -> str:
    """A DOT string. A long one goes in pieces, each of which Graphviz can scan."""
    pieces = [text] if len(text) <= 2000 else re.findall(r"(?:\\.|.){1,2000}", text)
    return " + ".join('"' + piece.replace('"', '\\"') + '"' for piece in pieces)
