"""The game on a command line: its file, how to read it, and the keys that override it."""

from argparse import ArgumentParser, Namespace
from typing import Any

from smtenergy.cli.output import warn
from smtenergy.formats.loading import load
from smtenergy.model.errors import quote
from smtenergy.model.game import Game

_QUESTION = {
    "initial": ("STATE", "where the play starts"),
    "objective": (
        "reach|survive",
        "reach a target (the default if there is one), or play for ever",
    ),
    "credit": ("N", "the level at the start (default: the lower bound)"),
    "lower": ("N", "the level must stay at N or above (default: 0)"),
    "upper": ("N", "the level must stay at N or below"),
    "weak": ("N", "the level is cut down to N after every edge, like a full battery"),
    "soft": ("N", "a level above N is a violation"),
    "violations": ("N", "the most violations allowed"),
    "measure": ("count|consecutive|sum", "how violations are measured (default: count)"),
}


def add_game(parser: ArgumentParser) -> None:
    """The file, and the flags that go with it."""
    parser.add_argument("game", metavar="GAME", help="a game file, or - for standard input")
    group = parser.add_argument_group(
        "the question", "These override the file. The value 'none' removes a key."
    )
    group.add_argument(
        "--target", action="append", dest="targets", metavar="STATE", help="a target (repeatable)"
    )
    for key, (metavar, text) in _QUESTION.items():
        group.add_argument(f"--{key}", metavar=metavar, help=text)


def load_options(args: Namespace) -> dict[str, Any]:
    """The keywords of `load` that the flags stand for."""
    options = {key: getattr(args, key) for key in (*_QUESTION, "targets")}
    if options["targets"] == ["none"]:
        options["targets"] = "none"
    return {key: value for key, value in options.items() if value is not None}


def load_game(args: Namespace) -> Game:
    """Read the game, and mention its dead ends."""
    game = load(args.game, **load_options(args))
    stuck = game.dead_end.nonzero()[0]
    if len(stuck):
        names = ", ".join(quote(game.arena.labels[q]) for q in stuck[:3])
        more = f" and {len(stuck) - 3:,} more" if len(stuck) > 3 else ""
        warn(f"note: Player 1 loses a play that is stuck at a dead end: {names}{more}")
    return game
