"""Wait for a call that does not return to Python, and still heed the deadline and Ctrl-C."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from smtenergy.limits import Deadline

T = TypeVar("T")

_TICK = 0.05
_GRACE = 0.5


def interruptible(
    work: Callable[[], T],
    stop: Callable[[], None],
    deadline: Deadline,
    guard: Callable[[], None] = lambda: None,
) -> T:
    """Do `work` in a thread, which must release the GIL. `stop` asks it to give up.

    `guard` is called while waiting, and stops the work by raising.
    """
    deadline.check()
    outcome: Future[T] = Future()
    done = threading.Event()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)
        done.set()

    def insist() -> None:
        while not done.is_set():  # a request that comes before the work has begun is lost
            stop()
            time.sleep(0.005)

    worker = threading.Thread(target=run, daemon=True)
    try:
        worker.start()
        while not done.wait(min(_TICK, deadline.remaining())):
            deadline.check()
            guard()
    except BaseException:
        if worker.ident is not None:
            stopper = threading.Thread(target=insist, daemon=True)
            stopper.start()
            stopper.join(_GRACE)
        raise
    worker.join()  # so that it frees nothing of the solver's while the caller goes on
    return outcome.result()
