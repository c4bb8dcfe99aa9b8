"""Read a game or a certificate from a file."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from typing import Any

from smtenergy import limits
from smtenergy.certificates.kinds import Certificate
from smtenergy.formats import table
from smtenergy.formats.common import jsontext
from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.source import extension, read_text
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import InputError, printable
from smtenergy.model.game import Game


def load(path: str | PathLike[str], *, format: str | None = None, **options: Any) -> Game:
    """Read a game in any format of docs/formats.md. `-` is standard input.

    `format` names the format where the extension and the content do not tell it. `weight` picks
    the column or attribute that holds the weights, `scale` multiplies them, and `round` is
    "down", "up" or "nearest". `player2` and the keys of the question (`initial`, `targets`,
    `objective`, `credit` and the bounds) override the file, and None removes one. A warning says
    where the file was read in a way that its author may not have meant.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     roads = pathlib.Path(folder, "roads.csv")
    ...     _ = roads.write_text("from,to,km\\nhome,shop,1.5\\n")
    ...     load(roads, weight="km", scale=-1000, targets=["shop"]).arena.edges
    (Edge(source='home', target='shop', weight=-1500),)
    """
    game, notes = load_with_notes(path, format=format, **options)
    for note in notes:
        warnings.warn(f"{printable(file_name(path))}: {note}", stacklevel=2)
    return game


def load_with_notes(
    path: str | PathLike[str], *, format: str | None = None, **options: Any
) -> tuple[Game, list[str]]:
    """As `load`, but return the warnings."""
    name = file_name(path)
    with naming(name), bulk_work():
        request = Request.of(options)
        chosen = None if format is None else table.named(format)
        limits.report("reading the game")
        text = read_text(name, request.notes)
        chosen = chosen or table.detect(extension(name), text)
        request.expect_only(table.FORMATS[chosen].options, f"the format {chosen}")
        return table.FORMATS[chosen].code().read(text, request).game(request), request.notes


def load_certificate(path: str | PathLike[str]) -> Certificate:
    """Read a certificate. It proves nothing until `check` accepts it.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "proof.json")
    ...     _ = file.write_text('{"version": 1, "winner": 2, "kind": "layers", "layers": []}')
    ...     load_certificate(file)
    <Certificate: layers for Player 2>
    """
    name = file_name(path)
    with naming(name), bulk_work():
        limits.report("reading the certificate")
        document: Mapping[str, Any] = jsontext.parse(read_text(name, []))
        return Certificate.from_dict(document)


def file_name(path: object) -> str:
    """A path as text."""
    if not isinstance(path, str | PathLike):
        raise InputError(f"path: expected the name of a file, found {type(path).__name__}")
    name = os.fsdecode(path)
    if not name or "\0" in name:
        raise InputError(f"path: {name!r} is not the name of a file")
    return name


@contextmanager
def naming(name: str, dash: str = "standard input") -> Iterator[None]:
    """Put the name of the file before any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(printable(f"{dash if name == '-' else name}: {error}")) from None
