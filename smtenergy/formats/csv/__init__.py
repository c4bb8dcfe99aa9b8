"""CSV: a row per edge, with its source, its target, its weight and perhaps the source's owner.

A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@` as a formula, so such a name is
written after an apostrophe. So is one that trimming would change, as a JSON string.
"""

import json
import re
import unicodedata
from collections.abc import Callable

import numpy as np

from smtenergy.formats.common.attributes import read_owners
from smtenergy.formats.common.omissions import flag, lost_question
from smtenergy.formats.common.protocol import Reading, Request, Writing, from_first_state
from smtenergy.formats.common.source import line_at
from smtenergy.formats.csv.layout import Layout, find_layout, rows
from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

_FORMULA = ("=", "+", "-", "@")
_GROUPED = r"[-+−]?[1-9][0-9]{0,2}%s[0-9]{3}"


def read(text: str, request: Request) -> Reading:
    layout = find_layout(text, request)
    _expect_closed_quotes(text, layout.delimiter)
    numbers: dict[str, int] = {}
    tails, heads, values, owners, lines = [], [], [], [], []
    for line, cells in rows(text, layout.delimiter):
        if line <= layout.header:
            continue
        if len(cells) != layout.width:
            cells = _fitted(line, cells, layout)
        source, target = cells[layout.source], cells[layout.target]
        if not source or not target:
            raise InputError(f"line {line}: the {'target' if source else 'source'} is missing")
        tails.append(numbers.setdefault(source, len(numbers)))
        heads.append(numbers.setdefault(target, len(numbers)))
        values.append(cells[layout.weight])
        owners.append("" if layout.owner is None else cells[layout.owner])
        lines.append(line)

    def place(edge: int) -> str:
        return f"line {lines[edge]}"

    names, merged = _names(list(numbers), request.notes)
    if len(names) < len(merged):
        tails, heads = [merged[q] for q in tails], [merged[q] for q in heads]
    weights = request.scaling.apply(_with_points(values, layout.delimiter, place), place)
    players = np.ones(len(names), np.int8)
    if request.player2 is None and any(owners):
        players = _players(names, tails, read_owners(owners, place), place)
    arena = Arena.from_columns(names, tails, heads, weights, players)
    return Reading(arena, from_first_state(arena))


def _expect_closed_quotes(text: str, delimiter: str) -> None:
    """Python's reader takes a quote that is never closed for one very long cell."""
    if '"' not in text:
        return
    quoted = rf'(?m)(?:^|(?<={re.escape(delimiter)})) *+"(?:[^"]++|"")*("?)'
    for match in re.finditer(quoted, text):
        if not match[1]:
            place = line_at(text, match.start())
            raise InputError(f"{place}: a quote is never closed; is the file truncated?")


def _fitted(line: int, cells: list[str], layout: Layout) -> list[str]:
    if any(cells[layout.width :]):
        limit = "the header has" if layout.header else "a file with no header may have"
        raise InputError(
            f"line {line}: the row has {len(cells)} cells, and {limit} {layout.width}; "
            "put quotes round a name or a number that holds the delimiter"
        )
    return cells + [""] * (layout.width - len(cells))


def _with_points(values: list[str], delimiter: str, place: Callable[[int], str]) -> list[str]:
    """Turn decimal commas into points. Refuse `1,000` or `1.000` where it could be a thousand."""
    joined = "".join(values)
    if "," not in joined and (delimiter != ";" or "." not in joined):
        return values
    grouped = {mark: re.compile(_GROUPED % re.escape(mark)) for mark in ",."}
    # The marks that some value shows to be decimal, or else the one that the delimiter implies.
    decimal = {m for m in ",." if any(m in v and not grouped[m].fullmatch(v) for v in values)}
    for mark in set(",.") - (decimal or {"," if delimiter == ";" else "."}):
        for i, value in enumerate(values):
            if mark in value:
                raise InputError(
                    f"{place(i)}: in the weight {quote(value)}, {mark!r} could mark thousands or "
                    "decimals; write the number without it, or with another number of decimals"
                )
    return [v.replace(",", ".") if v.count(",") == 1 and "." not in v else v for v in values]


def _names(cells: list[str], notes: list[str]) -> tuple[list[str], list[int]]:
    """The states, and each cell's state. An accent may be typed in either of Unicode's ways."""
    names: list[str] = []
    numbers: dict[str, int] = {}
    merged = []
    for cell in cells:
        merged.append(numbers.setdefault(_name(unicodedata.normalize("NFC", cell)), len(names)))
        if len(numbers) > len(names):
            names.append(_name(cell))
    if len(set(names)) < len(names):
        raise InputError("a state is spelt in two ways, with an escape and without")
    folded: dict[str, str] = {}
    for name in names:
        if (other := folded.setdefault(name.casefold(), name)) != name:
            notes.append(f"{quote(other)} and {quote(name)} are read as two different states")
            break
    return names, merged


def _name(cell: str) -> str:
    if cell.startswith("'\""):
        try:
            return str(json.loads(cell[1:]))
        except ValueError:
            return cell
    return cell[1:] if cell[0] == "'" and cell.startswith(_FORMULA, 1) else cell


def _players(
    names: list[str], tails: list[int], owners: list[int | None], place: Callable[[int], str]
) -> Array:
    players: dict[int, int] = {}
    for edge, (q, owner) in enumerate(zip(tails, owners, strict=True)):
        if owner and players.setdefault(q, owner) != owner:
            raise InputError(
                f"{place(edge)}: the state {quote(names[q])} has another owner on an earlier line"
            )
    return np.array([players.get(q, 1) for q in range(len(names))])


def write(game: Game, delimiter: str = ",") -> Writing:
    arena, labels = game.arena, game.arena.labels
    if not len(arena.tails):
        raise InputError("the game has no edges, so a table of edges cannot hold it")
    cells, owners = list(map(_cell, labels)), arena.owners.tolist()
    width = 4 if (arena.owners[arena.tails] == 2).any() else 3
    table = [["source", "target", "weight", "owner"]]
    table += ([cells[q], cells[r], str(w), str(owners[q])] for q, r, w in arena.arcs)
    lost = lost_question(game, labels, int(arena.tails[0]))
    listed = np.zeros(len(labels), bool)
    listed[arena.tails] = listed[arena.heads] = True
    if (listed & (arena.degrees == 0) & (arena.owners == 2)).any():
        player2 = [labels[q] for q in np.flatnonzero(listed & (arena.owners == 2))]
        lost.append(
            f"the owner of a state with no edge out: read it with {flag('player2', player2)}"
        )
    if isolated := [quote(labels[q]) for q in np.flatnonzero(~listed)]:
        lost.append(f"states on no edge: {', '.join(isolated[:8])}{', …' * (len(isolated) > 8)}")
    return Writing("".join(delimiter.join(row[:width]) + "\n" for row in table), tuple(lost))


def _cell(name: str) -> str:
    plain = name.isprintable() and unicodedata.is_normalized("NFC", name)
    if not plain or not name or name != name.strip() or name[0] == "'":
        name = "'" + json.dumps(name)
    elif name.startswith(_FORMULA):
        name = "'" + name
    return '"' + name.replace('"', '""') + '"' if re.search('[",;|]', name) else name
