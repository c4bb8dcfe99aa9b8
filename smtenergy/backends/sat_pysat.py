"""PySAT's solvers, each in a process of its own: CaDiCaL cannot be interrupted, only killed."""

import marshal
import subprocess
import sys
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from smtenergy import limits
from smtenergy.backends.processes import ending, guarded
from smtenergy.backends.waiting import interruptible
from smtenergy.model.errors import InputError, LimitReached

DEFAULT = "cadical195"
SOLVERS = (
    *("cadical103", "cadical153", "cadical195", "cadical300"),
    *("glucose3", "glucose4", "glucose42", "gluecard3", "gluecard4", "lingeling"),
    *("maplechrono", "maplecm", "maplesat", "mergesat3", "minicard", "minisat22"),
)
PROVERS = tuple(name for name in SOLVERS if name.startswith(("cadical", "glucose", "lingeling")))
"""Those whose proofs an independent checker accepts."""

_REFUSED = {"kissat404": "PySAT's Kissat ignores assumptions, and so answers wrongly"}


def resolve(solver: str | None, proof: bool) -> str | None:
    """The full name of the PySAT solver that a setting names, or None if it names a program."""
    if solver is None:
        return DEFAULT
    name = solver if solver in SOLVERS else _full_name(solver)
    if name is None:
        return None
    if name not in SOLVERS:
        why = _REFUSED.get(name, f"PySAT's {name} is not supported")
        raise InputError(f"solver: {why}; use {DEFAULT}, or a command such as '{solver} {{}}'")
    if proof and name not in PROVERS:
        raise InputError(
            f"proof: {name} writes no reliable proofs; use one that does, such as {DEFAULT}"
        )
    return name


def _full_name(solver: str) -> str | None:
    from shutil import which

    from pysat.solvers import SolverNames

    if not isinstance(solver, str) or which(solver):  # such as a real `kissat`
        return None
    aliases = {name: also for name, also in vars(SolverNames).items() if isinstance(also, tuple)}
    aliases |= {DEFAULT: (*aliases[DEFAULT], "cadical")}
    aliases |= {"minisat22": (*aliases["minisat22"], "minisat")}
    aliases |= {"glucose4": (*aliases["glucose4"], "glucose")}
    return next((name for name, also in aliases.items() if solver.lower() in also), None)


class WorkerSession:
    """See `sat.Session`. The process starts at the first check, and ends with `processes`."""

    def __init__(
        self, name: str, deadline: limits.Deadline, proof: bool, processes: ExitStack
    ) -> None:
        self._name, self._deadline, self._proof = name, deadline, proof
        self._processes = processes
        self._worker: subprocess.Popen[bytes] | None = None
        self._unsent: list[tuple[int, ...]] = []
        self._true: frozenset[int] = frozenset()

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        self._unsent += map(tuple, clauses)

    def check(self, assumptions: Iterable[int] = ()) -> bool:
        clauses, self._unsent = self._unsent, []
        model = self._ask((clauses, list(map(int, assumptions))))
        self._true = frozenset(model or ())
        return model is not None

    def value(self, literal: int) -> bool:
        return (abs(literal) in self._true) == (literal > 0)

    def proof(self) -> bytes:
        return bytes(self._ask("proof"))

    def _ask(self, request: object) -> Any:
        message = b""
        if self._worker is None:
            paths = [path for path in sys.path if type(path) is str]
            message = _framed((paths, self._name, self._proof, limits.memory()))
            self._worker = self._start()
        worker = self._worker

        def exchange() -> Any:
            assert worker.stdin is not None and worker.stdout is not None
            try:
                worker.stdin.write(message + _framed(request))
                worker.stdin.flush()
                size = int.from_bytes(worker.stdout.read(8))
                return marshal.loads(worker.stdout.read(size))
            except (OSError, EOFError, ValueError):
                return f"it crashed or ran out of memory ({ending(worker.wait())})"

        reply = interruptible(exchange, worker.kill, self._deadline)
        if isinstance(reply, str):
            raise LimitReached(f"the solver {self._name} gave no answer: {reply}")
        return reply

    def _start(self) -> "subprocess.Popen[bytes]":
        command = [sys.executable, "-P", "-S", str(Path(__file__).with_name("sat_worker.py"))]
        pipe = subprocess.PIPE
        try:
            return self._processes.enter_context(
                guarded(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
            )
        except OSError as error:
            raise LimitReached(f"{self._name} could not be started: {error.strerror}") from None


def _framed(value: Any) -> bytes:
    data = marshal.dumps(value)
    return len(data).to_bytes(8) + data
