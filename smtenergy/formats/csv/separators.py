"""Weights as spreadsheets write them: with a decimal comma, or with the thousands marked."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from smtenergy.formats.common.numeric import Numbers
from smtenergy.formats.common.spans import Spans
from smtenergy.model.errors import InputError, quote

MISSING = frozenset({"NA", "NaN", "nan", "NULL", "<NA>", "#N/A", "N/A", "n/a"})

_ONE_GROUP = r"[-+−]?[1-9][0-9]{0,2}%s[0-9]{3}"
_MARKS = ".,'’ \xa0\u2009\u202f"
_GROUPED = re.compile(
    rf"([-+−]?[1-9][0-9]{{0,2}}([{_MARKS}])[0-9]{{3}}(?:\2[0-9]{{3}})*)((?!\2)[.,][0-9]+)?"
)


def is_grouped(cell: str) -> bool:
    """Whether a cell is a number with its thousands marked."""
    return _GROUPED.fullmatch(cell) is not None


def plain_numbers(
    cells: Sequence[str], delimiter: str | None, place: Callable[[int], str], notes: list[str]
) -> Sequence[str]:
    """With decimal points and no other marks. `1,000` is refused where it could be a thousand.

    >>> plain_numbers(["1,5", "1.203,25", "4 000"], ";", str, [])
    ['1.5', '1203.25', '4000']
    """
    numbers = cells.numbers() if isinstance(cells, Spans) else None
    if numbers is not None and (delimiter == "," or not _could_be_thousands(numbers)):
        return numbers
    values = list(cells)
    if not MISSING.isdisjoint(values):
        values = ["" if value in MISSING else value for value in values]
    joined = "".join(values)
    present = {mark for mark in _MARKS if mark in joined}
    if present <= ({"."} if delimiter in (",", None) else set()):
        return values
    doubtful = {mark: re.compile(_ONE_GROUP % re.escape(mark)).fullmatch for mark in ",."}
    plain, thousands = list(values), set()
    for i, value in enumerate(values):
        match = _GROUPED.fullmatch(value)
        if match and not (match[2] in doubtful and doubtful[match[2]](value)):
            plain[i] = match[1].replace(match[2], "") + (match[3] or "")
            thousands.add(match[2])
    # The marks that some value shows to be decimal, or else the one that the delimiter implies.
    shown = {m for m in ",." if any(m in v and not doubtful[m](v) for v in plain)}
    decimal = (shown or {"," if delimiter == ";" else "."}) - thousands
    for mark in sorted(set(",.") - decimal):
        for i, value in enumerate(plain):
            if mark in value:
                raise InputError(
                    f"{place(i)}: in the weight {quote(values[i])}, {mark!r} could mark thousands "
                    "or decimals; write the number without it, or with another number of decimals"
                )
    pointed = [i for i, value in enumerate(plain) if "." in value]
    if not shown and delimiter not in (",", None) and 0 < len(pointed) < len(plain):
        found = quote(values[pointed[0]])
        notes.append(f"{place(pointed[0])}: the point in {found} is read as a decimal point")
    return [v.replace(",", ".") if v.count(",") == 1 and "." not in v else v for v in plain]


def _could_be_thousands(numbers: Numbers) -> bool:
    """Whether there are points, and each stands where one between thousands would."""
    pointed = numbers[np.flatnonzero(numbers.decimals)]
    size = np.abs(pointed.digits)
    return bool(len(size) and ((pointed.decimals == 3) & (size >= 10**3) & (size < 10**6)).all())
