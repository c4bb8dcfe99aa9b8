"""Limits on time and memory, and word of how far long work has come."""

import math
import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePosixPath

from smtenergy.model.errors import InputError, LimitReached, quote


class OutOfTime(LimitReached):
    """The limit that was reached is the one on time, so more time might help."""


@dataclass(frozen=True)
class Deadline:
    """A moment by which to stop. Long loops call `check` often."""

    seconds: float = math.inf
    end: float = math.inf

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        """The deadline so many seconds from now, or none."""
        if seconds is None:
            return cls()
        if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not seconds >= 0:
            raise InputError(f"timeout: {quote(seconds)} is not a number of seconds")
        return cls() if seconds > 1e6 else cls(seconds, time.monotonic() + seconds)

    def within(self, seconds: float) -> "Deadline":
        """This deadline, or the one so many seconds from now if that comes first."""
        return min(self, Deadline.after(seconds), key=lambda deadline: deadline.end)

    def remaining(self) -> float:
        """The seconds left, which are infinite when there is no limit."""
        return max(0.0, self.end - time.monotonic())

    def expired(self) -> bool:
        return time.monotonic() >= self.end

    def check(self) -> None:
        """Raise `OutOfTime` once the deadline has passed."""
        if time.monotonic() >= self.end:
            raise OutOfTime(f"the time limit of {self.seconds:g} s was reached")


def memory() -> int:
    """The bytes that one search may plan to use: half of what this process can have."""
    limits = [16 << 30]
    if hasattr(os, "sysconf"):
        import resource

        limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
        limits += [resource.getrlimit(key)[0] for key in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return min(limit for limit in [*limits, *_container_limits()] if limit > 0) // 2


@cache
def _container_limits(root: Path = Path("/")) -> list[int]:
    """The limits of this process's control group, as Slurm or systemd set them, and those above."""
    groups = {("", "memory.max"): "/", ("memory", "memory.limit_in_bytes"): "/"}
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            groups |= {key: path for key in groups if key[0] in controllers.split(",")}
    limits = []
    for (controller, name), path in groups.items():
        group = PurePosixPath(path.lstrip("/"))
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):  # such as "max", for no limit
                limits.append(
                    int((root / "sys/fs/cgroup" / controller / folder / name).read_text())
                )
    return limits


listeners: list[Callable[[str], None]] = []
"""Who wants to hear of progress. The command line listens when it runs on a terminal."""


def report(status: str) -> None:
    """Say in a few words what is being worked on, such as `path-sat: depth 12`."""
    for listener in listeners:
        listener(status)
