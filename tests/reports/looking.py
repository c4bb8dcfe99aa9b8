"""Games worth drawing, and ways to look at a picture."""

from decimal import Decimal
from itertools import combinations, pairwise
from typing import NamedTuple
from xml.etree import ElementTree

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg

import smtenergy as se
from smtenergy.reports.pictures.canvas import _STYLE, render
from smtenergy.reports.pictures.subject import Subject
from tests.games import EXAMPLES

ODD_NAMES = [
    "<b>",
    "$x$",
    "$\\bad{$",
    "x|) (assert false",
    "[red]",
    "=1+1",
    '\\N "];a->b',
    "</svg><script>x()</script>",
    "&amp; --> ]]>",
    ' id="a" url(#b)',
    "Łódź 東京",
    "10^3",
]


def example(name, **options):
    return se.load(EXAMPLES / f"{name}.json", **options)


def chain(names, **keys):
    edges = [[a, b, 1] for a, b in pairwise(names)]
    keys |= {"initial": names[0], "targets": names[-1:], "player2": names[1::3]}
    return se.Game.from_dict({"edges": edges, **keys})


def pump(weak):
    """Player 1 must turn a loop until the level is one below `weak`."""
    edges = [["a", "b", 2], ["b", "a", -1], ["a", "t", 1 - weak]]
    return se.Game.from_dict({"initial": "a", "targets": ["t"], "weak": weak, "edges": edges})


class Hour(NamedTuple):
    hour: int
    mode: str
    site: str


def battery(sun=2, **keys):
    """A home battery in kWh. By day the sun may shine, and at night she can buy."""

    def moves(now):
        hour = (now.hour + 1) % 6
        for gain in (0, Decimal(sun)) if now.hour > 2 else (0,):
            yield "idle", gain - Decimal("0.5"), Hour(hour, "off", "home")
        if now.hour < 2:
            yield "buy", Decimal("1.5"), Hour(hour, "on", "home")

    keys = {"resolution": "0.25", "unit": "kWh", "weak": 3} | keys
    return se.explore(Hour(0, "off", "home"), moves, **keys)


def van(**keys):
    """She must charge at the market, and never goes by the mill."""
    roads = [["depot", "market", -4], ["market", "pass", -7], ["pass", "clinic", -1]]
    roads += [["depot", "mill", -9], ["mill", "clinic", -11]]
    places = {"depot": [0, 0], "market": [3, 2], "pass": [7, 3], "clinic": [9, 0], "mill": [4, -2]}
    trip = {"initial": "depot", "targets": ["clinic"], "weak": 10, "credit": "full"}
    trip |= {"reload": ["market", "mill"], "unit": "kWh", "places": places, "edges": roads}
    return se.Game.from_dict(trip | keys)


def lettering(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def subject_of(game):
    return Subject(game, se.solve(game))


def svg_texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def texts(paint, subject):
    return svg_texts(render(lambda canvas: paint(canvas, subject), "svg"))


def painted(paint, subject):
    """The matplotlib figure behind a PDF."""
    sheets = []
    render(lambda canvas: (paint(canvas, subject), sheets.append(canvas)), "pdf")
    return sheets[0].figure


def faults(paint, subject):
    """The texts that overlap or leave the picture, as matplotlib itself measures them."""
    figure = painted(paint, subject)
    renderer = FigureCanvasAgg(figure).get_renderer()
    with matplotlib.rc_context(_STYLE):
        boxes = [(t.get_text(), t.get_window_extent(renderer)) for t in figure.axes[0].texts]
    boxes = [(text, box.padded(-1)) for text, box in boxes if text.strip()]
    outside = [text for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4]
    return outside + [(a, b) for (a, one), (b, two) in combinations(boxes, 2) if one.overlaps(two)]
