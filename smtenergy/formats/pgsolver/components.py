"""Strongly connected components. Most large games have one giant, which numpy can find."""

import numpy as np

from smtenergy.model.arena import Arena
from smtenergy.model.numbers import Array

_EDGES_PER_LEVEL = 200
"""A level of a search in numpy costs about as much as this many edges do in Python."""


def components(arena: Arena) -> Array:
    """For each state, a state that stands for its component.

    >>> components(Arena([(0, 1, 0), (1, 0, 0), (1, 2, 0)])).tolist()
    [1, 1, 2]
    """
    back = arena.changed(tails=arena.heads, heads=arena.tails)
    component = np.arange(len(arena.states))
    pivot = int(np.argmax(arena.degrees * back.degrees))
    rest = arena
    if (ahead := _reach(arena, pivot)) is not None and (behind := _reach(back, pivot)) is not None:
        component[ahead & behind] = pivot
        side = 2 * ahead + behind  # no other component lies on two sides
        kept = (side[arena.tails] == side[arena.heads]) & (side[arena.tails] != 3)
        ends = arena.tails[kept], arena.heads[kept]
        rest = Arena.from_columns(arena.states, *ends, arena.weights[kept], arena.owners)
    found = _tarjan(rest)
    component[list(found)] = list(found.values())
    return component


def _reach(arena: Arena, source: int) -> Array | None:
    """The states that a path leads to, or None if the paths are too long for this to pay."""
    (start, order), seen = arena.by_tail, np.zeros(len(arena.states), bool)
    heads, frontier = arena.heads[order], np.array([source])
    for _ in range(10 + len(heads) // _EDGES_PER_LEVEL):
        seen[frontier] = True
        degrees = arena.degrees[frontier]
        offsets = np.repeat(start[frontier] - np.cumsum(degrees) + degrees, degrees)
        found = heads[offsets + np.arange(len(offsets))]
        found = np.sort(found[~seen[found]])
        frontier = found[np.diff(found, prepend=-1) != 0]
        if not len(frontier):
            return seen
    return None


def _tarjan(arena: Arena) -> dict[int, int]:
    """By Tarjan's search, the root of each state's component, but for the roots themselves."""
    start, order = arena.by_tail
    heads, bounds = arena.heads[order].tolist(), start.tolist()
    done = len(bounds)
    low = np.where(arena.degrees > 0, 0, done).tolist()  # 0 until visited, then a place on `stack`
    roots, stack = {}, []
    for first in np.flatnonzero(arena.degrees).tolist():
        if low[first]:
            continue
        stack.append(first)
        low[first] = 1
        path = [(first, 1, iter(heads[bounds[first] : bounds[first + 1]]))]
        while path:
            q, place, successors = path[-1]
            for r in successors:
                if not low[r]:
                    stack.append(r)
                    low[r] = len(stack)
                    path.append((r, len(stack), iter(heads[bounds[r] : bounds[r + 1]])))
                    break
                if low[r] < low[q]:
                    low[q] = low[r]
            else:
                path.pop()
                if low[q] == place:
                    while (r := stack.pop()) != q:
                        low[r], roots[r] = done, q
                    low[q] = done
                elif low[q] < low[path[-1][0]]:
                    low[path[-1][0]] = low[q]
    return roots
