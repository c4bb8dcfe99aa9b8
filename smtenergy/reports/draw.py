"""Write a picture or a report, or hand a picture to the caller."""

from functools import partial
from os import PathLike

from smtenergy import limits
from smtenergy.analysis.capacity import Capacity
from smtenergy.analysis.minimize import Minimum
from smtenergy.analysis.result import Result
from smtenergy.analysis.solve import solve
from smtenergy.formats.common.writing import write_whole
from smtenergy.model.errors import InputError, LimitReached, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import integer
from smtenergy.reports.outline import Wishes, capacity_subject, outline, place
from smtenergy.reports.page import page
from smtenergy.reports.pictures.canvas import Captions, Paint, Picture, deliver
from smtenergy.reports.pictures.controller import paint_controller
from smtenergy.reports.pictures.file_types import DRAWINGS, format_of
from smtenergy.reports.pictures.frontier import paint_frontier
from smtenergy.reports.pictures.play import paint_play
from smtenergy.reports.pictures.street_map import has_map
from smtenergy.reports.pictures.subject import Subject
from smtenergy.strategies.controller import Controller

_PATIENCE = 10.0
"""The most seconds spent on the credits, which a picture can do without."""


def draw(
    subject: Game | Result | Capacity | Minimum | Controller,
    path: str | PathLike[str] | None = None,
    *,
    run: bool = False,
    map: bool | None = None,
    across: str | int | None = None,
    title: bool | str = True,
    notes: bool = True,
    timeout: float | None = None,
    seed: int = 0,
) -> Picture | None:
    """Draw a game's answer, a least bound, a frontier or a controller.

    The path ends in .svg, .png or .pdf, or in .html for a report. With no path, the picture is
    returned as a matplotlib figure. A game is solved first, within `timeout` seconds.

    An answer is drawn as the arena, or as the map if the states have places and `map` is not
    False. `run` asks for the level along the hardest play instead, which is also what the result
    of `capacity` shows. `across` names the field of the states along a controller's lower axis.
    `title` is other text for the heading, or False for none. `seed` has no effect.

    >>> game = Game.from_dict({"initial": "a", "weak": 2, "edges": [["a", "a", -1]]})
    >>> [text.get_text() for text in draw(game, title=False, notes=False).axes[0].texts]
    ['−1', 'a', '∞', "Player 1's moves"]
    """
    if not isinstance(subject, Game | Result | Capacity | Minimum | Controller):
        raise InputError(
            "expected a Game or the result of solve, capacity, minimize or controller to draw, "
            f"found {type(subject).__name__}"
        )
    integer(seed, "seed")
    report = path is not None and format_of(path, DRAWINGS) == "html"
    _expect_options(subject, run, map, across, title)
    deadline = limits.Deadline.after(timeout)
    outcome = solve(subject, timeout=timeout) if isinstance(subject, Game) else subject
    limits.report("drawing")
    field = None if across is None else str(across)
    wishes = Wishes(min(_PATIENCE, deadline.remaining()), map, field)
    if report and path is not None:
        write_whole(path, page(outline(outcome, wishes), title if isinstance(title, str) else None))
        return None
    return deliver(_picture(outcome, wishes, run), path, Captions(title or False, bool(notes)))


def _expect_options(
    subject: Game | Result | Capacity | Minimum | Controller,
    run: bool,
    map: bool | None,
    across: object,
    title: object,
) -> None:
    if not isinstance(title, bool | str | None):
        raise InputError(f"title: expected text, True or False, found {quote(title)}")
    if across is not None and not isinstance(subject, Controller):
        raise InputError("across: this is for the picture of a controller")
    if map and (run or isinstance(subject, Minimum | Controller)):
        raise InputError("map: a map shows a route, and not a run, a frontier or a controller")
    if map and not has_map(subject if isinstance(subject, Game) else subject.game):
        raise InputError("map: the initial state, and at least one state in five, need a place")


def _picture(outcome: Result | Capacity | Minimum | Controller, wishes: Wishes, run: bool) -> Paint:
    if isinstance(outcome, Controller):
        return partial(paint_controller, controller=outcome, across=wishes.across)
    if isinstance(outcome, Minimum):
        if outcome.frontier is None:
            raise LimitReached(f"there is no frontier to draw: {outcome.reason}")
        return partial(paint_frontier, result=outcome)
    if isinstance(outcome, Capacity):
        subject, run = capacity_subject(outcome, wishes.patience), not wishes.map
    else:
        subject = Subject(outcome.game, outcome, wishes.patience)
    if subject is None or (run and subject.play is None):
        raise LimitReached(f"there is no strategy to play: {outcome.reason}")
    return partial(paint_play, subject=subject) if run else place(subject, wishes).paint
