"""Which ways a row of a table leads: forward, as most do, back, both ways or neither."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.spans import distinct
from smtenergy.formats.common.vocabulary import fold, is_blank, truth, words
from smtenergy.formats.csv.cells import Table
from smtenergy.formats.csv.headings import Roles
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import Array

_TYPES = {"directed": False, "": False, "undirected": True, "mutual": True}
_NEGATIVE = re.compile(r"[-−][0.,]*[1-9]")
_COST = re.compile(r"[-+−]?[.,]?[0-9][0-9.,'’\s]*+([eE][-+−]?[0-9]++)?")


def _by_type(cell: str) -> bool | None:
    return _TYPES.get(fold(cell))


def _undirected(cell: str) -> bool | None:
    directed = is_blank(cell) or truth(cell)
    return None if directed is None else not directed


_BOTH_WAYS: dict[tuple[str, ...], Callable[[str], bool | None]] = {
    ("type",): _by_type,
    ("edge", "type"): _by_type,
    ("directed",): _undirected,
    **dict.fromkeys([("undirected",), ("bidirectional",), ("two", "way"), ("twoway",)], truth),
}
"""By its heading, whether a cell says that its row leads both ways. None if it says neither."""


@dataclass(frozen=True)
class Directions:
    """The rows that give an edge forward, and those that give one back."""

    forward: Array
    back: Array
    back_weight: int
    """The column with the weight of the way back."""
    used: list[int]
    """The columns that this was read from."""


def find_directions(
    table: Table, roles: Roles, tails: Array, heads: Array, request: Request
) -> Directions:
    """`tails` and `heads` are the states at each row's ends."""
    loops = tails == heads
    forward, back = np.ones(len(loops), bool), np.zeros(len(loops), bool)
    claims = _claims(table, roles)
    used = list(claims)
    for both, _ in claims.values():
        back |= both
    weight = words(roles.headings[roles.weight]) if roles.headings else []
    reverse = roles.find("reverse", *weight) if weight else None
    # In pgRouting's tables the costs say which ways are open, whichever column is the weight.
    name = weight if weight[:1] == ["cost"] and reverse is not None else ["cost"]
    cost, reverse_cost = roles.find(*name), roles.find("reverse", *name)
    oneway = roles.find("oneway")
    oneway = roles.find("one", "way") if oneway is None else oneway
    if oneway is not None and not used and reverse is None and reverse_cost is None:
        back |= _not_one_way(table, roles, oneway, tails, heads, request)
        used.append(oneway)
    if roles.undirected:
        rival = next((at for at in (*used, reverse, reverse_cost) if at is not None), None)
        back |= rival is None
        effect = "so each row is an edge each way"
        if rival is not None:
            effect = f"but the column {quote(roles.headings[rival])} decides"
        request.notes.append(f"line {roles.undirected} says undirected, {effect}")
    back &= ~loops
    if cost is not None and reverse_cost is not None:
        forward = _open(table, roles, cost, if_blank=cost == roles.weight or None)
        back = _open(table, roles, reverse_cost, if_blank=False)
        used += [cost, reverse_cost]
        if closed := _negatives(table, cost) + _negatives(table, reverse_cost):
            ways = f"{closed:,} way{'s' * (closed > 1)}"
            request.notes.append(
                f"a negative cost is read as no edge, which closes {ways}; "
                "under headings such as energy and reverse_energy it is a number"
            )
    elif cost is not None:
        _note_open_roads(table, roles, cost, request)
    if reverse is not None and reverse not in used:
        texts, codes = distinct(table.columns[reverse])
        given = ~np.array(list(map(is_blank, texts)), bool)[codes]
        back = back & given if reverse_cost in used else given
        used.append(reverse)
        request.notes.append(f"{quote(roles.headings[reverse])} is read as an edge back")
    for column, (both, said) in claims.items():
        if (differing := said & (both != back) & ~loops).any():
            row = int(differing.argmax())
            request.notes.append(
                f"{table.place(row)} is read with {'an' if back[row] else 'no'} edge back, against "
                f"its {quote(roles.headings[column])}; make the columns agree"
            )
    back_weight = roles.weight if reverse is None else reverse
    return Directions(np.flatnonzero(forward), np.flatnonzero(back), back_weight, used)


def _claims(table: Table, roles: Roles) -> dict[int, tuple[Array, Array]]:
    """For each column that speaks of it: the rows that lead both ways, and those not blank."""
    claims = {}
    for heading, says_both in _BOTH_WAYS.items():
        if (column := roles.find(*heading)) is not None:
            texts, codes = distinct(table.columns[column])
            answers = list(map(says_both, texts))
            if None not in answers:
                said = np.array([not is_blank(text) for text in texts])
                claims[column] = np.array(answers, bool)[codes], said[codes]
            elif True in answers:
                cell = _first_cell(table, roles, column, codes == answers.index(None))
                raise InputError(f"{cell} does not say whether the edge is directed")
    return claims


def _not_one_way(
    table: Table, roles: Roles, column: int, tails: Array, heads: Array, request: Request
) -> Array:
    """The rows that need an edge back. Some tools, such as osmnx, give it a row of its own."""
    texts, codes = distinct(table.columns[column])
    answers, heading = [is_blank(t) or truth(t) for t in texts], quote(roles.headings[column])
    both: Array = np.array([answer is False for answer in answers])[codes] & (tails != heads)
    there, back = (a.astype(np.int64) << 32 | b for a, b in ((tails, heads), (heads, tails)))
    listed = np.isin(back[both], there)
    if None in answers:
        cause = f"{quote(texts[answers.index(None)])} is neither yes nor no"
    elif listed.all():
        return np.zeros_like(both)
    elif listed.any():
        cause = "only some two-way roads have a row for the way back"
    else:
        request.notes.append(f"a row that is not {heading} is read as an edge each way")
        return both
    request.notes.append(
        f"the column {heading} is not read, as {cause}; each row is one way, "
        "unless it has yes in a column two_way"
    )
    return np.zeros_like(both)


def _open(table: Table, roles: Roles, column: int, if_blank: bool | None) -> Array:
    """The rows whose cost is not negative. A cost need not be a weight, so it is checked here."""
    texts, codes = distinct(table.columns[column])
    answers = [
        not _NEGATIVE.match(text) if _COST.fullmatch(text) else if_blank if is_blank(text) else None
        for text in texts
    ]
    if None in answers:
        cell = _first_cell(table, roles, column, codes == answers.index(None))
        raise InputError(f"{cell} is not a number; a negative one closes the way")
    return np.array(answers, bool)[codes]


def _first_cell(table: Table, roles: Roles, column: int, rows: Array) -> str:
    """The place, the text and the heading of the column's cell in the first of these rows."""
    row = int(rows.argmax())
    text, heading = quote(table.columns[column][row]), quote(roles.headings[column])
    return f"{table.place(row)}: {text} under {heading}"


def _negatives(table: Table, column: int) -> int:
    """How many cells of a column hold a negative number."""
    texts, codes = distinct(table.columns[column])
    return int(np.array([bool(_NEGATIVE.match(text)) for text in texts])[codes].sum())


def _note_open_roads(table: Table, roles: Roles, cost: int, request: Request) -> None:
    """With no `reverse_cost`, a negative cost closes nothing. As a weight it is often a gain."""
    ends = [fold(roles.headings[end]) for end in (roles.source, roles.target)]
    if (cost != roles.weight or ends == ["source", "target"]) and _negatives(table, cost):
        reading = "is read as a number" if cost == roles.weight else "leaves its row an edge"
        request.notes.append(
            f"a negative cost {reading}, though to pgRouting it is no edge; "
            "a column reverse_cost, even an empty one, makes it so"
        )
