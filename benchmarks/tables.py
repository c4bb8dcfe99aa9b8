"""What a suite of benchmarks returns, and how it is written down."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

NOT_RUN = "not run"
"""The cell for a peer that is missing. A table that has one is not published."""


@dataclass(frozen=True)
class Setting:
    """What the command line gave. `shrink` divides the sizes, for a quick trial."""

    oink: tuple[str, ...] = ()
    oink_gmp: tuple[str, ...] = ()
    oink_games: Path | None = None
    corpus: Path | None = None
    shrink: int = 1


@dataclass(frozen=True)
class Target:
    """A ratio that we aim at, and its value on each of the games that it covers."""

    work: str
    aim: float
    ratios: Sequence[float]
    at_least: bool = False
    unit: str = "×"

    @property
    def met(self) -> bool:
        return min(self.ratios) >= self.aim if self.at_least else max(self.ratios) <= self.aim

    def row(self) -> list[str]:
        ends = dict.fromkeys(figure(end(self.ratios)) for end in (min, max))
        aim = f"at {'least' if self.at_least else 'most'} {self.aim:g}{self.unit}"
        return [self.work, aim, " to ".join(ends) + self.unit, "met" if self.met else "**missed**"]


@dataclass
class Table:
    """Rows of text under a header. `times` holds seconds by game and solver, for the plot."""

    header: Sequence[str]
    rows: list[Sequence[str]] = field(default_factory=list)
    targets: list[Target] = field(default_factory=list)
    times: dict[str, dict[str, float]] = field(default_factory=dict)

    def add(self, *cells: object) -> None:
        self.rows.append([figure(c) if isinstance(c, float) else str(c) for c in cells])
        print("  " + " | ".join(self.rows[-1]), flush=True)

    def aim(self, target: Target) -> None:
        """Keep a target, unless nothing was measured for it because a peer is missing."""
        if target.ratios:
            self.targets.append(target)

    @property
    def complete(self) -> bool:
        return bool(self.rows) and not any(NOT_RUN in row for row in self.rows)

    def markdown(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def figure(value: float) -> str:
    """Two significant digits, or the whole part if it has more."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def publish(page: Path, name: str, text: str) -> None:
    """Replace what stands between the page's two marks of that name."""
    marks = re.compile(rf"(<!-- measured: {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    content, count = marks.subn(lambda m: m[1] + text + m[2], page.read_text("utf-8"))
    if count != 1:
        raise RuntimeError(f"{page} has no place for the table {name}")
    page.write_text(content, "utf-8")
