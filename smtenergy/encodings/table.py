"""The table of encodings that can be written to a file. Adding one takes a module and a row."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module

from smtenergy.model.errors import InputError, Unsupported, quote, suggest
from smtenergy.model.game import Game

FORMATS = ("smtlib", "dimacs")


@dataclass(frozen=True)
class Encoding:
    """A formula for the games that `engine` claims, or for all games if it has none.

    `writers` names a function for each format.
    """

    name: str
    engine: str | None
    writers: Mapping[str, str]

    @property
    def formats(self) -> tuple[str, ...]:
        return tuple(self.writers)

    def writer(self, format: str) -> Callable[[Game, int | None], str]:
        """The function from a game and a depth to the text of a file."""
        expect_format(format)
        if format not in self.writers:
            others = [other.name for other in ENCODINGS.values() if format in other.writers]
            raise Unsupported(f"{self.name} has no {format} form; these have: {', '.join(others)}")
        module, _, function = self.writers[format].rpartition(".")
        code = import_module(f".{module}", __package__)
        write: Callable[[Game, int | None], str] = getattr(code, function)
        return write


ENCODINGS = {
    encoding.name: encoding
    for encoding in (
        Encoding(
            "path",
            "path-smt",
            {"smtlib": "path.files.export", "dimacs": "path.files.export_dimacs"},
        ),
        Encoding("witness", "witness", {"smtlib": "witness.export"}),
        Encoding("schemes", "schemes", {"smtlib": "schemes.export"}),
        Encoding(
            "invariant",
            "invariant",
            {"smtlib": "invariant.export", "dimacs": "invariant_cnf.export"},
        ),
        Encoding("horn", "horn", {"smtlib": "horn.export"}),
        Encoding("ranks", None, {"smtlib": "ranks.export", "dimacs": "ranks.export_dimacs"}),
    )
}


def expect_format(format: str) -> None:
    """Refuse a name that is no format's."""
    _expect(format, "format", dict.fromkeys(FORMATS))


def find(name: str) -> Encoding:
    """The encoding of that name."""
    _expect(name, "encoding", ENCODINGS)
    return ENCODINGS[name]


def _expect(name: str, place: str, known: Mapping[str, object]) -> None:
    if not isinstance(name, str) or name not in known:
        hint = suggest(name, known) or f"; there are {', '.join(known)}"
        raise InputError(f"{place}: there is no {place} {quote(name)}{hint}")
