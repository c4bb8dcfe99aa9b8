"""A controller's rows, as CSV and as JSON."""

import json
from decimal import Decimal

from smtenergy.formats.csv.cells import escaped
from smtenergy.strategies.controller import Controller


def write_csv(controller: Controller) -> str:
    """Names are written as in a game's CSV, so that no spreadsheet takes one for a formula."""
    lines, width = [",".join(controller.columns)], len(controller.columns)
    for state, *rest in controller.rows:
        lines.append(",".join(map(_cell, [str(state), *rest][:width])))
    return "\n".join(lines) + "\n"


def _cell(value: object) -> str:
    if isinstance(value, str):
        return escaped(value)
    return "" if value is None else _json(int(value) if isinstance(value, bool) else value)


def write_json(controller: Controller) -> str:
    """A row to a line. Amounts are exact decimal numbers."""
    document = controller.to_dict()
    rows = ",\n".join(
        "    {" + ", ".join(f'"{key}": {_json(value)}' for key, value in row.items()) + "}"
        for row in document.pop("rows")
    )
    keys = "".join(f'  "{key}": {_json(value)},\n' for key, value in document.items())
    return f'{{\n{keys}  "rows": [\n{rows}\n  ]\n}}\n'


def _json(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if type(value) is int:
        return str(value)
    return json.dumps(value, ensure_ascii=not str(value).isprintable())
