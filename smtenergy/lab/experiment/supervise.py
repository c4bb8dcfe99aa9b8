"""Outside a worker: whatever becomes of a task, make one row of it."""

from typing import Any

from smtenergy.lab.answers import Answer
from smtenergy.lab.experiment.measure import CHECKING, SETTING_UP, confirm, measure
from smtenergy.lab.experiment.rows import Row, new_row
from smtenergy.lab.experiment.spec import Task
from smtenergy.lab.workers.worker import MEGABYTE, Failure, Worker

_QUICK = 0.5
"""A worker is replaced after a task of more seconds, so that its heap burdens no other."""

_ROOM, _LITTLE = 2000, 10
"""The least megabytes for confirming an answer, and the most that doing so may leave in use."""


def run_task(worker: Worker, task: Task, rehearsal: bool = False) -> Row:
    """Only bad input raises."""
    purpose = (task.engine, task.settings, rehearsal)
    if worker.purpose != purpose:  # another engine's libraries would count as this one's memory
        worker.stop()
    worker.purpose = purpose
    row = new_row(task.heading())
    try:
        for keys in worker.stream(measure, task, rehearsal, memory=task.memory * MEGABYTE):
            row |= keys
    except Failure as failure:
        row |= _explain(failure)
    row["peak_memory"] = round(worker.peak / MEGABYTE, 1)
    if claims := row.pop("claims", None):
        row |= _confirm(worker, task, claims)
    if row["seconds"] + (row["check_seconds"] or 0) > _QUICK:
        worker.stop()
    return row


def _confirm(worker: Worker, task: Task, claims: Answer) -> dict[str, Any]:
    """Our own solving counts towards neither this task's memory nor the next one's."""
    found: dict[str, Any] = {}
    before = worker.resident()
    try:
        for keys in worker.stream(confirm, task, claims, memory=max(task.memory, _ROOM) * MEGABYTE):
            found |= keys
    except Failure as failure:
        found["reason"] = (
            f"its answer was not confirmed: the search for a certificate ended: {failure}"
        )
    if worker.resident() > before + _LITTLE * MEGABYTE:
        worker.stop()
    return found


def rehearse(worker: Worker, task: Task) -> Row:
    """Go through a task as far as bad input could show."""
    return run_task(worker, task, rehearsal=True)


def lost_row(task: Task, reason: str) -> Row:
    """The row of a task that took its supervisor down too."""
    return new_row(task.heading() | {"status": "crashed", "reason": reason, "peak_memory": 0})


def _explain(failure: Failure) -> dict[str, Any]:
    if failure.step == CHECKING:
        return {"reason": f"the certificate was not checked: {failure}"}
    if failure.step in (None, SETTING_UP):
        return {"status": failure.status, "reason": f"while setting up, {failure}"}
    return {"status": failure.status, "reason": str(failure), "seconds": round(failure.seconds, 6)}
