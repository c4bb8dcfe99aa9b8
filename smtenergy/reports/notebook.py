"""How games and results show themselves in Jupyter."""

from base64 import b64encode
from html import escape

from smtenergy.model.game import Game
from smtenergy.reports import markup
from smtenergy.reports.outline import Outcome, Wishes, outline, place
from smtenergy.reports.pictures.canvas import Captions, Paint, render
from smtenergy.reports.pictures.subject import Subject

_WISHES = Wishes(patience=2.0)


def game_svg(game: Game) -> str:
    """The question, and the arena or the map. Nothing is solved."""
    return render(place(Subject(game), _WISHES).paint, "svg").decode()


def result_html(result: Outcome) -> str:
    """The question, the answer, the pictures and the table of any kind of result."""
    shown = outline(result, _WISHES)
    parts = [markup.paragraph([shown.question, *shown.findings], bold=1)]
    for title, paint, _ in shown.sections:
        parts += [markup.paragraph([title], bold=0)] * (len(shown.sections) > 1)
        parts.append(image(paint, title))
    if shown.table is not None:
        parts.append(markup.table(*shown.table))
    return f"<div>{''.join(parts)}</div>"


def image(paint: Paint, title: str) -> str:
    """A picture as HTML, without its heading."""
    svg = b64encode(render(paint, "svg", Captions(title=False))).decode()
    return f'<p><img alt="{escape(title)}" src="data:image/svg+xml;base64,{svg}"></p>'
