"""An axis for integers of any size, broken where a long empty stretch would hide all detail."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from smtenergy.model.bounds import Bounds
from smtenergy.model.scale import Scale as Units
from smtenergy.reports.pictures.canvas import FAINT, GREY, INK, RED, SMALL, Canvas
from smtenergy.reports.pictures.labels import axis_title, figure, quantity

_VAST = 30
"""A stretch is left out when it is this many times as long as all the shorter ones together."""

_MOST_BREAKS, _BREAK = 3, 30.0
_WHOLE_NUMBERS = Units()

FLOOR, OVERHANG = -12.0, 20.0
"""How far an upright axis goes on below its lowest value, and above its highest."""


@dataclass(frozen=True)
class Scale:
    """The `bands` of values that are shown, each in proportion, over `length` points in all.

    Values are whole steps, and their labels are in `units`.
    """

    bands: tuple[tuple[int, int], ...]
    length: float
    units: Units = _WHOLE_NUMBERS

    @classmethod
    def of(
        cls,
        values: Iterable[int],
        length: float,
        may_break: Callable[[int, int], bool] = lambda low, high: True,
        units: Units = _WHOLE_NUMBERS,
    ) -> "Scale":
        """A scale that shows all these values.

        >>> Scale.of([0, 1, 2, 10**400 - 1, 10**400], 100).at(10**400 - 1)
        76.66...
        """
        known = sorted(set(values))
        gaps = sorted(pairwise(known), key=lambda gap: gap[0] - gap[1])
        longest = [gap for gap in gaps[:_MOST_BREAKS] if may_break(*gap)]
        while longest:
            rest = known[-1] - known[0] - sum(high - low for low, high in longest)
            if 0 < _VAST * rest < longest[-1][1] - longest[-1][0]:
                break
            longest.pop()
        ends = [known[0], *(end for gap in sorted(longest) for end in gap), known[-1]]
        return cls(tuple(zip(ends[0::2], ends[1::2], strict=True)), length, units)

    @property
    def _span(self) -> int:
        return sum(high - low for low, high in self.bands)

    @property
    def _room(self) -> float:
        return self.length - _BREAK * (len(self.bands) - 1)

    def at(self, value: int) -> float:
        """The position of a value. Only a ratio of two integers ever becomes a float."""
        if not self._span:
            return self.length / 2
        band = bisect_right(self.bands, value, key=lambda band: band[0]) - 1
        below = sum(high - low for low, high in self.bands[:band]) + value - self.bands[band][0]
        return below / self._span * self._room + band * _BREAK

    def breaks(self) -> list[float]:
        """The position of the middle of each stretch that is left out."""
        return [self.at(high) + _BREAK / 2 for _, high in self.bands[:-1]]

    def ticks(self, apart: Callable[[str], float], first: Iterable[int] = ()) -> dict[int, str]:
        """Values to label, with their labels: `first`, round numbers, then the bands' ends.

        `apart` says how much of the axis a label needs.
        """
        step = self._round_step(max(1, self._span // min(8, max(int(self.length / 26), 2))))
        rounds = [n for a, b in self.bands for n in range(-(-a // step) * step, b + 1, step)]
        ends = [end for band in self.bands for end in band if len(self.bands) > 1 or not rounds]
        ticks: dict[int, str] = {}
        for value in (*first, *rounds, *ends):
            text = figure(self.units.amount(value))
            if text not in ticks.values() and all(
                abs(self.at(value) - self.at(other)) >= (apart(text) + apart(label)) / 2
                for other, label in ticks.items()
            ):
                ticks[value] = text
        return ticks

    def _round_step(self, least: int) -> int:
        """At least so many steps, and round in the user's units if whole steps allow that."""
        digits = (self.units.resolution or Decimal(1)).as_tuple().digits
        for size in (int("".join(map(str, digits))), 1):
            power = 10 ** (len(str(least * size)) - 1)
            for k in (1, 2, 5, 10, 20):
                if k * power >= least * size and k * power % size == 0:
                    return int(k * power // size)
        raise AssertionError


def paint_upright_axis(
    canvas: Canvas,
    scale: Scale,
    title: str,
    width: float,
    first: Iterable[int] = (),
    base: float = 0,
) -> None:
    """The axis at x = 0 and from y = `base` up, with its grid lines across `width`."""
    ticks = scale.ticks(lambda _: SMALL + 5, first)
    for value, text in ticks.items():
        y = base + scale.at(value)
        canvas.line([(0, y), (width, y)], FAINT, 0.5, zorder=1)
        canvas.text((-6, y), text, SMALL, GREY, 1)
    ends = [FLOOR, *(y + d for y in scale.breaks() for d in (-3, 3)), scale.length + OVERHANG]
    ends = [base + y for y in ends]
    for low, high in zip(ends[0::2], ends[1::2], strict=True):
        canvas.line([(0, low), (0, high)], GREY, 0.8)
    for y in ends[1:-1]:
        canvas.line([(-5, y - 2), (5, y + 2)], GREY, 0.8)
    widest = max(canvas.width(text, SMALL) for text in ticks.values())
    title = axis_title(title, scale.units)
    canvas.text((-widest - 19, base + scale.length / 2), title, colour=GREY, upright=True)


def paint_bounds(
    canvas: Canvas, scale: Scale, bounds: Mapping[str, int], width: float, base: float = 0
) -> None:
    """A line for each bound, from the lowest up, with its name and value to the right."""
    free = base + FLOOR  # labels are moved up where they would collide
    for key, level in bounds.items():
        y, colour = base + scale.at(level), RED if key == "soft" else INK
        dashes = (0, (5, 3)) if key in ("soft", "weak") else "-"
        canvas.line([(0, y), (width, y)], colour, linestyle=dashes, zorder=3)
        text = f"{key} {quantity(scale.units, level)}"
        canvas.text((width + 6, max(y, free)), text, SMALL, colour, 0)
        free = max(y, free) + SMALL + 3


def bound_levels(bounds: Bounds) -> dict[str, int]:
    """The bounds that are there, from the lowest up."""
    levels = {key: getattr(bounds, key) for key in ("lower", "soft", "upper", "weak")}
    return {key: level for key, level in levels.items() if level is not None}


def paint_names(canvas: Canvas, texts: Mapping[float, str], y: float) -> float:
    """Names under a lower axis, upright if they are too wide. Gives the room that they take."""
    pitch = min((b - a for a, b in pairwise(texts)), default=1e9)
    widest = max(canvas.width(text, SMALL) for text in texts.values())
    for x, text in texts.items():
        if widest > pitch - 4:
            canvas.text((x, y - 6), text, SMALL, INK, 1, upright=True)
        else:
            canvas.text((x, y - 11), text, SMALL)
    return widest + 6 if widest > pitch - 4 else 17
