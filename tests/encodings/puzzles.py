"""Games whose answer is known by construction."""

from random import Random

import smtenergy as se


def game(edges, **keys):
    return se.Game.from_dict({"initial": edges[0][0], "edges": edges, **keys})


def subset_sum(items, bits, solvable):
    """Two items are 1 modulo 4 and the others 0, so no sum of them is 3 modulo 4."""
    rng = Random(items)
    sizes = [4 * rng.getrandbits(bits - 2) | 1 << bits - 1 | (i < 2) for i in range(items)]
    total = sum(sizes[: items // 2]) + (0 if solvable else 1)
    edges = [[f"s{i}", f"s{i + 1}", w] for i, size in enumerate(sizes) for w in (size, 0)]
    edges += [[f"s{items}", "empty", -total], ["empty", "t", sum(sizes)]]
    return game(edges, targets=["t"], upper=sum(sizes))


def pump(weak, cost):
    """A cycle that gains 1 until the level is `weak` - 1, and an edge to the target."""
    return game([["a", "b", 2], ["b", "a", -1], ["a", "t", -cost]], targets=["t"], weak=weak)


def circling(levels):
    """Player 2 wins: the level is even and the target needs it odd."""
    edges = [["a", "a", 2], ["a", "a", -2], ["a", "a", 4], ["a", "b", -1], ["b", "t", levels]]
    return game(edges, targets=["t"], upper=levels)
