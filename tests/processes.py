"""Waiting on other processes."""

import time
from contextlib import suppress

import psutil


def eventually(condition, seconds=60):
    """Whether the condition comes to hold."""
    end = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > end:
            return False
        time.sleep(0.01)
    return True


def alive(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


def all_end(pids):
    return eventually(lambda: not any(map(alive, pids)), 20)
