"""DIMACS shortest-path `.gr`: `p sp n m`, then `a tail head length`. A length is energy spent."""

import re

import numpy as np

from smtenergy.formats.common.input_limits import expect_listed
from smtenergy.formats.common.numbered import ID, expect_one_weight, lines
from smtenergy.formats.common.protocol import Reading, Request, from_first_state
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import integer

_PROBLEM = re.compile(r"p\s+sp\s+([0-9]+)\s+([0-9]+)")
_ARC = re.compile(rf"a\s++({ID})\s++({ID})(?:\s++(\S++))?")


def read(text: str, request: Request) -> Reading:
    if request.weight != "length":
        expect_one_weight(request)
    rows = ((number, line) for number, line in lines(text) if line[0] != "c")
    first, line = next(rows, (1, ""))
    if not (problem := _PROBLEM.fullmatch(line)):
        raise InputError(f"line {first}: expected the header 'p sp N M', found {quote(line)}")
    size, declared = (integer(count, f"line {first}") for count in problem.groups())
    tails, heads, lengths, numbers = [], [], [], []
    for number, line in rows:
        if not (arc := _ARC.fullmatch(line)):
            raise InputError(f"line {number}: expected 'a tail head length', found {quote(line)}")
        tail, head = int(arc[1]), int(arc[2])
        if not (0 < tail <= size and 0 < head <= size):
            raise InputError(f"line {number}: the states are numbered from 1 to {quote(size)}")
        tails.append(tail - 1)
        heads.append(head - 1)
        lengths.append(arc[3])
        numbers.append(number)
    if len(tails) != declared:
        raise InputError(
            f"line {first}: the header declares {quote(declared)} arcs, "
            f"and the file lists {len(tails)}; is it truncated?"
        )
    isolated = size - 2 * declared
    expect_listed(isolated, f"at least {quote(isolated)} states are on no arc", f"line {first}")
    weights = request.scaling.apply(lengths, lambda i: f"line {numbers[i]}", negated=True)
    names = list(map(str, range(1, size + 1)))
    arena = Arena.from_columns(names, tails, heads, weights, np.ones(size))
    return Reading(arena, from_first_state(arena))
