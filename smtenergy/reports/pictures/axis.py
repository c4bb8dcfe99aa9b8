"""An axis for integers of any size, broken where a long empty stretch would hide all detail."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from smtenergy.reports.pictures.canvas import FAINT, GREY, SMALL, Canvas
from smtenergy.reports.pictures.labels import figure

_VAST = 30
"""A stretch is left out when it is this many times as long as all the shorter ones together."""

_MOST_BREAKS, _BREAK = 3, 30.0

OVERHANG = 20.0
"""How far an upright axis goes on above its highest value."""


@dataclass(frozen=True)
class Scale:
    """The `bands` of values that are shown, each in proportion, over `length` points in all."""

    bands: tuple[tuple[int, int], ...]
    length: float

    @classmethod
    def of(
        cls,
        values: Iterable[int],
        length: float,
        may_break: Callable[[int, int], bool] = lambda low, high: True,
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
        return cls(tuple(zip(ends[0::2], ends[1::2], strict=True)), length)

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
        least = max(1, self._span // 8)
        power = 10 ** (len(str(least)) - 1)
        step = next(k * power for k in (1, 2, 5, 10) if k * power >= least)
        rounds = [n for a, b in self.bands for n in range(-(-a // step) * step, b + 1, step)]
        ends = [end for band in self.bands for end in band if len(self.bands) > 1 or not rounds]
        ticks: dict[int, str] = {}
        for value in (*first, *rounds, *ends):
            text = figure(value)
            if text not in ticks.values() and all(
                abs(self.at(value) - self.at(other)) >= (apart(text) + apart(label)) / 2
                for other, label in ticks.items()
            ):
                ticks[value] = text
        return ticks


def paint_upright_axis(
    canvas: Canvas, scale: Scale, title: str, width: float, first: Iterable[int] = ()
) -> None:
    """The axis at x = 0, with its grid lines across `width`."""
    ticks = scale.ticks(lambda _: SMALL + 5, first)
    for value, text in ticks.items():
        y = scale.at(value)
        canvas.line([(0, y), (width, y)], FAINT, 0.5, zorder=1)
        canvas.text((-6, y), text, SMALL, GREY, 1)
    ends = [-12.0, *(y + d for y in scale.breaks() for d in (-3, 3)), scale.length + OVERHANG]
    for low, high in zip(ends[0::2], ends[1::2], strict=True):
        canvas.line([(0, low), (0, high)], GREY, 0.8)
    for y in ends[1:-1]:
        canvas.line([(-5, y - 2), (5, y + 2)], GREY, 0.8)
    widest = max(canvas.width(text, SMALL) for text in ticks.values())
    canvas.text((-widest - 19, scale.length / 2), title, colour=GREY, upright=True)
