"""Write a game, a certificate or a controller to a file."""

import sys
import warnings
from importlib import import_module
from os import PathLike
from pathlib import PurePath

from smtenergy.certificates.kinds import Certificate
from smtenergy.formats import table
from smtenergy.formats.common import jsontext
from smtenergy.formats.common.source import COMPRESSORS, extension
from smtenergy.formats.common.weights import expect_digits
from smtenergy.formats.common.writing import write_whole
from smtenergy.formats.loading import file_name, naming
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game
from smtenergy.strategies.controller import Controller

_QUICK = {
    "gzip": {"compresslevel": 6, "mtime": 0},  # no time stamp: the same game gives the same bytes
    "bz2": {},
    "lzma": {"preset": 2},
}


def save(
    item: Game | Certificate | Controller, path: str | PathLike[str], *, format: str | None = None
) -> None:
    """Write the file whole or not at all. `-` is standard output.

    A game's format is told by the extension or by `format`, and a warning names whatever it cannot
    carry. A certificate is JSON, and a controller is .csv, .json, .py or .c. A name that ends in
    .gz, .bz2 or .xz is compressed.

    >>> save(Game.from_dict({"initial": "a", "edges": [["a", "b", 2]]}), "-", format="csv")
    source,target,weight
    a,b,2
    """
    for note in save_with_notes(item, path, format=format):
        warnings.warn(note, stacklevel=2)


def save_with_notes(
    item: Game | Certificate | Controller, path: str | PathLike[str], *, format: str | None = None
) -> list[str]:
    """As `save`, but return what the format cannot carry."""
    name, notes = file_name(path), []
    with naming(name, "standard output"), bulk_work():
        if isinstance(item, Game):
            chosen = output_format(name, format)
            _expect_readable(item)
            text, lost = table.FORMATS[chosen].code().write(item)
            notes = [f"{chosen} cannot carry {what}" for what in lost]
        elif isinstance(item, Controller):
            from smtenergy.formats.controllers import write_controller

            text = write_controller(item, name, format)
        elif not isinstance(item, Certificate):
            raise InputError(
                f"can save a Game, a Certificate or a Controller, not {type(item).__name__}"
            )
        elif format is not None and table.named(format) != "json":
            raise InputError("format: a certificate is always JSON")
        else:
            text = jsontext.dump(item.to_dict())
            if format is None and (ending := extension(name)) not in ("", ".json"):
                notes = [f"a certificate is always JSON, even under the extension {quote(ending)}"]
    _emit(name, text)
    return notes


def output_format(name: str, format: str | None) -> str:
    """The format in which a game is written to this file. With no extension it is JSON."""
    ending = extension(name)
    chosen = table.by_extension(ending or ".json") if format is None else table.named(format)
    if chosen is None or chosen not in table.WRITTEN:
        asked = quote(ending if format is None else format)
        raise InputError(f"cannot write a game as {asked}; choose from {', '.join(table.WRITTEN)}")
    return chosen


def _expect_readable(game: Game) -> None:
    expect_digits(game.given.largest_weight, "weight")
    for key, value in game.question().items():
        if isinstance(value, int):
            expect_digits(value, key)


def _emit(name: str, text: str) -> None:
    if name == "-":
        if hasattr(sys.stdout, "buffer"):  # UTF-8, whatever the terminal's own encoding is
            sys.stdout.flush()
            sys.stdout.buffer.write(text.encode())
            sys.stdout.buffer.flush()
        else:
            sys.stdout.write(text)
    elif module := COMPRESSORS.get(PurePath(name.lower()).suffix):
        write_whole(name, import_module(module).compress(text.encode(), **_QUICK[module]))
    else:
        write_whole(name, text)
