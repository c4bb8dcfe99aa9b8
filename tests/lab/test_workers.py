"""What a cluster gives up costs only the task that is to blame."""

from concurrent.futures import Future
from contextlib import nullcontext

import smtenergy as se
from smtenergy.lab import crosscheck
from smtenergy.lab.workers.pool import Pool
from smtenergy.lab.workers.worker import TaskLost


def pool_that_loses(is_lost):
    def submit(job, task):
        future = Future()
        if is_lost(task):
            future.set_exception(TaskLost("its workers died"))
        else:
            future.set_result(job(None, task))
        return future

    return Pool(submit, Future.result, 4)


def test_a_task_that_was_lost_beside_the_guilty_one_is_tried_alone():
    bystanders = {2, 4}
    pool = pool_that_loses(lambda n: n == 3 or (n in bystanders and not bystanders.remove(n)))
    results = pool.as_finished(lambda _, n: n, range(1, 7), lambda n, reason: -n)
    assert sorted(results) == [-3, 1, 2, 4, 5, 6]


def test_a_lost_batch_costs_a_crosscheck_one_game(monkeypatch):
    pool = pool_that_loses(lambda batch: 7 in batch.numbers)
    monkeypatch.setattr(crosscheck, "open_pool", lambda *_: nullcontext(pool))
    report = se.crosscheck(random=80, bounds="weak", engines="credit", jobs=1)
    assert (report.agreed, report.unknown, report.passed) == (79, 1, False)
    assert "the cluster failed on random game 7: its workers died" in str(report)
