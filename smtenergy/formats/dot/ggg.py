"""Game Graph Gym's DOT: `v0 [player=0, weight=-6]` or `v0 [player=0, priority=3]`, and bare edges.

With weights the game is mean payoff, and a state's weight goes on its outgoing edges. Player 0
maximises and is Player 1: she can keep the mean at 0 or above exactly when she survives with some
credit. With priorities it is a parity game, as in PGSolver's format.
"""

import re
from dataclasses import replace

import numpy as np

from smtenergy.formats.common.attributes import Attributed
from smtenergy.formats.common.numbered import ID
from smtenergy.formats.common.protocol import Reading, Request
from smtenergy.formats.common.vocabulary import fold
from smtenergy.formats.dot import graphviz, parsing
from smtenergy.formats.dot.parsing import DotGraph
from smtenergy.formats.pgsolver.reduction import expect_no_weights, parity_weights
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import Array, column


def read(text: str, request: Request) -> Reading:
    named = fold(request.names or "name")
    keys = ("player", "priority", "shape", "peripheries", weight_key(request), named)
    of_edges = ("style", "label", "arrowhead")
    return read_graph(parsing.parse(text, keys, of_edges, request.notes), request)


def weight_key(request: Request) -> str:
    return fold(request.weight or "weight")


def read_graph(graph: DotGraph, request: Request) -> Reading:
    attributes, named = graphviz.graph_attributes(graph, request), fold(request.names or "name")
    columns = {named: graph.nodes[named]} if named in graph.nodes else {}
    game = Attributed(request, list(graph.names), graph.tails, graph.heads, attributes, columns)
    if extra := game.keys.keys() & {"targets", "player2"}:
        raise InputError(f"{min(extra)}: this format has no such key; give it as an option")
    players = _each(graph, game, "player", "[01]", "0 or 1")
    columns["player"] = [f"P{player + 1}" for player in players.tolist()]
    key = weight_key(request)
    if key not in graph.nodes and "priority" in graph.nodes:
        expect_no_weights(request)
        key, no_weights = "priority", np.zeros(len(graph.tails), int)
        bare = Arena.from_columns(graph.names, graph.tails, graph.heads, no_weights, players + 1)
        weights = parity_weights(bare, _each(graph, game, key, ID, "a whole number"))
    elif key in graph.nodes:
        values = [value or "0" for value in graph.nodes[key]]
        weights = column(game.scaling.apply(values, game.state_place))[graph.tails]
    else:
        raise InputError(f"the weight is missing: no state has {quote(key)} or 'priority'")
    _note_drawing(graph, game)
    of_nodes = [name for name in graph.node_keys if fold(name) != key]
    game.note_unread(graphviz.others(of_nodes), graphviz.others(graph.edge_keys))
    return replace(game.reading(weights), ample_credit=True)


def _note_drawing(graph: DotGraph, game: Attributed) -> None:
    """Name what would count in a drawing. A label such as `edge_0_1` is only a name."""
    notes = game.request.notes
    looks = {*graph.nodes.get("shape", ()), *graph.edges.get("style", ())}
    if looks & {"doublecircle", "invis"} or "2" in graph.nodes.get("peripheries", ()):
        notes.append("in this format a double circle is no target, and no edge is hidden")
    if "none" in graph.edges.get("arrowhead", ()):
        place = game.edge_place(graph.edges["arrowhead"].index("none"))
        notes.append(f"{place} has no arrowhead, and is read one way")
    for edge, label in enumerate(graph.edges.get("label", ())):
        if label and re.search(r"\b[0-9]", label):
            notes.append(
                f"{game.edge_place(edge)}: the label {quote(label)} is not read, as Game Graph Gym "
                "has its numbers on states; --from dot --weight label reads labels that are numbers"
            )
            break


def _each(graph: DotGraph, game: Attributed, key: str, pattern: str, what: str) -> Array:
    """A number that every state must have."""
    values = graph.nodes.get(key, [None] * len(graph.names))
    for q, value in enumerate(values):
        if not re.fullmatch(pattern, (value or "").strip()):
            found = "is missing" if value is None else f"{quote(value)} is not {what}"
            raise InputError(f"{game.state_place(q)}: the {key} {found}")
    return np.array([int(value or "") for value in values], np.int64)
