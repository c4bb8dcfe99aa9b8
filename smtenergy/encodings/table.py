"""The table of encodings that can be written to a file. Adding one takes a module and a row."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module

from smtenergy.model.errors import InputError, Unsupported, quote, suggest
from smtenergy.model.game import Game

_WRITERS = {"smtlib": "export", "dimacs": "export_dimacs"}
FORMATS = tuple(_WRITERS)


@dataclass(frozen=True)
class Encoding:
    """A formula for the games that `engine` claims. `module` has a writer for each format."""

    name: str
    engine: str
    module: str
    formats: tuple[str, ...] = ("smtlib",)

    def writer(self, format: str) -> Callable[[Game, int | None], str]:
        """The function from a game and a depth to the text of a file."""
        _expect(format, "format", _WRITERS)
        if format not in self.formats:
            others = [other.name for other in ENCODINGS.values() if format in other.formats]
            raise Unsupported(f"{self.name} has no {format} form; {', '.join(others)} has")
        module = import_module(f".{self.module}", __package__)
        write: Callable[[Game, int | None], str] = getattr(module, _WRITERS[format])
        return write


ENCODINGS = {
    encoding.name: encoding
    for encoding in (
        Encoding("path", "path-smt", "path.files", FORMATS),
        Encoding("witness", "witness", "witness"),
        Encoding("schemes", "schemes", "schemes"),
        Encoding("invariant", "invariant", "invariant"),
        Encoding("horn", "horn", "horn"),
    )
}


def find(name: str) -> Encoding:
    """The encoding of that name."""
    _expect(name, "encoding", ENCODINGS)
    return ENCODINGS[name]


def _expect(name: str, place: str, known: Mapping[str, object]) -> None:
    if not isinstance(name, str) or name not in known:
        hint = suggest(name, known) or f"; there are {', '.join(known)}"
        raise InputError(f"{place}: there is no {place} {quote(name)}{hint}")
