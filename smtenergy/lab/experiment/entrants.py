"""A user's solver among the engines of an experiment."""

import inspect
import pickle
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Any

from smtenergy.engines import table
from smtenergy.lab.solvers import Solver, pack, read_command, split_command
from smtenergy.lab.workers.child import describe
from smtenergy.model.document import expect_keys
from smtenergy.model.errors import InputError, quote


@dataclass(frozen=True)
class Entrant:
    """A command with the full `paths` of the files that it names, or else a pickled function."""

    place: str
    name: str
    command: str | None = None
    paths: Mapping[str, str] = field(default_factory=dict)
    function: bytes = b""

    def solver(self, seconds: float) -> Solver:
        """In the worker, which may be on a machine with other programs and modules."""
        if self.command is not None:
            return Solver(self.name, seconds, read_command(self.command, self.place, self.paths))
        try:
            return Solver(self.name, seconds, function=pickle.loads(self.function))
        except Exception as error:
            cause = describe(error)
            raise InputError(f"{self.place}: a worker cannot load the function: {cause}") from None


def read_entrant(
    entry: Mapping[str, Any], place: str, folder: Path
) -> tuple[Entrant, dict[str, Any]]:
    """The solver, and the settings of its rows. Files are sought in `folder`, and then here."""
    name, command, function = map(
        expect_keys(entry, place, ["name"], ["command", "function"]).get,
        ("name", "command", "function"),
    )
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"{place}: name: expected text, found {quote(name)}")
    if name == "auto" or name in table.ENGINES:
        raise InputError(f"{place}: name: {quote(name)} is an engine of ours; choose another")
    if (command is None) == (function is None):
        raise InputError(f"{place}: a solver needs either the key command or the key function")
    if command is None:
        if not callable(function):
            raise InputError(f"{place}: function: {quote(function)} cannot be called")
        packed = pack(function, f"{place}: the function", "make it a command")
        return Entrant(place, name, function=packed), _of_function(function)
    if not isinstance(command, str):
        raise InputError(f"{place}: command: expected text, found {quote(command)}")
    paths, digest = {}, sha256()
    for i, word in enumerate(split_command(command, place)):
        if i or Path(word).name != word:  # as in a shell, a bare program is sought in PATH
            for path in (folder / word, Path(word)):
                with suppress(OSError):
                    if word not in paths and path.is_file():
                        with path.open("rb") as file:
                            digest.update(file_digest(file, "sha256").digest())
                        paths[word] = str(path.absolute())
    return Entrant(place, name, command, paths), {"command": command, "digest": digest.hexdigest()}


def _of_function(function: Callable[..., object]) -> dict[str, Any]:
    """Its name, and a digest of its own source, or of its compiled code if the source is gone."""
    inner = getattr(function, "func", function)  # that of a functools.partial
    text = ""
    with suppress(AttributeError):
        plain = [c for c in inner.__code__.co_consts if isinstance(c, int | float | str)]
        text = repr((inner.__code__.co_code, inner.__code__.co_names, plain))
    with suppress(OSError, TypeError, SyntaxError):
        text = inspect.getsource(inner)
    name = getattr(inner, "__name__", type(inner).__name__)
    return {"function": name, "digest": sha256(text.encode(errors="replace")).hexdigest()}
