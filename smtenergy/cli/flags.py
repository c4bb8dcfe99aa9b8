"""The flags that several commands share."""

import os
from argparse import ArgumentParser

from smtenergy.model.errors import InputError, printable


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_timeout(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--timeout", type=float, metavar="S", help="answer 'unknown' after S seconds of work"
    )


def expect_output(path: str, game: str) -> None:
    """Before any work is done, refuse an output file that cannot be made or is the game's own."""
    place = f"{printable(path) or repr(path)}: cannot write"
    if _same_file(path, game):
        raise InputError(f"{place}: it is the game that is being read")
    if not path or path.endswith(os.sep) or os.path.isdir(path):
        raise InputError(f"{place}: expected the name of a file, not of a folder")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"{place}: its folder does not exist")


def _same_file(path: str, game: str) -> bool:
    try:
        return os.path.isfile(path) and os.path.samestat(
            os.stat(path), os.stat(0 if game == "-" else game)
        )
    except (OSError, ValueError):
        return False
