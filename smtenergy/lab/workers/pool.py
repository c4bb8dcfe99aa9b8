"""Where tasks run: on the cores of this machine, or on a Dask cluster.

A *job* is a function of a worker and a task. It runs in a thread, here or on the cluster, has the
worker do what may crash or overrun, and turns a failure into a result.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

from smtenergy.lab.workers.local import LocalWorkers
from smtenergy.lab.workers.worker import TaskLost, Worker
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import integer

Job: TypeAlias = Callable[[Worker, Any], Any]
MOST_JOBS = 1024


@dataclass(frozen=True)
class Pool:
    """`width` is how many tasks to have under way, so that no worker waits for one."""

    submit: Callable[[Job, Any], "Future[Any]"]
    result: Callable[["Future[Any]"], Any]
    width: int

    def as_finished(
        self, job: Job, tasks: Iterable[Any], lost: Callable[[Any, str], Any]
    ) -> Iterator[Any]:
        """The result of each task, as soon as it is there.

        `lost` makes the result of a task that the cluster gave up, from the task and the reason.
        """
        waiting, running, losses = iter(tasks), dict[Future[Any], Any](), []
        while True:
            running |= {self.submit(job, t): t for t in islice(waiting, self.width - len(running))}
            if not running:
                break
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                task = running.pop(future)
                try:
                    yield self.result(future)
                except TaskLost as loss:
                    losses.append((task, str(loss)))
        if len(losses) == 1:
            yield lost(*losses[0])
            return
        for task, _ in losses:  # Dask blames all tasks of a dead worker, so try each alone
            yield from self.as_finished(job, [task], lost)


def cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def positive_seconds(value: object, place: str) -> float:
    """A limit on time, which must leave some."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not value > 0:
        raise InputError(f"{place}: {quote(value)} is not a number of seconds above 0")
    return float(min(value, 10**9))


def expect_place(jobs: object, scheduler: object) -> None:
    """Refuse a number of jobs or an address that cannot work, before anything is done."""
    if jobs is not None and not 1 <= integer(jobs, "jobs") <= MOST_JOBS:
        raise InputError(f"jobs: {quote(jobs)} is not from 1 to {MOST_JOBS}")
    if scheduler is not None:
        from smtenergy.lab.workers.cluster import expect_address

        expect_address(scheduler)
        if jobs is not None:
            raise InputError("jobs: a cluster runs one task on each of its threads; leave jobs out")


@contextmanager
def open_pool(jobs: int | None, scheduler: str | None) -> Iterator[Pool]:
    """The cluster at that address, or else so many local workers (by default, one a core)."""
    if scheduler is not None:
        from smtenergy.lab.workers.cluster import Cluster

        with Cluster(scheduler) as cluster:
            yield Pool(cluster.submit, cluster.result, cluster.width)
        return
    count = cores() if jobs is None else integer(jobs, "jobs")
    workers, threads = LocalWorkers(), ThreadPoolExecutor(count)
    try:
        yield Pool(
            lambda job, task: threads.submit(workers.run, job, task), Future.result, 4 * count
        )
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        workers.dismiss()
        threads.shutdown()
