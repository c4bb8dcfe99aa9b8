"""Have Graphviz parse DOT text, and copy out the nodes, the edges and their attributes.

This goes through pygraphviz's bindings of cgraph. Its `AGraph` lists edges by node and not as the
file does, hides default values, and returns half a graph after some errors.
"""

import ctypes
import os
import re
import tempfile
import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import IO, Any

from pygraphviz import graphviz as cgraph

from smtenergy import limits
from smtenergy.formats.common.attributes import add_column
from smtenergy.formats.common.graph_keys import GRAPH_KEYS
from smtenergy.formats.common.vocabulary import fold
from smtenergy.formats.dot.scanning import Prepared, prepare
from smtenergy.model.errors import InputError, LimitReached, quote

_BYTES_PER_EDGE = 400
_ONE_PARSER = threading.Lock()


@dataclass
class DotGraph:
    """A column has a value or None for each node or edge, under the attribute's folded name."""

    names: list[str]
    tails: list[int]
    heads: list[int]
    attributes: dict[str, str]
    node_keys: list[str]
    edge_keys: list[str]
    nodes: dict[str, list[str | None]]
    edges: dict[str, list[str | None]]
    first_edge: dict[str, str]


class _Tag(ctypes.Structure):
    """`Agtag_t` of cgraph.h, which starts every object. `sequence` counts objects as created."""

    _fields_ = (("flags", ctypes.c_uint, 4), ("sequence", ctypes.c_uint, 28))


def parse(
    text: str, node_keys: Collection[str], edge_keys: Collection[str], notes: list[str]
) -> DotGraph:
    """The graph in a text, with the columns that are asked for and that it has."""
    prepared = prepare(text)
    if prepared.text.count("->") * _BYTES_PER_EDGE > limits.memory():  # Graphviz would just exit
        raise LimitReached("the graph is too large for Graphviz to read in the memory there is")
    # Graphviz would merge the parallel edges of a strict graph, and so drop a weight.
    source, strict = re.subn(r"(?i)\A(\s*)strict\b", r"\1", prepared.text)
    with _ONE_PARSER, _graph(source, prepared) as handle:
        if not cgraph.agisdirected(handle):
            raise InputError("line 1: the graph is undirected, and a game needs a digraph")
        graph = _copy(handle, prepared.restore, node_keys, edge_keys, notes)
    keyless, keyed = re.subn(r'\bkey(?="?\s*=)', "key_", source)
    if keyed:
        with _ONE_PARSER, _graph(keyless, prepared) as handle:
            if (merged := cgraph.agnedges(handle) - len(graph.tails)) > 0:
                notes.append(
                    "edges with the same ends and the same key are one edge, as they are to "
                    f"Graphviz, which leaves out {merged:,}"
                )
    seen = set()
    for ends in zip(graph.tails, graph.heads, strict=True) if strict else ():
        if ends in seen:
            edge = " -> ".join(quote(graph.names[q]) for q in ends)
            raise InputError(f"edge {edge}: it is given twice; drop 'strict' to keep both")
        seen.add(ends)
    return graph


@contextmanager
def _graph(source: str, prepared: Prepared) -> Iterator[Any]:
    handle = None
    try:
        with tempfile.TemporaryFile() as file, tempfile.TemporaryFile() as complaints:
            file.write(source.encode())
            file.seek(0)
            with _standard_error_to(complaints), suppress(ValueError):
                handle = cgraph.agread(file, None)
            complaints.seek(0)
            complaint = re.search(r"(?m)^Error: (.*)", prepared.restore(complaints.read(2000)))
    except OSError as error:
        raise InputError(f"Graphviz needs a temporary file: {error.strerror or error}") from None
    try:
        if complaint or handle is None:
            raise _syntax_error(complaint[1] if complaint else "")
        yield handle
    finally:
        if handle is not None:
            cgraph.agclose(handle)


def _syntax_error(complaint: str) -> InputError:
    line, near = re.search(r"line \d+", complaint), re.search(r"near '(.*)'", complaint)
    cause = "a statement is too long for Graphviz" if "memory" in complaint else "not valid DOT"
    return InputError(
        f"{line[0] if line else 'line 1'}: {cause}" + (f" near {quote(near[1])}" if near else "")
    )


@contextmanager
def _standard_error_to(file: IO[bytes]) -> Iterator[None]:
    """Graphviz reports on the process's own standard error, and nowhere else."""
    saved = os.dup(2)
    try:
        os.dup2(file.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


def _copy(
    graph: Any,
    text: Callable[[bytes], str],
    node_keys: Collection[str],
    edge_keys: Collection[str],
    notes: list[str],
) -> DotGraph:
    def declared(kind: int) -> dict[str, Any]:
        symbols, symbol = {}, None
        with suppress(StopIteration):
            while True:
                symbol = cgraph.agnxtattr(graph, kind, symbol)
                symbols[text(cgraph.agattrname(symbol))] = symbol
        return symbols

    def attributes(item: Any, kind: int) -> dict[str, str]:
        values = {name: text(cgraph.agxget(item, s)) for name, s in declared(kind).items()}
        return {name: value for name, value in values.items() if value}

    def columns(items: list[Any], kind: int, keys: Collection[str]) -> dict[str, list[str | None]]:
        found: dict[str, list[str | None]] = {}
        for name, symbol in declared(kind).items():
            if fold(name) in keys:
                values = [text(cgraph.agxget(item, symbol)) or None for item in items]
                add_column(found, name, values, notes)
        return found

    own = attributes(graph, cgraph.AGRAPH)
    for name, symbol in declared(cgraph.AGRAPH).items():
        if fold(name) in GRAPH_KEYS and any(
            text(cgraph.agxget(part, symbol)) not in ("", own.get(name))
            for part in _subgraphs(graph)
        ):
            notes.append(f"{quote(name)} is not read in a subgraph; set it on the whole graph")

    nodes = list(_chain(cgraph.agfstnode(graph), cgraph.agnxtnode, graph))
    number = {int(node): q for q, node in enumerate(nodes)}
    edges = [e for n in nodes for e in _chain(cgraph.agfstout(graph, n), cgraph.agnxtout, graph)]
    edges.sort(key=lambda edge: _Tag.from_address(int(edge)).sequence)
    return DotGraph(
        names=[text(cgraph.agnameof(node) or b"") for node in nodes],
        tails=[number[int(cgraph.agtail(edge))] for edge in edges],
        heads=[number[int(cgraph.aghead(edge))] for edge in edges],
        attributes=own,
        node_keys=list(declared(cgraph.AGNODE)),
        edge_keys=list(declared(cgraph.AGEDGE)),
        nodes=columns(nodes, cgraph.AGNODE, node_keys),
        edges=columns(edges, cgraph.AGEDGE, edge_keys),
        first_edge=attributes(edges[0], cgraph.AGEDGE) if edges else {},
    )


def _subgraphs(graph: Any) -> Iterator[Any]:
    for part in _chain(cgraph.agfstsubg(graph), lambda _, item: cgraph.agnxtsubg(item), graph):
        yield part
        yield from _subgraphs(part)


def _chain(item: Any, following: Callable[[Any, Any], Any], graph: Any) -> Iterator[Any]:
    while item is not None:
        yield item
        item = following(graph, item)
