"""Write a file whole or not at all."""

import os
import shutil
from os import PathLike
from pathlib import Path

from smtenergy.model.errors import InputError, printable


def write_whole(path: str | PathLike[str], content: str | bytes) -> None:
    """Replace the file in one step, so that a failure leaves an existing one as it was."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.parent / f".smtenergy-{os.urandom(6).hex()}.part"
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device stays one
            Path(path).write_bytes(data)
            return
        try:
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{printable(str(path))}: cannot write: {error.strerror}") from None
