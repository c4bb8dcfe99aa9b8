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


def city(setting: Setting) -> Table:
    """The encodings on Manhattan, within fifteen seconds. Of several games, the slowest counts."""
    table = Table(["Question", "Engine", "Winner", "Seconds"])
    path = setting.corpus and setting.corpus / "manhattan" / "manhattan.json"
    for rows in solvers.city(path, quick=setting.shrink > 1) if path else ():
        question = rows[0]["case"], f"`{rows[0]['engine']}`"
        if rows[-1]["certified"]:
            winners = " and ".join(sorted({str(row["winner"]) for row in rows}))
            table.add(*question, winners, max(row["seconds"] for row in rows))
        else:
            table.add(*question, "unknown", f"over {solvers.CITY_LIMIT:g}")
    return table


SUITES = cases, practical, city
