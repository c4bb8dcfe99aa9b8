"""Tables as plain text."""

from collections.abc import Sequence

from smtenergy.model.errors import printable


def layout(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The first column is set to the left, and the others to the right.

    >>> print(layout(["engine", "games"], [["horn", "7"]]))
    engine  games
    horn        7
    """
    table = [list(map(printable, row)) for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = (
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in table
    )
    return "\n".join(line.rstrip() for line in lines)
