"""The answer to `experiment`, and the tables that are made from it."""

import csv
import io
import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

from smtenergy.lab.experiment.rows import GAME_KEYS, STATUSES, Row, identity
from smtenergy.model.errors import printable
from smtenergy.reports.text.formatting import counted
from smtenergy.reports.text.tables import layout

_MEASURES = (
    *("status", "winner", "certified", "seconds", "check_seconds", "peak_memory"),
    *("game_states", "game_edges", "timeout", "memory", "reason"),
)


@dataclass(frozen=True, repr=False)
class Results:
    """A row for each task of the grid, of which `ran` were run this time. Printing it gives the
    summary. `folder` holds the files."""

    rows: tuple[Row, ...]
    ran: int
    folder: Path

    @property
    def disagreements(self) -> list[str]:
        """A line for each game with two winners, and for each certificate that was rejected."""
        lines = []
        for rows in _grouped(self.rows, lambda row: identity(row, GAME_KEYS)).values():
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
            "engines": {name: _totals(rows) for name, rows in by_engine(self.rows).items()},
            "disagreements": self.disagreements,
        }

    def __repr__(self) -> str:
        solved = sum(row["status"] == "solved" for row in self.rows)
        disputed = (
            f", {counted(len(lines), 'disagreement')}" if (lines := self.disagreements) else ""
        )
        return f"<Results: {solved:,} of {len(self.rows):,} tasks solved{disputed}>"

    def __str__(self) -> str:
        engines = by_engine(self.rows)
        statuses = [
            s for s in STATUSES if s == "solved" or any(r["status"] == s for r in self.rows)
        ]
        counts = ["tasks", *statuses, "certified"]
        totals = [
            [name, *(f"{total[key]:,}" for key in counts), f"{total['seconds']:.2f}"]
            for name, total in self.to_dict()["engines"].items()
        ]
        times = [
            [game, *(_typical(by_engine(rows).get(name, [])) for name in engines)]
            for game, rows in _grouped(self.rows, game_name).items()
        ]
        parts = [
            layout(["engine", *counts, "seconds"], totals),
            layout(["median seconds", *engines], times),
            "\n".join(printable(f"Disagreement on {line}") for line in self.disagreements),
        ]
        return "\n\n".join(filter(None, parts))


def _grouped(rows: Iterable[Row], key: Callable[[Row], str]) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def by_engine(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """The rows of each engine. One with other settings counts as another engine."""
    return _grouped(rows, engine_name)


def _name(first: str, keys: Mapping[str, Any]) -> str:
    return " ".join([first, *(f"{key}={_text(value)}" for key, value in sorted(keys.items()))])


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list) else str(value)


def engine_name(row: Row) -> str:
    return _name(row["engine"], row["settings"])


def game_name(row: Row) -> str:
    """The game without its seed."""
    return _name(row["family"] or row["file"], row["parameters"])


def _totals(rows: list[Row]) -> dict[str, Any]:
    counts = Counter(row["status"] for row in rows)
    return (
        {"tasks": len(rows)}
        | {status: counts[status] for status in STATUSES}
        | {
            "certified": sum(row["certified"] for row in rows),
            "seconds": round(sum(row["seconds"] for row in rows if row["status"] == "solved"), 6),
        }
    )


def _typical(rows: list[Row]) -> str:
    """The median over the seeds, in which a task that was not solved counts as the slowest."""
    if not rows:
        return ""
    missed = Counter(row["status"] for row in rows if row["status"] != "solved")
    middle = median(row["seconds"] if row["status"] == "solved" else math.inf for row in rows)
    text = f"{middle:.3f}" if middle < math.inf else missed.most_common(1)[0][0]
    solved = len(rows) - missed.total()
    return f"({solved}/{len(rows)}) {text}" if 0 < solved < len(rows) else text


def as_csv(rows: Iterable[Row]) -> str:
    """A line for each row, with a column for each parameter."""
    rows = list(rows)
    parameters = list(dict.fromkeys(key for row in rows for key in row["parameters"]))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["game", *parameters, "seed", "engine", *_MEASURES])
    for row in rows:
        cells = [row["family"] or row["file"], *map(row["parameters"].get, parameters)]
        cells += [row["seed"], engine_name(row), *map(row.get, _MEASURES)]
        writer.writerow(map(_cell, cells))
    return text.getvalue()


def _cell(value: object) -> object:
    """An apostrophe keeps a spreadsheet from taking text for a formula.

    >>> [_cell(value) for value in ("=1+1", -3, "tank", "a;=1")]
    ["'=1+1", -3, 'tank', "a;'=1"]
    """
    if not isinstance(value, str | list):
        return value
    # Where the separator is a semicolon, a spreadsheet starts a new cell after one.
    return re.sub(r'(^|;)(?=[\s"]*[=+@-])', r"\1'", printable(_text(value)))
