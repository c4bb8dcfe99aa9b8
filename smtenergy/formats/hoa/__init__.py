"""Weighted HOA, as wspot writes it: one player must see each colour infinitely often.

The game has a copy of the automaton for each number of colours seen so far, in the order of
Acceptance. The state `q` has seen none, `q/i` has seen i, and those that have seen all are the
targets, after which the count starts again.
"""

from collections import Counter, defaultdict

import numpy as np

from smtenergy.formats.common.input_limits import expect_listed
from smtenergy.formats.common.numbered import expect_one_weight
from smtenergy.formats.common.protocol import Reading, Request
from smtenergy.formats.hoa.parsing import Automaton, Parser
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError
from smtenergy.model.numbers import Array, column

MAX_COPIES = 10_000_000
"""The states and edges of all the copies together."""


def read(text: str, request: Request) -> Reading:
    expect_one_weight(request)
    parser = Parser(text)
    found = parser.automaton()
    request.notes.extend(found.notes)
    tails, heads, values, colours, tokens = list(zip(*found.edges, strict=True)) or [()] * 5
    used = max([*heads, *found.starts, *found.state_colours], default=-1) + 1
    size = used if found.size is None else found.size
    if used > size or not size:
        raise InputError(f"States: {size} leaves no room for the start")
    expect_listed(size - len(found.state_colours), f"{size:,} states are called for", "States")
    if len(set(found.starts)) != 1 and "initial" not in request.question:
        raise InputError(f"Start: there are {len(set(found.starts))}; pick a state with --initial")
    weights = request.scaling.apply([v.strip() for v in values], lambda i: parser.place(tokens[i]))
    arena = Arena.from_columns(list(map(str, range(size))), tails, heads, weights, np.ones(size))
    keys: dict[str, object] = {"initial": str(min(found.starts, default=0))}
    if found.wanted:
        arena, targets = _with_targets(arena, found, colours)
        keys |= {"objective": "buchi", "targets": targets}
    copies = defaultdict(list)
    for name in arena.labels[size:]:
        copies[name.partition("/")[0]].append(name)
    copies.pop("accepting", None)
    counts = Counter(found.names.values())  # a name that two states share means neither
    aliases = {name: str(q) for q, name in found.names.items() if counts[name] == 1}
    return Reading(arena, keys, aliases=aliases, copies=copies)


def _with_targets(
    arena: Arena, found: Automaton, colours: tuple[frozenset[int], ...]
) -> tuple[Arena, list[str]]:
    wanted = found.wanted or []
    if len(wanted) == 1 and wanted[0][1] and not found.coloured_edges:
        marked = [str(q) for q, own in found.state_colours.items() if wanted[0][0] in own]
        if marked:
            return arena, marked
    size, count, last = len(arena.states), len(arena.tails), len(wanted)
    if (last + 1) * (size + count) > MAX_COPIES:
        raise InputError(
            f"Acceptance: a copy for each of {last:,} colours is past the limit of "
            f"{MAX_COPIES:,} states and edges"
        )
    kinds = {kind: i for i, kind in enumerate(dict.fromkeys(colours))}
    after = np.full((last + 1, len(kinds)), last)  # by count and colours, the count after an edge
    for i, (colour, present) in reversed(list(enumerate(wanted))):
        after[i] = np.where([(colour in kind) == present for kind in kinds], after[i + 1], i)
    after[last] = after[0]
    heads = after[:, [kinds[kind] for kind in colours]] * size + arena.heads
    kept = _reached(arena, heads)
    (places,), (copy, edge) = np.nonzero(kept), np.nonzero(kept.reshape(-1, size)[:, arena.tails])
    position = np.cumsum(kept) - 1
    names = [f"{p % size}/{p // size}" if p >= size else str(p) for p in places.tolist()]
    targets = names[int(kept[: last * size].sum()) :]
    ends = position[copy * size + arena.tails[edge]], position[heads[copy, edge]]
    weights = arena.weights[edge]
    if not targets:  # a game needs one, so it gets one that cannot be reached
        ends = np.append(ends[0], len(names)), np.append(ends[1], len(names))
        weights, targets = column([*weights.tolist(), 0]), ["accepting"]
        names += targets
    return Arena.from_columns(names, *ends, weights, np.ones(len(names))), targets


def _reached(arena: Arena, heads: Array) -> Array:
    """Which states of the copies can be reached from the first copy."""
    size, outgoing, rows = len(arena.states), arena.outgoing, heads.tolist()
    kept, queue = [True] * size + [False] * (size * (len(rows) - 1)), list(range(size))
    for place in queue:
        row = rows[place // size]
        for edge in outgoing[place % size]:
            if not kept[head := row[edge]]:
                kept[head] = True
                queue.append(head)
    return np.array(kept)
