"""How games and results show themselves in Jupyter."""

from base64 import b64encode
from collections.abc import Callable

from smtenergy.analysis.result import Result
from smtenergy.model.game import Game
from smtenergy.reports.markup import text as _text
from smtenergy.reports.page import findings
from smtenergy.reports.pictures.arena import paint_arena
from smtenergy.reports.pictures.canvas import Canvas, render
from smtenergy.reports.pictures.play import paint_play
from smtenergy.reports.pictures.subject import Subject
from smtenergy.reports.text.sentences import question

_PATIENCE = 2.0
"""The seconds that showing a result may spend on credits."""


def game_svg(game: Game) -> str:
    """The question and the arena. Nothing is solved."""
    return render(lambda canvas: paint_arena(canvas, Subject(game)), "svg").decode()


def result_html(result: Result) -> str:
    """The question, the verdict and the pictures."""
    subject = Subject(result.game, result, patience=_PATIENCE)
    winner, *rest = map(_text, findings(result))
    html = f"<p>{_text(question(result.game))}<br><b>{winner}</b><br>{' '.join(rest)}</p>"
    html += _image(paint_arena, subject, "the arena")
    if subject.play is not None:
        html += _image(paint_play, subject, "the level along a play")
    return f"<div>{html}</div>"


def image(paint: Callable[[Canvas], None], title: str) -> str:
    """A picture as HTML."""
    svg = b64encode(render(paint, "svg")).decode()
    return f'<p><img alt="{title}" src="data:image/svg+xml;base64,{svg}"></p>'


def _image(paint: Callable[[Canvas, Subject, bool], None], subject: Subject, title: str) -> str:
    return image(lambda canvas: paint(canvas, subject, False), title)
