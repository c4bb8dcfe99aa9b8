"""The folder that long work writes to."""

import os
from pathlib import Path

from smtenergy.model.errors import InputError, printable, quote


def make_folder(out: object) -> Path:
    """Make it now, so that one that cannot be written is refused before any work is done."""
    if not isinstance(out, str | os.PathLike) or not os.fspath(out) or "\0" in os.fspath(out):
        raise InputError(f"out: expected the path of a folder, found {quote(out)}")
    folder = Path(out)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        cause = None if os.access(folder, os.W_OK | os.X_OK) else "Permission denied"
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
    if cause:
        raise InputError(f"{printable(str(out))}: cannot write: {cause}")
    return folder
