"""What the refutations so far say of Player 2's other strategies. See encodings/strategies.md.

A *mark* is a state and a level that a refutation has used. Its variable says that Player 1 wins
from there against the strategy of the model. Every edge between two marks gives a clause, so parts
of several refutations combine, and an edge that is no better for him is beaten with the one tried.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, count, pairwise

from smtenergy.certificates.kinds import NO_EDGE, Certificate, Layers, Run, Thresholds
from smtenergy.encodings.choices import Choices, Derived
from smtenergy.encodings.routes import enough
from smtenergy.encodings.turns import pump


class Beaten:
    """Clauses that every winning strategy of Player 2 satisfies. `take` empties the new ones."""

    def __init__(self, choices: Choices) -> None:
        self._choices, self._game = choices, choices.game
        game, arcs = self._game, self._game.arena.arcs
        self._top = enough(game, range(len(arcs)))
        self._fresh = count(len(choices.variables) + 1)
        self._levels: dict[int, list[int]] = defaultdict(list)
        self._marks: dict[tuple[int, int], int] = {}
        self._cycles: set[frozenset[int]] = set()
        self._into = defaultdict(list)
        for edge, arc in enumerate(arcs):
            self._into[arc.head].append(edge)
        self._clauses: list[list[int]] = []
        start = self._mark(game.start, game.credit)
        self._clauses.append([-start])

    def take(self) -> list[list[int]]:
        clauses, self._clauses = self._clauses, []
        return clauses

    def learn(self, derived: Derived, certificate: Certificate | None) -> None:
        """Mark what Player 1's win of the one-player game uses. No claim is taken on trust."""
        edges = derived.edges.tolist()
        if isinstance(certificate, Run):
            level = self._game.bounds.lower
            for part, turns in reversed(certificate.segments):
                path = [edges[edge] for edge in part]
                entry = None if turns == 1 else self._cycle(path)
                level = self._mark_path(path, level) if entry is None else entry
        elif isinstance(certificate, Thresholds | Layers):
            reached = derived.followed(certificate)
            columns = certificate.states, certificate.levels, certificate.edges
            rows = list(zip(*(column.tolist() for column in columns), strict=True))
            cuts = certificate.cuts.tolist() if isinstance(certificate, Layers) else [0, len(rows)]
            for first, last in pairwise(cuts):
                claims = [row for row in rows[first:last] if row[0] in reached]
                for state, level, edge in claims:
                    self._mark(state, level)
                    if edge != NO_EDGE and self._game.goal[self._head(edges[edge])]:
                        self._mark(self._head(edges[edge]), self._game.bounds.lower)
                for cycle in self._cycles_of(edges[e] for _, _, e in claims if e != NO_EDGE):
                    self._cycle(cycle)

    def _head(self, edge: int) -> int:
        return self._game.arena.arcs[edge].head

    def _cycles_of(self, edges: Iterable[int]) -> Iterator[list[int]]:
        """Takes at most one edge out of each state."""
        exits = {self._game.arena.arcs[edge].tail: edge for edge in edges}
        for state in list(exits):
            walk: dict[int, int] = {}
            while state in exits:
                walk[state] = exits.pop(state)
                state = self._head(walk[state])
            if state in walk:
                yield list(walk.values())[list(walk).index(state) :]

    def _mark_path(self, path: Sequence[int], level: int) -> int:
        """Mark the least levels with which a path ends at `level`, and return the first."""
        self._mark(self._head(path[-1]), level)
        for tail, _, weight in map(self._game.arena.arcs.__getitem__, reversed(path)):
            level = max(self._game.bounds.lower, level - weight)
            self._mark(tail, level)
        return level

    def _cycle(self, cycle: list[int]) -> int | None:
        """If he lets her turn it, she survives, or fills its peak. Returns the level to enter."""
        game, arcs = self._game, self._game.arena.arcs
        turned, premises = cycle, []
        if game.objective == "survive":
            sums = list(accumulate((arcs[edge].weight for edge in cycle), initial=0))
            if sums[-1] < 0:
                return None
            entry = game.bounds.lower - min(sums)
        elif found := pump(game, cycle, self._top):
            turned, entry = found
            premises.append(self._mark(arcs[turned[0]].tail, self._top))
        else:
            return None
        if frozenset(cycle) not in self._cycles:
            self._cycles.add(frozenset(cycle))
            premises += filter(None, map(self._no_better, cycle))
            won = self._mark(arcs[turned[0]].tail, entry)
            self._clauses.append([*(-premise for premise in premises), won])
        return self._mark_path(cycle[: cycle.index(turned[0])] or turned, entry)

    def _no_better(self, edge: int) -> int | None:
        """A variable that holds if he takes this edge, or one beside it that weighs no less."""
        if edge not in self._choices.variables:
            return None
        arcs, variable = self._game.arena.arcs, next(self._fresh)
        for other in self._choices.options[arcs[edge].tail]:
            if arcs[other].head == arcs[edge].head and arcs[other].weight >= arcs[edge].weight:
                self._clauses.append([-self._choices.variables[other], variable])
        return variable

    def _mark(self, state: int, level: int) -> int:
        """The variable of a mark. A new one is tied to the nearest marks on every side."""
        game, marks = self._game, self._marks
        level = max(level, game.bounds.lower)
        if game.bounds.weak is not None:
            level = min(level, game.bounds.weak)
        if (state, level) in marks:
            return marks[state, level]
        mark = marks[state, level] = next(self._fresh)
        levels = self._levels[state]
        levels.insert(at := bisect_left(levels, level), level)
        for low, high in pairwise(levels[max(0, at - 1) : at + 2]):
            self._clauses.append([-marks[state, low], marks[state, high]])
        if game.goal[state]:
            self._clauses.append([mark])
        for edge in () if game.goal[state] else game.arena.outgoing[state]:
            _, head, weight = game.arena.arcs[edge]
            if at := bisect_right(self._levels[head], level + weight):
                self._step(edge, mark, marks[head, self._levels[head][at - 1]])
        for edge in self._into[state]:
            tail, _, weight = game.arena.arcs[edge]
            if (at := bisect_left(self._levels[tail], level - weight)) < len(self._levels[tail]):
                self._step(edge, marks[tail, self._levels[tail][at]], mark)
        return mark

    def _step(self, edge: int, before: int, after: int) -> None:
        """She wins before an edge if she wins after it, and he takes it or has no say."""
        taken = self._choices.variables.get(edge)
        self._clauses.append([-after, before] if taken is None else [-taken, -after, before])
