"""A canvas to draw on, measured in points, which grows to hold whatever is put on it.

Every picture is painted by matplotlib, with no display and whatever the user's own settings are.
"""

import re
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from math import sqrt
from os import PathLike
from typing import Any, NamedTuple, TypeAlias
from unicodedata import east_asian_width

import matplotlib.style
import numpy as np
from matplotlib.collections import Collection, LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon, Rectangle
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from smtenergy.formats.common.writing import write_whole
from smtenergy.model.errors import printable
from smtenergy.reports.pictures.file_types import format_of
from smtenergy.reports.pictures.labels import FONT, font_with

Point: TypeAlias = tuple[float, float]

INK, GREY, FAINT, RED = "#1f2933", "#616e7c", "#d9dee3", "#c81e3a"
STRONG = {1: "#0b66b3", 2: "#d45d00"}
PALE = {1: "#e1effb", 2: "#fdebd9"}
"""Each player's colours. Readers who cannot tell red from green can tell these apart."""

COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#4d4d4d", "#f0e442")
"""After Okabe and Ito's colours, which the colour-blind can tell apart."""

GREEN = "#1a8a4a"
"""For targets and chargers."""

SIZE, SMALL = 10.0, 9.0
_MARGIN, _NARROWEST, _BETWEEN_KEYS = 16.0, 490.0, 12.0
_DOTS_PER_INCH, _MOST_PIXELS = 144.0, 30e6
_MOST_SHAPES = 30_000
"""A collection of more is stored as pixels, even in SVG and PDF."""

_STYLE: dict[str, Any] = {
    "text.parse_math": False,  # a name such as $x$ is no formula
    "text.hinting": "no_hinting",  # so that text is as wide in pixels as it was measured
    "svg.fonttype": "none",
    "svg.hashsalt": "smtenergy",
    "pdf.fonttype": 42,
}
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_SETTINGS = threading.RLock()  # matplotlib's are global


class Key(NamedTuple):
    """An entry of the legend. `swatch` paints its sample, 20 points wide, around a point."""

    swatch: Callable[[Point], None]
    text: str


Paint: TypeAlias = Callable[["Canvas"], None]


class Captions(NamedTuple):
    """`title` is False for no heading, or text in place of the picture's own. `notes` go below."""

    title: bool | str = True
    notes: bool = True


_WHOLE = Captions()


class Picture(Figure):
    """A matplotlib figure that Jupyter shows. Its one `Axes` is measured in points."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with _SETTINGS, matplotlib.style.context(_STYLE):
            super().savefig(*arguments, **options)

    def _repr_svg_(self) -> str:
        return _content(self, "svg").decode()

    def _repr_png_(self) -> bytes:
        return _content(self, "png")


class Canvas:
    """A picture on its way to a format: svg, png or pdf. The y axis points up."""

    def __init__(self, format: str, captions: Captions = _WHOLE) -> None:
        self._format, self._captions = format, captions
        self.figure = Picture()
        self._axes = self.figure.add_axes((0, 0, 1, 1))
        self._axes.set_axis_off()
        self._boxes: list[Bbox] = []

    def _letter(self, text: str, size: float, bold: bool) -> tuple[str, FontProperties]:
        """The text with its fonts. A character that no font has is written as its code."""
        if self._format == "svg":  # the viewer chooses the fonts
            families = [FONT, "sans-serif"]
        else:
            text = "".join(c if font_with(c) else ascii(c)[1:-1] for c in text)
            families = [FONT, *sorted({font_with(c) or FONT for c in text} - {FONT})]
        return text, FontProperties(family=families, size=size, weight="bold" if bold else "normal")

    def width(self, text: str, size: float = SIZE, bold: bool = False) -> float:
        """How wide `text` will be."""
        text, font = self._letter(text, size, bold)
        if self._format == "svg":  # allow a square for each character of another font
            text = "".join("—" if east_asian_width(c) in "WF" else c for c in text)
        return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])

    def text(
        self,
        at: Point,
        text: str,
        size: float = SIZE,
        colour: str = INK,
        align: float = 0.5,
        *,
        bold: bool = False,
        upright: bool = False,
    ) -> None:
        """One line, which starts at the point if `align` is 0, is centred at 0.5 and ends at 1."""
        (x, y), width = at, self.width(text, size, bold)
        if upright:
            box = Bbox.from_bounds(x - size * 0.6, y - align * width, size * 1.2, width)
            x += size * 0.35
        else:
            box = Bbox.from_bounds(x - align * width, y - size * 0.6, width, size * 1.2)
            y -= size * 0.35
        self._boxes.append(box)
        text, font = self._letter(text, size, bold)
        self._axes.text(
            x,
            y,
            text,
            fontproperties=font,
            color=colour,
            ha={0: "left", 0.5: "center", 1: "right"}[align],
            rotation=90 if upright else 0,
            rotation_mode="anchor",
            zorder=9,
        )

    def backed_text(self, at: Point, text: str, size: float, colour: str) -> None:
        """Centred text, behind which a line that crosses it fades."""
        half = self.width(text, size) / 2 + 1
        backing: dict[str, Any] = {"facecolor": "white", "alpha": 0.85, "zorder": 2.5}
        self.shape(Rectangle((at[0] - half, at[1] - 4.5), 2 * half, 9, linewidth=0, **backing))
        self.text(at, text, size, colour)

    def line(self, points: Sequence[Point], colour: str, width: float = 1, **style: Any) -> None:
        """Join the points. The style is that of matplotlib's `Line2D`."""
        xs, ys = zip(*points, strict=True)
        self._boxes.append(Bbox.from_extents(min(xs), min(ys), max(xs), max(ys)))
        self._axes.add_line(Line2D(xs, ys, color=colour, linewidth=width, **style))

    def marks(
        self, points: Sequence[Point], marker: str, colour: str, size: float, **style: Any
    ) -> None:
        if points:
            self.line(points, colour, ls="", marker=marker, ms=size, **{"zorder": 5} | style)

    def shape(self, patch: Patch) -> None:
        self._boxes.append(patch.get_path().get_extents(patch.get_patch_transform()))
        self._axes.add_artist(patch)

    def area(self, corners: Sequence[Point], colour: str) -> None:
        """A polygon behind all else."""
        self.shape(Polygon(corners, facecolor=colour, linewidth=0, zorder=0))

    def shade(self, corner: Point, opposite: Point, colour: str) -> None:
        (left, bottom), (right, top) = corner, opposite
        self.area([corner, (right, bottom), opposite, (left, top)], colour)

    def lines(self, pieces: Any, colour: str, width: float = 1, **style: Any) -> None:
        """Many lines of equally many points, as one artist."""
        self._add(LineCollection(pieces, colors=colour, linewidths=width, **style), pieces)

    def areas(self, corners: Any, colours: Sequence[str]) -> None:
        """Many polygons of equally many corners, as one artist. Later ones lie on top."""
        self._add(PolyCollection(corners, facecolors=colours, linewidths=0, zorder=2), corners)

    def pixels(self, colours: Any, corner: Point, opposite: Point) -> None:
        """Rows of RGBA cells from the bottom up, stretched over a rectangle with sharp edges."""
        self._boxes.append(box := Bbox([corner, opposite]))
        look: dict[str, Any] = {"aspect": "auto", "interpolation": "none", "zorder": 2}
        self._axes.imshow(colours, extent=(box.x0, box.x1, box.y0, box.y1), origin="lower", **look)

    def _add(self, collection: Collection, shapes: Any) -> None:
        if len(shapes):
            points = np.reshape(shapes, (-1, 2))
            self._boxes.append(Bbox([points.min(axis=0), points.max(axis=0)]))
            collection.set_rasterized(len(shapes) > _MOST_SHAPES)
            self._axes.add_collection(collection, autolim=False)

    def area_key(self, text: str, colour: str, outline: str = "none") -> Key:
        def swatch(at: Point) -> None:
            corner = (at[0] - 9, at[1] - 5)
            self.shape(Rectangle(corner, 18, 10, facecolor=colour, edgecolor=outline, lw=0.6))

        return Key(swatch, text)

    def line_key(self, text: str, colour: str, width: float = 1, **style: Any) -> Key:
        def swatch(at: Point) -> None:
            self.line([(at[0] - 9, at[1]), (at[0] + 9, at[1])], colour, width, **style)

        return Key(swatch, text)

    def mark_key(self, text: str, marker: str, colour: str, size: float, **style: Any) -> Key:
        return Key(lambda at: self.marks([at], marker, colour, min(size, 13), **style), text)

    def frame(self, question: str, title: str, keys: Sequence[Key], notes: Sequence[str]) -> None:
        """Put the question and its answer above the drawing, and the legend and notes below."""
        if self._captions.title is not True:
            question, title = "", printable(self._captions.title or "")
        notes = notes if self._captions.notes else []
        body = Bbox.union(self._boxes or [Bbox.unit()])
        widths = [25 + self.width(text, SMALL) for _, text in keys]
        legend = min(sum(widths) + _BETWEEN_KEYS * len(keys), 1.2 * _NARROWEST)
        room = max(body.width, _NARROWEST * bool(question or notes), legend)
        zoom = min(max(room / 850, 1), 2)  # a wide picture is seen shrunk
        left, y = (body.x0 + body.x1 - room) / 2, body.y1 + 8
        if title:
            self.text((left, y + 14 * zoom), title, 13 * zoom, align=0, bold=True)
            y += 19 * zoom
        for line in reversed(self._wrap(question, SIZE * zoom, room)):
            self.text((left, y := y + 14 * zoom), line, SIZE * zoom, GREY, 0)
        x, y = left + room, body.y0 - 6
        for (swatch, text), width in zip(keys, widths, strict=True):
            if x + width > left + room:
                x, y = left, y - 18
            swatch((x + 10, y))
            self.text((x + 25, y), text, SMALL, GREY, 0)
            x += width + _BETWEEN_KEYS
        y -= 7
        for line in self._wrap(" ".join(notes), SMALL * zoom, room):
            self.text((left, y := y - 13 * zoom), line, SMALL * zoom, GREY, 0)
        self._boxes.append(Bbox.from_bounds(left, body.y0, room, 0))

    def _wrap(self, text: str, size: float, room: float) -> list[str]:
        lines: list[str] = []
        for word in re.findall(r"(?:Player )?[^ ]+(?:(?<=\d) [^ ]{1,4}(?= |$))?", text):  # 5 kWh
            if lines and self.width(f"{lines[-1]} {word}", size) <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def finish(self) -> Picture:
        """Cut the canvas to size."""
        box = Bbox.union(self._boxes).padded(_MARGIN)
        self._axes.set(xlim=(box.x0, box.x1), ylim=(box.y0, box.y1))
        self.figure.set_size_inches(box.width / 72, box.height / 72)
        self.figure.set_dpi(min(_DOTS_PER_INCH, 72 * sqrt(_MOST_PIXELS / (box.width * box.height))))
        return self.figure


@contextmanager
def _own_style(format: str) -> Iterator[None]:
    with _SETTINGS, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        if format == "svg":
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
        yield


def _content(picture: Picture, format: str) -> bytes:
    """The content of its file, the same every time."""
    content = BytesIO()
    with _own_style(format):
        picture.savefig(content, format=format, dpi=picture.dpi, metadata=_UNDATED.get(format))
    return content.getvalue()


def _painted(paint: Paint, format: str, captions: Captions) -> Picture:
    with _own_style(format):
        canvas = Canvas(format, captions)
        paint(canvas)
        return canvas.finish()


def render(paint: Paint, format: str, captions: Captions = _WHOLE) -> bytes:
    """The file that holds what `paint` puts on a new canvas."""
    return _content(_painted(paint, format, captions), format)


def deliver(
    paint: Paint, path: str | PathLike[str] | None, captions: Captions = _WHOLE
) -> Picture | None:
    """Write the picture in the format that the path asks for. With no path, return it."""
    if path is None:
        return _painted(paint, "pdf", captions)  # lettered with fonts that this machine has
    write_whole(path, render(paint, format_of(path), captions))
    return None
