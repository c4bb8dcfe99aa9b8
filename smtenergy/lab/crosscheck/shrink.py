"""Shrink a game while it still shows a fault, until no single step can make it smaller.

The kind of bound and the objective never change, and no state is given to Player 2 or to chance.
So a solver sees only games that it has claimed.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any, TypeAlias

from smtenergy.lab.crosscheck.relations import LEVEL_KEYS
from smtenergy.lab.plain_games import spelt_out
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError
from smtenergy.model.game import Game

Keys: TypeAlias = dict[str, Any]
_NUMBER_KEYS = (*LEVEL_KEYS, "violations")
_MARKS = ("helpers", "chance", "player2")
_FEW = 16
"""With more edges than this, the steps whose number is quadratic wait."""


def shrink(game: Game, shows: Callable[[Game], bool], deadline: Deadline) -> bool:
    """Offer `shows` ever smaller games. Returns whether the last one that it took is minimal.

    >>> start = Game.from_dict({"initial": "a", "edges": [["a", "b", 7], ["b", "a", -9]]})
    >>> taken = []
    >>> shrink(start, lambda g: g.arena.largest_weight > 2 and not taken.append(g), Deadline())
    True
    >>> taken[-1].arena.edges
    (Edge(source='a', target='a', weight=3),)
    """
    best: dict[str, Any] = {key: [] for key in _MARKS} | spelt_out(game)
    tried: set[str] = set()
    passes = (_fewer_edges, _fewer_states, _plainer, _shortcuts, _smaller_numbers, _traded)
    position = 0
    while position < len(passes):
        size = _size(best)
        for keys in map(_tidy, passes[position](best)):
            if deadline.expired():
                return False
            if _size(keys) >= size or (text := repr(keys)) in tried:
                continue
            tried.add(text)
            try:
                candidate = Game.from_dict(keys)
            except InputError:
                continue
            if shows(candidate):
                best, position = keys, -1
                break
        position += 1
    return True


def _size(keys: Keys) -> tuple[int, ...]:
    """What every step must lower, in this order."""
    numbers = [edge[2] for edge in keys["edges"]]
    numbers += [keys[key] - keys["lower"] for key in LEVEL_KEYS if key in keys]
    counts = [len(keys[key]) for key in ("edges", "states", *_MARKS, "targets")]
    return (*counts, abs(keys["lower"]), sum(map(abs, numbers)) + keys.get("violations", 0))


def _tidy(keys: Keys) -> Keys:
    """Drop what no play can reach. A game that needs a target keeps one, even so."""
    after: dict[str, list[str]] = {}
    for tail, head, _ in keys["edges"]:
        after.setdefault(tail, []).append(head)
    seen, queue = {keys["initial"]}, [keys["initial"]]
    for state in queue:
        queue += [head for head in dict.fromkeys(after.get(state, ())) if head not in seen]
        seen.update(after.get(state, ()))
    targets = [state for state in dict.fromkeys(keys["targets"]) if state in seen]
    if keys["objective"] != "survive" and not targets:
        targets = keys["targets"][:1]
    return keys | {
        "states": list(dict.fromkeys(queue + targets)),
        "targets": targets,
        **{key: [state for state in keys[key] if state in seen] for key in _MARKS},
        "edges": [edge for edge in keys["edges"] if edge[0] in seen],
    }


def _fewer_edges(keys: Keys) -> Iterator[Keys]:
    yield keys
    edges = keys["edges"]
    size = len(edges)
    while size:
        for i in range(0, len(edges), size):
            yield keys | {"edges": edges[:i] + edges[i + size :]}
        size //= 2


def _fewer_states(keys: Keys) -> Iterator[Keys]:
    """Start one edge later, end earlier, or contract an edge."""
    edges = keys["edges"]
    for i, (tail, head, weight) in enumerate(edges):
        if tail == head:
            continue
        if tail == keys["initial"]:
            level = keys["credit"] + weight
            yield keys | {"initial": head, "credit": min(level, keys.get("weak", level))}
            yield keys | {"initial": head}
        if keys["objective"] == "reach":
            yield keys | {"targets": [head], "edges": [edge for edge in edges if edge[0] != head]}
        rest = edges[:i] + edges[i + 1 :]
        yield _merged(
            keys | {"edges": [[q, r, w + weight * (r == tail)] for q, r, w in rest]}, tail, head
        )
        yield _merged(
            keys | {"edges": [[q, r, w + weight * (q == head)] for q, r, w in rest]}, head, tail
        )
        yield _merged(keys | {"edges": rest}, tail, head)
        yield _merged(keys | {"edges": rest}, head, tail)


def _merged(keys: Keys, gone: str, kept: str) -> Keys:
    def name(state: str) -> str:
        return kept if state == gone else state

    return keys | {
        "initial": name(keys["initial"]),
        "targets": list(map(name, keys["targets"])),
        "edges": [[name(tail), name(head), weight] for tail, head, weight in keys["edges"]],
    }


def _plainer(keys: Keys) -> Iterator[Keys]:
    for key in (*_MARKS, "targets"):
        yield keys | {key: []}
        for state in keys[key]:
            yield keys | {key: [other for other in keys[key] if other != state]}
    yield keys | {key: keys[key] - keys["lower"] for key in LEVEL_KEYS if key in keys}


def _shortcuts(keys: Keys) -> Iterator[Keys]:
    """Send an edge elsewhere, or start elsewhere, which may cut off a part of the arena."""
    if len(keys["edges"]) > _FEW:
        return
    for state in keys["states"]:
        yield keys | {"initial": state}
        for i, (tail, _, weight) in enumerate(keys["edges"]):
            yield keys | {
                "edges": [*keys["edges"][:i], [tail, state, weight], *keys["edges"][i + 1 :]]
            }


def _numbers(keys: Keys) -> list[int]:
    return [keys[key] for key in _NUMBER_KEYS if key in keys] + [edge[2] for edge in keys["edges"]]


def _with_numbers(keys: Keys, numbers: list[int]) -> Keys:
    values = iter(numbers)
    changed = {key: next(values) for key in _NUMBER_KEYS if key in keys}
    return keys | changed | {"edges": [[q, r, next(values)] for q, r, _ in keys["edges"]]}


def _toward_zero(number: int, by: int) -> int:
    return max(number - by, 0) if number > 0 else min(number + by, 0)


def _smaller_numbers(keys: Keys) -> Iterator[Keys]:
    numbers = _numbers(keys)
    for divisor in sorted({*map(abs, numbers), 2, 3} - {0, 1}, reverse=True)[-2 * _FEW :]:
        yield _with_numbers(keys, [abs(n) // divisor * (1 if n > 0 else -1) for n in numbers])
    for i, number in enumerate(numbers):
        bits = abs(number).bit_length()
        for by in (abs(number), *(1 << bit for bit in reversed(range(bits)))):
            yield _with_numbers(keys, [*numbers[:i], _toward_zero(number, by), *numbers[i + 1 :]])


def _traded(keys: Keys) -> Iterator[Keys]:
    """Lower two or three numbers together, such as a weight and the bound that it just meets."""
    if len(keys["edges"]) > _FEW:
        return
    numbers = _numbers(keys)
    places = [i for i, number in enumerate(numbers) if number]
    groups = [
        places,
        *combinations(places, 2),
        *(combinations(places, 3) if len(places) < 8 else ()),
    ]
    for group in groups:
        least = min((abs(numbers[i]) for i in group), default=0)
        for by in (least, least // 2, 1):
            lowered = [_toward_zero(n, by) if i in group else n for i, n in enumerate(numbers)]
            yield _with_numbers(keys, lowered)
