"""What there is to show of each kind of result. The page and the notebook both set this out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeAlias

from smtenergy.analysis.capacity import Capacity
from smtenergy.analysis.credits import Credits
from smtenergy.analysis.minimize import Minimum
from smtenergy.analysis.result import Result
from smtenergy.analysis.values import Values
from smtenergy.model.errors import printable
from smtenergy.model.game import Game
from smtenergy.reports.markup import MOST_ROWS
from smtenergy.reports.pictures.arena import paint_arena
from smtenergy.reports.pictures.canvas import Paint
from smtenergy.reports.pictures.controller import paint_controller
from smtenergy.reports.pictures.frontier import paint_frontier
from smtenergy.reports.pictures.play import paint_play
from smtenergy.reports.pictures.street_map import has_map, paint_map
from smtenergy.reports.pictures.subject import Subject
from smtenergy.reports.text.formatting import amount, counted, number
from smtenergy.reports.text.optimum import capacity_lines
from smtenergy.reports.text.plays import trace
from smtenergy.reports.text.sentences import controller_summary, question, task, verdict
from smtenergy.strategies.controller import Controller

Outcome: TypeAlias = Result | Capacity | Minimum | Controller | Credits | Values


class Section(NamedTuple):
    """A picture under a title, and the lines that spell it out."""

    title: str
    paint: Paint
    lines: Sequence[str] = ()


class Table(NamedTuple):
    """The first rows of `total`."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    total: int


@dataclass(frozen=True)
class Outline:
    """The first of `findings` is the answer. `proofs` are the results to check, by name."""

    game: Game
    question: str
    findings: Sequence[str]
    winner: int | None = None
    sections: Sequence[Section] = ()
    table: Table | None = None
    proofs: Mapping[str, Result] = field(default_factory=dict)


@dataclass(frozen=True)
class Wishes:
    """The seconds that credits may take, whether to draw a map, and a controller's lower axis."""

    patience: float
    map: bool | None = None
    across: str | None = None


def outline(outcome: Outcome, wishes: Wishes) -> Outline:
    if isinstance(outcome, Result):
        return _of_result(outcome, wishes)
    if isinstance(outcome, Capacity):
        return _of_capacity(outcome, wishes)
    if isinstance(outcome, Minimum):
        return _of_minimum(outcome)
    if isinstance(outcome, Controller):
        return _of_controller(outcome, wishes)
    return _of_credits(outcome) if isinstance(outcome, Credits) else _of_values(outcome)


def place(subject: Subject, wishes: Wishes) -> Section:
    """The map if the game has one, and else the arena."""
    if wishes.map is not False and has_map(subject.game):
        return Section("The map", partial(paint_map, subject=subject))
    return Section("The arena", partial(paint_arena, subject=subject))


def _play(title: str, subject: Subject) -> list[Section]:
    if subject.play is None:
        return []
    lines = trace(subject.game, subject.play)[:-1]
    return [Section(title, partial(paint_play, subject=subject), lines)]


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], total: int) -> Table:
    return Table(header, list(islice(rows, MOST_ROWS)), total)


def _standing(result: Capacity | Minimum) -> str:
    if result.winner is None:
        return f"Unknown: {printable(str(result.reason))}."
    if result.certified:
        return "Certified: the checker accepted a certificate for each win and each loss."
    return f"Not certified: {printable(str(result.reason))}."


def _of_result(result: Result, wishes: Wishes) -> Outline:
    subject = Subject(result.game, result, wishes.patience)
    findings = [line for line in verdict(result) if not line.startswith(" ") and line[-1] != ":"]
    sections = [place(subject, wishes), *_play("The level along a play", subject)]
    asked = question(result.game)
    return Outline(result.game, asked, findings, result.winner, sections, proofs={"": result})


def capacity_subject(result: Capacity, patience: float) -> Subject | None:
    """The win with the least bound, or else the loss that rules all out, under their heading."""
    side, (asked, *answer) = result.win or result.loss, capacity_lines(result)
    return None if side is None else Subject(side.game, side, patience, (asked, answer[0]))


def _of_capacity(result: Capacity, wishes: Wishes) -> Outline:
    (asked, *answer), sections = capacity_lines(result), []
    sides = {name: side for name, side in (("win", result.win), ("loss", result.loss)) if side}
    subjects = [Subject(side.game, side, wishes.patience) for side in sides.values()]
    for name, subject in zip(sides, subjects, strict=True):
        size = amount(subject.game.scale, subject.game.bounds.top or 0)
        title = f"The play that needs {size}" if name == "win" else f"How she fails with {size}"
        sections += _play(title if result.win else "How she fails", subject)
    sections += [place(subject, wishes) for subject in subjects[:1]]
    findings = [*answer, _standing(result)]
    return Outline(result.game, asked, findings, result.winner, sections, proofs=sides)


def _of_minimum(result: Minimum) -> Outline:
    asked, findings = question(result.game), [_standing(result)]
    if result.frontier is None:
        return Outline(result.game, asked, findings)
    rows = [(number(point.violations), number(point.upper)) for point in result.frontier]
    answer = "Player 1 wins with each pair below, and with no better one."
    return Outline(
        result.game,
        asked,
        [answer if rows else "Nothing wins within these limits.", *findings],
        result.winner,
        [Section("The frontier", partial(paint_frontier, result=result))],
        _table(("violations", "upper"), rows, len(rows)) if rows else None,
        {
            f"{name}-{position}": side
            for name, sides in (("win", result.wins), ("loss", result.losses))
            for position, side in enumerate(sides, 1)
        },
    )


def _of_controller(controller: Controller, wishes: Wishes) -> Outline:
    asked, *findings = controller_summary(controller)
    if not controller.rows:
        return Outline(controller.game, asked, findings, 2 - controller.wins)
    soft = controller.game.bounds.soft is not None
    header = [key for key in controller.columns if soft or key != "budget"]
    cells = ([getattr(row, key) for key in header] for row in controller.rows)
    rows = ([str(state), *map(_cell, rest)] for state, *rest in cells)
    paint = partial(paint_controller, controller=controller, across=wishes.across)
    table = _table(header, rows, len(controller.rows))
    return Outline(controller.game, asked, findings, 1, [Section("The controller", paint)], table)


def _cell(value: object) -> str:
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return number(value)
    return "" if value is None else str(value)


def _of_credits(credits: Credits) -> Outline:
    game, winning = credits.game, sum(credit is not None for credit in credits.values())

    def row(state: object) -> list[str]:
        ranges = credits.ranges(state)
        spans = [
            f"{number(a)} and above"
            if b is None
            else number(a)
            if a == b
            else f"{number(a)} to {number(b)}"
            for a, b in ranges[:6]
        ]
        spans += [f"and {len(ranges) - 6:,} more ranges"] * (len(ranges) > 6)
        return [str(state), number(ranges[0][0]) if ranges else "none", ", ".join(spans)]

    unit = f" ({game.scale.unit})" if game.scale.unit else ""
    findings = [f"She can win from {winning:,} of {counted(len(credits), 'state')}."]
    findings += ["Certified: the checker accepted every state's answer."] * credits.certified
    if credits.step != game.scale.amount(1):
        findings.append(f"The levels of a range are {number(credits.step)} apart.")
    table = _table(("state", f"credit{unit}", "winning levels"), map(row, credits), len(credits))
    return Outline(game, f"From what levels can Player 1 {task(game)}?", findings, table=table)


def _of_values(values: Values) -> Outline:
    unit = f" ({values.game.scale.unit})" if values.game.scale.unit else ""
    rows = ((str(q), "a dead end" if value is None else str(value)) for q, value in values.items())
    return Outline(
        values.game,
        "What can Player 1 be sure to gain per step, in the long run?",
        ["Certified from both sides." if values.certified else "Not certified."],
        table=_table(("state", f"mean payoff{unit}"), rows, len(values)),
    )
