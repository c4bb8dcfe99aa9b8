"""Child processes that cannot outlive their use, even if this process is killed.

A child joins the process group of a guard: a shell that waits for the end of a pipe from us and
then kills the group. However we die, the system closes that pipe.
"""

import os
import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

_GUARD = 'read line; [ -z "$0" ] || rm -rf -- "$0"; kill -9 0'


@contextmanager
def guarded(
    command: Sequence[str], scratch: str = "", **streams: Any
) -> Iterator["subprocess.Popen[bytes]"]:
    """Start a command, and on leaving kill it and its children.

    `scratch` is a folder for the guard to remove if we die before we can.
    """
    with ExitStack() as stack:
        if os.name == "posix":
            guard = subprocess.Popen(
                ["/bin/sh", "-c", _GUARD, scratch],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                process_group=0,
            )
            stack.callback(_reap, guard)
            stack.callback(_kill_group, guard.pid)
            streams["process_group"] = guard.pid
        child = subprocess.Popen(command, **streams)
        stack.callback(_reap, child)
        yield child


def _kill_group(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def _reap(child: "subprocess.Popen[bytes]") -> None:
    child.kill()
    child.wait()
    for pipe in (child.stdin, child.stdout):
        with suppress(OSError):
            if pipe is not None:
                pipe.close()


def ending(status: int) -> str:
    """How a process ended, in words."""
    if status >= 0:
        return f"exit status {status}"
    try:
        return f"killed by {signal.Signals(-status).name}"
    except ValueError:
        return f"killed by signal {-status}"
