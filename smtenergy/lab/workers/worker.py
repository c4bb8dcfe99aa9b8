"""A process that runs calls for us, and is killed when one passes its limit on time or memory.

It is a plain subprocess. Those of `multiprocessing` import the user's script again, cannot be
started from a Dask worker, and outlive a parent that is killed.
"""

import math
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import Any, TypeVar

import psutil

from smtenergy.backends.processes import ending, guarded
from smtenergy.model.errors import InputError, LimitReached

T = TypeVar("T")

MEGABYTE = 10**6
_LOOK = 0.1
"""The seconds between two looks at a worker's clock and memory."""

_START = 600.0
"""The seconds that a call may take before its first step."""

_SERVE = (
    "import sys; sys.path[:] = sys.argv[1:]; from smtenergy.lab.workers.child import serve; serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


class Failure(Exception):
    """A call did not end well. `status` is timeout, memory or crashed.

    `step` is the label of the step that it was in, and `seconds` how long it had been there.
    """

    def __init__(self, status: str, reason: str, step: Any, seconds: float) -> None:
        super().__init__(reason)
        self.status, self.step, self.seconds = status, step, seconds


class TaskLost(LimitReached):
    """The cluster has given a task up, because its workers kept dying under it."""


class Worker:
    """Starts at the first call, and again after a failure. One thread at a time may use it."""

    def __init__(self, dismissed: Event) -> None:
        self.purpose: object = None
        """For the user of the worker: what its process has been prepared for."""
        self.peak = 0
        """The most bytes that the last call was seen to hold."""
        self._dismissed = dismissed
        self._process: subprocess.Popen[bytes] | None = None
        self._stack = ExitStack()

    def stream(
        self, function: Callable[..., Iterable[T]], *arguments: Any, memory: float = math.inf
    ) -> Iterator[T]:
        """What the call yields, as it comes. Raises its `InputError`, or else a `Failure`."""
        call = pickle.dumps(pickle.dumps((function, arguments)))
        finished, self.peak = False, 0
        try:
            process = self._start()
            assert process.stdin is not None
            with suppress(OSError):  # if it has died, the watch finds out how
                process.stdin.write(call)
                process.stdin.flush()
            yield from self._watch(process, memory)
            finished = True
        finally:
            if not finished:
                self.stop()

    def resident(self) -> int:
        """The bytes that it holds now."""
        return 0 if self._process is None else _resident(self._process.pid)

    def stop(self) -> None:
        """End the process and all that it has started."""
        self._process = self.purpose = None
        self._stack.close()

    def _start(self) -> "subprocess.Popen[bytes]":
        if self._process is not None and self._process.poll() is None:
            return self._process
        self._stack.close()
        command = [sys.executable, "-c", _SERVE, *map(str, sys.path)]
        answers, theirs = os.pipe()
        self._messages: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        Thread(target=_listen, args=(answers, self._messages), daemon=True).start()
        try:
            self._process = self._stack.enter_context(
                guarded(command, stdin=subprocess.PIPE, stdout=theirs, env=_ONE_THREAD | os.environ)
            )
        except OSError as error:
            raise LimitReached(f"a worker could not be started: {error.strerror}") from None
        finally:
            os.close(theirs)
        return self._process

    def _watch(self, process: "subprocess.Popen[bytes]", memory: float) -> Iterator[Any]:
        label, seconds = None, _START
        began = looked = time.monotonic()
        while not self._dismissed.is_set():
            try:
                kind, content = self._messages.get(timeout=_LOOK)
            except Empty:
                kind, content = "quiet", None
            now = time.monotonic()
            if memory < math.inf and (kind == "done" or now >= looked + _LOOK):
                looked, self.peak = now, max(self.peak, _resident(process.pid))
                if self.peak > memory and kind != "done":
                    reason = f"it was stopped at the memory limit of {memory / MEGABYTE:g} MB"
                    raise Failure("memory", reason, label, now - began)
            if kind == "done":
                return
            if kind == "item":
                yield content
            elif kind == "step":
                (label, seconds), began = content, now
            elif kind == "refused":
                raise InputError(content)
            elif kind == "failed":
                raise Failure(content[0], content[1], label, now - began)
            elif kind == "closed" or process.poll() is not None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(1)
                raise Failure(
                    "crashed", f"it crashed ({ending(process.returncode or 0)})", label, now - began
                )
            elif now > began + seconds:
                raise Failure("timeout", f"it was stopped after {seconds:g} s", label, now - began)
        raise LimitReached("the work was called off")


def _listen(descriptor: int, messages: "SimpleQueue[tuple[str, Any]]") -> None:
    with open(descriptor, "rb") as pipe, suppress(Exception):
        while True:
            messages.put(pickle.load(pipe))
    messages.put(("closed", None))


def _resident(pid: int) -> int:
    """The bytes held by a process and by the solvers that it has started."""
    total = 0
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for member in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                total += member.memory_info().rss
    return total
