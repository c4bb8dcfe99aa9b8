"""The workers of one run on one machine."""

from collections.abc import Callable
from threading import Event, Lock
from typing import TypeVar

from smtenergy.lab.workers.worker import Worker

T = TypeVar("T")
R = TypeVar("R")


class LocalWorkers:
    """Lends a worker to each thread that has a task, and keeps it for the next."""

    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._lock, self._dismissed = Lock(), Event()

    def run(self, job: Callable[[Worker, T], R], task: T) -> R:
        with self._lock:
            worker = self._idle.pop() if self._idle else Worker(self._dismissed)
        try:
            return job(worker, task)
        finally:
            with self._lock:
                self._idle.append(worker)
            if self._dismissed.is_set():
                self.rest()

    def rest(self) -> None:
        """Stop the workers that have nothing to do."""
        with self._lock:
            idle, self._idle = self._idle, []
        for worker in idle:
            worker.stop()

    def dismiss(self) -> None:
        """Stop the idle workers now, and the busy ones at their next look."""
        self._dismissed.set()
        self.rest()
