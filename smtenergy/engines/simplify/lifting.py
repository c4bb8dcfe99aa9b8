"""A certificate of the simplified game, as one of the game that was given.

A state that was taken out had one move. It gets the claims of the state to which that move led,
less the move's weight. Player 2 claims every level of a hopeless state.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from smtenergy.certificates.kinds import (
    NO_EDGE,
    Certificate,
    Claims,
    Layers,
    Regions,
    Run,
    Segment,
    Thresholds,
)
from smtenergy.engines.simplify.rules import Move
from smtenergy.model.game import Game


@dataclass(frozen=True)
class Simplified:
    """State i of `game` is `states[i]` in `original`, and its edge i begins with `edges[i]`."""

    original: Game
    game: Game
    states: Sequence[int]
    edges: Sequence[int]
    joined: tuple[Move, ...] = ()
    hopeless: tuple[int, ...] = ()

    def lift(self, certificate: Certificate | None) -> Certificate | None:
        """Takes what the solver-backed engines give. For anything else there is None."""
        if certificate is None:
            return None
        if isinstance(certificate, Run):
            return self._run(certificate) if self.original.players == 1 else None
        question = self.game.objective, certificate.winner
        if question in (("survive", 1), ("reach", 2)):
            if isinstance(certificate, Thresholds):
                return self._thresholds(certificate)
            if isinstance(certificate, Regions) and certificate.step == 1:
                return self._regions(certificate)
        drains = question == ("survive", 2) and self.game.bounds.top is None
        return self._layers(certificate) if drains and isinstance(certificate, Layers) else None

    def _run(self, run: Run) -> Run:
        exits, arcs = {move.tail: move.edge for move in self.joined}, self.original.arena.arcs

        def spelled(edges: Sequence[int]) -> Iterator[int]:
            for first in edges:
                yield (edge := self.edges[first])
                while arcs[edge].head in exits:
                    yield (edge := exits[arcs[edge].head])

        return Run(1, tuple(Segment(tuple(spelled(part)), turns) for part, turns in run.segments))

    def _places(self, claims: Claims) -> list[tuple[int, int]]:
        """The state and the edge of each claim."""
        return [
            (self.states[state], NO_EDGE if edge == NO_EDGE else self.edges[edge])
            for state, edge in zip(claims.states.tolist(), claims.edges.tolist(), strict=True)
        ]

    def _own(self, winner: int, state: int, edge: int | None = None) -> int:
        """The edge for a new claim to name, which is any if none is given."""
        arena = self.original.arena
        if arena.owners[state] != winner:
            return NO_EDGE
        return next(iter(arena.outgoing[state]), NO_EDGE) if edge is None else edge

    def _thresholds(self, given: Thresholds) -> Thresholds:
        winner, lower, weak = given.winner, self.game.bounds.lower, self.game.bounds.weak
        nothing = None if winner == 1 else lower  # None is infinity

        def clipped(level: int | None) -> int | None:
            beyond = level is None or (weak is not None and level > weak)
            return None if level is None or beyond else max(lower, level)

        rows = zip(self._places(given), given.levels.tolist(), given.infinite.tolist(), strict=True)
        claims = {q: (clipped(None if every else level), e) for (q, e), level, every in rows}
        if winner == 2:
            claims |= {q: (None, self._own(winner, q)) for q in self.hopeless}
        for edge, q, head, weight in reversed(self.joined):
            ahead = claims[head][0] if head in claims else nothing
            level = clipped(None if ahead is None else ahead - weight)
            claims[q] = level, self._own(winner, q, edge)
        kept = ((q, level, edge) for q, (level, edge) in claims.items() if level != nothing)
        return Thresholds.of(winner, self.original.arena.labels, kept)

    def _regions(self, given: Regions) -> Regions:
        winner, bounds = given.winner, self.game.bounds
        lower, upper = bounds.lower, bounds.upper
        assert upper is not None
        claims: dict[int, list[tuple[int, int, int, int]]] = defaultdict(list)
        columns = (column.tolist() for column in (given.lows, given.highs, given.budgets))
        for (q, edge), low, high, budget in zip(self._places(given), *columns, strict=True):
            claims[q].append((low, high, budget, edge))
        for q in self.hopeless if winner == 2 else ():
            claims[q] = [(lower, upper, bounds.budget, self._own(winner, q))]
        for edge, q, head, weight in reversed(self.joined):  # so there is no soft bound
            ahead = [(low, high) for low, high, _, _ in claims[head]]
            if winner == 2:
                ahead += [(lower + weight, lower - 1), (upper + 1, upper + weight)]
            ranges = ((max(lower, low - weight), min(upper, high - weight)) for low, high in ahead)
            own = self._own(winner, q, edge)
            claims[q] = [(low, high, 0, own) for low, high in ranges if low <= high]
        rows = ((q, *claim, 0) for q, own_claims in claims.items() for claim in own_claims)
        return Regions.of(winner, self.original.arena.labels, rows)

    def _layers(self, given: Layers) -> Layers:
        """Each claim is followed at once by those of the states that were joined to its state."""
        feeders = defaultdict(list)
        for move in reversed(self.joined):
            feeders[move.head].append(move)

        def behind(state: int, level: int) -> Iterator[tuple[int, int, int]]:
            stack = [(move, level) for move in feeders[state]]
            while stack:
                (edge, q, _, weight), ahead = stack.pop()
                yield q, ahead - weight, self._own(2, q, edge)
                stack += ((move, ahead - weight) for move in feeders[q])

        taken, lower = {move.tail for move in self.joined}, self.game.bounds.lower
        roots = [state for state in feeders if state not in taken]
        layers = [[claim for state in roots for claim in behind(state, lower)]]
        rows = list(zip(self._places(given), given.levels.tolist(), strict=True))
        for first, last in pairwise(given.cuts.tolist()):
            layers.append([])
            for (q, edge), level in rows[first:last]:
                layers[-1] += [(q, level, edge), *behind(q, level)]
        return Layers.of(2, self.original.arena.labels, [layer for layer in layers if layer])
