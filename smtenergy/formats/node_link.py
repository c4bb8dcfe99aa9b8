"""Node-link JSON, as networkx and d3 write it: `nodes` with an `id`, and `edges` or `links`."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from smtenergy.formats.common.attributes import (
    EDGE_KEYS,
    NODE_KEYS,
    Attributed,
    add_column,
    node_keys,
)
from smtenergy.formats.common.graph_keys import GRAPH_KEYS
from smtenergy.formats.common.jsontext import column, field
from smtenergy.formats.common.numbered import declared, positions
from smtenergy.formats.common.protocol import Reading, Request
from smtenergy.formats.common.vocabulary import expect_spelling, fold, truth
from smtenergy.model.arena import State
from smtenergy.model.document import expect_list, name
from smtenergy.model.errors import InputError
from smtenergy.model.numbers import Array

Items = Sequence[Mapping[Any, Any]]
_DEFAULTS = ("node_default", "edge_default")


def read_document(document: dict[str, Any], request: Request) -> Reading:
    key = "links" if "links" in document and "edges" not in document else "edges"
    nodes, edges = document["nodes"], expect_list(field(document, key, "top level"), key)
    if "directed" not in document:
        request.notes.append("the file does not say 'directed', and each edge is read one way")
    elif not truth(document["directed"]):
        raise InputError("directed: the graph is undirected, and a game needs directed edges")
    attributes = document.get("graph") or {}
    if not isinstance(attributes, dict):
        raise InputError("graph: expected an object of attributes")
    structure = ("directed", "multigraph", "graph", "nodes", key)
    for twice in (k for k in GRAPH_KEYS if k in attributes and k in document):
        if attributes[twice] != document[twice]:
            raise InputError(f"{twice}: it has another value under 'graph'; remove one of the two")
    attributes |= {k: v for k, v in document.items() if k not in structure}
    by_position = all(isinstance(node, dict) and "id" not in node for node in nodes)
    ids = list(map(str, range(len(nodes)))) if by_position else _names(nodes, "id", "nodes")
    numbers, ends = declared(ids), request.columns or ("source", "target")
    tails, heads = (
        positions(_names(edges, end, key), numbers, f"{key}[{{}}]".format) for end in ends
    )
    return read_graph(list(ids), nodes, tails, heads, edges, attributes, request, ends)


def _names(items: list[Any], key: str, place: str) -> list[str]:
    """A node that was a tuple in networkx is a list here, and keeps its name."""
    return [
        str(tuple(value)) if isinstance(value, list) else name(value, f"{place}[{i}] {key}")
        for i, value in enumerate(column(items, key, place))
    ]


def read_graph(
    ids: list[State],
    nodes: Items,
    tails: Sequence[int] | Array,
    heads: Sequence[int] | Array,
    edges: Items,
    attributes: Mapping[Any, Any],
    request: Request,
    ends: Collection[str] = (),
) -> Reading:
    """A graph whose nodes and edges are dicts of attributes. `ends` are keys already read."""
    nodes, edges = (
        [{**defaults, **item} for item in items]
        if isinstance(defaults := attributes.get(key), Mapping) and defaults
        else items
        for items, key in zip((nodes, edges), _DEFAULTS, strict=True)
    )
    of_nodes, of_edges = (dict.fromkeys(k for i in items for k in i) for items in (nodes, edges))
    expect_spelling(map(str, of_nodes), NODE_KEYS, "graph: the node attribute")
    graph = Attributed(
        request,
        *(ids, tails, heads),
        attributes={k: v for k, v in attributes.items() if k not in _DEFAULTS},
        columns=_columns(nodes, of_nodes, node_keys(request), request),
        edge_columns=_columns(edges, of_edges, EDGE_KEYS, request),
    )
    weight = request.weight or "weight"
    sample = {str(k): v for k, v in edges[0].items() if k not in (*ends, "key")} if edges else {}
    weights = graph.edge_weights([edge.get(weight) for edge in edges], sample)
    graph.note_unread(of_nodes, [key for key in of_edges if key not in (weight, *ends)])
    return graph.reading(weights)


def _columns(
    items: Items, present: Collection[Any], wanted: Collection[str], request: Request
) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {}
    for key in present:
        if fold(key) in wanted:
            add_column(columns, key, [item.get(key) for item in items], request.notes)
    return columns
