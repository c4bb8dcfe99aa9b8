"""An incremental SMT session, in Z3 or in any program that reads SMT-LIB 2.

>>> with session(None, Deadline()) as solver:
...     solver.add("(set-logic QF_LIA) (declare-fun x () Int) (declare-fun low () Bool)")
...     solver.add("(assert (= (* 3 x) (- 12))) (assert (=> low (< x (- 9))))")
...     solver.check(["low"]), solver.check(["(not low)"]), solver.integer("x")
(False, True, -4)
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Protocol

from smtenergy.limits import Deadline


class Session(Protocol):
    """A formula that grows. Whatever is not an answer raises `LimitReached` or `OutOfTime`.

    One thread may use it at a time, and none after it has raised.
    """

    def add(self, text: str) -> None:
        """Add declarations and assertions. The first text holds the `set-logic`."""

    def check(self, assumptions: Iterable[str] = ()) -> bool:
        """Whether the formula has a model in which these literals, `p` or `(not p)`, hold."""

    def integer(self, name: str) -> int:
        """A variable's value in the model of the last check."""

    def boolean(self, name: str) -> bool:
        """A variable's value in the model of the last check."""

    def definitions(self) -> str:
        """The model of the last check of a HORN formula, as a series of `define-fun` commands."""


@contextmanager
def session(
    solver: str | None, deadline: Deadline, tuning: Mapping[str, bool | int | str] | None = None
) -> Iterator[Session]:
    """Open the built-in Z3 (None or `z3`), or else the command `solver`.

    `tuning` holds parameters for the built-in Z3. Use it in place of `set-option`, which Z3
    would apply to every thread.
    """
    if is_outside(solver):
        from smtenergy.backends.smt_program import ProgramSession

        assert solver is not None
        yield ProgramSession(solver, deadline)
    else:
        from smtenergy.backends.smt_z3 import Z3Session

        yield Z3Session(deadline, tuning or {})


def is_outside(solver: str | None) -> bool:
    """Whether this setting names a program, whose word is not to be trusted."""
    return solver not in (None, "z3")
