"""Write a picture or a report."""

from os import PathLike

from smtenergy import limits
from smtenergy.analysis.minimize import Minimum
from smtenergy.analysis.result import Result
from smtenergy.analysis.solve import solve
from smtenergy.formats.common.writing import write_whole
from smtenergy.model.errors import InputError, LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import integer
from smtenergy.reports.page import page
from smtenergy.reports.pictures.arena import paint_arena
from smtenergy.reports.pictures.canvas import render
from smtenergy.reports.pictures.file_types import DRAWINGS, format_of
from smtenergy.reports.pictures.frontier import draw_frontier
from smtenergy.reports.pictures.play import paint_play
from smtenergy.reports.pictures.subject import Subject

_PATIENCE = 10.0
"""The most seconds spent on the credits, which a picture can do without."""


def draw(
    subject: Game | Result | Minimum,
    path: str | PathLike[str],
    *,
    run: bool = False,
    seed: int = 0,
    timeout: float | None = None,
) -> None:
    """Draw the arena with the winner's strategy, or with `run` the level along one of its plays.

    The path ends in .svg, .png or .pdf, or in .html for a report that has both pictures. A game
    is solved first, within `timeout` seconds. `seed` fixes the opponent's moves in the play.
    The result of `minimize` is drawn as its frontier.

    >>> import pathlib, tempfile
    >>> game = Game.from_dict({"initial": "a", "weak": 2, "edges": [["a", "a", -1]]})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     draw(game, f"{folder}/arena.svg")
    ...     "Player 2 wins" in pathlib.Path(folder, "arena.svg").read_text("utf-8")
    True
    """
    if isinstance(subject, Minimum):
        draw_frontier(subject, path)
        return
    if not isinstance(subject, Game | Result):
        raise InputError(f"expected a Game or a Result to draw, found {type(subject).__name__}")
    format, seed = format_of(path, DRAWINGS), integer(seed, "seed")
    deadline = limits.Deadline.after(timeout)
    result = solve(subject, timeout=timeout) if isinstance(subject, Game) else subject
    limits.report("drawing")
    shown = Subject(result.game, result, seed, min(_PATIENCE, deadline.remaining()))
    if format == "html":
        write_whole(path, page(shown))
        return
    if run and shown.play is None:
        raise LimitReached(f"there is no strategy to play: {result.reason}")
    paint = paint_play if run else paint_arena
    write_whole(path, render(lambda canvas: paint(canvas, shown), format))
