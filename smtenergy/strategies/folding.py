"""Fold a list of edges into segments that repeat."""

from collections.abc import Sequence
from itertools import groupby

from smtenergy.certificates.kinds import Segment
from smtenergy.model.arena import Arena

_PERIODS_TRIED = 4


def fold(edges: Sequence[int]) -> list[Segment]:
    """The same path, with each cycle that is taken several times in a row written once.

    >>> [tuple(segment) for segment in fold([0, 1, 2, 1, 2, 1, 2, 3])]
    [((0,), 1), ((1, 2), 3), ((3,), 1)]
    """
    path = tuple(edges)
    again: list[int | None] = [None] * len(path)  # where the same edge is taken next
    seen: dict[int, int] = {}
    for i in reversed(range(len(path))):
        again[i], seen[path[i]] = seen.get(path[i]), i
    segments: list[Segment] = []
    matched: dict[int, int] = {}  # by period, how far the path is known to keep to it
    done = at = 0
    while at < len(path):
        period, turns, end = 1, 1, again[at]
        for _ in range(_PERIODS_TRIED):
            if end is None:
                break
            stop = max(end, matched.get(end - at, 0))
            while stop < len(path) and path[stop] == path[stop - (end - at)]:
                stop += 1
            matched[end - at] = stop
            count = (stop - at) // (end - at)
            if count > 1 and count * (end - at) > turns * period:
                period, turns = end - at, count
            end = again[end]
        if turns > 1:
            if done < at:
                segments.append(Segment(path[done:at]))
            segments.append(Segment(path[at : at + period], turns))
            done = at + period * turns
        at += period * turns
    return [*segments, Segment(path[done:])] if done < len(path) else segments


def folded(steps: Sequence[Segment]) -> tuple[Segment, ...]:
    """The same play, with single edges joined, and each loop given the turns on either side."""
    segments: list[Segment] = []
    for plain, group in groupby(steps, lambda step: step.repeat == 1):
        for edges, turns in fold([e for step in group for e in step.edges]) if plain else group:
            loop, done = segments[-1] if segments else ((), None)
            if done and turns and loop == (edges[: len(loop)] if turns == 1 else edges):
                segments[-1], edges = Segment(loop, done + turns), edges[len(loop) :]
            elif done == 1 and turns and turns > 1 and loop[-len(edges) :] == edges:
                segments[-1], turns = Segment(loop[: -len(edges)]), turns + 1
            if edges:
                segments.append(Segment(edges, turns))
    return tuple(segment for segment in segments if segment.edges)


def steps_of(arena: Arena, edges: Sequence[int]) -> list[tuple[int, ...]]:
    """The edges, grouped as the user counts them: one out of a helper goes with the one before."""
    inner = arena.helpers[arena.tails[list(edges)]].tolist()
    steps: list[tuple[int, ...]] = []
    for edge, continues in zip(edges, inner, strict=True):
        steps.append((*steps.pop(), edge) if continues and steps else (edge,))
    return steps


def in_whole_steps(arena: Arena, segments: Sequence[Segment]) -> tuple[Segment, ...]:
    """The same play, in segments that each begin at one of the user's states."""
    if not arena.helpers.any():
        return tuple(segments)
    parts = [Segment(())]  # paths and loops in turn
    for edges, turns in segments:
        rest: tuple[int, ...] = ()
        if turns != 1 and arena.helpers[arena.tails[edges[0]]]:
            rest = steps_of(arena, edges)[0]
        parts[-1] = Segment(parts[-1].edges + (edges if turns == 1 else rest))
        if turns != 1:
            loop, left = edges[len(rest) :] + rest, turns and turns - bool(rest)
            after = edges[len(rest) :] if rest and turns else ()
            parts += [Segment(loop, left), Segment(after)]
    grouped = [(steps_of(arena, edges), turns) for edges, turns in parts if edges]
    steps = list({step for part, _ in grouped for step in part})
    numbers = {step: number for number, step in enumerate(steps)}
    numbered = [Segment(tuple(map(numbers.__getitem__, part)), turns) for part, turns in grouped]
    return tuple(
        Segment(tuple(edge for number in part for edge in steps[number]), turns)
        for part, turns in folded(numbered)
    )
