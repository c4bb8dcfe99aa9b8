"""Files that give each state once, on a line with its id, its owner from 0 and its successors."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from smtenergy.formats.common import numeric
from smtenergy.formats.common.numbered import chosen_labels
from smtenergy.formats.common.numeric import Numbers
from smtenergy.formats.common.protocol import Request
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import Array

LABEL = r'"(?:(?>(?:[^"\\\n]++|\\.)*)|[^"\n]*+)"'
"""The pattern of a state's label. Spot escapes a quote in it, and others leave a backslash bare."""

_PLAIN_LABEL = re.compile(r' (?<=[0-9] )"[^"\\\n]*+"(?=;?$)', re.MULTILINE)


@dataclass(frozen=True)
class StateList:
    """`fields` has a row per state: the id, any other numbers, and the owner."""

    line_numbers: Array
    fields: Array
    degrees: Array
    successors: Array
    weights: Sequence[str] = ()

    @classmethod
    def of(
        cls, rows: Iterable[tuple[int, Sequence[str], Sequence[str]]], weights: Sequence[str] = ()
    ) -> "StateList":
        """From each state's line number, fields and successors."""
        lines, fields, successors = [], [], []
        for line, numbers, heads in rows:
            if numbers[-1] not in ("0", "1"):
                raise InputError(f"line {line}: the owner {quote(numbers[-1])} is not 0 or 1")
            lines.append(line)
            fields.append(list(map(int, numbers)))
            successors.append(heads)
        if not lines:
            raise InputError("the file has no states; is it truncated?")
        flat = np.fromiter(map(int, chain.from_iterable(successors)), np.int64)
        degrees = np.array(list(map(len, successors)))
        return cls(np.array(lines), np.array(fields, np.int64), degrees, flat, weights)

    @classmethod
    def at_once(
        cls, text: str, start: int, pattern: str, fields: int, weighted: bool
    ) -> "StateList | None":
        """The states from `start` on, if the outline of every line fits the pattern."""
        body = text[start:]
        scan = numeric.scan(_PLAIN_LABEL.sub("", body) if '"' in body else body, 0)
        if scan is None:
            return None
        if not all(map(re.compile(pattern).fullmatch, set(scan.outline[:-1].split("\n")))):
            return None
        starts = scan.line_starts()
        at = starts[:-1, None] + np.arange(fields)
        in_move = np.ones(len(scan.numbers), bool)
        in_move[at] = False
        own: Numbers = scan.numbers[at]
        moves: Numbers = scan.numbers[in_move]
        heads: Numbers = moves[:: 1 + weighted]
        if any(ids.decimals.any() or (ids.digits < 0).any() for ids in (own, heads)):
            return None
        if (own.digits[:, -1] > 1).any():
            return None
        lines = np.arange(len(at)) + text.count("\n", 0, start) + 1
        degrees = (np.diff(starts) - fields) // (1 + weighted)
        return cls(lines, own.digits, degrees, heads.digits, moves[1::2] if weighted else ())

    def __len__(self) -> int:
        return len(self.fields)

    @property
    def highest(self) -> int:
        return int(self.fields[:, 0].max())

    @cached_property
    def tails(self) -> Array:
        return np.repeat(np.arange(len(self), dtype=np.int32), self.degrees)

    def place(self, edge: int) -> str:
        return f"line {self.line_numbers[self.tails[edge]]}"

    def miscounted(self, declared: object) -> str:
        return f"the header declares {quote(declared)} states, and the file lists {len(self)}"

    @cached_property
    def heads(self) -> Array:
        """The position of each successor. Each id must be declared, and only once."""
        ids = self.fields[:, 0]
        ranks = numeric.first_seen(np.concatenate([ids, self.successors]))[1]
        if (repeated := ranks[: len(ids)] != np.arange(len(ids))).any():
            q = repeated.argmax()
            raise InputError(f"line {self.line_numbers[q]}: the state {ids[q]} is declared twice")
        heads = ranks[len(ids) :]
        if (unknown := heads >= len(ids)).any():
            edge = int(unknown.argmax())
            raise InputError(
                f"{self.place(edge)}: the state {self.successors[edge]} is not declared; "
                "is the file truncated?"
            )
        return heads

    def arena(self, weights: Array, labels: Sequence[str], request: Request) -> Arena:
        """The states go by their ids, or on request by their `labels`, as the file quotes them."""
        names = chosen_labels([label[1:-1].replace('\\"', '"') for label in labels], request)
        names = names or list(map(str, self.fields[:, 0].tolist()))
        return Arena.from_columns(names, self.tails, self.heads, weights, self.fields[:, -1] + 1)
