"""The answer to `experiment`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from smtenergy.lab.experiment.rows import (
    GAME_KEYS,
    Row,
    by_engine,
    engine_name,
    game_name,
    grouped,
    identity,
    is_own,
)
from smtenergy.lab.experiment.tables import as_latex, summary, totals
from smtenergy.model.errors import InputError, printable, quote, suggest
from smtenergy.reports import markup
from smtenergy.reports.text.formatting import counted
from smtenergy.reports.text.tables import layout

if TYPE_CHECKING:
    from smtenergy.reports.pictures.canvas import Picture


@dataclass(frozen=True, repr=False)
class Results:
    """A row for each task of the grid, of which `ran` were run this time. Printing it gives the
    summary. `folder` holds the files."""

    rows: tuple[Row, ...]
    ran: int
    folder: Path

    @property
    def disagreements(self) -> list[str]:
        """A line for each game with two winners, and for each answer that was refuted."""
        lines = []
        for rows in grouped(self.rows, lambda row: identity(row, GAME_KEYS)).values():
            seed = "" if rows[0]["seed"] is None else f" seed={rows[0]['seed']}"
            game = game_name(rows[0]) + seed
            lines += [
                f"{game}: {engine_name(r)}: {r['reason']}" for r in rows if r["status"] == "wrong"
            ]
            if len({row["winner"] for row in rows} - {None}) > 1:
                said = (f"{engine_name(row)} says {row['winner']}" for row in rows if row["winner"])
                lines.append(f"{game}: {', '.join(said)}")
        return lines

    def to_dict(self) -> dict[str, Any]:
        """What `experiment --json` prints."""
        return {
            "tasks": len(self.rows),
            "ran": self.ran,
            "folder": str(self.folder),
            "engines": totals(self.rows),
            "disagreements": self.disagreements,
        }

    def __repr__(self) -> str:
        solved = sum(row["status"] == "solved" for row in self.rows)
        disputed = (
            f", {counted(len(lines), 'disagreement')}" if (lines := self.disagreements) else ""
        )
        return f"<Results: {solved:,} of {len(self.rows):,} tasks solved{disputed}>"

    def __str__(self) -> str:
        parts = [layout(table.header, table.rows) for table in summary(self.rows)]
        return "\n\n".join(filter(None, [*parts, "\n".join(self._warnings())]))

    def _warnings(self) -> list[str]:
        unconfirmed = Counter(
            row["engine"]
            for row in self.rows
            if is_own(row) and row["status"] == "solved" and not row["stats"].get("confirmed")
        )
        lines = [f"Disagreement on {line}" for line in self.disagreements]
        lines += [
            f"No certificate confirms {counted(count, 'answer')} of {name}."
            for name, count in unconfirmed.items()
        ]
        for name, rows in by_engine(self.rows).items():
            if crashes := [row for row in rows if row["status"] == "crashed"]:
                where = f"{counted(len(crashes), 'task')}, first on {game_name(crashes[0])}"
                lines.append(f"{name} crashed on {where}: {crashes[0]['reason']}")
        longest = max(row["timeout"] for row in self.rows)
        if hurried := sum(r["status"] == "timeout" and r["timeout"] < longest for r in self.rows):
            lines.append(
                f"{counted(hurried, 'task')} timed out under a lower limit than the "
                f"{longest:g} s that others had."
            )
        return list(map(printable, lines))

    def to_latex(self) -> str:
        """The tables of the summary. The fastest engine on each game is in bold."""
        comments = "".join(f"% {line}\n" for line in self._warnings())
        return comments + "\n\\medskip\n".join(map(as_latex, summary(self.rows)))

    def cactus(self, path: str | PathLike[str] | None = None) -> "Picture | None":
        """How many games each engine solves within a given time. With no path, the figure."""
        from smtenergy.lab.experiment.plots import paint_cactus
        from smtenergy.reports.pictures.canvas import deliver

        return deliver(lambda canvas: paint_cactus(canvas, self.rows), path)

    def scatter(
        self,
        first: str | None = None,
        second: str | None = None,
        path: str | PathLike[str] | None = None,
    ) -> "Picture | None":
        """The times of two engines on each game. With no path, the figure.

        An engine that is not named is a user's solver, or else the one that solved the most.
        """
        from smtenergy.lab.experiment.plots import paint_scatter
        from smtenergy.reports.pictures.canvas import deliver

        engines, sums = by_engine(self.rows), totals(self.rows)
        others = sorted(
            (name for name in engines if name not in (first, second)),
            key=lambda n: (not is_own(engines[n][0]), -sums[n]["solved"], sums[n]["seconds"]),
        )
        pair = [others.pop(0) if name is None and others else name for name in (first, second)]
        one, other = expect_pair(pair, list(engines))
        return deliver(lambda canvas: paint_scatter(canvas, engines[one], engines[other]), path)

    def _repr_html_(self) -> str:
        """What Jupyter shows."""
        from smtenergy.lab.experiment.plots import paint_cactus
        from smtenergy.reports.notebook import image

        tables = [markup.table(table.header, table.rows) for table in summary(self.rows)]
        cactus = image(lambda canvas: paint_cactus(canvas, self.rows), "the cactus plot")
        return f"<div>{markup.paragraph(self._warnings())}{''.join(tables)}{cactus}</div>"


def expect_pair(pair: Any, names: Sequence[str]) -> tuple[str, str]:
    """Two engines of an experiment, by the names that its summary gives them."""
    if not isinstance(pair, list | tuple) or len(pair) != 2 or None in pair or pair[0] == pair[1]:
        raise InputError("scatter: this needs two different engines")
    for name in pair:
        if name not in names:
            hint = suggest(name, names) or f"; there are {printable(', '.join(names))}"
            raise InputError(f"scatter: there is no engine {quote(name)}{hint}")
    return pair[0], pair[1]
