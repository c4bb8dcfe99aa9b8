"""Who can take part: an engine of ours, an outside command, or a Python callable."""

import json
import os
import pickle
import shlex
import shutil
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, NoReturn

from smtenergy.backends.programs import Program
from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.lab import trial
from smtenergy.lab.answers import Answer, printed, returned
from smtenergy.lab.plain_games import SpeltOutGame, spelt_out
from smtenergy.lab.workers.child import describe
from smtenergy.limits import Deadline, OutOfTime
from smtenergy.model.errors import InputError, LimitReached, Unsupported, quote
from smtenergy.model.game import Game

SHORT, LONG = 1.0, 10.0
"""The default limits in seconds: for an engine on a random game, and for all else."""

_VARIANTS: dict[str, dict[str, Any]] = {
    "": {},
    "unsimplified": {"simplify": False},
    "cnf": {"solver": "cadical195"},
}
_SHELL_WORDS = {"|", "||", "&&", "&", ";", "<", ">", ">>", "2>", "2>&1", "2>/dev/null"}


@dataclass(frozen=True)
class Solver:
    """An engine, unless `command` or `function` is set. `seconds` is its limit on each game.

    A name such as `horn/unsimplified` is an engine with one of the `_VARIANTS`.
    """

    name: str
    seconds: float
    command: Program | None = None
    function: Callable[[Game], object] | None = None

    @property
    def outside(self) -> bool:
        return self.command is not None or self.function is not None

    @property
    def engine(self) -> str:
        return self.name if self.outside else self.name.partition("/")[0]

    @property
    def settings(self) -> dict[str, Any]:
        return _VARIANTS[self.name.partition("/")[2]]

    @property
    def solver_backed(self) -> bool:
        """Whether it is an engine that calls a SAT or SMT solver."""
        return self.engine in table.ENGINES and "solver" in table.ENGINES[self.engine].settings

    def variants(self) -> list["Solver"]:
        """This solver, and the same engine in each other way that it can be run."""
        ways = ["unsimplified"] * self.solver_backed + ["cnf"] * (self.name == "invariant")
        return [self, *(replace(self, name=f"{self.name}/{way}") for way in ways)]

    def applies(self, game: Game) -> bool:
        return self.outside or trial.applies(self.engine, game)

    def ask(self, game: Game) -> Answer:
        if self.command is not None:
            return _ask_command(self.command, game, self.seconds)
        if self.function is not None:
            return _ask_function(self.function, game, self.seconds)
        try:
            options = Options(Deadline.after(self.seconds), **self.settings)
            verdict = trial.own_verdict(self.engine, game, options)
        except (LimitReached, Unsupported) as limit:
            return Answer(reason=str(limit))
        except Exception as error:
            return Answer(reason=f"it raised {describe(error)}", failure="crashed")
        return Answer(verdict.winner, verdict.certificate)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.function is None:
            return Solver, (self.name, self.seconds, self.command)
        advice = "leave out jobs and scheduler"
        return _unpack, (
            self.name,
            self.seconds,
            pack(self.function, f"external: {self.name}", advice),
        )


def pack(function: Callable[..., object], place: str, advice: str) -> bytes:
    """A user's function on its way to a worker."""
    # Unlike pickle, it can send a function from a script or a notebook.
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(function))
    except Exception as error:
        raise InputError(
            f"{place} cannot be sent to a worker ({describe(error)}); {advice}"
        ) from None


def _unpack(name: str, seconds: float, function: bytes) -> Solver:
    return Solver(name, seconds, function=pickle.loads(function))


def enlist(engines: Sequence[Any], outside: Sequence[Any], seconds: float) -> list[Solver]:
    """A solver for each engine, command and callable, each under a name of its own."""
    names = [engine for engine in engines if not callable(engine)]
    for name in names:
        if name != "auto":
            table.find(name)
    solvers = [way for name in dict.fromkeys(names) for way in Solver(name, seconds).variants()]
    for item in (*filter(callable, engines), *outside):
        if not callable(item) and not isinstance(item, str):
            raise InputError(f"external: expected a command or a callable, found {quote(item)}")
        stem = "external" if isinstance(item, str) else getattr(item, "__name__", "")
        stem = stem if stem.isidentifier() else "callable"
        taken = {"auto", *table.ENGINES, *(solver.name for solver in solvers)}
        name = next(n for i in count(1) if (n := stem + f"-{i}" * (i > 1)) not in taken)
        if isinstance(item, str):
            solvers.append(Solver(name, seconds, command=read_command(item, "external")))
        else:
            solvers.append(Solver(name, seconds, function=item))
    return solvers


def read_command(command: str, place: str, found: Mapping[str, str] | None = None) -> Program:
    """Split a command as a shell would, and refuse one that cannot be run.

    `found` has the full paths of files that it names, which are used if this machine has them.
    """
    paths = {word: path for word, path in (found or {}).items() if os.path.exists(path)}
    words = [paths.get(word, word) for word in split_command(command, place)]
    if not words or not shutil.which(words[0]):
        raise InputError(f"{place}: there is no program {quote(words[0] if words else '')} to run")
    return Program(command, tuple(words))


def split_command(command: str, place: str) -> list[str]:
    try:
        whole = os.path.isfile(command) and shutil.which(command)  # a path may hold spaces
        words = [command] if whole else shlex.split(command, posix=os.name == "posix")
        if "\0" in command:
            raise ValueError("it holds a NUL")
    except ValueError as error:
        raise InputError(f"{place}: cannot read {quote(command)}: {error}") from None
    if _SHELL_WORDS.intersection(words):
        raise InputError(
            f"{place}: {quote(command)} is not run by a shell; write sh -c '… \"$0\" …' {{}}"
        )
    return words


def _ask_command(program: Program, game: Game, seconds: float) -> Answer:
    content = json.dumps(spelt_out(game)) + "\n"
    began = time.perf_counter()
    try:
        output = program.run(content, ".json", Deadline.after(seconds))
    except OutOfTime:
        return _hung(seconds)
    except LimitReached as failure:
        return Answer(reason=str(failure), failure=_sort_of_crash(str(failure)))
    took = time.perf_counter() - began
    if output.status:
        reason = str(program.failure("crashed", output))
        return Answer(reason=reason, failure=_sort_of_crash(output.errors[-1000:]))
    return replace(printed(output.text.strip(), game), seconds=took)


def _ask_function(function: Callable[[Game], object], game: Game, seconds: float) -> Answer:
    given = SpeltOutGame.of(game)
    try:
        with _alarm(seconds):
            began = time.perf_counter()
            said = function(given)
            took = time.perf_counter() - began
    except _Rang:
        return _hung(seconds)
    except (LimitReached, Unsupported) as limit:
        return Answer(reason=describe(limit))
    except (Exception, SystemExit) as error:
        failure = "memory" if isinstance(error, MemoryError) else "crashed"
        return Answer(reason=f"it crashed with {describe(error)}", failure=failure)
    return replace(returned(said, game), seconds=took)


def _sort_of_crash(last_words: str) -> str:
    return "memory" if "MemoryError" in last_words or "bad_alloc" in last_words else "crashed"


def _hung(seconds: float) -> Answer:
    return Answer(reason=f"it timed out after {seconds:g} s", failure="timeout")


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
