"""Results go to standard output, and all else to standard error."""

import codecs
import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from smtenergy.model.errors import printable
from smtenergy.model.numbers import json_text

ANSWERED, REJECTED, BAD_INPUT, UNKNOWN, INTERNAL_ERROR = range(5)

_PLAIN = {"→": "->", "×": "x", "…": "...", "∞": "inf", "·": "*"}


def prepare_streams() -> None:
    """Make printing safe when a stream is closed, or its encoding lacks a character."""
    codecs.register_error("smtenergy-plain", _spell)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # else `print` would put notes among the results
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        if hasattr(stream := getattr(sys, name), "reconfigure"):
            stream.reconfigure(errors="smtenergy-plain")


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    return _PLAIN.get(character, ascii(character)[1:-1]), error.start + 1


def finish_streams() -> None:
    """Drop what cannot be written, or Python would complain on leaving and change the status."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def warn(message: str) -> None:
    """One line on standard error. If that is full or gone, the answer still counts."""
    with suppress(OSError):
        print(f"smtenergy: {printable(message)}", file=sys.stderr)


def print_json(document: Mapping[str, Any]) -> None:
    """The one object that `--json` prints."""
    print(json_text(document))


def print_unknown(as_json: bool, key: str, reason: str) -> int:
    """Say that a limit left the answer under `key` unknown, and give the exit status."""
    if as_json:
        print_json({key: None, "reason": reason})
    else:
        print(f"Unknown: {printable(reason)}.")
    return UNKNOWN
