"""Deal the games out in batches, ration the slow engines, and add up what comes back."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, wait
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from smtenergy import limits
from smtenergy.lab.crosscheck import evidence
from smtenergy.lab.crosscheck.batches import Batch, Outcome, abandoned, examine, minimise
from smtenergy.lab.crosscheck.judge import Fault
from smtenergy.lab.crosscheck.kinds import traits
from smtenergy.lab.crosscheck.relations import FURTHER, RELATIONS
from smtenergy.lab.crosscheck.report import COLUMNS, Finding, Mishap, Report, Tally
from smtenergy.lab.solvers import Solver
from smtenergy.lab.workers.pool import Pool
from smtenergy.lab.workers.worker import TaskLost

MOST_FAILURES = 1000
"""Failures past this many are counted, and not listed."""


@dataclass
class Ration:
    """Spreads the `seconds` of each solver-backed engine evenly over a campaign of `games`.

    An engine earns its share with every batch. What it overspends, on a game that it cannot
    finish, it pays back by sitting out later batches. So no cell and no size is left out.
    """

    seconds: Mapping[str, float]
    games: int
    balance: dict[str, float] = field(default_factory=dict)

    def grant(self, games: int) -> dict[str, float]:
        granted = {}
        for name, seconds in self.seconds.items():
            earned = self.balance.get(name, 0) + seconds * games / self.games
            granted[name], self.balance[name] = max(earned, 0), min(earned, 0)
        return granted

    def settle(self, batch: Batch, outcomes: Sequence[Outcome]) -> None:
        for name, granted in batch.allowance.items():
            self.balance[name] += granted - sum(o.seconds.get(name, 0) for o in outcomes)


@dataclass
class Campaign:
    """The running totals. Games are counted in their order, so the findings never vary."""

    pool: Pool
    solvers: Sequence[Solver]
    ration: Ration
    out: Path | None
    required: Sequence[str]
    counts: Counter[Any] = field(default_factory=Counter)
    seconds: dict[str, float] = field(default_factory=dict)
    findings: dict[tuple[Any, ...], Finding] = field(default_factory=dict)
    failures: list[Mishap] = field(default_factory=list)

    def run(self, batches: Iterable[tuple[str | None, Batch]]) -> Report:
        """Each batch comes with the name of its game, or None if its games are random."""
        for name, outcomes in self._results(batches):
            for outcome in outcomes:
                self._count(outcome, name or f"random game {outcome.number}")
            limits.report(
                f"crosscheck: {self.counts['games']:,} of {self.ration.games:,} games, "
                f"{self.counts['disagreed']:,} disagreed"
            )
        return self._report()

    def _results(
        self, batches: Iterable[tuple[str | None, Batch]]
    ) -> Iterator[tuple[str | None, list[Outcome]]]:
        running: deque[tuple[str | None, Batch, Future[Any]]] = deque()
        waiting = iter(batches)
        while True:
            for name, batch in islice(waiting, self.pool.width - len(running)):
                batch = replace(batch, allowance=self.ration.grant(len(batch.numbers)))
                running.append((name, batch, self.pool.submit(examine, batch)))
            if not running:
                return
            name, batch, future = running.popleft()
            try:
                outcomes = self.pool.result(future)
            except TaskLost:
                wait([other for _, _, other in running])
                outcomes = [self._alone(batch, number) for number in batch.numbers]
            self.ration.settle(batch, outcomes)
            yield name, outcomes

    def _alone(self, batch: Batch, number: int) -> Outcome:
        """Try one game of a lost batch with nothing beside it, so that no other takes its blame."""
        single = replace(batch, numbers=range(number, number + 1))
        try:
            outcome: Outcome = self.pool.result(self.pool.submit(examine, single))[0]
        except TaskLost as loss:
            return abandoned(single, str(loss))
        return outcome

    def _count(self, outcome: Outcome, source: str) -> None:
        theirs = [outcome.columns.get(solver.name) for solver in self.solvers if solver.outside]
        confirmed = outcome.winner and set(theirs) <= {"agreed"}
        whole = "disagreed" if outcome.faults else "agreed" if confirmed else "unknown"
        self.counts.update(["games", whole, outcome.winner, *outcome.columns.items()])
        self.counts.update((name, "certified") for name in outcome.certified)
        self.counts.update((name, "credits") for name in outcome.compared)
        self.counts.update(outcome.relations.items())
        for name, seconds in outcome.seconds.items():
            self.seconds[name] = self.seconds.get(name, 0) + seconds
        for name, (reason, game) in outcome.failures.items():
            if len(self.failures) < MOST_FAILURES:
                self.failures.append(Mishap(name, source, reason, game))
        for fault in outcome.faults:
            sort = (fault.solvers, fault.kind, frozenset(traits(fault.game) - {"player2"}))
            if sort not in self.findings:
                self.findings[sort] = self._investigate(fault, source)

    def _investigate(self, fault: Fault, source: str) -> Finding:
        limits.report(f"crosscheck: shrinking {source}")
        involved = [solver for solver in self.solvers if solver.name in fault.solvers]
        try:
            fault, minimal = self.pool.result(self.pool.submit(minimise, (fault, involved)))
        except TaskLost:
            minimal = False
        finding = Finding(fault.solvers[0], source, fault.message, fault.game, minimal, fault.proof)
        if self.out is None:
            return finding
        return evidence.keep(finding, fault.relative, involved, self.out)

    def _report(self) -> Report:
        counts, tallies = self.counts, {}
        for name in (solver.name for solver in self.solvers):
            columns = {column: counts[name, column] for column in COLUMNS}
            if (games := sum(columns.values())) or name in self.required:
                seconds = round(self.seconds.get(name, 0), 3)
                columns |= {key: counts[name, key] for key in ("certified", "credits")}
                tallies[name] = Tally(games, **columns, seconds=seconds)
        relations = {
            name: {
                "checked": counts[name, True] + counts[name, False],
                "broken": counts[name, False],
            }
            for name in RELATIONS
            if name not in FURTHER or counts[name, True] + counts[name, False]
        }
        return Report(
            games=counts["games"],
            agreed=counts["agreed"],
            unknown=counts["unknown"],
            disagreed=counts["disagreed"],
            wins={1: counts[1], 2: counts[2]},
            solvers=tallies,
            relations=relations,
            findings=tuple(self.findings.values()),
            failures=tuple(self.failures),
            required=tuple(self.required),
        )
