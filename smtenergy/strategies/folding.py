"""Fold a list of edges into segments that repeat."""

from collections.abc import Sequence

from smtenergy.certificates.kinds import Segment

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
