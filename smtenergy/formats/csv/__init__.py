"""CSV: a row per edge, with its source, its target, its weight and perhaps more."""

from smtenergy.formats.common.protocol import Reading, Request
from smtenergy.formats.csv.edges import read_edges
from smtenergy.formats.csv.layout import find_layout
from smtenergy.formats.csv.splitting import split
from smtenergy.formats.csv.writing import write

__all__ = ["read", "write"]


def read(text: str, request: Request) -> Reading:
    layout = find_layout(text, request)
    return read_edges(split(text, layout, request), layout.roles, request)
