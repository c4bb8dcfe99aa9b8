"""Path schemes, for one player who must reach a target within an interval.

A step is one edge, or a simple cycle turned as often as the solver chooses. Levels change by the
same amount in every turn, so the first and the last turn decide whether all keep the bounds.
encodings/schemes.md has the proofs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, islice
from typing import NamedTuple

from smtenergy import limits
from smtenergy.certificates.kinds import Run, Segment
from smtenergy.encodings.routes import Routes, joined, routes, simple_cycles
from smtenergy.encodings.scripts import explained
from smtenergy.encodings.smtlib import (
    assertion,
    declare,
    eq,
    every,
    implies,
    ite,
    le,
    logic,
    negate,
    some,
    times,
    total,
)
from smtenergy.model.game import Game

MOST_CYCLES = 200
"""Shorter cycles are offered first. One that is left out can still be followed edge by edge."""

_MOST_EXAMINED = 20_000
_DEEPEST_DEFAULT = 64


class Move(NamedTuple):
    """Edges from `tail` to `head`. They add `effect`, and fit the levels from `low` to `high`."""

    edges: tuple[int, ...]
    tail: int
    head: int
    effect: int
    low: int
    high: int

    @property
    def repeats(self) -> bool:
        return self.tail == self.head


@dataclass(frozen=True)
class Schemes:
    """The constraints on one game's schemes. Step i leads from position i − 1 to position i."""

    game: Game
    routes: Routes
    moves: tuple[Move, ...]

    @classmethod
    def of(cls, game: Game, deadline: limits.Deadline) -> "Schemes":
        useful = routes(game, deadline)
        edges = (_move(game, (e,)) for e in useful.edges)
        moves = {move[1:]: move for move in edges if _is_useful(move)}
        most = len(moves) + MOST_CYCLES
        for cycle in islice(simple_cycles(game, useful.looping, deadline), _MOST_EXAMINED):
            if len(moves) >= most:
                break
            deadline.check()
            move = _move(game, cycle)
            if _is_useful(move) and move.high - move.low >= abs(move.effect):  # it can turn twice
                moves.setdefault(move[1:], move)
        return cls(game, useful, tuple(moves.values()))

    @property
    def complete(self) -> int:
        """A shortest winning scheme has at most one step out of each configuration."""
        bounds = self.game.bounds
        assert bounds.upper is not None
        states = sum(not self.game.goal[q] for q in self.routes.states)
        return states * (bounds.upper - bounds.lower + 1)

    def opening(self) -> Iterator[str]:
        """Position 0 is the initial state with the credit."""
        yield from (logic("QF_LIA"), declare("go0", "Bool"))
        yield from self._position(0)
        yield assertion(every([eq("state0", self.game.start), eq("level0", self.game.credit)]))

    def beginning(self, steps: int) -> Iterator[str]:
        """The first steps of a shortest winning scheme."""
        yield from self.opening()
        yield from self._loop_free(steps)
        yield assertion(f"go{steps}")

    def ending(self, steps: int) -> Iterator[str]:
        """The last steps of a shortest winning scheme, from wherever edge counts can lead."""
        yield from (logic("QF_LIA"), declare("go0", "Bool"))
        yield from self._position(0)
        yield from self._counts()
        yield from self._loop_free(steps)
        yield assertion(f"won{steps}")

    def _counts(self) -> Iterator[str]:
        """On the way to position 0 a state is left as often as entered, and the weights add up."""
        arcs, edges = self.game.arena.arcs, self.routes.edges
        entries, exits = defaultdict(list), defaultdict(list)
        for e in edges:
            yield from (declare(f"count{e}", "Int"), assertion(le(0, f"count{e}")))
            entries[arcs[e].head].append(f"count{e}")
            exits[arcs[e].tail].append(f"count{e}")
        for q in self.routes.states:
            starts, stops = int(q == self.game.start), ite(eq("state0", q), 1, 0)
            yield assertion(eq(total([starts, *entries[q]]), total([stops, *exits[q]])))
        gains = (times(arcs[e].weight, f"count{e}") for e in edges)
        yield assertion(eq("level0", total([self.game.credit, *gains])))

    def _position(self, i: int) -> Iterator[str]:
        yield from (declare(f"state{i}", "Int"), declare(f"level{i}", "Int"))
        targets = (eq(f"state{i}", q) for q in self.routes.states if self.game.goal[q])
        yield declare(f"won{i}", "Bool")
        yield assertion(implies(f"won{i}", every([f"go{i}", some(targets)])))

    def step(self, i: int) -> Iterator[str]:
        """If `goi` holds, there is a step i, and it makes one of the moves."""
        yield from (declare(f"go{i}", "Bool"), declare(f"turns{i}", "Int"))
        yield from self._position(i)
        names = [f"move{i}_{m}" for m in range(len(self.moves))]
        for name, move in zip(names, self.moves, strict=True):
            yield from (declare(name, "Bool"), assertion(implies(name, _makes(i, move))))
        yield assertion(implies(f"go{i}", every([f"go{i - 1}", some(names)])))

    def no_repeat(self, i: int) -> Iterator[str]:
        """In a shortest scheme, step i does not turn the cycle that the step before it turned."""
        for m, move in enumerate(self.moves):
            if move.repeats and i > 1:
                yield assertion(implies(f"move{i}_{m}", negate(f"move{i - 1}_{m}")))

    def _loop_free(self, steps: int) -> Iterator[str]:
        """Steps with no repeat, and no return to an earlier position."""
        for i in range(1, steps + 1):
            yield from self.step(i)
            yield from self.no_repeat(i)
            for j in range(i):
                same = every([eq(f"state{i}", f"state{j}"), eq(f"level{i}", f"level{j}")])
                yield assertion(implies(f"go{i}", negate(same)))

    def decode(self, steps: int, holds: Callable[[str], bool], value: Callable[[str], int]) -> Run:
        """The run in a model in which `won<steps>` holds."""
        segments: list[Segment] = []
        for i in range(1, steps + 1):
            move = next(move for m, move in enumerate(self.moves) if holds(f"move{i}_{m}"))
            segments.append(Segment(move.edges, value(f"turns{i}") if move.repeats else 1))
        return joined(segments)


def _makes(i: int, move: Move) -> str:
    before, after = f"level{i - 1}", f"level{i}"
    parts = [eq(f"state{i - 1}", move.tail), eq(f"state{i}", move.head)]
    parts += [le(move.low, before), le(before, move.high)]
    if not move.repeats:
        return every([*parts, eq(after, total([before, move.effect]))])
    parts += [le(1, f"turns{i}"), eq(after, total([before, times(move.effect, f"turns{i}")]))]
    return every([*parts, le(move.low + move.effect, after), le(after, move.high + move.effect)])


def _move(game: Game, edges: Sequence[int]) -> Move:
    arcs, bounds = game.arena.arcs, game.bounds
    assert bounds.upper is not None
    sums = list(accumulate((arcs[e].weight for e in edges), initial=0))
    ends = arcs[edges[0]].tail, arcs[edges[-1]].head
    return Move(tuple(edges), *ends, sums[-1], bounds.lower - min(sums), bounds.upper - max(sums))


def _is_useful(move: Move) -> bool:
    return move.low <= move.high and not (move.repeats and move.effect == 0)


def export(game: Game, depth: int | None) -> str:
    """Satisfiable if a winning scheme has at most `depth` steps."""
    schemes = Schemes.of(game, limits.Deadline())
    steps = min(schemes.complete, _DEEPEST_DEFAULT) if depth is None else depth

    def commands() -> Iterator[str]:
        yield from schemes.opening()
        for i in range(1, steps + 1):
            yield from schemes.step(i)
        yield assertion(some(f"won{i}" for i in range(steps + 1)))

    explanation = [
        f"Path schemes of at most {steps} steps.",
        "sat: Player 1 wins.",
        "unsat: Player 2 wins."
        if steps >= schemes.complete
        else "unsat: there is no winning scheme of this size.",
        "goI: there is a step I. It ends at stateI with levelI. wonI: that state is a target.",
        "moveI_M: step I makes move M, and if that is a cycle, turns it turnsI times.",
        *(
            f"move {m}: {'cycle' if move.repeats else 'edge'} {' '.join(map(str, move.edges))}"
            for m, move in enumerate(schemes.moves)
        ),
    ]
    return explained(game, explanation, commands())
