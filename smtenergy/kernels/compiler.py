"""Compile a kernel with numba, once, and keep the machine code between runs."""

import logging
import os
import sys
import threading
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from smtenergy.limits import Deadline, OutOfTime

_HERE = Path(__file__).parent
_OPTIONS = {"_nrt": False, "error_model": "numpy"}  # kernels allocate nothing and raise nothing
_lock, _one_at_a_time = threading.Lock(), threading.Lock()
_jobs: dict[str, "_Job"] = {}
_registered: set[FunctionType] = set()


class Disabled(Exception):
    """The user has told numba not to compile."""


class _Job(threading.Thread):
    """Loads or compiles in the background, so that the caller can give up on waiting."""

    def __init__(self, kernel: ModuleType, board: Any) -> None:
        super().__init__(name=f"compile {kernel.__name__}", daemon=False)
        self.kernel, self.board = kernel, board
        self.done, self.compiling = threading.Event(), False
        self.advance: Callable[[Any], None] | None = None
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            with _one_at_a_time:
                self.advance = _compile(self)
        except BaseException as error:
            self.error = error
        self.board = None
        self.done.set()


def loaded(kernel: ModuleType) -> bool:
    """Whether this process has the kernel's machine code."""
    return kernel.__name__ in _jobs and _jobs[kernel.__name__].advance is not None


def disabled() -> bool:
    """Whether NUMBA_DISABLE_JIT is set. Numba's other switches come to light as `Disabled`."""
    return os.environ.get("NUMBA_DISABLE_JIT") == "1"


def busy() -> bool:
    """Whether a compilation is going on, which Python would wait for at exit."""
    return any(not job.done.is_set() for job in _jobs.values())


def entry(kernel: ModuleType, deadline: Deadline) -> Callable[[Any], None]:
    """The kernel's `advance`, compiled for the first board that it is given."""

    def advance(board: Any) -> None:
        with _lock:
            job = _jobs.get(kernel.__name__)
            if job is None or job.error is not None:
                job = _jobs[kernel.__name__] = _Job(kernel, board)
                job.start()
        while not job.done.wait(0.05):
            if job.compiling and deadline.expired():
                raise OutOfTime(
                    f"the time limit of {deadline.seconds:g} s was reached while the "
                    f"{_name(kernel)} kernel was compiled, which one run without a limit gets done"
                )
            deadline.check()
        if job.advance is None:
            assert job.error is not None
            raise job.error
        job.advance(board)

    return advance


def _compile(job: _Job) -> Callable[[Any], None]:
    import numba
    from numba.core import event

    if vars(numba.config)["DISABLE_JIT"]:
        raise Disabled

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            if not job.compiling and threading.current_thread() is job:
                job.compiling = True
                kept = "once" if folder else "in each run, as no cache folder can be written"
                warn = logging.getLogger("smtenergy").warning
                warn("smtenergy: compiling the %s kernel (%s)", _name(job.kernel), kept)

        def on_end(self, _: Any) -> None:
            pass

    _register_helpers(job.kernel)
    folder, signature = _cache_folder(), (numba.typeof(job.board),)
    jit = partial(numba.njit, job.kernel.advance, nogil=True, **_OPTIONS)
    with event.install_listener("numba:compile", Announcer()):
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            try:
                advance = jit(cache=folder is not None)
            finally:
                numba.config.CACHE_DIR = theirs
            advance.compile(signature)
        except Exception:  # a damaged cache or a full disk must not cost the answer
            for path in _cached_files(job.kernel):
                path.unlink(missing_ok=True)
            advance = jit()
            advance.compile(signature)
    advance.disable_compile()
    return advance  # type: ignore[no-any-return]


def _name(kernel: ModuleType) -> str:
    return kernel.__name__.rpartition(".")[2]


def _cached_files(kernel: ModuleType) -> list[Path]:
    folder, python = _cache_folder(), "py{}{}".format(*sys.version_info)
    return list(folder.glob(f"{_name(kernel)}_*/*.{python}.*")) if folder else []


def wait(kernel: ModuleType) -> float:
    """About how many seconds it takes to get the kernel's machine code."""
    return 0.5 if _cached_files(kernel) else 6.0


def _register_helpers(kernel: ModuleType) -> None:
    """Let compiled code call each function of the kernel's modules, and the shared ones."""
    from numba.extending import register_jitable

    from smtenergy.kernels import intrinsics  # noqa: F401

    for name, module in list(sys.modules.items()):
        if name.startswith(f"{kernel.__name__}.") or name == "smtenergy.kernels.heap":
            for function in vars(module).values():
                own = isinstance(function, FunctionType) and function.__module__ == name
                if own and function not in _registered:
                    _registered.add(function)
                    register_jitable(
                        forceinline=True,
                        no_cpython_wrapper=True,
                        no_cfunc_wrapper=True,
                        **_OPTIONS,
                    )(function)


@cache
def _cache_folder() -> Path | None:
    """A writable folder named after all the kernels' source: numba watches only one file."""
    from hashlib import sha256

    digest = sha256(b"".join(path.read_bytes() for path in sorted(_HERE.rglob("*.py"))))
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for root in (os.environ.get("NUMBA_CACHE_DIR"), _HERE / "__pycache__", home):
        if root and os.path.isabs(root):
            folder = Path(root, "smtenergy", digest.hexdigest()[:16])
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except OSError:
                continue
            if os.access(folder, os.W_OK):
                return folder
    return None
