"""Games to and from networkx graphs, with their parallel edges and the user's own node objects."""

from typing import Any

from smtenergy.formats.common.attributes import (
    FLAG_KEYS,
    OWNER_KEYS,
    Attributed,
    expect_spelling,
    flags,
    fold,
    scalar_keys,
)
from smtenergy.formats.common.protocol import Request
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import InputError
from smtenergy.model.game import Game, expect_game


def from_networkx(graph: Any, **options: Any) -> Game:
    """The game on a `DiGraph` or a `MultiDiGraph`. Its states are the graph's own nodes.

    The options are those of `load`. Where they are silent the graph's attributes are read as
    those of GraphML are: see docs/formats.md.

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
    with bulk_work():
        edges = _edges(graph)
        number = {node: q for q, node in enumerate(graph)}
        tails, heads = ([number[edge[end]] for edge in edges] for end in (0, 1))
        attributed = Attributed(list(graph), tails, heads, graph.graph, _columns(graph))
        values = [edge[-1].get(request.weight or "weight") for edge in edges]
        sample = {str(key): value for key, value in edges[0][-1].items()} if edges else {}
        weights = attributed.edge_weights(values, sample, request)
        return attributed.reading(weights, request).game(request)


def _edges(graph: Any) -> list[Any]:
    """In the graph's order, or by key where the keys are positions, as `to_networkx` makes them."""
    if not graph.is_multigraph():
        return list(graph.edges(data=True))
    edges = list(graph.edges(keys=True, data=True))
    if {edge[2] for edge in edges} == set(range(len(edges))):
        edges.sort(key=lambda edge: edge[2])
    return edges


def _columns(graph: Any) -> dict[str, list[Any]]:
    nodes = [data for _, data in graph.nodes(data=True)]
    names = dict.fromkeys(name for data in nodes for name in data if isinstance(name, str))
    keys = (*OWNER_KEYS, *FLAG_KEYS)
    expect_spelling(names, keys, "graph: the node attribute")
    return {fold(n): [data.get(n) for data in nodes] for n in names if fold(n) in keys}


def to_networkx(game: Game) -> Any:
    """The game as a `MultiDiGraph`, from which `from_networkx` makes it again.

    An edge has a `weight`, and its key is its position, by which certificates name it. A node has
    the flags `player2`, `target` and `initial`. The bounds and the credit are graph attributes.

    >>> graph = to_networkx(Game.from_dict({"initial": "a", "weak": 5, "edges": [["a", "a", 1]]}))
    >>> graph.graph, list(graph.edges(keys=True, data="weight"))
    ({'weak': 5}, [('a', 'a', 0, 1)])
    """
    import networkx as nx

    arena = expect_game(game).arena
    if None in arena.states:
        raise InputError("game: networkx does not allow None as a node")
    graph = nx.MultiDiGraph(**scalar_keys(game))
    graph.add_nodes_from(zip(arena.states, flags(game), strict=True))
    for position, (source, target, weight) in enumerate(arena.edges):
        graph.add_edge(source, target, position, weight=weight)
    return graph
