"""The two ways to run a kernel, and the choice between them.

A kernel is a package whose `advance(board)` does a bounded amount of work and returns, so that a
time limit or Ctrl-C can act between calls. The board is a named tuple of arrays. On the plain
machine these are lists of exact integers or of objects; on the compiled one, numpy arrays of
fixed-width integers or of records with the same fields.
"""

import os
import time
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Annotated, Any, TypeAlias, TypeVar

import numpy as np

from smtenergy.kernels import compiler
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import Array, column

Wide: TypeAlias = Annotated[int, "i8"]
Index: TypeAlias = Annotated[int, "i4"]
Byte: TypeAlias = Annotated[int, "i1"]
Flag: TypeAlias = Annotated[bool, "?"]
Integers: TypeAlias = list[int]
"""What a kernel may assume of an array: it can index it."""

T = TypeVar("T")


class Overflow(Exception):
    """A number came near the limit of the compiled machine, which stopped before it could wrap."""


class Plain:
    """Python's own integers. Starts at once, never overflows, and is far slower."""

    compiled = False
    steps = 10_000  # in one call of `advance`

    def __init__(self, advance: Callable[[Any], None], pause: Callable[[], None]) -> None:
        self._advance, self._pause = advance, pause

    def advance(self, board: Any) -> None:
        self._pause()
        self._advance(board)

    def integers(self, size: int, width: str) -> Any:
        return [0] * size

    def records(self, size: int, kind: type) -> Any:
        blank = _blank(kind)
        return [blank() for _ in range(size)]

    def given(self, values: Array) -> Any:
        return values.tolist()

    def grown(self, values: Any, size: int) -> Any:
        return values + [0] * (size - len(values))

    def field(self, records: Any, name: str) -> Array:
        return column([getattr(record, name) for record in records])


class Compiled(Plain):
    """Machine code from numba, on integers of at most 64 bits."""

    compiled = True
    steps = 1_000_000

    def integers(self, size: int, width: str) -> Any:
        return np.zeros(size, width)

    def records(self, size: int, kind: type) -> Any:
        return np.zeros(size, _layout(kind)).view(np.recarray)

    def given(self, values: Array) -> Any:
        view = np.ascontiguousarray(values).view()
        view.flags.writeable = False  # numba would compile again for a writeable one
        return view

    def grown(self, values: Any, size: int) -> Any:
        larger = np.zeros(size, values.dtype)
        larger[: len(values)] = values
        return larger

    def field(self, records: Any, name: str) -> Array:
        return np.array(records[name], np.int64)


@cache
def _blank(kind: type) -> type:
    return type(kind.__name__, (), dict.fromkeys(kind.__annotations__, 0))


@cache
def _layout(kind: type) -> np.dtype[Any]:
    fields = [(name, hint.__metadata__[0]) for name, hint in kind.__annotations__.items()]
    return np.dtype((np.record, np.dtype(fields, align=True)))


class _Slow(Exception):
    """The plain machine has by now cost more than loading the compiled one would."""


_LARGE = 30_000
"""From this many edges or configurations, the compiled machine is worth the wait at once."""

_plain_seconds: dict[str, float] = defaultdict(float)


def run(
    kernel: ModuleType, job: Callable[[Plain], T], size: int, fits: bool, deadline: Deadline
) -> T:
    """Do the job on the better machine. `fits` says whether its numbers suit the compiled one.

    Small games never wait for numba: they run plain until, all together, they have taken as long
    as loading it would. SMTENERGY_KERNELS=plain or compiled overrides the choice.
    """
    forced = os.environ.get("SMTENERGY_KERNELS") or "auto"
    if forced not in ("auto", "plain", "compiled"):
        raise InputError(f"SMTENERGY_KERNELS: {quote(forced)} is not auto, plain or compiled")
    fits = fits and not compiler.disabled()
    if fits and forced == "auto" and size < _LARGE and not compiler.loaded(kernel):
        began, paid = time.thread_time(), _plain_seconds[kernel.__name__]

        def pause() -> None:
            deadline.check()
            spent = paid + time.thread_time() - began
            if spent > 0.5 and compiler.wait(kernel) < min(spent, deadline.remaining() / 4):
                raise _Slow

        try:
            return job(Plain(kernel.advance, pause))
        except _Slow:
            pass
        finally:
            _plain_seconds[kernel.__name__] += time.thread_time() - began
    if fits and forced != "plain":
        try:
            return job(Compiled(compiler.entry(kernel, deadline), deadline.check))
        except (Overflow, compiler.Disabled):
            pass
    return job(Plain(kernel.advance, deadline.check))
