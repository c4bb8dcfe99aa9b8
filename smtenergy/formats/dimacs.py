"""DIMACS shortest-path `.gr`: `p sp n m`, then `a tail head length`. A length is energy spent."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from smtenergy.formats.common import numeric
from smtenergy.formats.common.input_limits import expect_listed
from smtenergy.formats.common.numbered import ID, expect_one_weight, lines
from smtenergy.formats.common.protocol import Reading, Request, from_first_state
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import Array, integer

_PROBLEM = re.compile(r"p\s+sp\s+([0-9]+)\s+([0-9]+)")
_ARC = re.compile(rf"a\s++({ID})\s++({ID})(?:\s++(\S++))?")


class _Arcs(NamedTuple):
    line_numbers: Sequence[int]
    tails: Array
    heads: Array
    lengths: Sequence[str]


def read(text: str, request: Request) -> Reading:
    if request.weight != "length":
        expect_one_weight(request)
    rows = ((number, line) for number, line in lines(text) if line[0] != "c")
    first, line = next(rows, (1, ""))
    if not (problem := _PROBLEM.fullmatch(line)):
        raise InputError(f"line {first}: expected the header 'p sp N M', found {quote(line)}")
    size, declared = (integer(count, f"line {first}") for count in problem.groups())
    arc = next(rows, None)
    arcs = (arc and _at_once(text, arc[0])) or _one_by_one(chain([arc] if arc else [], rows))
    numbers, tails, heads, lengths = arcs
    if (outside := (np.minimum(tails, heads) < 1) | (np.maximum(tails, heads) > size)).any():
        place = f"line {numbers[int(outside.argmax())]}"
        raise InputError(f"{place}: the states are numbered from 1 to {quote(size)}")
    if len(tails) != declared:
        raise InputError(
            f"line {first}: the header declares {quote(declared)} arcs, "
            f"and the file lists {len(tails)}; is it truncated?"
        )
    isolated = size - 2 * declared
    expect_listed(isolated, f"at least {quote(isolated)} states are on no arc", f"line {first}")
    weights = request.scaling.column(lengths, lambda i: f"line {numbers[i]}", negated=True)
    names = list(map(str, range(1, size + 1)))
    arena = Arena.from_columns(names, tails - 1, heads - 1, weights, np.ones(size))
    return Reading(arena, from_first_state(arena))


def _at_once(text: str, first: int) -> _Arcs | None:
    """The arcs from line `first` on, if nothing else follows."""
    scan = numeric.scan(text, numeric.line_start(text, first))
    if scan is None or not re.fullmatch(r"a[ \t]+0[ \t]+0[ \t]+0 *\n", scan.repeated_line() or ""):
        return None
    tails, heads, lengths = (scan.numbers[i::3] for i in range(3))
    if any(ids.decimals.any() or (ids.digits < 0).any() for ids in (tails, heads)):
        return None
    return _Arcs(range(first, first + len(tails)), tails.digits, heads.digits, lengths)


def _one_by_one(rows: Iterable[tuple[int, str]]) -> _Arcs:
    numbers, tails, heads, lengths = [], [], [], []
    for number, line in rows:
        if not (arc := _ARC.fullmatch(line)):
            raise InputError(f"line {number}: expected 'a tail head length', found {quote(line)}")
        numbers.append(number)
        tails.append(int(arc[1]))
        heads.append(int(arc[2]))
        lengths.append(arc[3] or "")
    return _Arcs(numbers, np.array(tails, np.int64), np.array(heads, np.int64), lengths)
