"""Games to and from networkx graphs, with their parallel edges and the user's own node objects."""

import warnings
from typing import Any

from smtenergy.formats.common.graph_writing import actions, flags, places, scalar_keys
from smtenergy.formats.common.protocol import Request
from smtenergy.formats.node_link import read_graph
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import InputError
from smtenergy.model.game import Game, expect_game


def from_networkx(graph: Any, **options: Any) -> Game:
    """The game on a `DiGraph` or a `MultiDiGraph`. Its states are the graph's own nodes.

    The options and the warnings are those of `load`. Where the options are silent the graph's
    attributes are read as those of GraphML are: see docs/formats.md.

    >>> import networkx as nx
    >>> roads = nx.MultiDiGraph([((0, 0), (0, 1), {"km": 2}), ((0, 0), (0, 1), {"km": 3})])
    >>> game = from_networkx(roads, weight="km", scale=-1, targets=[(0, 1)])
    >>> game.initial, [edge.weight for edge in game.arena.edges]
    ((0, 0), [-2, -3])
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"graph: expected a networkx graph, found {type(graph).__name__}")
    if not graph.is_directed():
        raise InputError(
            "graph: it is undirected; to_directed() gives each edge in both directions"
        )
    request = Request.of(options)
    request.expect_only(["names"], "a networkx graph")
    with bulk_work():
        edges, nodes = _edges(graph), [data for _, data in graph.nodes(data=True)]
        number = {node: q for q, node in enumerate(graph)}
        tails, heads = ([number[edge[end]] for edge in edges] for end in (0, 1))
        data = [edge[-1] for edge in edges]
        reading = read_graph(list(graph), nodes, tails, heads, data, graph.graph, request)
        game = reading.game(request)
    for note in request.notes:
        warnings.warn(f"graph: {note}", stacklevel=2)
    return game


def _edges(graph: Any) -> list[Any]:
    """In the graph's order, or by key where the keys are positions, as `to_networkx` makes them."""
    if not graph.is_multigraph():
        return list(graph.edges(data=True))
    edges = list(graph.edges(keys=True, data=True))
    if {edge[2] for edge in edges} == set(range(len(edges))):
        edges.sort(key=lambda edge: edge[2])
    return edges


def to_networkx(game: Game) -> Any:
    """The game as a `MultiDiGraph`, from which `from_networkx` makes it again.

    An edge has a `weight` and perhaps an `action`, and its key is its position, by which
    certificates name it. A node has the flags `player2`, `target` and `initial`, and where the game
    uses them `chance`, `helper`, `reload` and `pos`. The other keys are graph attributes.

    >>> graph = to_networkx(Game.from_dict({"initial": "a", "weak": 5, "edges": [["a", "a", 1]]}))
    >>> graph.graph, list(graph.edges(keys=True, data="weight"))
    ({'weak': 5}, [('a', 'a', 0, 1)])
    """
    import networkx as nx

    expect_game(game)
    arena = game.given
    if None in arena.states:
        raise InputError("game: networkx does not allow None as a node")
    graph = nx.MultiDiGraph(**scalar_keys(game))
    graph.add_nodes_from(zip(arena.states, flags(game), strict=True))
    for q, place in places(game).items():
        graph.nodes[arena.states[q]]["pos"] = place
    for position, (edge, action) in enumerate(zip(arena.edges, actions(game), strict=True)):
        graph.add_edge(edge.source, edge.target, position, weight=edge.weight, **action)
    return graph
