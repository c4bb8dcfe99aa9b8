"""Rows of text, lined up for a terminal."""

from collections.abc import Sequence

_WIDEST = 40


def columns(rows: Sequence[Sequence[str]]) -> str:
    """Two spaces part the columns. One very long cell does not push all the others aside.

    >>> print(columns([["state", "credit"], ["q0", "2"]]))
    state  credit
    q0     2
    """
    widths = [
        max((size for size in map(len, column) if size <= _WIDEST), default=0)
        for column in zip(*rows, strict=True)
    ]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
