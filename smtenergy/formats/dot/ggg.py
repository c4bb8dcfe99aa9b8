"""Game Graph Gym's DOT: `v0 [player=0, weight=-6]`, with bare edges. The game is mean payoff.

A state's weight goes on its outgoing edges. Player 0 maximises and is Player 1: she can keep the
mean at 0 or above exactly when she survives with some credit.
"""

from smtenergy.formats.common.attributes import Attributed, fold, graph_keys
from smtenergy.formats.common.protocol import Reading, Request, from_first_state
from smtenergy.formats.dot import parsing
from smtenergy.formats.dot.parsing import DotGraph
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote


def read(text: str, request: Request) -> Reading:
    return read_graph(parsing.parse(text, ("player", weight_key(request)), ()), request)


def weight_key(request: Request) -> str:
    return fold(request.weight or "weight")


def read_graph(graph: DotGraph, request: Request) -> Reading:
    place = Attributed(list(graph.names), graph.tails, graph.heads).state_place
    blank = [None] * len(graph.names)
    owners = []
    for q, player in enumerate(graph.nodes.get("player", blank)):
        if (player or "").strip() not in ("0", "1"):
            found = "is missing" if player is None else f"{quote(player)} is not 0 or 1"
            raise InputError(f"{place(q)}: in a mean-payoff game, the player {found}")
        owners.append(int(player or "") + 1)
    weights = request.scaling.apply(graph.nodes.get(weight_key(request), blank), place)
    by_edge = [weights[q] for q in graph.tails]
    arena = Arena.from_columns(graph.names, graph.tails, graph.heads, by_edge, owners)
    keys = from_first_state(arena, graph_keys(graph.attributes))
    if extra := keys.keys() & {"targets", "player2"}:
        raise InputError(f"{min(extra)}: a mean-payoff file has no such key; give it as an option")
    return Reading(arena, keys, ample_credit=True)
