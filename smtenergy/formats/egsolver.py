"""egsolver's `.eg`: JSON with `nodes` (id, owner) and `edges` (source, target, effect).

Owner 0 is Player 1. Other keys are the tool's own annotations, and are passed over.
"""

from typing import Any

from smtenergy.formats.common import jsontext
from smtenergy.formats.common.attributes import graph_keys
from smtenergy.formats.common.numbered import numbering, positions
from smtenergy.formats.common.protocol import Reading, Request, Writing, from_first_state
from smtenergy.model.arena import Arena
from smtenergy.model.document import expect_list, name
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.game import Game
from smtenergy.model.numbers import integer


def recognises(document: dict[str, Any]) -> bool:
    """Whether a JSON object is meant as this format and not as a game file."""
    nodes = document.get("nodes")
    return isinstance(nodes, list) and any(isinstance(node, dict) for node in nodes[:1])


def read(text: str, request: Request) -> Reading:
    return read_document(jsontext.parse(text), request)


def read_document(document: Any, request: Request) -> Reading:
    nodes, edges = (expect_list(_field(document, k, "top level"), k) for k in ("nodes", "edges"))
    if document.get("objective", "energy") != "energy":
        raise InputError(f"objective: {quote(document['objective'])} is not 'energy'")
    if document.get("directed") is False:
        raise InputError("directed: the graph is undirected, and a game needs directed edges")
    numbers: dict[str, int] = {}
    for i, state in enumerate(_names(nodes, "id", "nodes")):
        if numbers.setdefault(state, i) != i:
            raise InputError(f"nodes[{i}]: the state {quote(state)} is declared twice")
    tails, heads = (
        positions(_names(edges, key, "edges"), numbers, "edges[{}]".format)
        for key in ("source", "target")
    )
    owners = [_owner(value, i) for i, value in enumerate(_column(nodes, "owner", "nodes"))]
    effects = _column(edges, request.weight or "effect", "edges")
    weights = request.scaling.apply(effects, "edges[{}]".format)
    arena = Arena.from_columns(list(numbers), tails, heads, weights, owners)
    keys = graph_keys({key: value for key, value in document.items() if key != "objective"})
    if "player2" in keys:
        raise InputError("player2: in this format each node has its own owner")
    return Reading(arena, from_first_state(arena, keys))


def _field(item: Any, key: str, place: str) -> Any:
    if not isinstance(item, dict):
        raise InputError(f"{place}: expected an object with the key {quote(key)}")
    if key not in item:
        near = next((other for other in item if suggest(other, [key])), None)
        hint = "" if near is None else f"; is {quote(near)} meant to be it?"
        raise InputError(f"{place}: the key {quote(key)} is missing{hint}")
    return item[key]


def _column(items: list[Any], key: str, place: str) -> list[Any]:
    try:
        return [item[key] for item in items]
    except (KeyError, TypeError):
        return [_field(item, key, f"{place}[{i}]") for i, item in enumerate(items)]


def _names(items: list[Any], key: str, place: str) -> list[str]:
    values = _column(items, key, place)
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
