"""Run jobs on a Dask cluster.

Dask cannot stop a running task, and reruns one that crashes its worker. So each of its threads
only supervises a worker of ours, as a local thread does. When a Dask worker dies, ours die with
it, and the scheduler hands their tasks to another, but only a few times.
"""

import logging
import pickle
import re
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from threading import Timer
from typing import Any, Self
from uuid import uuid4

from smtenergy import limits
from smtenergy.lab.workers.child import describe
from smtenergy.lab.workers.local import LocalWorkers
from smtenergy.lab.workers.worker import TaskLost
from smtenergy.model.errors import InputError, LimitReached, quote

_ADDRESS = re.compile(r"((tcp|tls)://)?(\[[0-9a-fA-F:]+\]|[\w.-]+):[0-9]{1,5}")
_LOG = logging.getLogger("distributed.client")
_CONNECT = 10
_IDLE = 30.0
"""The seconds after which idle workers stop, in case the client has been killed."""

_by_run: dict[str, LocalWorkers] = {}
_timers: dict[str, Timer] = {}


def expect_address(address: object) -> None:
    """Given less than a host and a port, Dask would start a cluster of its own, or guess."""
    if not isinstance(address, str) or not _ADDRESS.fullmatch(address):
        raise InputError(f"scheduler: {quote(address)} is not an address like tcp://HOST:8786")


class Cluster:
    """A connection to a scheduler, for one run."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "scheduler: this needs Dask; install smtenergy with its extra, .[cluster]"
            ) from None
        try:
            self._client = Client(address, timeout=_CONNECT, set_as_default=False)
        except (OSError, ValueError, RuntimeError, TypeError) as error:
            cause = "no Dask scheduler answers" if isinstance(error, OSError) else describe(error)
            raise InputError(f"scheduler: cannot connect to {quote(address)}: {cause}") from None
        self._executor = self._client.get_executor(pure=False)
        self._run = uuid4().hex
        threads = sum(self._client.nthreads().values())
        self.width = max(64, 4 * threads)  # a cluster may grow when it sees work waiting
        if not threads:
            limits.report("waiting for the cluster's first worker")

    def submit(self, job: Callable[..., Any], task: Any) -> "Future[Any]":
        try:  # as bytes, because Dask would look into a task for keys and futures of its own
            future: Future[Any] = self._executor.submit(_work, self._run, pickle.dumps((job, task)))
        except Exception as error:
            raise _lost(error) from None
        return future

    def result(self, future: "Future[Any]") -> Any:
        from distributed import KilledWorker

        try:
            return future.result()
        except KilledWorker as error:
            deaths = error.allowed_failures + 1
            raise TaskLost(f"it was given up after {deaths} Dask workers died under it") from None
        except (InputError, LimitReached):
            raise
        except Exception as error:
            raise _lost(error) from None

    def _connected(self, _: object = None) -> bool:
        return bool(self._client.status == "running")

    def __enter__(self) -> Self:
        _LOG.addFilter(self._connected)  # Dask logs a lost scheduler as tracebacks
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(Exception):  # the cluster may be gone
            if self._connected():
                self._executor.shutdown(wait=False)
                self._client.run(_dismiss, self._run, on_error="ignore", callback_timeout=5)
        with suppress(Exception):
            self._client.close()
        _LOG.removeFilter(self._connected)


def _lost(error: Exception) -> LimitReached:
    cause = "the scheduler has gone" if isinstance(error, CancelledError) else describe(error)
    return LimitReached(f"the cluster did not finish the work: {cause}")


def _work(run: str, work: bytes) -> Any:
    workers = _by_run.setdefault(run, LocalWorkers())
    try:
        return workers.run(*pickle.loads(work))
    finally:
        timer = Timer(_IDLE, workers.rest)
        timer.daemon = True
        if earlier := _timers.pop(run, None):
            earlier.cancel()
        _timers[run] = timer
        timer.start()


def _dismiss(run: str) -> None:
    _by_run.setdefault(run, LocalWorkers()).dismiss()
