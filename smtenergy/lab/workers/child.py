"""The inside of a worker: read a call, run it, and send back what it yields."""

import os
import pickle
from typing import Any, BinaryIO

from smtenergy.model.errors import InputError, printable

_parent: BinaryIO | None = None


def step(label: object, seconds: float) -> None:
    """Say what begins now. A worker is killed if it takes more than so many seconds over it."""
    if _parent is not None:
        _send("step", (label, seconds))


def describe(error: BaseException) -> str:
    """An exception on one short line.

    >>> describe(KeyError("weak"))
    "KeyError: 'weak'"
    """
    return printable(f"{type(error).__name__}: {error}".removesuffix(": ")[:300])


def _send(kind: str, content: Any) -> None:
    assert _parent is not None
    _parent.write(pickle.dumps((kind, content)))
    _parent.flush()


def serve() -> None:
    """Answer calls until the parent closes the pipe."""
    global _parent
    calls, _parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What a task reads or prints must not mix with the messages.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    while calls.peek(1):
        call = pickle.load(calls)
        try:
            function, arguments = pickle.loads(call)
            for item in function(*arguments):
                _send("item", item)
            _send("done", None)
        except InputError as error:
            _send("refused", str(error))
        except MemoryError:
            _send("failed", ("memory", "it ran out of memory"))
        except Exception as error:
            _send("failed", ("crashed", describe(error)))
