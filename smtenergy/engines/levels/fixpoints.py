"""The levels at which Player 1 wins at each node, as fixpoints of one step backwards.

To reach, the sets grow from the targets. To survive, they shrink from the whole domains. For
`buchi` the two take turns: what cannot reach a target that is still won is dropped, as a *trap*.
"""

from collections.abc import Sequence
from typing import NamedTuple

from smtenergy import limits
from smtenergy.engines.levels.allowance import Allowance, GaveUp
from smtenergy.engines.levels.graph import Graph
from smtenergy.engines.levels.level_sets import Form, Levels
from smtenergy.model.game import Game

_CHUNK = 500_000
"""The work between two looks at the allowance."""


class Trap(NamedTuple):
    """Nodes that lost levels at the same time, each with the set that it had before."""

    changes: list[tuple[int, Levels]]


class Fixpoints:
    """Solves a game as it is made. With `start_only`, it stops once the start is decided.

    For the `players` who must progress it keeps a history: each node that changed, with its set
    from before. `grown` is Player 1's and `shrunk` is Player 2's.
    """

    def __init__(
        self,
        game: Game,
        graph: Graph,
        form: Form,
        allowance: Allowance,
        players: Sequence[int],
        start_only: bool,
    ) -> None:
        self.game, self.graph, self.form, self.allowance = game, graph, form, allowance
        spans = [form.span(*span) for span in graph.spans]
        self.domains = [spans[kind] for kind in graph.kinds]
        self.empty, self.start = form.span(1, 0), int(graph.entries[game.start])
        self.credit, self.sweeps = form.span(game.credit, game.credit), 0
        self.grown: list[tuple[int, Levels] | Trap] = []
        self.shrunk: list[tuple[int, Levels] | Trap] = []
        self._players, self._start_only = players, start_only
        self._levels = 0  # in all the sets, when they were last counted
        self.sets = list(self.domains)
        if game.objective == "reach":
            self._grow()
            return
        self._levels = sum(
            graph.kinds.count(kind) * form.count_levels(span) for kind, span in enumerate(spans)
        )
        self._settle(bytearray([True]) * len(self.sets), 2)
        while game.objective == "buchi" and not (start_only and self.winner == 2):
            if not self._drop_trap():
                break

    @property
    def winner(self) -> int:
        return 1 if self.sets[self.start] & self.credit else 2

    def _grow(self) -> None:
        """Keep the sets of the targets, and find the others afresh."""
        former, self.sets = self.sets, [self.empty] * len(self.sets)
        stale, held = bytearray(len(former)), bytearray(len(former))
        for node in self.graph.targets.tolist():
            self.sets[node], held[node] = former[node], True
            for source in self.graph.before[node]:
                stale[source] = True
        self.grown, self._levels = [], 0
        self._settle(stale, 1, held)

    def _drop_trap(self) -> bool:
        """Drop what can reach no target, and what then cannot survive. Says if there was any."""
        former = self.sets
        self.count_changes()
        self._grow()
        self.count_changes()
        trap = Trap([(node, old) for node, old in enumerate(former) if old != self.sets[node]])
        stale = bytearray(len(former))
        for node in self.graph.targets.tolist():
            stale[node] = True
        if 2 in self._players:
            self.shrunk.append(trap)
            self._spend(0, 0, sum(self.form.size(old) for _, old in trap.changes))
        self._spend(2 * len(former), 0, 0)
        self._settle(stale, 2)
        return bool(trap.changes)

    def _settle(self, stale: bytearray, player: int, held: bytearray | None = None) -> None:
        """Take the step at stale nodes until none is left. The changes favour this player."""
        graph, sets, domains, size_of = self.graph, self.sets, self.domains, self.form.size
        moves, before, chooses, empty = graph.moves, graph.before, graph.chooses, self.empty
        history = (self.grown if player == 1 else self.shrunk) if player in self._players else None
        decisive = self._start_only and (player == 2 or self.game.objective == "reach")
        overhead = int(self.form.fixed_cost / self.form.unit_cost)
        chunk, operations, work, kept = _CHUNK / self.form.unit_cost, 0, 0, 0
        while (node := stale.find(True)) >= 0 and not (decisive and self.winner == player):
            self.sweeps += 1
            while node >= 0:
                stale[node] = False
                if chooses[node]:
                    new = empty
                    for head, weight in moves[node]:
                        new |= sets[head] >> weight if weight >= 0 else sets[head] << -weight
                    new &= domains[node]
                else:
                    new = domains[node]
                    for head, weight in moves[node]:
                        new &= sets[head] >> weight if weight >= 0 else sets[head] << -weight
                size, degree = size_of(new), len(moves[node])
                if new != sets[node] and not (held and held[node]):
                    if history is not None:
                        history.append((node, sets[node]))
                        kept += size
                    sets[node] = new
                    for source in before[node]:
                        stale[source] = True
                operations += degree
                work += degree * (overhead + size)
                if work > chunk:
                    self._spend(operations, work - operations * overhead, kept)
                    operations = work = kept = 0
                node = stale.find(True, node + 1)
        self._spend(operations, work - operations * overhead, kept)

    def _spend(self, operations: int, size: int, kept: int) -> None:
        limits.report(f"levels: sweep {self.sweeps}")
        if not self.allowance.spend(self.form, operations, size, kept):
            self.count_changes()
            if not self.allowance.spend(self.form, len(self.sets) // 4, 0):
                raise GaveUp

    def count_changes(self) -> None:
        """Get the allowance for all that has changed."""
        levels = sum(map(self.form.count_levels, self.sets))
        self.allowance.grant(abs(levels - self._levels))
        self._levels = levels
