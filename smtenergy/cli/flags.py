"""The flags that several commands share."""

import os
from argparse import ArgumentParser

from smtenergy.formats.common.writing import expect_writable, unwritable


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_timeout(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--timeout", type=float, metavar="S", help="answer 'unknown' after S seconds of work"
    )


def expect_output(path: str, game: str | None = None) -> None:
    """Before any work is done, refuse an output file that cannot be made or is the game's own."""
    if path == "-":
        return
    if game is not None and _same_file(path, game):
        raise unwritable(path, "it is the game that is being read")
    expect_writable(path)


def expect_folder(path: str) -> None:
    """Before any work is done, refuse an output folder that cannot be made or written in."""
    nearest = os.path.abspath(path)
    while not os.path.lexists(nearest):
        nearest = os.path.dirname(nearest)
    if path in ("", "-") or not os.path.isdir(nearest):
        raise unwritable(path, "expected a folder")
    if not os.access(nearest, os.W_OK):
        raise unwritable(path, "the folder is read-only")


def _same_file(path: str, game: str) -> bool:
    try:
        return os.path.isfile(path) and os.path.samestat(
            os.stat(path), os.stat(0 if game == "-" else game)
        )
    except (OSError, ValueError):
        return False
