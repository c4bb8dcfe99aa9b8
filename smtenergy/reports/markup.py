"""Text as HTML for Jupyter, where it must stay text."""

from collections.abc import Sequence
from html import escape

from smtenergy.model.errors import printable

MOST_ROWS = 60


def text(words: str) -> str:
    """Jupyter typesets what stands between delimiters, unless an element splits them."""
    return "".join(f"<span>{c}</span>" if c in "$\\" else escape(c) for c in printable(words))


def paragraph(lines: Sequence[str], bold: int | None = None) -> str:
    """Lines of one paragraph, with the line of that number in bold."""
    parts = [f"<b>{text(line)}</b>" if i == bold else text(line) for i, line in enumerate(lines)]
    return f"<p>{'<br>'.join(parts)}</p>" if parts else ""


def table(header: Sequence[str], rows: Sequence[Sequence[str]], total: int | None = None) -> str:
    """The first rows, and how many there are. `total` is that number if `rows` is only a part."""

    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{text(cell)}</{tag}>' for cell in cells)}</tr>"

    shown, total = rows[:MOST_ROWS], total or len(rows)
    body = "".join(line("td", row) for row in shown)
    rest = [f"The first {len(shown)} of {total:,} rows."] * (total > len(shown))
    return (
        f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>{paragraph(rest)}"
    )
