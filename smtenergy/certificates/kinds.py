"""The four kinds of certificate, as data. docs/certificates.md says what each one claims."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from smtenergy.model.numbers import Array, column

NO_EDGE = -1
"""The edge of a claim on a state that the winner does not own."""


@dataclass(frozen=True, eq=False, repr=False)
class Certificate:
    """A claim that `winner` wins, with the evidence. It proves nothing until it is checked."""

    winner: int

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> "Certificate":
        """Read the content of a certificate file."""
        from smtenergy.certificates.document import read

        return read(document)

    def to_dict(self) -> dict[str, Any]:
        """The content of a certificate file."""
        from smtenergy.certificates.document import write

        return write(self)

    @property
    def kind(self) -> str:
        """One of run, thresholds, layers and regions."""
        return type(self).__name__.lower()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Certificate) and self.to_dict() == other.to_dict()

    def __repr__(self) -> str:
        return f"<Certificate: {self.kind} for Player {self.winner}>"


class Segment(NamedTuple):
    """Edges to follow `repeat` times, or for ever if that is None."""

    edges: tuple[int, ...]
    repeat: int | None = 1


@dataclass(frozen=True, eq=False, repr=False)
class Run(Certificate):
    """One play that Player 1 can force."""

    segments: tuple[Segment, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Claims(Certificate):
    """A table with a row per claim. Row i is about the state labelled `labels[states[i]]`."""

    labels: tuple[str, ...]
    states: Array
    edges: Array


@dataclass(frozen=True, eq=False, repr=False)
class Thresholds(Claims):
    """Player 1 wins from `levels[i]` up, or Player 2 below it, or at all levels if `infinite`."""

    levels: Array
    infinite: Array

    @classmethod
    def of(
        cls, winner: int, labels: tuple[str, ...], claims: Iterable[tuple[int, int | None, int]]
    ) -> "Thresholds":
        """From rows (state, level or None for infinity, edge)."""
        rows = [(state, edge, level or 0, level is None) for state, level, edge in claims]
        states, edges, levels, infinite = _columns(rows, 4)
        return cls(winner, labels, states, edges, levels, infinite.astype(bool))


@dataclass(frozen=True, eq=False, repr=False)
class Layers(Claims):
    """Thresholds in order of progress. Layer k is the rows from `cuts[k]` to `cuts[k + 1]`."""

    levels: Array
    cuts: Array

    @classmethod
    def of(
        cls, winner: int, labels: tuple[str, ...], layers: Sequence[Sequence[tuple[int, int, int]]]
    ) -> "Layers":
        """From lists of rows (state, level, edge)."""
        states, levels, edges = _columns([row for layer in layers for row in layer], 3)
        return cls(winner, labels, states, edges, levels, np.cumsum([0, *map(len, layers)]))


@dataclass(frozen=True, eq=False, repr=False)
class Regions(Claims):
    """The winner wins at the levels from `lows[i]` to `highs[i]`, in steps of `step`.

    Player 1 does so with at least `budgets[i]` left, and Player 2 with at most that.
    """

    lows: Array
    highs: Array
    budgets: Array
    ranks: Array
    step: int

    @classmethod
    def of(
        cls,
        winner: int,
        labels: tuple[str, ...],
        claims: Iterable[tuple[int, int, int, int, int, int]],
        step: int = 1,
    ) -> "Regions":
        """From rows (state, low, high, budget, edge, rank)."""
        states, lows, highs, budgets, edges, ranks = _columns(list(claims), 6)
        return cls(winner, labels, states, edges, lows, highs, budgets, ranks, step)


def _columns(rows: Sequence[Sequence[int]], width: int) -> list[Array]:
    return [column([row[i] for row in rows]) for i in range(width)]
