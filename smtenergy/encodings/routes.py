"""The part of a one-player reach game that a winning path can use, its cycles, and its runs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise, product

from smtenergy import limits
from smtenergy.certificates.kinds import Run, Segment
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

MOST_EDGES = 100_000


@dataclass(frozen=True)
class Routes:
    """The states and edges on paths from the start to a first target, whatever the levels.

    The start is always among the states. `looping` holds the edges that lie on a cycle.
    """

    states: tuple[int, ...]
    edges: tuple[int, ...]
    looping: tuple[int, ...]


def routes(game: Game, deadline: limits.Deadline) -> Routes:
    import networkx as nx

    if len(game.arena.tails) > MOST_EDGES:
        raise LimitReached(f"this encoding takes at most {MOST_EDGES:,} edges")
    arcs, goal, end = game.arena.arcs, game.goal.tolist(), -1
    graph = nx.DiGraph()
    graph.add_nodes_from([game.start, end])
    graph.add_edges_from((tail, head) for tail, head, _ in arcs if not goal[tail])
    graph.add_edges_from((q, end) for q, is_target in enumerate(goal) if is_target)
    deadline.check()
    useful = (nx.descendants(graph, game.start) | {game.start}) & nx.ancestors(graph, end)
    deadline.check()
    part = {
        q: i for i, states in enumerate(nx.strongly_connected_components(graph)) for q in states
    }
    edges = [e for e, (q, r, _) in enumerate(arcs) if q in useful and r in useful and not goal[q]]
    looping = [e for e in edges if part[arcs[e].tail] == part[arcs[e].head]]
    return Routes(tuple(sorted(useful | {game.start})), tuple(edges), tuple(looping))


def simple_cycles(
    game: Game, edges: Iterable[int], deadline: limits.Deadline
) -> Iterator[tuple[int, ...]]:
    """Those of two or more of these edges, roughly by length, each from one of its states."""
    import networkx as nx

    between = defaultdict(list)
    for e in edges:
        between[game.arena.arc(e)[:2]].append(e)
    graph = nx.DiGraph(list(between))
    graph.remove_nodes_from(
        [q for part in nx.strongly_connected_components(graph) if len(part) == 1 for q in part]
    )
    done = 1
    while done < len(graph):
        longest = done + 1 + done // 8
        for states in nx.simple_cycles(graph, length_bound=longest):
            deadline.check()
            if len(states) > done:
                first = states.index(min(states))
                ring = [*states[first:], *states[: first + 1]]
                yield from product(*(between[pair] for pair in pairwise(ring)))
        deadline.check()
        done = longest


def enough(game: Game, edges: Iterable[int]) -> int:
    """The weak bound. With a lower bound alone, a level that pays for every simple path."""
    if game.bounds.weak is not None:
        return game.bounds.weak
    drops: dict[int, int] = defaultdict(int)
    for tail, _, weight in map(game.arena.arcs.__getitem__, edges):
        drops[tail] = max(drops[tail], -weight)
    return max(game.credit, game.bounds.lower + sum(drops.values()))


def joined(parts: Iterable[Segment]) -> Run:
    """The run, less its empty parts, and with neighbours that do not repeat made one."""
    segments: list[Segment] = []
    for part in parts:
        if segments and segments[-1].repeat == part.repeat == 1:
            segments[-1] = Segment(segments[-1].edges + part.edges)
        elif part.edges and part.repeat:
            segments.append(part)
    return Run(1, tuple(segments))
