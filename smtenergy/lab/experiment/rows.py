"""The results file: JSON Lines, one row for each task that has ended. Rows are only appended."""

import json
import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

from smtenergy.formats.loading import naming
from smtenergy.model.document import expect_version
from smtenergy.model.errors import InputError, quote

Row: TypeAlias = dict[str, Any]

VERSION = 1
STATUSES = ("solved", "unknown", "timeout", "memory", "crashed", "wrong", "unsupported")
GAME_KEYS = ("family", "file", "digest", "parameters", "seed")
TASK_KEYS = (*GAME_KEYS, "engine", "settings")

_NONE = type(None)
_TYPES: dict[str, tuple[type, ...]] = {
    "version": (int,),
    "family": (str, _NONE),
    "file": (str, _NONE),
    "digest": (str, _NONE),
    "parameters": (dict,),
    "seed": (int, _NONE),
    "engine": (str,),
    "settings": (dict,),
    "timeout": (int, float),
    "memory": (int,),
    "status": (str,),
    "winner": (int, _NONE),
    "certified": (bool,),
    "reason": (str, _NONE),
    "seconds": (int, float),
    "check_seconds": (int, float, _NONE),
    "peak_memory": (int, float),
    "game_states": (int, _NONE),
    "game_edges": (int, _NONE),
    "stats": (dict,),
    "versions": (dict,),
}
"""The keys of a row, in their order."""


def new_row(keys: Mapping[str, Any]) -> Row:
    blank = {"version": VERSION, "certified": False, "seconds": 0.0, "stats": {}, "versions": {}}
    return dict.fromkeys(_TYPES) | blank | dict(keys)


def identity(row: Mapping[str, Any], keys: tuple[str, ...] = TASK_KEYS) -> str:
    """What makes two rows be about the same task, or with `GAME_KEYS` about the same game."""
    return json.dumps([row[key] for key in keys], sort_keys=True)


def grouped(rows: Iterable[Row], key: Callable[[Row], str]) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def by_engine(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """The rows of each engine. One with other settings counts as another engine."""
    return grouped(rows, engine_name)


def _name(first: str, keys: Mapping[str, Any]) -> str:
    return " ".join([first, *(f"{key}={as_text(value)}" for key, value in sorted(keys.items()))])


def as_text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list) else str(value)


def engine_name(row: Row) -> str:
    return _name(row["engine"], {} if is_own(row) else row["settings"])


def is_own(row: Row) -> bool:
    """Whether the engine is a user's solver, whose settings only tell its versions apart."""
    return "digest" in row["settings"]


def game_name(row: Row) -> str:
    """The game without its seed."""
    return _name(row["family"] or row["file"], row["parameters"])


def settles(row: Row, timeout: float, memory: int) -> bool:
    """Whether the row stands. One that met a limit does not, once that limit has been raised."""
    if row["status"] == "timeout":
        return bool(timeout <= row["timeout"])
    return row["status"] not in ("memory", "unknown") or memory <= row["memory"]


class Log:
    """The open file, and the last row about each task."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.rows: dict[str, Row] = {}
        file.seek(0)
        lines = file.readlines()
        for number, line in enumerate(lines, 1):
            if not line.strip():
                continue
            try:
                row = json.loads(line)
            except (ValueError, RecursionError):
                if number < len(lines) or not (self.rows or line.startswith((b"{", b"\0"))):
                    raise InputError(f"line {number}: this is not a row of results") from None
                file.truncate(sum(map(len, lines[:-1])))  # a write that was cut off
                return
            _expect_row(row, f"line {number}")
            self.rows[identity(row)] = row
        if lines and not lines[-1].endswith(b"\n"):
            file.write(b"\n")

    def append(self, row: Row) -> None:
        """When this returns the row is on the disk."""
        try:
            self._file.write(json.dumps(row).encode() + b"\n")
            self._file.flush()
            os.fsync(self._file.fileno())
        except OSError as error:
            raise InputError(f"{quote(self._file.name)}: cannot write: {error.strerror}") from None
        self.rows[identity(row)] = row


def _expect_row(row: Any, place: str) -> None:
    if not isinstance(row, dict):
        raise InputError(f"{place}: this is not a row of results")
    try:
        expect_version(row, VERSION)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    for key, types in _TYPES.items():
        if key not in row:
            raise InputError(f"{place}: the key {quote(key)} is missing")
        if type(row[key]) not in types or (key == "status" and row[key] not in STATUSES):
            raise InputError(f"{place}: {key} cannot be {quote(row[key])}")


@contextmanager
def open_log(path: Path) -> Iterator[Log]:
    """Open or start the file, for this run alone."""
    with naming(str(path)):
        try:
            file = path.open("a+b")
        except OSError as error:
            raise InputError(f"cannot open: {error.strerror}") from None
    try:
        with naming(str(path)):
            _lock(file)
            log = Log(file)
        yield log
    finally:
        with suppress(OSError):  # `append` has already said what could not be written
            file.close()


def _lock(file: BinaryIO) -> None:
    """The system lifts the lock however this process ends."""
    with suppress(ImportError):
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another run is writing these results") from None
        except OSError:  # some network file systems have no locks
            pass
