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


@dataclass
class Table:
    """Rows of text under a header. `times` holds seconds by game and solver, for the plot."""

    header: Sequence[str]
    rows: list[Sequence[str]] = field(default_factory=list)
    times: dict[str, dict[str, float]] = field(default_factory=dict)

    def add(self, *cells: object) -> None:
        self.rows.append([figure(c) if isinstance(c, float) else str(c) for c in cells])
        print("  " + " | ".join(self.rows[-1]), flush=True)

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
