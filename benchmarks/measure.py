"""Medians of time, and peaks of memory. Memory is read from /proc, so this needs Linux."""

import gc
import os
import re
import select
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import Generic, TypeVar

import smtenergy as se

T = TypeVar("T")

_REPEATS = 7
_PATIENCE = 2.0
"""After this many seconds, three repeats are enough."""

ONCE_FROM = 5.0
"""What takes this many seconds is run once."""


@dataclass(frozen=True)
class Timing(Generic[T]):
    """The median seconds of a job, the peak megabytes of its process, and what it returned."""

    seconds: float
    megabytes: float
    value: T


def megabytes(field: str = "VmHWM", process: int | str = "self") -> float:
    """The peak (VmHWM) or the present (VmRSS) resident memory of a process."""
    found = re.search(rf"{field}:\s*(\d+) kB", Path(f"/proc/{process}/status").read_text())
    return int(found[1]) * 1024 / 1e6 if found else 0.0


def timed(job: Callable[[], T], repeats: int = _REPEATS) -> Timing[T]:
    """Run the job several times. The peak counts from the first run, and not from the set-up."""
    gc.collect()
    Path("/proc/self/clear_refs").write_text("5")
    times: list[float] = []
    while True:
        began = time.perf_counter()
        value = job()
        times.append(time.perf_counter() - began)
        enough = min(times) > ONCE_FROM or (len(times) >= 3 and sum(times) > _PATIENCE)
        if enough or len(times) == repeats:
            return Timing(statistics.median(times), megabytes(), value)
        del value


def timed_credits(game: se.Game, repeats: int = _REPEATS) -> "Timing[se.Credits]":
    """Time `credits`. Then, off the clock, the checker confirms each from both sides."""
    found, proven = timed(lambda: se.credits(game), repeats), se.credits(game, certify=True)
    agree(proven.certified and dict(proven) == dict(found.value), f"the credits of {game}")
    return found


def isolated(function: Callable[..., T], *arguments: object) -> T:
    """Call it in a new process that uses the compiled kernels, so that no case affects another."""
    with ProcessPoolExecutor(1, get_context("spawn"), _load_kernels) as pool:
        return pool.submit(function, *arguments).result()


def _load_kernels() -> None:
    os.environ["SMTENERGY_KERNELS"] = "compiled"
    for bounds in {}, {"upper": 5}:
        se.solve(se.generate("chain", **bounds))
    se.credits(se.generate("chain", states=20_000))  # large enough for value iteration


def program(command: Sequence[str], output: Path, limit: float) -> Timing[str] | None:
    """Run a program once, with its output in a file. None if it overruns."""
    began, peak = time.perf_counter(), 0.0
    with output.open("w") as out, subprocess.Popen(command, stdout=out) as process:
        with open(os.pidfd_open(process.pid)) as ended:
            while not select.select([ended], [], [], 0.005)[0]:
                with suppress(OSError):
                    peak = max(peak, megabytes(process=process.pid))
                if time.perf_counter() - began > limit:
                    process.kill()
                    return None
        seconds = time.perf_counter() - began
    if process.returncode:
        raise RuntimeError(f"{command[0]} failed with status {process.returncode}")
    return Timing(seconds, peak, output.read_text())


def agree(holds: object, what: str) -> None:
    """A benchmark whose answers differ must not publish a time."""
    if not holds:
        raise RuntimeError(f"the answers differ: {what}")
