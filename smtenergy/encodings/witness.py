"""The paper's small witnesses γ₁·τ₁^(W−L)···γₖ₊₁, for one player under a lower or a weak bound.

A cycle τ is entered at its highest point, so that iterating it leaves the level at W. Paths and
cycles are simple, so each is a set of edges with one level for each state, and nothing is
unrolled. A level in a formula may understate the true one. encodings/witness.md has the proofs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from smtenergy import limits
from smtenergy.certificates.kinds import Run, Segment
from smtenergy.encodings.routes import Routes, enough, routes
from smtenergy.encodings.scripts import explained
from smtenergy.encodings.smtlib import (
    Term,
    assertion,
    declare,
    eq,
    every,
    implies,
    le,
    logic,
    lt,
    minus,
    negate,
    some,
)
from smtenergy.encodings.turns import fewest_turns
from smtenergy.model.game import Game

LOGIC = logic("QF_LIA")


class Piece(NamedTuple):
    """A path from a state at level W, or from the start if `source` is None, and then a cycle."""

    source: int | None
    path: tuple[int, ...]
    cycle: tuple[int, ...] = ()


@dataclass(frozen=True)
class Witnesses:
    """The constraints on one game's witnesses. Piece j has the path `gj` and the cycle `tj`."""

    game: Game
    routes: Routes
    top: int
    """W. With a lower bound alone, a level that pays for every simple path serves as well."""

    @classmethod
    def of(cls, game: Game, deadline: limits.Deadline) -> "Witnesses":
        useful = routes(game, deadline)
        return cls(game, useful, enough(game, useful.edges))

    @cached_property
    def peaks(self) -> list[int]:
        """The states at which a cycle that gains can be at its highest."""
        arcs = map(self.game.arena.arc, self.routes.looping)
        return sorted({head for _, head, weight in arcs if weight > 0})

    @cached_property
    def targets(self) -> list[int]:
        return [q for q in self.routes.states if self.game.goal[q]]

    @property
    def longest(self) -> int:
        """No simple path or cycle has more edges."""
        return max(1, len(self.routes.states) - len(self.targets))

    def path(self, j: int, full: Mapping[int, Term]) -> Iterator[str]:
        """γⱼ leaves the start with the credit, or with W a state q at which `full[q]` holds."""
        game, name = self.game, f"g{j}"

        def origin(q: int) -> str:
            starts = q == game.start and le(f"{name}_level{q}", game.credit)
            return some([full.get(q, False), starts])

        return self._segment(name, self.routes.states, self.routes.edges, origin, self.top)

    def arrives(self, j: int) -> str:
        """γⱼ reaches a target."""
        return some(f"g{j}_on{q}" for q in self.targets)

    def cycle(self, j: int) -> Iterator[str]:
        """If `tj_peakq` holds, γⱼ reaches q, where the level is W or τⱼ lifts it to W."""
        arcs, name = self.game.arena.arcs, f"t{j}"
        before, after = f"{name}_before", f"{name}_after"
        yield from (declare(v, "Int") for v in (f"{name}_peak", before, after))
        yield from (declare(f"{name}_peak{q}", "Bool") for q in self.peaks)
        yield assertion(le(after, self.top))
        peaks, looping = set(self.peaks), self.routes.looping

        def origin(q: int) -> Term:
            return q in peaks and every([f"{name}_peak{q}", le(f"{name}_level{q}", before)])

        yield from self._segment(
            name, sorted({q for e in looping for q in arcs[e][:2]}), looping, origin, after
        )
        for q in self.peaks:
            closing = [e for e in self._into[q] if e in self._looping and arcs[e].weight > 0]
            for e in closing:
                yield declare(f"{name}_last{e}", "Bool")
                yield assertion(implies(f"{name}_last{e}", self._closes(name, e)))
            fills = some([le(self.top, before), *(f"{name}_last{e}" for e in closing)])
            entered = [eq(f"{name}_peak", q), f"g{j}_on{q}", le(before, f"g{j}_level{q}")]
            yield assertion(implies(f"{name}_peak{q}", every([*entered, fills])))

    def _closes(self, name: str, e: int) -> str:
        """One turn ends higher than it began. No level on the way is higher still."""
        tail, _, weight = self.game.arena.arc(e)
        return every(
            [
                f"{name}_on{tail}",
                lt(f"{name}_place{tail}", "length"),
                le(minus(f"{name}_after", f"{name}_level{tail}"), weight),
                lt(f"{name}_before", f"{name}_after"),
            ]
        )

    def _segment(
        self,
        name: str,
        states: Iterable[int],
        edges: Iterable[int],
        origin: Callable[[int], Term],
        ceiling: Term,
    ) -> Iterator[str]:
        """Each state that is on is an origin, or is entered by an edge from an earlier one."""
        for q in states:
            on, level, place = f"{name}_on{q}", f"{name}_level{q}", f"{name}_place{q}"
            yield from (declare(on, "Bool"), declare(level, "Int"), declare(place, "Int"))
            bounded = [le(self.game.bounds.lower, level), le(level, ceiling)]
            yield assertion(implies(on, every([*bounded, le(0, place), le(place, "length")])))
        entries = defaultdict(list)
        for e in edges:
            tail, head, weight = self.game.arena.arc(e)
            if tail != head:
                entries[head].append(f"{name}_edge{e}")
                earlier = lt(f"{name}_place{tail}", f"{name}_place{head}")
                paid = le(minus(f"{name}_level{head}", f"{name}_level{tail}"), weight)
                yield declare(f"{name}_edge{e}", "Bool")
                yield assertion(
                    implies(f"{name}_edge{e}", every([f"{name}_on{tail}", earlier, paid]))
                )
        for q in states:
            yield assertion(implies(f"{name}_on{q}", some([origin(q), *entries[q]])))

    @cached_property
    def _into(self) -> dict[int, list[int]]:
        into = defaultdict(list)
        for e in self.routes.edges:
            into[self.game.arena.arc(e).head].append(e)
        return into

    @cached_property
    def _looping(self) -> frozenset[int]:
        return frozenset(self.routes.looping)

    def search(self) -> Iterator[str]:
        """One piece, which may leave from any state q for which `fullq` is assumed.

        Assume `arrive` for a path to a target, or `fill` for a piece that fills a new state.
        """
        yield from (LOGIC, declare("length", "Int"))
        full = {q: f"full{q}" for q in self.peaks}
        yield from (declare(name, "Bool") for name in ("arrive", "fill", *full.values()))
        yield from self.path(1, full)
        yield from self.cycle(1)
        yield assertion(implies("arrive", self.arrives(1)))
        yield assertion(implies("fill", some(f"t1_peak{q}" for q in self.peaks)))
        yield from (assertion(implies(f"t1_peak{q}", negate(full[q]))) for q in self.peaks)

    def read_arrival(self, holds: Callable[[str], bool]) -> Piece:
        """The path in a model of `search` with `arrive`."""
        return self._read_path(holds, next(q for q in self.targets if holds(f"g1_on{q}")))

    def read_filling(self, holds: Callable[[str], bool]) -> tuple[int, Piece]:
        """The state and the piece in a model of `search` with `fill`."""
        arcs = self.game.arena.arcs
        peak = next(q for q in self.peaks if holds(f"t1_peak{q}"))
        piece = self._read_path(holds, peak)
        for e in self._into[peak]:
            if e in self._looping and arcs[e].weight > 0 and holds(f"t1_last{e}"):
                _, cycle = self._walk_back(holds, "t1", arcs[e].tail, self._looping.__contains__)
                return peak, piece._replace(cycle=(*cycle, e))
        return peak, piece

    def _read_path(self, holds: Callable[[str], bool], end: int) -> Piece:
        first, path = self._walk_back(holds, "g1", end, lambda _: True)
        return Piece(first if first in self.peaks and holds(f"full{first}") else None, path)

    def _walk_back(
        self, holds: Callable[[str], bool], name: str, state: int, allowed: Callable[[int], bool]
    ) -> tuple[int, tuple[int, ...]]:
        arcs = self.game.arena.arcs
        edges: list[int] = []
        while True:
            entries = (e for e in self._into[state] if allowed(e) and arcs[e].tail != state)
            edge = next((e for e in entries if holds(f"{name}_edge{e}")), None)
            if edge is None:
                return state, tuple(reversed(edges))
            edges.append(edge)
            state = arcs[edge].tail

    def run(self, last: Piece, filled: Mapping[int, Piece]) -> Run:
        """Join the pieces that lead to `last`."""
        pieces = [last]
        while pieces[-1].source is not None:
            pieces.append(filled[pieces[-1].source])
        parts = (part for piece in reversed(pieces) for part in (piece.path, piece.cycle))
        return fewest_turns(self.game, list(map(Segment, parts)))


def export(game: Game, depth: int | None) -> str:
    """The whole witness as one formula. `depth` is the most edges in each path and each cycle."""
    witnesses = Witnesses.of(game, limits.Deadline())
    length = witnesses.longest if depth is None else depth
    complete = length >= witnesses.longest
    cycles = len(witnesses.peaks)
    if complete and game.bounds.weak is None:
        cycles = min(cycles, 1)  # after one, any simple path will do

    def commands() -> Iterator[str]:
        yield from (LOGIC, declare("length", "Int"), assertion(eq("length", length)))
        full: dict[int, Term] = {}
        for j in range(1, cycles + 1):
            yield from witnesses.path(j, full)
            yield from witnesses.cycle(j)
            full = {q: f"t{j}_peak{q}" for q in witnesses.peaks}
        yield from witnesses.path(cycles + 1, full)
        yield assertion(witnesses.arrives(cycles + 1))

    explanation = [
        f"Small witnesses g1 t1* g2 t2* ...: at most {cycles} cycles, and at most {length} edges "
        "in each path and each cycle.",
        "sat: Player 1 wins.",
        "unsat: Player 2 wins." if complete else "unsat: there is no witness of this size.",
        "gJ_onQ: path J reaches state Q, with gJ_levelQ or more, after gJ_placeQ edges or fewer.",
        "gJ_edgeE: it does so by edge E. Read the path backwards, from a target or a peak.",
        "tJ_peakQ: path J ends at state Q with tJ_before, and cycle J turns there until the level "
        f"is {witnesses.top}. The first turn ends with tJ_after, by the edge E of tJ_lastE.",
        "tJ_onQ, tJ_levelQ, tJ_placeQ, tJ_edgeE: the rest of that turn, as for a path.",
    ]
    return explained(game, explanation, commands())
