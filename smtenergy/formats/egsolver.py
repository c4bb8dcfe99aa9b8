"""egsolver's `.eg`: JSON with `nodes` (id, owner) and `edges` (source, target, effect).

Owner 0 is Player 1.
"""

from typing import Any

from smtenergy.formats.common import jsontext
from smtenergy.formats.common.graph_keys import graph_keys
from smtenergy.formats.common.jsontext import column, field
from smtenergy.formats.common.names import note_similar
from smtenergy.formats.common.numbered import chosen_labels, declared, numbering, positions
from smtenergy.formats.common.protocol import Reading, Request, Writing, from_first_state
from smtenergy.formats.common.vocabulary import note_unread, truth
from smtenergy.model.arena import Arena
from smtenergy.model.document import expect_list, name
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import integer

_STRUCTURE = ("objective", "directed", "multigraph", "nodes", "edges")


def recognises(document: dict[str, Any]) -> bool:
    """Whether JSON with a list of nodes is meant as this format, and not as node-link JSON."""
    edges = document.get("edges")
    if document.get("objective") == "energy":
        return True
    if not isinstance(edges, list) or "owner" not in document["nodes"][0]:
        return False
    has_effects = any(isinstance(edge, dict) and "effect" in edge for edge in edges[:10])
    return has_effects or document.keys().isdisjoint(["directed", "multigraph", "graph"])


def read(text: str, request: Request) -> Reading:
    return read_document(jsontext.parse(text), request)


def read_document(document: Any, request: Request) -> Reading:
    request.expect_only(["names"], "the format eg")
    nodes, edges = (expect_list(field(document, k, "top level"), k) for k in ("nodes", "edges"))
    if document.get("objective", "energy") != "energy":
        raise InputError(f"objective: {quote(document['objective'])} is not 'energy'")
    if document.get("directed") is not None and not truth(document["directed"]):
        raise InputError("directed: the graph is undirected, and a game needs directed edges")
    keys = graph_keys(
        {k: v for k, v in document.items() if k not in _STRUCTURE and v != {}}, request
    )
    if extra := keys.keys() & {"player2", "helpers"}:
        raise InputError(f"{min(extra)}: in this format each node has its owner, and no more")
    numbers = declared(_names(nodes, "id", "nodes"))
    tails, heads = (
        positions(_names(edges, key, "edges"), numbers, "edges[{}]".format)
        for key in ("source", "target")
    )
    owners = [_owner(value, i) for i, value in enumerate(column(nodes, "owner", "nodes"))]
    if set(owners) == {2} and "objective" not in document and request.player2 is None:
        request.notes.append(
            "every owner is 1, which in egsolver's format is Player 2; "
            "for a one-player game give --player2 none"
        )
    effect = request.weight or "effect"
    weights = request.scaling_for(keys).apply(column(edges, effect, "edges"), "edges[{}]".format)
    labels = [str(node.get("label") or "") for node in nodes] if request.names else []
    arena = Arena.from_columns(
        chosen_labels(labels, request) or list(numbers), tails, heads, weights, owners
    )
    note_similar(arena.labels, request)
    for what, items, known in (
        ("node key", nodes, {"id", "owner"}),
        ("edge key", edges, {"source", "target", effect}),
    ):
        note_unread(request, what, sorted(set().union(*items) - known))
    return Reading(arena, from_first_state(arena, keys))


def _names(items: list[Any], key: str, place: str) -> list[str]:
    values = column(items, key, place)
    if set(map(type, values)) <= {int, str}:
        return list(map(str, values))
    return [name(value, f"{place}[{i}] {key}") for i, value in enumerate(values)]


def _owner(value: Any, i: int) -> int:
    owner = integer(value, f"nodes[{i}] owner")
    if owner not in (0, 1):
        raise InputError(f"nodes[{i}]: the owner {quote(value)} is not 0 or 1")
    return owner + 1


def write(game: Game) -> Writing:
    order, ids, lost = numbering(game)
    owners = game.given.owners.tolist()
    document = {
        "objective": "energy",
        "nodes": [{"id": ids[q], "owner": owners[q] - 1} for q in order],
        "edges": [{"source": ids[q], "target": ids[r], "effect": w} for q, r, w in game.given.arcs],
    }
    return Writing(jsontext.dump(document), lost)
