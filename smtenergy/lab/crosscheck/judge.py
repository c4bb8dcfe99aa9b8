"""Put one game to the solvers, and let a checked certificate say who is right."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TypeAlias

from smtenergy.certificates.kinds import Certificate
from smtenergy.engines import table
from smtenergy.lab import referee, trial
from smtenergy.lab.answers import Answer
from smtenergy.lab.solvers import Solver
from smtenergy.lab.workers.child import describe, step
from smtenergy.limits import Deadline
from smtenergy.model.errors import LimitReached, Unsupported
from smtenergy.model.game import Game

REFEREE = "the referee"

Lost: TypeAlias = Mapping[tuple[str, str], Answer]
"""By part and solver, what stands for the answer of one that has taken a worker down."""

_PATIENCE = 10.0
"""The least number of seconds allowed for finding a certificate, and for checking one."""

_GRACE, _OUTSIDE_GRACE = 20.0, 2.0
"""The seconds past its limit at which a solver's worker is killed."""


@dataclass(frozen=True)
class Fault:
    """What is wrong on `game`.

    `kind` is verdict, credits, certificate, exception, conflict or relation. `proof` is a checked
    certificate for the true winner. For a relation, `relative` is the game that should
    have the same winner.
    """

    solvers: tuple[str, ...]
    kind: str
    message: str
    game: Game
    proof: Certificate | None = None
    relative: Game | None = None


@dataclass
class Hearing:
    """The solvers' answers on one game, and what follows from them.

    `part` tells a game from its relatives. With a solver's name it labels each step of a worker.
    """

    part: str
    answers: dict[str, Answer] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=dict)
    certified: set[str] = field(default_factory=set)
    compared: set[str] = field(default_factory=set)  # those whose credits were compared
    proof: Certificate | None = None
    winner: int | None = None
    faults: list[Fault] = field(default_factory=list)


def hear(game: Game, solvers: Sequence[Solver], lost: Lost, part: str = "") -> Hearing:
    hearing = Hearing(part)
    patience = max([_PATIENCE, *(solver.seconds for solver in solvers)])
    flaws = {}
    for solver in solvers:
        name = solver.name
        answer = hearing.answers[name] = lost.get((part, name)) or _ask(solver, game, hearing)
        if answer.winner is not None and answer.certificate is not None:
            step((part, name), patience + _GRACE)
            with suppress(LimitReached):
                flaws[name] = _weigh(game, answer, hearing, patience)
    hearing.certified = {name for name, flaw in flaws.items() if flaw is None}
    said = {name: a.winner for name, a in hearing.answers.items() if a.winner is not None}
    if said and hearing.proof is None and (part, REFEREE) not in lost:
        _referee(game, hearing, patience)
    if hearing.proof is not None:
        hearing.winner = hearing.proof.winner
    elif len(set(said.values())) > 1:
        sides = ", ".join(f"{name} says {winner}" for name, winner in said.items())
        message = f"{sides}, and no certificate settles it"
        hearing.faults.append(Fault(tuple(said), "conflict", message, game))
    elif len({solver.engine for solver in solvers if solver.name in said}) > 1:
        hearing.winner = next(iter(said.values()))
    for solver in solvers:
        name = solver.name
        if refutation := _compare_credits(name, game, hearing, lost, patience):
            words, there, proof = refutation
            hearing.faults.append(Fault((name,), "credits", f"{name} {words}", there, proof))
        elif found := _fault(solver, hearing.answers[name], flaws.get(name), hearing.proof):
            hearing.faults.append(Fault((name,), *found, game, hearing.proof))
    return hearing


def _ask(solver: Solver, game: Game, hearing: Hearing) -> Answer:
    if not solver.outside:
        step((hearing.part, solver.name), trial.WARM_UP)
        trial.warm_up(solver.engine, game, solver.settings)
    step(
        (hearing.part, solver.name),
        solver.seconds + (_OUTSIDE_GRACE if solver.function else _GRACE),
    )
    began = time.monotonic()
    answer = solver.ask(game)
    hearing.seconds[solver.name] = time.monotonic() - began
    return answer


def _weigh(game: Game, answer: Answer, hearing: Hearing, patience: float) -> str | None:
    """The flaw in an answer's certificate. The first that has none is the proof."""
    assert answer.winner is not None and answer.certificate is not None
    try:
        flaw = trial.flaw(game, answer.winner, answer.certificate, Deadline.after(patience))
    except LimitReached:
        raise
    except Exception as error:  # so malformed that the checker cannot read it
        return describe(error)
    if flaw is None and hearing.proof is None:
        hearing.proof = answer.certificate
    return flaw


def _referee(game: Game, hearing: Hearing, patience: float) -> None:
    """Ask the engines that have not spoken for a certificate. Their word counts for nothing."""
    step((hearing.part, REFEREE), 2 * patience + trial.WARM_UP)
    deadline = Deadline.after(patience)
    for name in ("auto", *table.applicable(game)):
        if name not in hearing.answers and hearing.proof is None:
            answer = Solver(name, deadline.remaining()).ask(game)
            if answer.certificate is not None:
                with suppress(LimitReached):
                    _weigh(game, answer, hearing, patience)


def _compare_credits(
    name: str, game: Game, hearing: Hearing, lost: Lost, patience: float
) -> referee.Refutation | None:
    claims = hearing.answers[name].credits
    if not claims or (hearing.part, REFEREE) in lost:
        return None
    step((hearing.part, REFEREE), patience + trial.WARM_UP)
    try:
        refutation = referee.wrong_credit(game, claims, Deadline.after(patience))
    except (LimitReached, Unsupported):
        return None
    hearing.compared.add(name)
    return refutation


def _fault(
    solver: Solver, answer: Answer, flaw: str | None, proof: Certificate | None
) -> tuple[str, str] | None:
    if answer.failure and not solver.outside:
        return "exception", f"{solver.name} failed: {answer.reason}"
    if proof is not None and answer.winner not in (None, proof.winner):
        return "verdict", f"{solver.name} {referee.against_verdict(3 - proof.winner, proof)}"
    if flaw is not None:
        return "certificate", f"the checker rejects the certificate from {solver.name}: {flaw}"
    return None
