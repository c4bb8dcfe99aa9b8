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
_jobs: dict[tuple[ModuleType, int], "_Job"] = {}
_registered: set[FunctionType] = set()


class Disabled(Exception):
    """The user has told numba not to compile."""


class _Job(threading.Thread):
    """Loads or compiles in the background, so that the caller can give up on waiting."""

    def __init__(self, kernel: ModuleType, bits: int, board: Any) -> None:
        super().__init__(name=f"compile {kernel.__name__}", daemon=False)
        self.kernel, self.bits, self.board = kernel, bits, board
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


def loaded(kernel: ModuleType, bits: int) -> bool:
    """Whether this process has the kernel's machine code, for amounts of this many bits."""
    return (kernel, bits) in _jobs and _jobs[kernel, bits].advance is not None


def disabled() -> bool:
    """Whether NUMBA_DISABLE_JIT is set. Numba's other switches come to light as `Disabled`."""
    return os.environ.get("NUMBA_DISABLE_JIT") == "1"


def busy() -> bool:
    """Whether a compilation is going on, which Python would wait for at exit."""
    return any(not job.done.is_set() for job in _jobs.values())


def entry(kernel: ModuleType, bits: int, deadline: Deadline) -> Callable[[Any], None]:
    """The kernel's `advance`, compiled for the first board that it is given."""

    def advance(board: Any) -> None:
        with _lock:
            job = _jobs.get((kernel, bits))
            if job is None or job.error is not None:
                job = _jobs[kernel, bits] = _Job(kernel, bits, board)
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
                width = f" for {job.bits} bits" if job.bits > 64 else ""
                warn("smtenergy: compiling the %s kernel%s (%s)", _name(job.kernel), width, kept)

        def on_end(self, _: Any) -> None:
            pass

    _register_helpers(job.kernel)
    folder, given = _cache_folder(), numba.typeof(job.board)
    signature = (given,)
    if job.bits > 64:
        from smtenergy.kernels.long_integers import retyped

        signature = (retyped(given),)
    jit = partial(numba.njit, job.kernel.advance, nogil=True, **_OPTIONS)
    with event.install_listener("numba:compile", Announcer()):
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, f"{folder}/{job.bits}"
        try:
            try:
                advance = jit(cache=folder is not None)
            finally:
                numba.config.CACHE_DIR = theirs
            advance.compile(signature)
        except Exception:  # a damaged cache or a full disk must not cost the answer
            for path in _cached_files(job.kernel, job.bits):
                path.unlink(missing_ok=True)
            advance = jit()
            advance.compile(signature)
    advance.disable_compile()
    if job.bits == 64:
        return advance  # type: ignore[no-any-return]
    unchecked = advance.get_overload(signature)  # numba's own check would see strings of bytes

    def checked(board: Any) -> None:
        assert numba.typeof(board) == given
        unchecked(board)

    return checked


def _name(kernel: ModuleType) -> str:
    return kernel.__name__.rpartition(".")[2]


def _cached_files(kernel: ModuleType, bits: int) -> list[Path]:
    folder, python = _cache_folder(), "py{}{}".format(*sys.version_info)
    return list(folder.glob(f"{bits}/{_name(kernel)}_*/*.{python}.*")) if folder else []


def wait(kernel: ModuleType, bits: int) -> float:
    """About how many seconds it takes to get the kernel's machine code."""
    return 0.5 if _cached_files(kernel, bits) else 6.0 + bits // 128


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
