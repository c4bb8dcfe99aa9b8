"""A table as JSON: a list with an object per row, as pandas writes it."""

from typing import Any

from smtenergy.formats.common.protocol import Reading, Request
from smtenergy.formats.csv.cells import Table
from smtenergy.formats.csv.edges import read_edges
from smtenergy.formats.csv.headings import find_roles, names_ends, no_ends
from smtenergy.model.errors import InputError
from smtenergy.model.numbers import allow_digits


def read_document(records: list[Any], request: Request) -> Reading:
    request.expect_only(["columns"], "a list of records")
    for i, record in enumerate(records):
        if not isinstance(record, dict):
            raise InputError(f"record {i}: expected an object, as the first is")
    headings = list(dict.fromkeys(key for record in records for key in record))
    if not names_ends(headings, request):
        raise InputError(f"record 0: {no_ends(headings, request)}")
    if len(headings) > 20 * max(map(len, records)):
        raise InputError("top level: the records have too few keys in common to be a table")
    columns = [[_text(record.get(key)) for record in records] for key in headings]
    roles = find_roles(headings, [cells[0] for cells in columns], request, "record 0")
    return read_edges(Table(columns, "record {}".format), roles, request)


def _text(value: object) -> str:
    if isinstance(value, int):
        allow_digits(value)
    return "" if value is None else str(tuple(value) if isinstance(value, list) else value)
