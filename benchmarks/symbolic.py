"""The rows of `solvers`, as tables."""

from itertools import groupby

from benchmarks import solvers
from benchmarks.tables import Setting, Table


def cases(setting: Setting) -> Table:
    """The cases that should be decided and certified within ten seconds."""
    table = Table(["Game", "Engine", "Winner", "Certified", "Seconds"])
    for row in solvers.measure(quick=setting.shrink > 1):
        certified = "yes" if row["certified"] else "no"
        table.add(row["case"], f"`{row['engine']}`", row["winner"], certified, row["seconds"])
    return table


def practical(setting: Setting) -> Table:
    """For each encoding, the largest game of a growing family that it certifies in ten seconds."""
    table = Table(["Engine", "Largest game certified", "Seconds", "First size that fails"])
    rows = solvers.reach(quick=setting.shrink > 1)
    families = groupby(rows, lambda row: (row["engine"], row["family"]))
    for (engine, _), group in families:
        tried = list(group)
        done = [row for row in tried if row["certified"]]
        last = (
            (done[-1]["case"], done[-1]["seconds"]) if done else (f"none: {tried[0]['case']}", "")
        )
        table.add(f"`{engine}`", *last, "none tried" if done == tried else tried[-1]["size"])
    return table


SUITES = cases, practical
