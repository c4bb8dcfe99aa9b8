"""Who can take part: an engine of ours, an outside command, or a Python callable."""

import json
import os
import pickle
import shlex
import shutil
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from numbers import Integral
from typing import Any, NoReturn

from smtenergy.backends.programs import Program
from smtenergy.certificates.kinds import Certificate
from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.lab import trial
from smtenergy.lab.crosscheck.relations import spelt_out
from smtenergy.lab.workers.child import describe
from smtenergy.limits import Deadline, OutOfTime
from smtenergy.model.errors import InputError, LimitReached, Unsupported, quote
from smtenergy.model.game import Game

SHORT, LONG = 1.0, 10.0
"""The default limits in seconds: for an engine on a random game, and for all else."""

_SHELL_WORDS = {"|", "||", "&&", "&", ";", "<", ">", ">>", "2>", "2>&1", "2>/dev/null"}


@dataclass(frozen=True)
class Answer:
    """A verdict, or the reason why there is none. `failed` means a crash, a hang or nonsense."""

    winner: int | None = None
    certificate: Certificate | None = None
    reason: str = ""
    failed: bool = False


@dataclass(frozen=True)
class Solver:
    """An engine, unless `command` or `function` is set. `seconds` is its limit on each game."""

    name: str
    seconds: float
    command: Program | None = None
    function: Callable[[Game], object] | None = None

    @property
    def outside(self) -> bool:
        return self.command is not None or self.function is not None

    @property
    def solver_backed(self) -> bool:
        """Whether it is an engine that calls a SAT or SMT solver."""
        return self.name in table.ENGINES and "solver" in table.ENGINES[self.name].settings

    def applies(self, game: Game) -> bool:
        return self.outside or trial.applies(self.name, game)

    def ask(self, game: Game) -> Answer:
        if self.command is not None:
            return _ask_command(self.command, game, self.seconds)
        if self.function is not None:
            return _ask_function(self.function, game, self.seconds)
        try:
            verdict = trial.own_verdict(self.name, game, Options(Deadline.after(self.seconds)))
        except (LimitReached, Unsupported) as limit:
            return Answer(reason=str(limit))
        except Exception as error:
            return Answer(reason=f"it raised {describe(error)}", failed=True)
        return Answer(verdict.winner, verdict.certificate)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.function is None:
            return Solver, (self.name, self.seconds, self.command)
        # Unlike pickle, it can send a function from a script or a notebook.
        import cloudpickle

        try:
            return _unpack, (self.name, self.seconds, cloudpickle.dumps(self.function))
        except Exception as error:
            raise InputError(
                f"external: {self.name} cannot be sent to a worker ({describe(error)}); "
                "leave out jobs and scheduler"
            ) from None


def _unpack(name: str, seconds: float, function: bytes) -> Solver:
    return Solver(name, seconds, function=pickle.loads(function))


def enlist(engines: Sequence[Any], outside: Sequence[Any], seconds: float) -> list[Solver]:
    """A solver for each engine, command and callable, each under a name of its own."""
    names = [engine for engine in engines if not callable(engine)]
    for name in names:
        if name != "auto":
            table.find(name)
    solvers = [Solver(name, seconds) for name in dict.fromkeys(names)]
    for item in (*filter(callable, engines), *outside):
        if not callable(item) and not isinstance(item, str):
            raise InputError(f"external: expected a command or a callable, found {quote(item)}")
        stem = "external" if isinstance(item, str) else getattr(item, "__name__", "")
        stem = stem if stem.isidentifier() else "callable"
        taken = {"auto", *table.ENGINES, *(solver.name for solver in solvers)}
        name = next(n for i in count(1) if (n := stem + f"-{i}" * (i > 1)) not in taken)
        if isinstance(item, str):
            solvers.append(Solver(name, seconds, command=_read_command(item)))
        else:
            solvers.append(Solver(name, seconds, function=item))
    return solvers


def _read_command(command: str) -> Program:
    """Split a command as a shell would, and refuse one that cannot be run."""
    try:
        whole = os.path.isfile(command) and shutil.which(command)  # a path may hold spaces
        words = [command] if whole else shlex.split(command, posix=os.name == "posix")
        found = bool(words) and "\0" not in command and shutil.which(words[0])
    except ValueError as error:
        raise InputError(f"external: cannot read {quote(command)}: {error}") from None
    if not found:
        raise InputError(f"external: there is no program {quote(words[0] if words else '')} to run")
    if _SHELL_WORDS.intersection(words):
        raise InputError(
            f"external: {quote(command)} is not run by a shell; write sh -c '… \"$0\" …' {{}}"
        )
    return Program(command, tuple(words))


def _ask_command(program: Program, game: Game, seconds: float) -> Answer:
    try:
        output = program.run(json.dumps(spelt_out(game)) + "\n", ".json", Deadline.after(seconds))
    except OutOfTime:
        return _hung(seconds)
    except LimitReached as failure:
        return Answer(reason=str(failure), failed=True)
    said = output.text.strip()
    if output.status:
        return Answer(reason=str(program.failure("crashed", output)), failed=True)
    if said not in ("1", "2"):
        return Answer(
            reason=f"it printed {quote(said) if said else 'nothing'}, not 1 or 2", failed=True
        )
    return Answer(int(said))


def _ask_function(function: Callable[[Game], object], game: Game, seconds: float) -> Answer:
    try:
        with _alarm(seconds):
            said = function(game)
    except _Rang:
        return _hung(seconds)
    except (LimitReached, Unsupported) as limit:
        return Answer(reason=describe(limit))
    except (Exception, SystemExit) as error:
        return Answer(reason=f"it crashed with {describe(error)}", failed=True)
    winner, certificate = getattr(said, "winner", said), getattr(said, "certificate", None)
    if winner is None:
        return Answer(reason="it returned None")
    if isinstance(winner, bool) or not isinstance(winner, Integral) or int(winner) not in (1, 2):
        return Answer(reason=f"it returned {quote(winner)}, not 1 or 2", failed=True)
    certificate = said if isinstance(said, Certificate) else certificate
    return Answer(int(winner), certificate if isinstance(certificate, Certificate) else None)


def _hung(seconds: float) -> Answer:
    return Answer(reason=f"it timed out after {seconds:g} s", failed=True)


class _Rang(BaseException):
    """Not an `Exception`, which the callable might catch."""


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Interrupt this thread after so many seconds, where the platform can."""
    main = threading.current_thread() is threading.main_thread()
    if not main or not hasattr(signal, "setitimer") or seconds > 1e6:
        yield
        return

    def ring(*_: object) -> NoReturn:
        raise _Rang

    handler, began = signal.signal(signal.SIGALRM, ring), time.monotonic()
    left, interval = signal.setitimer(signal.ITIMER_REAL, 0)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, 1)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
        if left:  # the caller had an alarm of their own
            signal.setitimer(
                signal.ITIMER_REAL, max(left - time.monotonic() + began, 0.01), interval
            )
