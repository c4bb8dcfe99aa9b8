"""Search forward for a run to a target, in a reach game whose layers have grown too large.

Layers give a credit to every state after every loop, which can be far more than one play needs. On
the ladder they are quadratic, and a run is linear. The search is depth first, and goes on from a
state only at a higher level than before. It tries first the edges that have just become
affordable, since those are what the higher level is good for. It may miss a run, but is cheap.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from smtenergy.certificates.kinds import Run, Segment
from smtenergy.limits import Deadline
from smtenergy.model.collector import bulk_work
from smtenergy.model.game import Game

_STEPS_PER_EDGE = 20


class _Visit(NamedTuple):
    state: int
    level: int
    edge: int  # that led here
    loop: Segment | None  # turned on arriving
    looped: int  # the position of the last visit with a loop, up to this one
    earlier: int  # the position of the visit before this one to the same state, or −1
    untried: Iterator[int]


@bulk_work()
def find_run(game: Game, deadline: Deadline) -> Run | None:
    """A run that leaves Player 2 no choice, if one is found in linear time. `lower` must be 0."""
    arena, goal = game.arena, game.goal.tolist()
    heads, weights = arena.heads.tolist(), arena.weights.tolist()
    top = game.bounds.weak
    if top is None:  # with this much, any simple path can be paid for
        top = game.credit + len(goal) * arena.largest_weight
    hers = ((arena.owners == 1) | (arena.degrees == 1)).tolist()
    moves = [
        sorted(edges, key=weights.__getitem__, reverse=True) if own else []
        for edges, own in zip(arena.outgoing, hers, strict=True)
    ]
    best, offered, position = [-1] * len(goal), [0] * len(goal), [-1] * len(goal)
    path: list[_Visit] = []
    steps = _STEPS_PER_EDGE * len(heads)

    def arrive(state: int, level: int, edge: int) -> None:
        nonlocal steps
        earlier, looped, loop = position[state], path[-1].looped if path else 0, None
        if (
            earlier >= looped
        ):  # the way round has gained, so it can be turned until it gains no more
            cycle = (*(visit.edge for visit in path[earlier + 1 :]), edge)
            steps -= len(cycle)
            limit, gain = top, sum(weights[e] for e in cycle)
            for e in cycle:
                limit = min(top, limit + weights[e])
            if limit > level:
                loop = Segment(cycle, -((level - limit) // gain))
                level, looped = limit, len(path)
        edges, old = moves[state], offered[state]
        offered[state] = bisect_right(edges, level, key=lambda e: -weights[e])
        untried = map(edges.__getitem__, chain(range(old, offered[state]), range(old)))
        best[state], position[state] = level, len(path)
        path.append(_Visit(state, level, edge, loop, looped, earlier, untried))

    arrive(game.start, game.credit, -1)
    while path and steps > 0:
        deadline.check()
        here = path[-1]
        if goal[here.state]:
            return _run(path)
        for edge in here.untried:
            steps -= 1
            level = min(top, here.level + weights[edge])
            if level > best[heads[edge]]:
                arrive(heads[edge], level, edge)
                break
        else:
            position[here.state] = path.pop().earlier
    return None


def _run(path: list[_Visit]) -> Run:
    segments, edges = [], []
    for visit in path[1:]:
        edges.append(visit.edge)
        if visit.loop:
            segments += [Segment(tuple(edges)), visit.loop]
            edges = []
    return Run(1, (*segments, Segment(tuple(edges))) if edges else tuple(segments))
