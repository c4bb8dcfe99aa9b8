"""Games worth drawing, and ways to look at a picture."""

from itertools import combinations, pairwise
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


def subject_of(game, seed=0):
    return Subject(game, se.solve(game), seed)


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
