"""The format of a picture's file. Asking loads no drawing library, so it can come first."""

from os import PathLike
from pathlib import Path

from smtenergy.model.errors import InputError, printable, quote

PICTURES = ("svg", "png", "pdf")
DRAWINGS = (*PICTURES, "html")


def format_of(path: str | PathLike[str], known: tuple[str, ...] = PICTURES) -> str:
    """The format that the name of the file asks for."""
    if not isinstance(path, str | PathLike):
        raise InputError(f"path: expected the name of a file, found {quote(path)}")
    format = Path(path).suffix[1:].lower()
    if format not in known:
        endings = f".{', .'.join(known[:-1])} or .{known[-1]}"
        raise InputError(f"{printable(str(path))}: cannot draw: the name must end in {endings}")
    return format
