"""The ways to run a kernel, and the choice between them.

A kernel is a package whose `advance(board)` does a bounded amount of work and returns, so that a
time limit or Ctrl-C can act between calls. The board is a named tuple of arrays. On the plain
machine these are lists of exact integers or of objects; on a compiled one, numpy arrays of
fixed-width integers or of records with the same fields.
"""

import os
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import make_dataclass
from functools import cache
from types import ModuleType
from typing import Annotated, Any, TypeAlias, TypeVar

import numpy as np

from smtenergy.kernels import compiler
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import SMALL, Array, column

Wide: TypeAlias = Annotated[int, "i8"]
Index: TypeAlias = Annotated[int, "i4"]
Count: TypeAlias = Annotated[int, "u4"]
Byte: TypeAlias = Annotated[int, "i1"]
Flag: TypeAlias = Annotated[bool, "?"]
Amount: TypeAlias = Annotated[int, "amount"]
"""A number that may need more than 64 bits. It can only be added, subtracted and compared."""
Integers: TypeAlias = list[int]
"""What a kernel may assume of an array: it can index it."""

T = TypeVar("T")


class Overflow(Exception):
    """A number came near the limit of the compiled machine, which stopped before it could wrap."""


class Plain:
    """Python's own integers. Starts at once, never overflows, and is far slower."""

    compiled = False
    steps = 10_000  # in one call of `advance`
    limit: int | None = None  # sums of up to seven amounts below it are safe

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

    def amounts(self, values: Array) -> Any:
        """As `given`, for amounts."""
        return self.given(values)

    def exact(self, values: Any) -> Array:
        """One of the machine's arrays, as a `column`."""
        return column(values)

    def grown(self, values: Any, size: int) -> Any:
        return values + [0] * (size - len(values))

    def field(self, records: Any, name: str) -> Array:
        return column([getattr(record, name) for record in records])


class Compiled(Plain):
    """Machine code from numba, on integers of at most 64 bits."""

    compiled = True
    steps = 1_000_000
    limit = SMALL
    _amount = "i8"

    def integers(self, size: int, width: str) -> Any:
        return np.zeros(size, self._amount if width == "amount" else width)

    def records(self, size: int, kind: type) -> Any:
        return np.zeros(size, _layout(kind, self._amount)).view(np.recarray)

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


class Long(Compiled):
    """The same, with amounts of several words. Numpy holds each as a string of bytes."""

    def __init__(
        self, advance: Callable[[Any], None], pause: Callable[[], None], bits: int
    ) -> None:
        super().__init__(advance, pause)
        self._size, self._amount, self.limit = bits // 8, f"S{bits // 8}", SMALL << bits - 64
        self.steps = self.steps * 64 // bits or 1

    def amounts(self, values: Array) -> Any:
        numbers = values.tolist()  # many are often the same object, which is converted once
        objects = np.fromiter(map(id, numbers), np.uintp, len(numbers))
        _, firsts, places = np.unique(objects, return_index=True, return_inverse=True)
        parts = [numbers[i].to_bytes(self._size, "little", signed=True) for i in firsts.tolist()]
        return self.given(np.frombuffer(b"".join(parts), self._amount)[places])

    def exact(self, values: Any) -> Array:
        if values.dtype != self._amount:
            return column(values)
        parts = values.view(f"V{self._size}").tolist()
        return column([int.from_bytes(part, "little", signed=True) for part in parts])

    def field(self, records: Any, name: str) -> Array:
        return self.exact(records[name])


@cache
def _blank(kind: type) -> type:
    fields = [(name, int, 0) for name in kind.__annotations__]
    return make_dataclass(kind.__name__, fields, slots=True, eq=False)


@cache
def _layout(kind: type, amount: str) -> np.dtype[Any]:
    widths = {name: hint.__metadata__[0] for name, hint in kind.__annotations__.items()}
    fields = [(name, amount if width == "amount" else width) for name, width in widths.items()]
    return np.dtype((np.record, np.dtype(fields, align=True)))


class _Slow(Exception):
    """The plain machine has by now cost more than loading the compiled one would."""


_LARGE = 30_000
"""From this many edges or configurations, the compiled machine is worth the wait at once."""

_WIDTHS = 256, 1024, 2048
"""The bits of a long amount. Each takes a compilation of its own, so they are few."""

_plain_seconds: dict[tuple[ModuleType, int], float] = defaultdict(float)


def run(
    kernel: ModuleType,
    job: Callable[[Plain], T],
    size: int,
    fits: bool,
    deadline: Deadline,
    bits: int | None = None,
) -> T:
    """Do the job on the best machine. `fits` says whether its numbers suit 64 bits, and `bits` how
    many are surely enough, if the kernel keeps all that may grow in amounts.

    Small games never wait for numba: they run plain until, all together, they have taken as long
    as loading it would. SMTENERGY_KERNELS=plain or compiled overrides the choice.
    """
    forced = os.environ.get("SMTENERGY_KERNELS") or "auto"
    if forced not in ("auto", "plain", "compiled"):
        raise InputError(f"SMTENERGY_KERNELS: {quote(forced)} is not auto, plain or compiled")
    widths = [64] * fits + [width for width in _WIDTHS if bits and width >= bits][:1]
    for width in () if forced == "plain" or compiler.disabled() else widths:
        at_once = size >= _LARGE and (width == 64 or compiler.wait(kernel, width) < 1)
        if forced == "auto" and not at_once and not compiler.loaded(kernel, width):
            with suppress(_Slow):
                return _while_cheaper(kernel, width, job, deadline)
        advance = compiler.entry(kernel, width, deadline)
        with suppress(Overflow, compiler.Disabled):
            if width == 64:
                return job(Compiled(advance, deadline.check))
            return job(Long(advance, deadline.check, width))
    return job(Plain(kernel.advance, deadline.check))


def _while_cheaper(
    kernel: ModuleType, bits: int, job: Callable[[Plain], T], deadline: Deadline
) -> T:
    began, paid = time.thread_time(), _plain_seconds[kernel, bits]

    def pause() -> None:
        deadline.check()
        spent = paid + time.thread_time() - began
        if spent > 0.5 and compiler.wait(kernel, bits) < min(spent, deadline.remaining() / 4):
            raise _Slow

    try:
        return job(Plain(kernel.advance, pause))
    finally:
        _plain_seconds[kernel, bits] += time.thread_time() - began
