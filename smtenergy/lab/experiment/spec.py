"""Read the description of an experiment, and spread its grid out into tasks."""

import glob
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from hashlib import sha256
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.formats.common import input_limits
from smtenergy.formats.common.protocol import OPTIONS
from smtenergy.formats.common.source import read_text
from smtenergy.lab import generate
from smtenergy.lab.experiment.entrants import Entrant, read_entrant
from smtenergy.lab.workers.pool import positive_seconds
from smtenergy.model.document import expect_keys, expect_list, expect_version
from smtenergy.model.errors import InputError, printable, quote
from smtenergy.model.numbers import integer

VERSION = 1
MOST_TASKS = 1_000_000
_LISTS = ("targets", "player2", "chance", "reload", "columns")
"""The keys whose value is a list, so that only a list of lists is an axis."""

_SETTINGS = {"solver": str, "inner": str, "depth": int, "simplify": bool}


@dataclass(frozen=True)
class Point:
    """One game of the grid: a family with a seed, or a file with its content."""

    place: str
    parameters: Mapping[str, Any]
    family: str | None = None
    seed: int | None = None
    file: str | None = None
    digest: str | None = None
    content: bytes = b""


@dataclass(frozen=True)
class Task:
    """One engine on one game. `timeout` is in seconds, and `memory` in megabytes.

    If the engine is a user's solver, `entrant` is that solver.
    """

    point: Point
    engine: str
    settings: Mapping[str, Any]
    timeout: float
    memory: int
    entrant: Entrant | None = None

    def heading(self) -> dict[str, Any]:
        """The keys of its row that say which task this is, and under which limits."""
        keys = ("family", "file", "digest", "parameters", "seed")
        heading = {key: getattr(self.point, key) for key in keys}
        return heading | {k: getattr(self, k) for k in ("engine", "settings", "timeout", "memory")}


def parse(path: str) -> dict[str, Any]:
    """The content of a TOML file. A number such as 1e30 is the integer that it spells."""
    try:
        return tomllib.loads(read_text(path, []), parse_float=_exact)
    except InputError:
        raise
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(f"not valid TOML: {error}") from None


def _exact(text: str) -> int | float:
    number = Decimal(text)
    whole = number.is_finite() and number == number.to_integral_value()
    return integer(number, quote(text)) if whole else float(number)


def read_tasks(document: object, folder: Path) -> list[Task]:
    """The tasks, one engine after another. The names of files are relative to `folder`."""
    expect_version(document, VERSION)
    optional = ("version", "engines", "seeds", "timeout", "memory")
    keys = expect_keys(document, "top level", ["games"], optional)
    timeout = positive_seconds(keys.get("timeout", 60), "timeout")
    memory = integer(keys.get("memory", 4000), "memory")
    if not 0 < memory < 10**9:
        raise InputError(f"memory: {quote(memory)} is not a number of megabytes")
    engines = [
        _engine(entry, f"engines[{i}]", folder)
        for i, entry in enumerate(_axis(keys.get("engines", "auto"), "engines"))
    ]
    names = [name for name, _, entrant in engines if entrant]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"engines: two solvers have the name {quote(twice[0])}")
    seeds = [integer(seed, "seeds") for seed in _some(keys.get("seeds", [0]), "seeds")]
    points: list[Point] = []
    for i, entry in enumerate(_axis(keys["games"], "games")):
        points += _points(
            entry, f"games[{i}]", seeds, folder, MOST_TASKS // len(engines) - len(points)
        )
    return [
        Task(point, name, settings, timeout, memory, entrant)
        for name, settings, entrant in engines
        for point in points
    ]


def _some(value: object, place: str) -> list[Any]:
    if not (values := expect_list(value, place)):
        raise InputError(f"{place}: the list is empty")
    return values


def _axis(value: object, place: str) -> list[Any]:
    """A list is an axis of the grid, and any other value stands alone."""
    return _some(value, place) if isinstance(value, list | tuple) else [value]


def _engine(entry: object, place: str, folder: Path) -> tuple[str, dict[str, Any], Entrant | None]:
    if callable(entry):
        entry = {"name": getattr(entry, "__name__", "function"), "function": entry}
    if isinstance(entry, Mapping) and not entry.keys().isdisjoint(("name", "command", "function")):
        entrant, settings = read_entrant(entry, place, folder)
        return entrant.name, settings, entrant
    named = entry if isinstance(entry, Mapping) else {"engine": entry}
    settings = dict(expect_keys(named, place, ["engine"], list(_SETTINGS)))
    name = settings.pop("engine")
    try:
        if name != "auto":
            table.find(name)
        for key, value in settings.items():
            if type(value) is not _SETTINGS[key] or (isinstance(value, int) and value < 0):
                raise InputError(f"{key}: cannot be {quote(value)}")
        table.expect_settings(name, Options(**settings))
    except InputError as error:
        raise InputError(f"{place}: {str(error).removeprefix('engine: ')}") from None
    return name, settings, None


def _points(entry: object, place: str, seeds: list[int], folder: Path, room: int) -> list[Point]:
    if not isinstance(entry, Mapping) or ("family" in entry) == ("file" in entry):
        raise InputError(f"{place}: expected a table with either the key family or the key file")
    axes = {
        key: _values(key, value, f"{place}: {printable(str(key))}") for key, value in entry.items()
    }
    files = list(_files(axes.pop("file", []), place, folder))
    if files:
        expect_keys(axes, place, [], [*OPTIONS, "format"])
    if prod(map(len, axes.values())) * (len(files) or len(seeds)) > room:
        raise InputError(f"{place}: the grid has more than {MOST_TASKS:,} tasks")
    families = axes.pop("family", [])
    grid = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    try:
        for family, parameters in product(families, grid):
            generate.read_parameters(generate.find(family), parameters)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return [
        Point(place, parameters, family, seed)
        for family, parameters, seed in product(families, grid, seeds)
    ] + [Point(place, parameters, None, None, *file) for file, parameters in product(files, grid)]


def _values(key: str, value: object, place: str) -> list[Any]:
    values = _axis(value, place) if key not in _LISTS or value != [] else []
    if (
        key in _LISTS
        and isinstance(value, list | tuple)
        and not any(isinstance(v, list) for v in values)
    ):
        values = [values]
    for item in values:
        for part in item if key in _LISTS and isinstance(item, list) else [item]:
            if type(part) not in (int, float, str):
                raise InputError(f"{place}: expected a number or text, found {quote(part)}")
    return values


def _files(patterns: list[Any], place: str, folder: Path) -> Iterator[tuple[str, str, bytes]]:
    """Each file's name, digest and content. The content goes to the workers, wherever they are."""
    for pattern in map(str, patterns):
        try:
            literal = not glob.has_magic(pattern) or (folder / pattern).exists()
            names = [pattern] if literal else sorted(glob.glob(pattern, root_dir=folder))
            if not names:
                raise InputError("no file matches")
            for name in names:
                with (folder / name).open("rb") as file:
                    content = file.read(input_limits.MAX_BYTES + 1)
                yield name, sha256(content).hexdigest(), content
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{place}: cannot read {quote(pattern)}: {cause}") from None
