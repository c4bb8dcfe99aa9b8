"""A user's solver among the engines of an experiment."""

import inspect
import pickle
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from hashlib import file_digest, sha256
from numbers import Number
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from smtenergy.engines import table
from smtenergy.lab.solvers import Solver, pack, read_command, split_command
from smtenergy.lab.workers.child import describe
from smtenergy.model.document import expect_keys
from smtenergy.model.errors import InputError, quote

_DEPTH = 6
"""How far a function's digest follows the values that are bound into it."""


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
    """Its name, and a digest of what it does."""
    inner = getattr(function, "func", function)  # that of a functools.partial
    name = getattr(inner, "__name__", type(inner).__name__)
    text = _essence(function, _DEPTH)
    return {"function": name, "digest": sha256(text.encode(errors="replace")).hexdigest()}


def _essence(value: Any, depth: int) -> str:
    """A function's code with the values bound into it, the same in every process."""
    if isinstance(value, int):
        return hex(value)  # which has no limit on its digits
    if isinstance(value, str | bytes | Number | Enum | PurePath | None):
        return repr(value)
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not depth:
        return ""
    if isinstance(value, set | frozenset):
        return repr(sorted(_essence(item, depth - 1) for item in value))
    own, parts = type(value).__name__, list[Any]()
    if isinstance(value, dict | list | tuple):
        parts = list(value.items() if isinstance(value, dict) else value)
    elif isinstance(value, partial):
        parts = [value.func, value.args, value.keywords]
    elif inspect.ismethod(value):
        parts = [value.__func__, value.__self__]
    elif inspect.isfunction(value):
        own, parts = _code(value), [value.__defaults__, value.__kwdefaults__]
        for cell in value.__closure__ or ():
            with suppress(ValueError):  # a variable that has no value yet
                parts.append(cell.cell_contents)
    elif inspect.isroutine(value) or inspect.isclass(value) or inspect.ismodule(value):
        own = getattr(value, "__name__", own)
    else:
        methods = [item for item in vars(type(value)).values() if inspect.isfunction(item)]
        parts = [*methods, getattr(value, "__dict__", None)]
    return f"{own}({','.join(_essence(part, depth - 1) for part in parts)})"


def _code(function: Any) -> str:
    """Its source, or its compiled code if the source is gone."""
    code = function.__code__
    with suppress(OSError, TypeError, SyntaxError):
        return inspect.getsource(code)
    plain = [c for c in code.co_consts if isinstance(c, int | float | str)]
    return repr((code.co_code, code.co_names, plain))
