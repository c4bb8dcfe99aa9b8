"""A controller as a file: a table in CSV or JSON, or a program in Python or C."""

from collections.abc import Callable

from smtenergy.formats.common.source import extension
from smtenergy.formats.controllers import c, python, tables
from smtenergy.model.errors import InputError, quote
from smtenergy.strategies.controller import Controller

WRITERS: dict[str, Callable[[Controller], str]] = {
    "csv": tables.write_csv,
    "json": tables.write_json,
    "py": python.write,
    "c": c.write,
}


def controller_format(name: str, format: str | None) -> str:
    """The format in which a controller is written to this file. With no extension it is CSV."""
    asked = (extension(name) or ".csv") if format is None else format
    chosen = str(asked).lower().removeprefix(".")
    chosen = "py" if chosen == "python" else chosen
    if chosen not in WRITERS:
        raise InputError(
            f"cannot write a controller as {quote(asked)}; choose from {', '.join(WRITERS)}"
        )
    return chosen


def write_controller(controller: Controller, name: str, format: str | None) -> str:
    """The text of the file."""
    chosen = controller_format(name, format)
    if not controller.wins:
        raise InputError("Player 1 wins nowhere, so there is no controller to write")
    return WRITERS[chosen](controller)
