"""GraphML, as networkx, igraph, osmnx and yEd write it."""

from html import escape
from typing import Any

from smtenergy.formats.common.attributes import ESCAPED_NAME, Attributed
from smtenergy.formats.common.graph_writing import actions, flags, places, safe_ids, text_keys
from smtenergy.formats.common.numbered import positions
from smtenergy.formats.common.protocol import Reading, Request, Writing
from smtenergy.formats.common.vocabulary import note_unread
from smtenergy.formats.common.weights import amounts, written
from smtenergy.formats.graphml.parsing import DRAWN, SHAPE, parse
from smtenergy.model.game import Game


def read(text: str, request: Request) -> Reading:
    stream = parse(text, request)
    tails, heads = (
        positions(names, stream.numbers, lambda edge: f"line {stream.lines[edge]}")
        for names in (stream.sources, stream.targets)
    )
    request.notes.extend(stream.doubts.values())
    columns = stream.kept("node")
    drawn, shapes = columns.pop(DRAWN, None), columns.pop(SHAPE, ())
    ids, attributes = list(stream.numbers), stream.attributes or {}
    graph = Attributed(request, [*ids], tails, heads, attributes, columns, stream.kept("edge"))
    if drawn and len({*drawn} - {None}) == len(ids):
        graph.labels = drawn
    elif drawn and request.names is None:
        request.notes.append("some labels repeat or are missing, so states go by their ids")
    owned = columns.keys() & {"owner", "player", "player2"} or request.player2 is not None
    if len({*shapes} - {None}) > 1 and not owned:
        request.notes.append("shapes in GraphML name no owners: give them with --player2")
    weights = graph.edge_weights(stream.weights, stream.sample)
    graph.note_unread(stream.names("node"), [n for n in stream.names("edge") if n != stream.weight])
    for kind in ("group", "port"):
        note_unread(request, f"{kind} attribute", stream.names(kind))
    return graph.reading(weights)


def write(game: Game) -> Writing:
    arena, (question, lost) = game.given, text_keys(game)
    names, escaped = safe_ids(arena.labels, lambda _: True)
    ids, marks, named = list(map(escape, names)), flags(game), actions(game)
    nodes = [dict.fromkeys((key for key in of if of[key]), "true") for of in marks]
    for q, name in escaped.items():
        nodes[q][ESCAPED_NAME] = name
    for q, (x, y) in (points := places(game)).items():
        nodes[q] |= {"x": str(x), "y": str(y)}
    # A reader that heeds the type would make a float of a decimal.
    weight_type = "string" if arena.scale.resolution else _type(arena.largest_weight)
    keys = [
        *((key, "graph", _type(value)) for key, value in question.items()),
        *((key, "node", "boolean") for key in marks[0]),
        *([(ESCAPED_NAME, "node", "string")] if escaped else []),
        *((axis, "node", "double") for axis in "xy" if points),
        ("weight", "edge", weight_type),
        *((key, "edge", "string") for key in sorted(set().union(*named))),
    ]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{k}" for="{on}" attr.name="{k}" attr.type="{t}"/>' for k, on, t in keys),
        '  <graph edgedefault="directed">',
        *(f"    {_data({key: value})}" for key, value in question.items()),
        *(f'    <node id="{name}">{_data(of)}</node>' for name, of in zip(ids, nodes, strict=True)),
    ]
    lines += (
        f'    <edge source="{ids[q]}" target="{ids[r]}">{_data({"weight": w, **action})}</edge>'
        for (q, r, _), w, action in zip(arena.arcs, amounts(arena), named, strict=True)
    )
    return Writing("\n".join([*lines, "  </graph>", "</graphml>", ""]), lost)


def _type(value: object) -> str:
    return "long" if isinstance(value, int) and abs(value) < 2**63 else "string"


def _data(values: dict[str, Any]) -> str:
    return "".join(f'<data key="{k}">{escape(written(v))}</data>' for k, v in values.items())
