"""The game in a table whose columns are known."""

import re
import unicodedata

import numpy as np

from smtenergy.formats.common.names import note_outcomes, note_similar, plain_integers
from smtenergy.formats.common.numeric import first_seen
from smtenergy.formats.common.owners import CHANCE, read_owners
from smtenergy.formats.common.places import coordinates, known_places
from smtenergy.formats.common.protocol import Reading, Request, from_first_state
from smtenergy.formats.common.spans import distinct, interleaved, is_filled, taken
from smtenergy.formats.common.vocabulary import X_WORDS, Y_WORDS, is_blank, note_unread, truth
from smtenergy.formats.common.weights import is_number
from smtenergy.formats.csv.cells import Table, unescaped
from smtenergy.formats.csv.directions import Directions, find_directions
from smtenergy.formats.csv.headings import ENDS, Roles
from smtenergy.formats.csv.separators import MISSING, plain_numbers
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import Array

_TOTAL = re.compile(r"(?i)(grand |sub)?(totals?|sum):?")
_FAILED = frozenset({"#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"})
"""What a spreadsheet leaves of a formula that fails."""
_SPELLINGS = (re.compile(r"-?[0-9]+\.0"), re.compile(r"-?[0-9]+((\.[0-9]+)?e\+[0-9]{2})?"))
"""How pandas, and how R, writes all the whole numbers of a column."""


def read_edges(table: Table, roles: Roles, request: Request) -> Reading:
    """The edges are the rows, in order, and then those that lead back."""
    if not len(table.columns[0]):
        raise InputError("the file has no states")
    names, codes, aliases = _states(table, roles, request)
    ends = dict(zip(ENDS, (codes[0::2], codes[1::2]), strict=True))
    ways = find_directions(table, roles, ends["source"], ends["target"], request)
    rows = np.concatenate([ways.forward, ways.back])
    tails, heads = (
        np.concatenate([ends[near][ways.forward], ends[far][ways.back]])
        for near, far in (ENDS, ENDS[::-1])
    )
    weights = _weights(table, roles, ways, rows, request)
    used = {roles.source, roles.target, roles.weight, roles.owner, roles.action, *ways.used}
    helpers, chargers = (
        _marks(table, roles, what, ends, names, used, request) for what in ("helper", "reload")
    )
    owners = _owners(table, roles, ends["source"], names, request.for_owners(helpers))
    if (joins := helpers[tails] & helpers[heads]).any():
        raise InputError(f"{table.place(rows[joins.argmax()])}: the edge joins two helper states")
    arena = Arena.from_columns(
        *(names, tails, heads, weights, np.minimum(owners, 2)),
        chance=owners == CHANCE,
        helpers=helpers,
        actions=_actions(table, roles, rows),
        places=_places(table, roles, codes, used),
    )
    note_outcomes(arena, request)
    _note_totals(table, roles, request)
    _note_labels(table, roles, request)
    if arena.places is None:
        _note_loose_places(roles, request)
    unread = [
        heading or f"number {i + 1}"
        for i, heading in enumerate(roles.headings)
        if i not in used and (i or heading.strip("#%")) and is_filled(table.columns[i])
    ]
    said = "".join(request.notes)
    note_unread(request, "column", [name for name in unread if f"{quote(name)} could" not in said])
    marked = [names[q] for q in np.flatnonzero(chargers).tolist()]
    return Reading(arena, from_first_state(arena), aliases=aliases, chargers=marked)


def _note_loose_places(roles: Roles, request: Request) -> None:
    found = [
        [at for word in axis if (at := roles.find(word)) is not None] for axis in (X_WORDS, Y_WORDS)
    ]
    if all(found):
        x, y = (roles.headings[columns[0]] for columns in found)
        request.notes.append(
            f"the columns {quote(x)} and {quote(y)} are not read, as they name no end of the edge; "
            "places are read from headings such as from_x and to_lat"
        )


def _note_labels(table: Table, roles: Roles, request: Request) -> None:
    """Gephi gives each edge a weight of 1, whatever number its label shows."""
    if request.weight is None and (at := roles.find("label")) is not None:
        labels = table.columns[at]
        if is_filled(labels) and all(is_number(text) for text in distinct(labels)[0] if text):
            pairs = zip(labels, table.columns[roles.weight], strict=True)
            if any(label and label != weight for label, weight in pairs):
                request.notes.append(
                    f"the numbers under {quote(roles.headings[at])} are not read; "
                    "--weight says which column has the weights"
                )


def _note_totals(table: Table, roles: Roles, request: Request) -> None:
    last = len(table.columns[0]) - 1
    label = table.columns[0][last]
    if _TOTAL.fullmatch(label) and (roles.source or label not in table.columns[roles.target]):
        request.notes.append(
            f"{table.place(last)} starts with {quote(label)}, and is read as an edge"
        )


def _states(
    table: Table, roles: Roles, request: Request
) -> tuple[list[str], Array, dict[str, str]]:
    """The names, the state in each cell of the ends row by row, and other spellings of names."""
    cells, codes = distinct(interleaved(table.columns[roles.source], table.columns[roles.target]))
    if "" in cells:
        row, end = divmod(int(np.argmax(codes == cells.index(""))), 2)
        hint = "; if the row is no edge, start it with #" if table.delimiter else ""
        raise InputError(f"{table.place(row)}: the {ENDS[end]} is missing{hint}")
    if odd := (MISSING | _FAILED).intersection(cells):
        request.notes.append(f"{quote(min(odd))} is read as the name of a state, not as a blank")
    names, keys, aliases = cells, cells, dict[str, str]()
    joined = "".join(cells)
    if (plain := plain_integers(cells)) and not _is_literal(cells, codes, roles, request):
        keys = plain
        if len(set(plain)) < len(cells):
            names = plain
            cell, name = next(pair for pair in zip(cells, plain, strict=True) if len({*pair}) > 1)
            cure = "give --columns source,target" if roles.own else "put a letter in one of them"
            request.notes.append(
                f"names such as {quote(cell)} are read as integers: {name}; "
                f"to keep the spellings apart, {cure}"
            )
        for spellings in (cells, plain):
            aliases |= dict(zip(spellings, names, strict=True))
    elif table.delimiter and ("'" in joined or not joined.isascii()):
        names = list(map(unescaped, cells))  # and an accent may be typed in either of two ways
        keys = [unescaped(unicodedata.normalize("NFC", cell)) for cell in cells]
    if keys is not cells:
        merged = distinct(keys)[1]
        names, codes = list(taken(names, first_seen(merged)[0])), merged[codes]
        if len(set(names)) < len(names):
            raise InputError("a state is spelt in two ways, with an escape and without")
    note_similar(names, request)
    return names, codes, aliases


def _is_literal(cells: list[str], codes: Array, roles: Roles, request: Request) -> bool:
    """Whether `1.0` is not `1`. Under our own header it is not, unless a tool may have spelt it."""
    if not roles.own or request.columns == ENDS:
        return roles.own
    columns = (list(taken(cells, np.unique(codes[end::2]))) for end in (0, 1))
    return not all(any(all(map(s.fullmatch, names)) for s in _SPELLINGS) for names in columns)


def _weights(table: Table, roles: Roles, ways: Directions, rows: Array, request: Request) -> Array:
    def place(edge: int) -> str:
        return table.place(int(rows[edge]))

    values = table.columns[roles.weight]
    if ways.back_weight != roles.weight:
        both = interleaved(values, table.columns[ways.back_weight])
        values = taken(both, np.concatenate([2 * ways.forward, 2 * ways.back + 1]))
    elif len(ways.back) or len(rows) < len(values):
        values = taken(values, rows)
    values = plain_numbers(values, table.delimiter, place, request.notes)
    return request.scaling.column(values, place)


def _by_state(states: Array, said: Array, count: int) -> tuple[Array, int | None]:
    """What rows first say of each state, or 0. Also the first row that says something else."""
    (rows,) = np.nonzero(said)
    values = np.zeros(count, np.int8)
    if len(rows):
        first = rows[first_seen(states[rows])[0]]
        values[states[first]] = said[first]
    differing = rows[values[states[rows]] != said[rows]]
    return values, int(differing[0]) if len(differing) else None


def _owners(table: Table, roles: Roles, tails: Array, names: list[str], request: Request) -> Array:
    if roles.owner is None or not is_filled(table.columns[roles.owner]):
        return np.ones(len(names), np.int8)
    texts, codes = distinct(table.columns[roles.owner])
    players = read_owners(texts, lambda i: table.place(int(np.argmax(codes == i))), request)
    owners, row = _by_state(tails, np.array(players, np.int8)[codes], len(names))
    if row is not None:
        name = quote(names[tails[row]])
        raise InputError(
            f"{table.place(row)}: the state {name} has another owner on an earlier line"
        )
    return np.maximum(owners, 1)


def _marks(
    table: Table,
    roles: Roles,
    what: str,
    ends: dict[str, Array],
    names: list[str],
    used: set[int | None],
    request: Request,
) -> Array:
    """The states with a flag. A column is used only if it says one thing of each state."""
    marks = np.zeros(len(names), bool)
    for end, states in ends.items():
        if (at := roles.of_states.get((end, what))) is not None:
            texts, codes = distinct(table.columns[at])
            flags = list(map(truth, texts))
            said = [0 if is_blank(t) else 1 + bool(f) for t, f in zip(texts, flags, strict=True)]
            values, conflict = _by_state(states, np.array(said, np.int8)[codes], len(names))
            used.add(at)
            unread = f"the column {quote(roles.headings[at])} is not read"
            if None in flags:
                odd = quote(texts[flags.index(None)])
                request.notes.append(f"{unread}, as {odd} is neither yes nor no")
            elif conflict is not None:
                other = "to" if end == "source" else "from"
                request.notes.append(
                    f"{unread}, as it says both yes and no of the {end} "
                    f"{quote(names[states[conflict]])}; {other}_{what} speaks of the other end"
                )
            else:
                marks |= values == 2
    return marks


def _actions(table: Table, roles: Roles, rows: Array) -> list[str | None] | None:
    if roles.action is None:
        return None
    texts, codes = distinct(table.columns[roles.action])
    spelt = list(map(unescaped, texts)) if table.delimiter else texts
    names = [
        None if is_blank(text) else name or None for text, name in zip(texts, spelt, strict=True)
    ]
    return list(map(names.__getitem__, codes[rows].tolist()))


def _places(table: Table, roles: Roles, codes: Array, used: set[int | None]) -> Array | None:
    """Each state is where its first row as a source puts it, or else its first as a target."""
    found = None
    for i, end in reversed(list(enumerate(ENDS))):
        x, y = (roles.of_states.get((end, axis)) for axis in "xy")
        if x is not None and y is not None:
            states, rows = codes[i::2], first_seen(codes[i::2])[0]
            points = known_places(*(coordinates(taken(table.columns[at], rows)) for at in (x, y)))
            if points is not None:
                found = np.full((codes.max() + 1, 2), np.nan) if found is None else found
                known = ~np.isnan(points[:, 0])
                found[states[rows[known]]] = points[known]
            used.update((x, y))
    return found
