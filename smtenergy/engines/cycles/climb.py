"""The highest level of each state in the arena with set-edges, and the witness that attains it.

The set-edge of a state stands for W − L turns of its optimal universal cycle. With them, a path of
at most (|Q| + 1)² edges attains every highest level, so no more rounds than that are needed.
"""

from collections.abc import Iterator
from typing import NamedTuple

from smtenergy import limits
from smtenergy.certificates.kinds import Segment
from smtenergy.engines.cycles.labels import UniversalCycle, Unwinding
from smtenergy.model.game import Game


class Visit(NamedTuple):
    """An arrival at a state. `level` is the level after its set-edge, if that is no lower."""

    state: int
    arrival: int
    level: int
    edge: int
    before: "Visit | None"


class Climb:
    """Raises the best known level of each state, one depth of the unwound arena a round."""

    def __init__(self, game: Game, deadline: limits.Deadline) -> None:
        self.game, self.deadline = game, deadline
        self.unwinding = Unwinding(game, deadline)
        self.cycles: dict[int, UniversalCycle | None] = {}
        self.best: dict[int, Visit] = {}
        self.depth = 0

    def cycle(self, state: int) -> UniversalCycle | None:
        """The optimal universal cycle of a state, which is found when first needed."""
        if state not in self.cycles:
            states = len(self.game.arena.states)
            limits.report(f"cycles: state {len(self.cycles) + 1:,} of {states:,}")
            self.cycles[state] = self.unwinding.optimal_cycle(state)
        return self.cycles[state]

    def visits(self) -> Iterator[Visit]:
        """Each visit that betters the level of its state. When they end, `best` is the highest."""
        lower, weak = self.unwinding.lower, self.unwinding.weak
        row = [self._visit(self.game.start, self.game.credit, -1, None)]
        yield row[0]
        while row:
            self.depth += 1
            raised: dict[int, Visit] = {}
            for visit in row:
                self.deadline.check()
                for edge, head, weight in self.unwinding.moves[visit.state]:
                    level = min(weak, visit.level + weight)
                    if level > (self.best[head].level if head in self.best else lower - 1):
                        raised[head] = self._visit(head, level, edge, visit)
                        yield raised[head]
            row = list(raised.values())

    def _visit(self, state: int, arrival: int, edge: int, before: Visit | None) -> Visit:
        cycle = self.cycle(state)
        level = arrival if cycle is None else max(arrival, cycle.level)
        self.best[state] = Visit(state, arrival, level, edge, before)
        return self.best[state]

    def witness(self, last: Visit) -> tuple[Segment, ...]:
        """The play up to a visit, as γ₁·τ₁^(W−L)···γₖ·τₖ^(W−L)·γₖ₊₁ with each γ acyclic or empty.

        A set-edge that leaves the level as it is, is taken only where a γ would close a cycle.
        """
        visits = [last]
        while visits[-1].before is not None:
            visits.append(visits[-1].before)
        visits.reverse()
        cuts: list[int] = []
        seen: dict[int, int] = {}  # where the play last was at each state
        spare = 0  # the last position whose set-edge would do no harm
        for at, visit in enumerate(visits):
            if seen.get(visit.state, -1) >= (cuts[-1] if cuts else 0):
                cuts.append(spare)
            seen[visit.state] = at
            cycle = self.cycles[visit.state]
            if cycle is not None and cycle.level >= visit.arrival:
                spare = at
            if visit.level > visit.arrival:
                cuts.append(at)
        edges = tuple(visit.edge for visit in visits[1:])
        turns = self.unwinding.weak - self.unwinding.lower
        segments, done = [], 0
        for at in cuts:
            cycle = self.cycles[visits[at].state]
            assert cycle is not None
            segments += [Segment(edges[done:at]), Segment(cycle.edges, turns)]
            done = at
        return (*segments, Segment(edges[done:]))
