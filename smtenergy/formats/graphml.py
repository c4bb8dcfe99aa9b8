"""GraphML, as networkx, osmnx and yEd write it. It is read as a stream; edge ids are ignored."""

from collections import defaultdict
from dataclasses import dataclass, field
from html import escape
from typing import Any
from xml.parsers import expat

from smtenergy.formats.common.attributes import (
    ESCAPED_NAME,
    FLAG_KEYS,
    NODE_KEYS,
    Attributed,
    expect_spelling,
    flags,
    fold,
    safe_ids,
    scalar_keys,
)
from smtenergy.formats.common.input_limits import MAX_NESTING, expect_nesting
from smtenergy.formats.common.numbered import positions
from smtenergy.formats.common.protocol import Reading, Request, Writing
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game

# What yEd draws is kept beside the attributes, under names that no folded name can equal.
_DRAWN, _SHAPE = " label", " shape"
_STOPS_SHORT = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")


@dataclass(slots=True)
class _Element:
    """A key, a graph, a node or an edge that is still open."""

    tag: str
    xml: dict[str, str]
    values: dict[str, str] = field(default_factory=dict)
    is_group: bool = False


class _Stream:
    """Keeps of each node and edge only what a game needs."""

    def __init__(self, request: Request) -> None:
        self.weight = fold(request.weight or "weight")
        self.takes_drawn = request.weight in (None, "label")
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = defaultdict(dict)
        self.attributes: dict[str, str] | None = None
        self.numbers: dict[str, int] = {}
        self.columns: dict[str, dict[int, str]] = defaultdict(dict)
        self.sources: list[str] = []
        self.targets: list[str] = []
        self.weights: list[str | None] = []
        self.lines: list[int] = []
        self.sample: dict[str, str] = {}
        self.open: list[_Element] = []
        self.depth = 0
        self.key: str | None = None
        self.text: list[str] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.refuse_entity

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.parser.CurrentLineNumber}: {cause}")

    def refuse_entity(self, name: str, *_: object) -> None:
        raise self.error(f"the entity {quote(name)} is declared, and entities are not read")

    def start(self, tag: str, xml: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.depth += 1
        if self.depth > MAX_NESTING:
            expect_nesting(self.depth, f"line {self.parser.CurrentLineNumber}")
        if self.depth == 1 and tag != "graphml":
            raise self.error(f"this is not GraphML: the document is {quote(tag)}")
        if self.key is not None:  # within <data>, where yEd keeps its drawing
            if tag == "Shape" and self.open:
                self.open[-1].values[_SHAPE] = xml.get("type", "")
            if tag not in ("NodeLabel", "EdgeLabel"):
                return
        elif tag == "data":
            key = xml.get("key", "")
            self.key = self.key_names.get(key) or fold(key)
        elif tag in ("key", "graph", "node", "edge"):
            self.enter(_Element(tag, xml))
        elif tag == "hyperedge":
            raise self.error("a hyperedge has no meaning in a game")
        self.text.clear()

    def enter(self, element: _Element) -> None:
        if element.tag == "graph" and self.open:
            self.open[-1].is_group = True
        elif element.tag == "graph" and self.attributes is not None:
            raise self.error("a second graph, where one was expected")
        elif element.tag == "edge":
            graph = next((e.xml for e in reversed(self.open) if e.tag == "graph"), {})
            default = "false" if graph.get("edgedefault") == "undirected" else "true"
            if element.xml.get("directed", default) not in ("true", "1"):
                raise self.error("the graph is undirected, and a game needs directed edges")
        self.open.append(element)

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self.depth -= 1
        if tag == "data":
            text = "".join(self.text).strip()
            if self.open and self.key is not None and text:
                earlier = self.open[-1].values.setdefault(self.key, text)
                if earlier != text and self.is_used():
                    raise self.error(f"duplicate key {quote(self.key)}")
            self.key = None
        elif not self.open:
            return
        elif self.key is not None:
            if tag in ("NodeLabel", "EdgeLabel") and (text := "".join(self.text).strip()):
                self.open[-1].values.setdefault(_DRAWN, text)
        elif tag == "default":
            self.open[-1].values[tag] = "".join(self.text).strip()
        elif tag == self.open[-1].tag:
            getattr(self, f"close_{tag}")(self.open.pop())

    def is_used(self) -> bool:
        return self.key == self.weight or self.key in NODE_KEYS or self.open[-1].tag == "graph"

    def required(self, element: _Element, name: str) -> str:
        if name not in element.xml:
            raise self.error(f"the {element.tag} has no {name}")
        return element.xml[name]

    def close_key(self, key: _Element) -> None:
        identifier, domain = self.required(key, "id"), key.xml.get("for", "all")
        name = self.key_names[identifier] = fold(key.xml.get("attr.name", identifier))
        if domain == "node":
            place = f"line {self.parser.CurrentLineNumber}: the node attribute"
            expect_spelling([name], NODE_KEYS, place)
        if key.values.get("default"):
            for kind in ("node", "edge") if domain == "all" else (domain,):
                self.defaults[kind][name] = key.values["default"]

    def close_graph(self, graph: _Element) -> None:
        if not self.open:
            self.attributes = self.defaults["graph"] | graph.values

    def close_node(self, node: _Element) -> None:
        identifier, q = self.required(node, "id"), len(self.numbers)
        if node.is_group:  # a frame round other nodes
            return
        if self.numbers.setdefault(identifier, q) != q:
            raise self.error(f"the state {quote(identifier)} is declared twice")
        for name, value in node.values.items():
            if name in NODE_KEYS or name in (_DRAWN, _SHAPE):
                self.columns[name][q] = value

    def close_edge(self, edge: _Element) -> None:
        if not self.lines:
            self.sample = {name.strip(): value for name, value in edge.values.items()}
        self.sources.append(self.required(edge, "source"))
        self.targets.append(self.required(edge, "target"))
        self.lines.append(self.parser.CurrentLineNumber)
        value = edge.values.get(self.weight)
        if value is None and self.takes_drawn:
            value = edge.values.get(_DRAWN)
        self.weights.append(value or self.defaults["edge"].get(self.weight))

    def column(self, name: str) -> list[Any]:
        values, default = self.columns[name], self.defaults["node"].get(name)
        return [values.get(q, default) for q in range(len(self.numbers))]


def read(text: str, request: Request) -> Reading:
    stream = _parse(text, request)
    if stream.attributes is None:
        raise InputError("the document holds no graph")
    tails, heads = (
        positions(names, stream.numbers, lambda edge: f"line {stream.lines[edge]}")
        for names in (stream.sources, stream.targets)
    )
    used = [key for key in NODE_KEYS if key in stream.columns or key in stream.defaults["node"]]
    columns = {key: stream.column(key) for key in used}
    graph = Attributed(list(stream.numbers), tails, heads, stream.attributes, columns)
    if drawn := stream.columns[_DRAWN]:
        if len(set(drawn.values())) == len(stream.numbers):
            graph.labels = stream.column(_DRAWN)
        else:
            request.notes.append("some labels repeat or are missing, so states go by their ids")
    if len(set(stream.columns[_SHAPE].values())) > 1 and not columns and request.player2 is None:
        request.notes.append("shapes in GraphML name no owners: give them with --player2")
    return graph.reading(graph.edge_weights(stream.weights, stream.sample, request), request)


def _parse(text: str, request: Request) -> _Stream:
    stream, body = _Stream(request), text.lstrip()
    try:
        stream.parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in _STOPS_SHORT:
            cause = "it stops short, so the file is truncated"
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        raise InputError(f"line {line}: not valid XML: {cause}") from None
    return stream


def write(game: Game) -> Writing:
    arena, question = game.arena, scalar_keys(game)
    names, escaped = safe_ids(arena.labels, lambda _: True)
    ids = list(map(escape, names))
    keys = [
        *((key, "graph", _type(value)) for key, value in question.items()),
        *((key, "node", "boolean") for key in FLAG_KEYS),
        *([(ESCAPED_NAME, "node", "string")] if escaped else []),
        ("weight", "edge", _type(arena.largest_weight)),
    ]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{k}" for="{on}" attr.name="{k}" attr.type="{t}"/>' for k, on, t in keys),
        '  <graph edgedefault="directed">',
        *(f"    {_data(key, value)}" for key, value in question.items()),
    ]
    for q, marks in enumerate(flags(game)):
        data = [_data(key, "true") for key, marked in marks.items() if marked]
        data += [_data(ESCAPED_NAME, escaped[q])] if q in escaped else []
        lines.append(f'    <node id="{ids[q]}">{"".join(data)}</node>')
    lines += (
        f'    <edge source="{ids[q]}" target="{ids[r]}">{_data("weight", w)}</edge>'
        for q, r, w in arena.arcs
    )
    return Writing("\n".join([*lines, "  </graph>", "</graphml>", ""]))


def _type(value: int | str) -> str:
    return "long" if isinstance(value, int) and abs(value) < 2**63 else "string"


def _data(key: str, value: int | str) -> str:
    return f'<data key="{key}">{value}</data>'
