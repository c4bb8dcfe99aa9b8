"""GraphML as a stream of XML, of which only what a game needs is kept. Edge ids are ignored."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from smtenergy.formats.common.attributes import EDGE_KEYS, NODE_KEYS, node_keys
from smtenergy.formats.common.graph_keys import GRAPH_KEYS
from smtenergy.formats.common.input_limits import MAX_NESTING, expect_nesting
from smtenergy.formats.common.places import coordinates
from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import expect_spelling, fold, truth
from smtenergy.formats.common.weights import is_number
from smtenergy.model.errors import InputError, quote

# What yEd draws is kept beside the attributes, under names that no folded name can equal.
DRAWN, SHAPE, _ARROWS, _DRAWING = " label", " shape", " arrows", " drawing"
_STOPS_SHORT = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")


@dataclass(slots=True)
class _Element:
    """The document, a key, a graph, a node, a port or an edge that is still open."""

    tag: str
    xml: dict[str, str]
    values: dict[str, str] = field(default_factory=dict)
    is_group: bool = False


class Stream:
    """Keeps of each node and edge only what a game needs."""

    def __init__(self, request: Request) -> None:
        self.wanted = {"node": {*node_keys(request), DRAWN, SHAPE}, "edge": set(EDGE_KEYS)}
        self.seen: dict[str, dict[str, str]] = defaultdict(dict)
        """The names of the attributes of each kind of element."""
        self.doubts: dict[str, str] = {}
        """The first note of each kind."""
        self.weight = fold(request.weight or "weight")
        self.takes_drawn = request.weight in (None, "label")
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = defaultdict(dict)
        self.attributes: dict[str, str] | None = None
        self.numbers: dict[str, int] = {}
        self.columns: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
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

    def doubt(self, kind: str, note: str) -> None:
        self.doubts.setdefault(kind, f"line {self.parser.CurrentLineNumber}: {note}")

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
            if tag == "Shape":
                self.open[-1].values[SHAPE] = xml.get("type", "")
            elif tag == "Arrows" and (xml.get("source") != "none" or xml.get("target") == "none"):
                self.open[-1].values[_ARROWS] = "not forward"
            if tag not in ("NodeLabel", "EdgeLabel"):
                return
        elif tag == "data":
            key = xml.get("key", "")
            self.key = self.key_names.get(key) or fold(key)
        elif tag in ("key", "graph", "node", "edge", "port") or self.depth == 1:
            self.enter(_Element(tag, xml))
        elif tag == "hyperedge":
            raise self.error("a hyperedge has no meaning in a game")
        elif tag == "locator":
            self.doubt(tag, "a locator points to a graph in another file, which is not read")
        self.text.clear()

    def enter(self, element: _Element) -> None:
        if element.tag == "graph" and len(self.open) > 1:
            self.open[-1].is_group = True
        elif element.tag == "graph" and self.attributes is not None:
            raise self.error("a second graph, where one was expected")
        elif element.tag == "edge":
            graph = next((e.xml for e in reversed(self.open) if e.tag == "graph"), {})
            default = "false" if fold(graph.get("edgedefault")) == "undirected" else "true"
            if "directed" not in element.xml and fold(graph.get("edgedefault")) != "directed":
                self.doubt("edgedefault", "the graph has no edgedefault, and is read as directed")
            if element.xml.get("directed", default) not in ("true", "1"):
                raise self.error("the graph is undirected, and a game needs directed edges")
        self.open.append(element)

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self.depth -= 1
        if tag == "data":
            text = "".join(self.text).strip()
            if self.key not in (None, _DRAWING) and text:
                earlier = self.open[-1].values.setdefault(str(self.key), text)
                if earlier != text and self.is_used():
                    raise self.error(f"duplicate key {quote(self.key)}")
                if earlier != text and self.key in self.wanted.get(self.open[-1].tag, ()):
                    self.doubt("twice", f"a second {quote(self.key)} is not read; remove one")
            self.key = None
        elif self.key is not None:
            if tag in ("NodeLabel", "EdgeLabel") and (text := "".join(self.text).strip()):
                earlier = self.open[-1].values.setdefault(DRAWN, text)
                if earlier != text and tag == "EdgeLabel" and is_number(text) and self.takes_drawn:
                    self.doubt(tag, f"an edge's second label, {quote(text)}, is not read")
        elif tag == "default" and self.open[-1].tag == "key":
            self.open[-1].values[tag] = "".join(self.text).strip()
        elif tag == self.open[-1].tag and (tag != "graphml" or not self.depth):
            getattr(self, f"close_{tag}")(self.open.pop())

    def is_used(self) -> bool:
        tag = self.open[-1].tag
        return self.key in (self.weight, *NODE_KEYS) or tag in ("graph", "graphml")

    def required(self, element: _Element, name: str) -> str:
        if name not in element.xml:
            raise self.error(f"the {element.tag} has no {name}")
        return element.xml[name]

    def close_key(self, key: _Element) -> None:
        identifier, domain = self.required(key, "id"), key.xml.get("for", "all")
        unnamed = _DRAWING if "yfiles.type" in key.xml else fold(identifier)
        name = fold(key.xml["attr.name"]) if "attr.name" in key.xml else unnamed
        if self.key_names.setdefault(identifier, name) != name:
            self.doubt("key", f"the key {quote(identifier)} is declared again, as {quote(name)}")
            self.key_names[identifier] = name
        if domain == "node":
            place = f"line {self.parser.CurrentLineNumber}: the node attribute"
            expect_spelling([name], NODE_KEYS, place)
        if default := key.values.get("default"):
            self.defaults[self.domain(name, default) if domain == "all" else domain][name] = default

    def domain(self, name: str, default: str) -> str:
        """Of all the elements that a default is for, the kind on which it means something."""
        if name in GRAPH_KEYS and not (name in self.wanted["node"] and truth(default) is not None):
            return "graph"
        return "node" if name in self.wanted["node"] else "edge"

    def close_graphml(self, root: _Element) -> None:
        if self.attributes is None:
            raise InputError("the document holds no graph")
        for name in root.values.keys() & self.attributes.keys() & set(GRAPH_KEYS):
            if root.values[name] != self.attributes[name]:
                self.doubt("root", f"the document's {quote(name)} gives way to the graph's")
        defaults = self.defaults["graphml"] | self.defaults["graph"]
        self.attributes = defaults | root.values | self.attributes

    def close_graph(self, graph: _Element) -> None:
        if len(self.open) == 1:
            self.attributes = graph.values
        else:
            self.seen["group"].update(graph.values)

    def close_port(self, port: _Element) -> None:
        self.seen["port"].update(port.values)

    def keep(self, element: _Element, position: int) -> None:
        self.seen[element.tag].update(element.values)
        for name in element.values.keys() & self.wanted[element.tag]:
            self.columns[element.tag, name][position] = element.values[name]

    def close_node(self, node: _Element) -> None:
        identifier, q = self.required(node, "id"), len(self.numbers)
        if node.is_group:  # a frame round other nodes
            self.seen["group"].update(node.values)
            return
        if self.numbers.setdefault(identifier, q) != q:
            raise self.error(f"the state {quote(identifier)} is declared twice")
        self.keep(node, q)

    def close_edge(self, edge: _Element) -> None:
        if edge.values.pop(_ARROWS, None):
            self.doubt("arrow", "an edge's arrow is not forward, but it is read from its source")
        self.keep(edge, len(self.lines))
        if not self.lines:
            self.sample = {name.strip(): value for name, value in edge.values.items()}
        self.sources.append(self.required(edge, "source"))
        self.targets.append(self.required(edge, "target"))
        self.lines.append(self.parser.CurrentLineNumber)
        value, drawn = edge.values.get(self.weight), edge.values.get(DRAWN)
        if value is None and self.takes_drawn:
            value = drawn
        value = value or self.defaults["edge"].get(self.weight)
        label = drawn or edge.values.get("label")
        if (
            self.takes_drawn
            and value
            and is_number(label)
            and len({*coordinates([label, value])}) > 1
        ):
            both = f"the weight {quote(value)} is read, not the label {quote(label)}"
            self.doubt("label", f"{both}; choose with --weight")
        self.weights.append(value)

    def kept(self, kind: str) -> dict[str, list[Any]]:
        """The wanted columns of the nodes or of the edges, with the defaults filled in."""
        count = len(self.numbers if kind == "node" else self.lines)
        return {
            name: [self.columns[kind, name].get(i, default) for i in range(count)]
            for name, default in (dict.fromkeys(self.seen[kind]) | self.defaults[kind]).items()
            if name in self.wanted[kind]
        }

    def names(self, kind: str) -> list[str]:
        """The attributes that some element of this kind has."""
        return [name for name in self.seen[kind] | self.defaults[kind] if name[:1] != " "]


def parse(text: str, request: Request) -> Stream:
    stream, body = Stream(request), text.lstrip()
    try:
        stream.parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in _STOPS_SHORT:
            cause = "it stops short, so the file is truncated"
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        raise InputError(f"line {line}: not valid XML: {cause}") from None
    return stream
