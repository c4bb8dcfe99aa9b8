"""The work that is sent to a worker: a batch of games to examine, or a fault to shrink."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

from smtenergy.lab.answers import Answer
from smtenergy.lab.crosscheck.judge import Fault, Hearing, Lost, hear
from smtenergy.lab.crosscheck.kinds import Cell, traits
from smtenergy.lab.crosscheck.random_games import random_game
from smtenergy.lab.crosscheck.relations import RELATIONS, relations_for
from smtenergy.lab.crosscheck.shrink import shrink
from smtenergy.lab.plain_games import bare
from smtenergy.lab.solvers import Solver
from smtenergy.lab.workers.child import step
from smtenergy.lab.workers.worker import Failure, Worker
from smtenergy.limits import Deadline
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

SHRINKING = 60.0
"""The seconds that shrinking one game may take."""

_QUICK = 1.0
"""A solver that took more seconds than this over a game is spared its relatives.

So is a rationed one, whose time is better spent on more games.
"""


@dataclass(frozen=True)
class Batch:
    """The random games with these numbers, or else the one `game`.

    `allowance` holds the seconds that each rationed solver may spend on the batch.
    """

    solvers: tuple[Solver, ...]
    cells: tuple[Cell, ...]
    seed: int
    numbers: range
    game: Game | None = None
    allowance: Mapping[str, float] = field(default_factory=dict)


@dataclass
class Outcome:
    """One game. `columns` has the column of the table that each solver earned on it."""

    number: int
    winner: int | None
    columns: dict[str, str]
    certified: set[str]
    seconds: dict[str, float]
    relations: dict[str, bool] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    failures: dict[str, tuple[str, Game]] = field(default_factory=dict)
    compared: set[str] = field(default_factory=set)


def examine(worker: Worker | None, batch: Batch) -> list[Outcome]:
    """If a solver takes the worker down, go on from that game without it."""
    outcomes: list[Outcome] = []
    lost: dict[tuple[str, str], Answer] = {}
    while len(outcomes) < len(batch.numbers):
        spent = {name: sum(o.seconds.get(name, 0) for o in outcomes) for name in batch.allowance}
        left = {name: seconds - spent[name] for name, seconds in batch.allowance.items()}
        rest = replace(batch, numbers=batch.numbers[len(outcomes) :], allowance=left)
        try:
            for outcome in _stream(worker, _examine, rest, lost):
                outcomes.append(outcome)
                lost = {}
        except Failure as failure:
            if failure.step is None or failure.step in lost:
                raise LimitReached(f"a worker failed outside any solver: {failure}") from None
            lost[failure.step] = Answer(reason=str(failure), failure=failure.status)
    return outcomes


def abandoned(batch: Batch, reason: str) -> Outcome:
    """The outcome of a batch of one game that no worker survived."""
    game = batch.game or random_game(batch.cells, batch.seed, batch.numbers[0])
    columns = {solver.name: "unknown" for solver in batch.solvers if solver.applies(game)}
    failures = {"the cluster": (reason, game)}
    return Outcome(batch.numbers[0], None, columns, set(), {}, failures=failures)


def _stream(worker: Worker | None, function: Callable[..., Any], *arguments: Any) -> Iterator[Any]:
    return iter(function(*arguments)) if worker is None else worker.stream(function, *arguments)


def _examine(batch: Batch, lost: Lost) -> Iterator[Outcome]:
    left = dict(batch.allowance)
    for number in batch.numbers:
        step(None, 600)
        game = batch.game or random_game(batch.cells, batch.seed, number)
        able = [solver for solver in batch.solvers if left.get(solver.name, 1) > 0]
        outcome = _examine_one(batch, number, game, able, lost)
        for name in left:
            left[name] -= outcome.seconds.get(name, 0)
        lost = {}
        yield outcome


def _examine_one(
    batch: Batch, number: int, game: Game, able: Sequence[Solver], lost: Lost
) -> Outcome:
    hearing = hear(game, [solver for solver in able if solver.applies(game)], lost)
    columns = {solver.name: "skipped" for solver in batch.solvers if solver.applies(game)}
    for name, answer in hearing.answers.items():
        whole = answer.winner and (name in hearing.compared or not answer.credits)
        columns[name] = "agreed" if whole and hearing.winner else "unknown"
    outcome = Outcome(number, hearing.winner, columns, hearing.certified, {})
    outcome.compared = hearing.compared
    _record(outcome, hearing, game)
    if hearing.winner is None or hearing.faults:
        return outcome
    able = [
        solver
        for solver in able
        if columns.get(solver.name, "agreed") == "agreed"
        and hearing.seconds.get(solver.name, 0) < _QUICK
        and solver.name not in batch.allowance
    ]
    rng = Random(f"{batch.seed} relative {number}")
    relations = relations_for(game)
    for relation in relations if batch.game else [rng.choice(relations)]:
        step(None, 600)
        gentle = any(solver.outside for solver in able)
        relative = RELATIONS[relation](bare(game), hearing.winner, rng, gentle)
        if relative is None:
            continue
        known = not gentle or traits(relative) <= traits(game).union(
            *(c.traits for c in batch.cells)
        )
        asked = [
            solver for solver in able if solver.applies(relative) and (known or not solver.outside)
        ]
        _relate(outcome, game, relative, hear(relative, asked, lost, relation))
    return outcome


def _relate(outcome: Outcome, game: Game, relative: Game, hearing: Hearing) -> None:
    """If the relation is broken though no certificate is against any solver, that is the fault."""
    relation = hearing.part
    said = {name: answer.winner for name, answer in hearing.answers.items() if answer.winner}
    against = tuple(name for name, winner in said.items() if winner != outcome.winner)
    if said:
        outcome.relations[relation] = not against
    if against and not hearing.faults:
        message = (
            f"Player {outcome.winner} wins the game, and by {relation} must win its relative, "
            f"but {against[0]} says that Player {said[against[0]]} does"
        )
        hearing.faults.append(Fault(against, "relation", message, game, None, relative))
    _record(outcome, hearing, relative)


def _record(outcome: Outcome, hearing: Hearing, game: Game) -> None:
    preamble = f"after {hearing.part}, " if hearing.part else ""
    for name, answer in hearing.answers.items():
        outcome.seconds[name] = outcome.seconds.get(name, 0) + hearing.seconds.get(name, 0)
        if answer.failure and outcome.columns.get(name) != "disagreed":
            outcome.columns[name] = "failed"
            outcome.failures.setdefault(name, (preamble + answer.reason, game))
    outcome.faults += hearing.faults
    for name in (name for fault in hearing.faults for name in fault.solvers):
        outcome.columns[name] = "disagreed"
        outcome.failures.pop(name, None)


def minimise(worker: Worker | None, case: tuple[Fault, Sequence[Solver]]) -> tuple[Fault, bool]:
    """The fault on the smallest game that still shows it, and whether that game is minimal."""
    fault, solvers = case
    smallest = fault

    def shows(game: Game) -> bool:
        nonlocal smallest
        lost: dict[tuple[str, str], Answer] = {}
        while True:
            try:
                faults = list(_stream(worker, _faults, game, solvers, lost))
                break
            except Failure as failure:
                if failure.step in (None, *lost):
                    return False
                lost[failure.step] = Answer(reason=str(failure), failure=failure.status)
        same = [found for found in faults if fault.kind in (found.kind, "conflict")]
        smallest = same[0] if same else smallest
        return bool(same)

    if fault.kind == "relation":
        return fault, False
    minimal = shrink(fault.game, shows, Deadline.after(SHRINKING))
    return smallest, minimal


def _faults(game: Game, solvers: Sequence[Solver], lost: Lost) -> list[Fault]:
    return hear(game, [solver for solver in solvers if solver.applies(game)], lost).faults
