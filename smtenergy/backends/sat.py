"""An incremental SAT session, in one of PySAT's solvers or in any program that reads DIMACS.

>>> with session(None, Deadline()) as solver:
...     solver.add([[1, 2], [-1, 2]])
...     solver.check([-2]), solver.check([-1]), solver.value(2)
(False, True, True)
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Protocol

from smtenergy.backends import sat_pysat
from smtenergy.backends.sat_program import ProgramSession, reads_dimacs
from smtenergy.limits import Deadline


class Session(Protocol):
    """A set of clauses that grows. Whatever is not an answer raises `LimitReached` or `OutOfTime`.

    One thread may use it at a time, and none after it has raised.
    """

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        """Add clauses, whose literals are plain integers, as in DIMACS."""

    def check(self, assumptions: Iterable[int] = ()) -> bool:
        """Whether the clauses have a model in which these literals hold."""

    def value(self, literal: int) -> bool:
        """A literal's value in the last model. A variable that no clause mentions is false."""

    def proof(self) -> bytes:
        """The DRAT proof, in a session opened for one, after one check that assumed nothing."""


@contextmanager
def session(solver: str | None, deadline: Deadline, proof: bool = False) -> Iterator[Session]:
    """Open CaDiCaL (None), the PySAT solver of that name, or else the command `solver`."""
    name = sat_pysat.resolve(solver, proof)
    if name is None:
        assert solver is not None
        yield ProgramSession(solver, sat_pysat.SOLVERS, deadline, proof)
        return
    with ExitStack() as processes:
        yield sat_pysat.WorkerSession(name, deadline, proof, processes)


def is_outside(solver: str | None) -> bool:
    """Whether this setting names a program, whose word is not to be trusted."""
    return sat_pysat.resolve(solver, proof=False) is None


def is_named(solver: str) -> bool:
    """Whether this setting is known to name a SAT solver, where an SMT solver could be meant."""
    return not is_outside(solver) or (solver != "z3" and reads_dimacs(solver, sat_pysat.SOLVERS))
