"""Set states side by side: along one of their fields, such as the hour, or else in their order."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from smtenergy.model.arena import Arena
from smtenergy.model.errors import InputError, printable, quote, suggest
from smtenergy.reports.pictures.labels import name
from smtenergy.reports.pictures.names import Record, differing, record, short_names, spelt

MOST_PANELS = 8
_MOST_COLUMNS = 1500


class Columns(NamedTuple):
    """The `title` of the axis and the `ticks` along it.

    `panels` has, for each value of the other fields, the state in each column that has one.
    """

    title: str
    ticks: list[str]
    panels: dict[str, dict[int, int]]
    notes: list[str]


def arrange(arena: Arena, states: Sequence[int], across: str | None) -> Columns:
    """With no field named, it is the numeric one with the most values, if the panels are few."""
    records = {q: found for q in states if (found := record(arena.labels[q]))}
    shapes = defaultdict(list)
    for q, found in records.items():
        shapes[found.kind, tuple(found.fields)].append(q)
    chosen = max(shapes.values(), key=len, default=[])
    alike = {q: records[q] for q in chosen}
    fields = list(records[chosen[0]].fields) if chosen else []
    if across is not None and across not in fields:
        hint = suggest(across, fields) or f"; they have {printable(', '.join(fields)) or 'none'}"
        raise InputError(f"across: the states have no field {quote(across)}{hint}")
    if across is None and len(chosen) == len(states) > 1:
        values = {key: {r.fields[key] for r in alike.values()} for key in fields}
        best = max(fields, key=lambda key: (_numbers(values[key]) is not None, len(values[key])))
        if len((columns := _by_field(alike, best)).panels) <= MOST_PANELS:
            return columns
    if across is None:
        return in_order(arena, states)
    columns = _by_field(alike, across)
    if others := len(states) - len(chosen):
        columns.notes.append(f"States of another form are not shown: {others:,}.")
    return columns


def _numbers(texts: Iterable[str]) -> dict[str, Decimal] | None:
    with suppress(ArithmeticError):
        numbers = {text: Decimal(text) for text in texts}
        return numbers if all(n.is_finite() for n in numbers.values()) else None
    return None


def _ordered(texts: list[str]) -> list[str]:
    """By value if all are numbers, and else as they come."""
    texts, numbers = list(dict.fromkeys(texts)), _numbers(texts)
    return texts if numbers is None else sorted(texts, key=numbers.__getitem__)


def _sampled(ticks: list[str], noun: str) -> tuple[list[str], list[str]]:
    gap = -(-len(ticks) // _MOST_COLUMNS) or 1
    return ticks[::gap], [f"One in {gap:,} of the {len(ticks):,} {noun} is shown."] * (gap > 1)


def _by_field(records: dict[int, Record], across: str) -> Columns:
    ticks, notes = _sampled(_ordered([r.fields[across] for r in records.values()]), "values")
    others = [key for key in differing(list(records.values())) if key != across]
    ranks = {key: _ranks(_ordered([r.fields[key] for r in records.values()])) for key in others}
    place = _ranks(ticks)
    panels: dict[str, dict[int, int]] = defaultdict(dict)
    for q in sorted(records, key=lambda q: [ranks[key][records[q].fields[key]] for key in others]):
        fields = records[q].fields
        if fields[across] in place:
            panels[spelt(fields, others)][place[fields[across]]] = q
    title = f"item {across} of the state" if across.isdigit() else across
    return Columns(name(title), list(map(name, ticks)), panels, notes)


def _ranks(texts: list[str]) -> dict[str, int]:
    return {text: i for i, text in enumerate(texts)}


def in_order(arena: Arena, states: Sequence[int], ranked: str = "") -> Columns:
    """By their names if these are numbers, unless `ranked` says what order they come in."""
    by_label = {arena.labels[q]: q for q in states}
    labels, sampled = _sampled(list(by_label) if ranked else _ordered(list(by_label)), "states")
    shown = [by_label[label] for label in labels]
    names, notes = short_names(arena, shown)
    return Columns(
        f"state, {ranked}" if ranked else "state",
        [names[q] for q in shown],
        {"": dict(enumerate(shown))},
        sampled + notes,
    )
