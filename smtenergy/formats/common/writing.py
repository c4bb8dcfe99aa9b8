"""Write a file whole or not at all."""

import os
import re
import shutil
import sys
from os import PathLike
from pathlib import Path

from smtenergy.model.errors import InputError, printable


def write_whole(path: str | PathLike[str], content: str | bytes) -> None:
    """Replace the file in one step, so that a failure leaves an existing one as it was."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    name = os.fsdecode(path)
    expect_writable(name)
    try:
        if (descriptor := _descriptor(name)) is not None:
            if sys.stdout:
                sys.stdout.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif _is_special(name):
            Path(name).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(name)), data)
    except OSError as error:
        raise unwritable(name, error.strerror) from None


def expect_writable(name: str) -> None:
    """Refuse a file that plainly cannot be written. It can be asked before any work is done."""
    if "\0" in name:
        raise unwritable(name, "it is not the name of a file")
    if not os.path.basename(name) or os.path.isdir(name):
        raise unwritable(name, "expected the name of a file, not of a folder")
    if _descriptor(name) is not None or _is_special(name):
        return
    folder = os.path.dirname(os.path.realpath(name))
    if not os.path.isdir(folder):
        raise unwritable(name, "its folder does not exist")
    if not os.access(folder, os.W_OK):
        raise unwritable(name, "its folder is read-only")
    if os.path.exists(name) and not os.access(name, os.W_OK):  # renaming over it would succeed
        raise unwritable(name, "it is read-only")


def unwritable(name: str, cause: str | None) -> InputError:
    """The error for a file or a folder that cannot be written."""
    return InputError(f"{printable(name) or repr(name)}: cannot write: {cause}")


def _descriptor(name: str) -> int | None:
    """The open stream that a name stands for. The shell may have sent it to the end of a file."""
    number = re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", name)
    return int(number[1]) if number else {"/dev/stdout": 1, "/dev/stderr": 2}.get(name)


def _is_special(name: str) -> bool:
    """Whether this is a pipe or a device, which must stay one."""
    return os.path.exists(name) and not os.path.isfile(name)


def _replace(target: Path, data: bytes) -> None:
    draft = target.parent / f".smtenergy-{os.urandom(6).hex()}.part"
    try:
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
