"""The game on a command line: its file, how to read it, and the keys that override it."""

import signal
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from smtenergy.cli.output import warn
from smtenergy.formats.common.source import extension
from smtenergy.formats.loading import load_with_notes
from smtenergy.formats.table import FORMATS, by_extension
from smtenergy.model.errors import quote
from smtenergy.model.game import OBJECTIVES, Game

_QUESTION = {
    "initial": ("STATE", "where the play starts"),
    "objective": (
        "|".join(OBJECTIVES),
        "reach a target (the default if there is one); play for ever; "
        "visit targets again and again; or visit one and then play for ever",
    ),
    "credit": ("N|full", "the level at the start (default: the lower bound); full is the top"),
    "lower": ("N", "the level must stay at N or above (default: 0)"),
    "upper": ("N", "the level must stay at N or below"),
    "weak": ("N", "the level is cut down to N after every edge, like a full battery"),
    "soft": ("N", "a level above N is a violation"),
    "violations": ("N", "the most violations allowed"),
    "measure": ("count|consecutive|sum", "how violations are measured (default: count)"),
    "opponent": ("player2|chance", "who picks at all the states that are not Player 1's"),
    "resolution": ("STEP", "allow decimals that are multiples of STEP, such as 0.01"),
    "unit": ("NAME", "the unit in which amounts are shown, such as kWh"),
}
_STATES = {
    "targets": ("--target", "a target"),
    "player2": ("--player2", "a state of Player 2"),
    "chance": ("--chance", "a state at which chance picks the edge"),
    "reload": ("--reload", "a charger: the battery is filled as this state is left"),
}
_READING = {
    "weight": ("NAME", "the column or attribute that holds the weights"),
    "scale": ("F", "multiply the weights by F, exactly; -1 turns lengths into losses"),
    "round": ("down|up|nearest", "round weights that fall between steps (default: refuse them)"),
    "columns": ("SOURCE,TARGET", "the headings of the columns that hold an edge's ends"),
    "names": ("ATTRIBUTE", "the attribute that holds the names of the states"),
}
_PRISM = {
    "const": ("NAME=VALUE", "a constant of a PRISM model"),
    "ours": ("PLAYER", "a player of a PRISM game who is on Player 1's side"),
}


def add_game(parser: ArgumentParser) -> None:
    """The file, and the flags that go with it."""
    parser.add_argument("game", metavar="GAME", help="a game file, or - for standard input")
    group = parser.add_argument_group(
        "the question", "These override the file. The value 'none' removes a key."
    )
    for key, (flag, text) in _STATES.items():
        group.add_argument(
            flag, action="append", dest=key, metavar="STATE", help=f"{text} (repeatable)"
        )
    for key, (metavar, text) in _QUESTION.items():
        group.add_argument(f"--{key}", metavar=metavar, help=text)
    group = parser.add_argument_group("reading the file")
    group.add_argument(
        "--from",
        dest="source_format",
        metavar="FORMAT",
        help=f"one of {', '.join(FORMATS)} (default: told by the content and the extension)",
    )
    for key, (metavar, text) in _READING.items():
        group.add_argument(f"--{key}", metavar=metavar, help=text)
    for key, (metavar, text) in _PRISM.items():
        group.add_argument(
            f"--{key}", action="append", metavar=metavar, help=f"{text} (repeatable)"
        )


def load_options(args: Namespace) -> dict[str, Any]:
    """The keywords of `load` that the flags stand for."""
    options = {key: getattr(args, key) for key in (*_QUESTION, *_READING, *_PRISM, *_STATES)}
    for key in _STATES:
        if options[key] == ["none"]:
            options[key] = "none"
    options["format"] = args.source_format
    return {key: value for key, value in options.items() if value is not None}


@contextmanager
def _abrupt_interrupt() -> Iterator[None]:
    """Let Ctrl-C end the process itself: Python hears nothing while Graphviz reads a file."""
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not usual or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def load_game(args: Namespace) -> Game:
    """Read the game, and mention its dead ends and how its file was taken."""
    maybe_dot = (args.source_format or by_extension(extension(args.game))) in (None, "dot", "ggg")
    with _abrupt_interrupt() if maybe_dot else nullcontext():
        game, notes = load_with_notes(args.game, **load_options(args))
    for key, (flag, _) in _STATES.items():
        if getattr(args, key) == ["none"] and game.arena.find("none") is not None:
            notes = [*notes, f"{flag} none removes the key; give it twice to mean the state 'none'"]
    for note in notes:
        warn(f"note: {note}")
    stuck = (game.dead_end & ~game.arena.helpers).nonzero()[0]
    if len(stuck):
        names = ", ".join(quote(game.arena.labels[q]) for q in stuck[:3])
        more = f" and {len(stuck) - 3:,} more" if len(stuck) > 3 else ""
        warn(f"note: Player 1 loses a play that is stuck at a dead end: {names}{more}")
    return game
