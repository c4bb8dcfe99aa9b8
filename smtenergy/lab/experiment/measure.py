"""Inside a worker: make the game, time the engine, and check its certificate.

Each stage yields the keys of the row that it has settled, so a later overrun loses none of them.
"""

import os
import platform
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

from smtenergy.engines.protocol import Options, Verdict
from smtenergy.formats.loading import load
from smtenergy.lab import referee, trial
from smtenergy.lab.answers import Answer
from smtenergy.lab.experiment.spec import Point, Task
from smtenergy.lab.generate import generate
from smtenergy.lab.solvers import Solver
from smtenergy.lab.workers.child import step
from smtenergy.lab.workers.worker import MEGABYTE
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError, LimitReached, Unsupported, printable
from smtenergy.model.game import Game
from smtenergy.version import __version__

GRACE = 1.0
"""The seconds that an engine has to notice its time limit, before its worker is killed."""

_AT_LEAST = 30.0
"""Making the game and checking the certificate each get the time limit, or this if it is more."""

_PER_EDGE = 1e-5
"""The seconds allowed for writing an edge out for a user's solver."""

SETTING_UP, SOLVING, CHECKING = "setting up", "solving", "checking"


def measure(task: Task, rehearsal: bool) -> Iterator[dict[str, Any]]:
    """A rehearsal stops before the engine's clock starts.

    A user's solver also yields its `claims`, which are no part of the row, for `confirm`.
    """
    yield {"versions": _versions()}
    try:
        step(SETTING_UP, max(task.timeout, _AT_LEAST))
        game = _make(task.point).in_steps
        yield {"game_states": len(game.arena.states), "game_edges": len(game.arena.tails)}
        if rehearsal and not task.settings:
            return
        step(SETTING_UP, trial.WARM_UP)
        solver = task.entrant.solver(task.timeout) if task.entrant else None
        if solver is None:
            _load_engine(task, game)
    except LimitReached as limit:
        yield {"status": "memory", "reason": str(limit)}
        return
    if not rehearsal:
        with _allocations_limited(task.memory * MEGABYTE):
            yield from _solve(task, game) if solver is None else _ask(task, game, solver)


def _ask(task: Task, game: Game, solver: Solver) -> Iterator[dict[str, Any]]:
    # Writing the game out is not on the solver's clock, and neither is reading its answer.
    step(SOLVING, task.timeout + GRACE + _PER_EDGE * len(game.arena.tails))
    began = time.perf_counter()
    answer = solver.ask(game)
    seconds = round(answer.seconds or time.perf_counter() - began, 6)
    if answer.failure == "timeout" or (answer.seconds or 0) > task.timeout:
        yield _late(task) | {"seconds": seconds}
    elif answer.winner is None:
        yield {"status": answer.failure or "unknown", "reason": answer.reason, "seconds": seconds}
    else:
        yield {"status": "solved", "winner": answer.winner, "seconds": seconds, "claims": answer}


def confirm(task: Task, answer: Answer) -> Iterator[dict[str, Any]]:
    """Hold what a user's solver has said to its own certificate, or else to one of ours."""
    assert answer.winner is not None
    patience = max(task.timeout, _AT_LEAST)
    step(CHECKING, patience + trial.WARM_UP)
    game = _make(task.point).in_steps
    deadline, words = Deadline.after(patience), None
    try:
        if answer.certificate is not None:
            yield (checked := _check(task, game, Verdict(answer.winner, answer.certificate)))
            if "certified" not in checked:
                return
            step(CHECKING, patience + trial.WARM_UP)
        elif (proof := referee.prove(game, deadline)).winner != answer.winner:
            words = referee.against_verdict(answer.winner, proof)
        if not words and answer.credits:
            refutation = referee.wrong_credit(game, answer.credits, deadline)
            words = refutation and refutation.words
    except (LimitReached, Unsupported) as limit:
        yield {"reason": f"its answer was not confirmed: {limit}"}
        return
    if words:
        yield {"status": "wrong", "winner": None, "certified": False, "reason": f"it {words}"}
    else:
        yield {"stats": {"confirmed": 1}}


def _late(task: Task) -> dict[str, Any]:
    return {"status": "timeout", "reason": f"the time limit of {task.timeout:g} s was reached"}


def _solve(task: Task, game: Game) -> Iterator[dict[str, Any]]:
    step(SOLVING, task.timeout + GRACE)
    deadline, began = Deadline.after(task.timeout), time.perf_counter()
    verdict, outcome = None, {"status": "solved"}
    try:
        verdict = trial.own_verdict(task.engine, game, Options(deadline, **task.settings))
    except Unsupported as error:
        outcome = {"status": "unsupported", "reason": str(error)}
    except LimitReached as limit:
        status = "memory" if isinstance(limit.__context__, MemoryError) else "unknown"
        outcome = {"status": status, "reason": str(limit)}
    seconds = round(time.perf_counter() - began, 6)
    if deadline.expired():
        verdict, outcome = None, _late(task)
    yield outcome | {"seconds": seconds}
    if verdict is not None:
        stats = {key: int(value) for key, value in verdict.stats.items()}
        yield {"winner": verdict.winner, "stats": stats}
        yield _check(task, game, verdict)


def _check(task: Task, game: Game, verdict: Verdict) -> dict[str, Any]:
    if verdict.certificate is None:
        return {"reason": "the engine gave no certificate"}
    step(CHECKING, max(task.timeout, _AT_LEAST))
    began = time.perf_counter()
    flaw = trial.flaw(game, verdict.winner, verdict.certificate, Deadline())
    if flaw is not None:
        reason = f"the checker rejects its certificate for Player {verdict.winner}: {flaw}"
        return {"status": "wrong", "winner": None, "reason": reason}
    return {"certified": True, "check_seconds": round(time.perf_counter() - began, 6)}


def _make(point: Point) -> Game:
    try:
        if point.family is not None:
            return generate(point.family, point.seed or 0, **point.parameters)
        assert point.file is not None
        with tempfile.TemporaryDirectory(prefix="smtenergy-") as folder:
            copy = Path(folder, Path(point.file).name)
            copy.write_bytes(point.content)
            try:
                return load(copy, **point.parameters)
            except InputError as error:
                cause = str(error).removeprefix(f"{printable(str(copy))}: ")
                raise InputError(f"{printable(point.file)}: {cause}") from None
    except InputError as error:
        raise InputError(f"{point.place}: {error}") from None


def _load_engine(task: Task, game: Game) -> None:
    """Load the engine and its compiled kernel, so that its clock counts neither."""
    chosen = os.environ.get("SMTENERGY_KERNELS", "")
    os.environ["SMTENERGY_KERNELS"] = "compiled" if chosen in ("", "auto") else chosen
    try:
        trial.warm_up(task.engine, game, task.settings)
    finally:
        os.environ["SMTENERGY_KERNELS"] = chosen


@contextmanager
def _allocations_limited(room: int) -> Iterator[None]:
    """Tell the engines the limit, and refuse an allocation too sudden for the parent to see.

    Engines plan for half of this limit, which counts address space and not the pages in use.
    """
    with ExitStack() as stack:
        with suppress(ImportError, AttributeError, ValueError, OSError):
            import resource

            before = resource.getrlimit(resource.RLIMIT_DATA)
            taken = psutil.Process().memory_info().data
            resource.setrlimit(resource.RLIMIT_DATA, (taken + 2 * room, before[1]))
            stack.callback(resource.setrlimit, resource.RLIMIT_DATA, before)
        yield


@cache
def _versions() -> dict[str, str]:
    versions = {"smtenergy": __version__, "python": platform.python_version()}
    for package in ("numpy", "numba", "z3-solver", "python-sat"):
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return versions | {"platform": f"{platform.system()} {platform.machine()}"}
