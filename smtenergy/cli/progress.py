"""One line on the terminal that shows that long work goes on, and how far it has come.

A thread redraws the line, so it moves during a call that reports nothing. While it may be on show,
standard output and standard error are guarded: the line is wiped before anything else is written.
"""

import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast
from unicodedata import east_asian_width

from smtenergy import limits
from smtenergy.model.errors import printable

QUIET = 1.0
"""The seconds without output after which the line appears."""

FRAME = 0.1
"""The seconds between two drawings of the line."""


class _Line:
    """The line, and the terminal that it is on."""

    def __init__(self, terminal: TextIO, status: str) -> None:
        self._terminal, self._status = terminal, status
        self._began = self._written = time.monotonic()
        self._lock, self._process = threading.RLock(), os.getpid()
        self._cells = 0  # how much of the terminal's row the line takes now
        self._mid_row = False  # other output has not finished its row
        self._over = threading.Event()

    def hear(self, status: str) -> None:
        self._status = status

    def animate(self) -> None:
        """Redraw the line until `stop`, or until the terminal goes away."""
        with suppress(OSError, ValueError):
            while not self._over.wait(FRAME):
                with self._lock:
                    self._draw()

    def stop(self) -> None:
        if os.getpid() == self._process:
            with self._lock, suppress(OSError, ValueError):
                self._over.set()
                self._show("")

    def write(self, stream: TextIO, text: str) -> int:
        """Write other output, with the line out of its way."""
        if os.getpid() != self._process:  # a forked worker has the lock, but no thread to free it
            return stream.write(text)
        with self._lock:
            self._show("")
            self._written = time.monotonic()  # a pipe, too, may end on this terminal
            if text and stream.isatty():
                self._mid_row = not text.endswith("\n")
            return stream.write(text)

    def _draw(self) -> None:
        now = time.monotonic()
        if self._over.is_set() or self._mid_row or now - self._written < QUIET:
            return
        if _in_background(self._terminal):
            return
        spinner = "|/-\\"[int(now / FRAME) % 4]
        minutes, seconds = divmod(int(now - self._began), 60)
        text = f"{spinner} {minutes}:{seconds:02} {printable(self._status)}"
        encoding = self._terminal.encoding
        text = text.encode(encoding, "replace").decode(encoding)
        room = (os.get_terminal_size(self._terminal.fileno()).columns or 80) - 1
        text = text[:room]
        while _cells(text) > room:  # a line that wraps could not be wiped
            text = text[:-1]
        self._show(text)

    def _show(self, text: str) -> None:
        if text or self._cells:
            cover = " " * (self._cells - _cells(text))
            self._cells = _cells(text)
            self._terminal.write(f"\r{text}{cover}\r")
            self._terminal.flush()


class _Guarded:
    """A stream that makes the line give way."""

    def __init__(self, stream: TextIO, line: _Line) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        return self._line.write(self._stream, text)

    def writelines(self, lines: Iterable[str]) -> None:
        self.write("".join(lines))

    def __getattr__(self, name: str) -> Any:
        if name == "buffer":  # bytes would pass unseen
            self._line.stop()
        return getattr(self._stream, name)


def _cells(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def _in_background(terminal: TextIO) -> bool:
    try:
        return os.tcgetpgrp(terminal.fileno()) != os.getpgrp()
    except (AttributeError, OSError):  # no job control on this terminal
        return False


@contextmanager
def progress(status: str) -> Iterator[None]:
    """Show `status`, then each one that is reported, if standard error is a terminal."""
    if not (sys.stderr and sys.stderr.isatty()) or os.environ.get("TERM") == "dumb":
        yield
        return
    line = _Line(sys.stderr, status)
    out, err = (cast(TextIO, _Guarded(stream, line)) for stream in (sys.stdout, sys.stderr))
    limits.listeners.append(line.hear)
    try:
        threading.Thread(target=line.animate, daemon=True).start()
        with redirect_stdout(out), redirect_stderr(err):
            yield
    finally:
        limits.listeners.remove(line.hear)
        line.stop()
