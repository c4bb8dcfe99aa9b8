"""The tables that are made from the rows of an experiment: as text, as LaTeX and as CSV."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median
from typing import Any, NamedTuple

from smtenergy.lab.experiment.rows import (
    GAME_KEYS,
    STATUSES,
    Row,
    as_text,
    by_engine,
    engine_name,
    game_name,
    grouped,
    identity,
)
from smtenergy.model.errors import printable

_MEASURES = (
    *("status", "winner", "certified", "seconds", "check_seconds", "peak_memory"),
    *("game_states", "game_edges", "timeout", "memory", "reason"),
)
_LATEX = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    # After \\ a bracket or a star would be an argument, and hyphens would join into a dash.
    **{c: f"{{{c}}}" for c in "[]*-"},
}


class Table(NamedTuple):
    """`best` holds the row and the column of each cell that is set in bold."""

    header: list[str]
    rows: list[list[str]]
    best: frozenset[tuple[int, int]] = frozenset()


def totals(rows: Sequence[Row]) -> dict[str, dict[str, Any]]:
    """By engine: its tasks by status, its time on those it solved, and how often it was fastest."""
    fastest: Counter[str] = Counter()
    for group in grouped(rows, lambda row: identity(row, GAME_KEYS)).values():
        least = min(map(_time, group))
        fastest.update(engine_name(row) for row in group if _time(row) == least < math.inf)
    found = {}
    for name, own in by_engine(rows).items():
        counts = Counter(row["status"] for row in own)
        found[name] = {
            "tasks": len(own),
            **{status: counts[status] for status in STATUSES},
            "certified": sum(row["certified"] for row in own),
            "seconds": round(sum(row["seconds"] for row in own if row["status"] == "solved"), 6),
            "fastest": fastest[name],
        }
    return found


def summary(rows: Sequence[Row]) -> list[Table]:
    """A table with a line for each engine, and one with a line for each game."""
    engines = totals(rows)
    statuses = [s for s in STATUSES if s == "solved" or any(t[s] for t in engines.values())]
    keys = ["tasks", *statuses, "certified", "seconds", *["fastest"] * (len(engines) > 1)]
    counts = [
        [name, *(seconds(total[key]) if key == "seconds" else f"{total[key]:,}" for key in keys)]
        for name, total in engines.items()
    ]
    times, best = [], set[tuple[int, int]]()
    for i, (game, group) in enumerate(grouped(rows, game_name).items()):
        own = list(map(by_engine(group).get, engines))
        middles = [median(map(_time, tasks)) if tasks else math.inf for tasks in own]
        wrong = {engine_name(row) for row in group if row["status"] == "wrong"}
        fair = [math.inf if n in wrong else m for n, m in zip(engines, middles, strict=True)]
        best |= {(i, j) for j, m in enumerate(fair, 1) if m == min(fair) < math.inf}
        times.append([game, *map(_typical, own, middles), _winners(group)])
    return [
        Table(["engine", *keys], counts),
        Table(
            ["median seconds", *engines, "winner"],
            times,
            frozenset(best if len(engines) > 1 else ()),
        ),
    ]


def seconds(time: float) -> str:
    """Three places, or as many more as three digits need, down to a microsecond.

    >>> seconds(12.5), seconds(0.0412), seconds(0.000412)
    ('12.500', '0.0412', '0.000412')
    """
    places = 2 - math.floor(math.log10(time)) if time > 0 else 0
    return f"{time:.{min(max(places, 3), 6)}f}"


def _time(row: Row) -> float:
    """A task that was not solved counts as the slowest."""
    return float(row["seconds"]) if row["status"] == "solved" else math.inf


def _typical(rows: list[Row] | None, middle: float) -> str:
    """One wrong answer shows, however the other seeds went."""
    if not rows:
        return ""
    missed = Counter(row["status"] for row in rows if row["status"] != "solved")
    text = seconds(middle) if middle < math.inf else missed.most_common(1)[0][0]
    text = "wrong" if "wrong" in missed else text
    solved = len(rows) - missed.total()
    return f"({solved}/{len(rows)}) {text}" if 0 < solved < len(rows) else text


def _winners(rows: list[Row]) -> str:
    """Who won a game, with the number of seeds if they did not all end alike."""
    ends: Counter[str] = Counter()
    for group in grouped(rows, lambda row: identity(row, GAME_KEYS)).values():
        said = {row["winner"] for row in group} - {None}
        ends["disputed" if len(said) > 1 else f"Player {said.pop()}" if said else "unknown"] += 1
    if len(ends) == 1:
        return next(iter(ends))
    return ", ".join(f"{end} ({count})" for end, count in sorted(ends.items()))


def as_latex(table: Table) -> str:
    """A `tabular` that needs no package."""

    def line(cells: list[str], row: int) -> str:
        texts = ["".join(_LATEX.get(c, c) for c in printable(cell)) for cell in cells]
        bold = (rf"\textbf{{{t}}}" if (row, j) in table.best else t for j, t in enumerate(texts))
        return " & ".join(bold) + r" \\"

    lines = [
        rf"\begin{{tabular}}{{l{'r' * (len(table.header) - 1)}}}",
        *(r"\hline", line(table.header, -1), r"\hline"),
        *(line(cells, i) for i, cells in enumerate(table.rows)),
        *(r"\hline", r"\end{tabular}"),
    ]
    return "\n".join(lines) + "\n"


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
    return re.sub(r'(^|;)(?=[\s"]*[=+@-])', r"\1'", printable(as_text(value)))
