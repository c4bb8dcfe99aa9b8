"""Short names for the states of one picture. A structured name keeps the fields that differ.

The fields are read from the label, so a game that has been saved and loaded is named alike.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

from smtenergy.model.arena import Arena
from smtenergy.reports.pictures.labels import LONGEST, name

_CALL = re.compile(r"([\w.<>]*)[(\[](.+)[)\]]", re.DOTALL)
_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|.""", re.DOTALL)
_KEYED = re.compile(r"(\w+)=(.+)", re.DOTALL)
_ENUM = re.compile(r"<\w+\.(\w+): .*>")
_MOST_CHARACTERS = 2000


class Record(NamedTuple):
    """A structured label. A field with no name has its position as its key."""

    kind: str
    fields: dict[str, str]


class Names(NamedTuple):
    """The text for each state, and sentences on what the texts leave out."""

    texts: dict[int, str]
    notes: list[str]


def record(label: str) -> Record | None:
    """The fields of a tuple, a named tuple, a dataclass or a list such as `x=1, y=2`.

    >>> record("State(hour=3, mode='a, b', at=(1, 2))")
    Record(kind='State', fields={'hour': '3', 'mode': 'a, b', 'at': '(1, 2)'})
    """
    if len(label) > _MOST_CHARACTERS:
        return None
    call = _CALL.fullmatch(label)
    parts, depth = [""], 0
    for token in _TOKEN.findall(call[2] if call else label):
        depth += (token in "([{") - (token in ")]}")
        if depth == 0 and token in ",&":
            parts.append("")
        else:
            parts[-1] += token
    parts = [part.strip() for part in parts if part.strip()]
    keyed = [match for part in parts if (match := _KEYED.fullmatch(part))]
    if len(keyed) == len(parts):
        fields = {match[1]: _plain(match[2]) for match in keyed}
    else:
        fields = {str(i): _plain(part) for i, part in enumerate(parts) if call and not call[1]}
    return Record(call[1] if call else "", fields) if len(fields) == len(parts) > 0 else None


def _plain(value: str) -> str:
    if member := _ENUM.fullmatch(value):
        return member[1]
    return value[1:-1] if len(value) > 2 and value[0] == value[-1] and value[0] in "'\"" else value


def differing(records: Sequence[Record]) -> list[str]:
    """The keys whose values are not the same in all these records of one shape."""
    return [key for key in records[0].fields if len({r.fields[key] for r in records}) > 1]


def spelt(fields: dict[str, str], keys: Iterable[str]) -> str:
    return ", ".join(fields[key] if key.isdigit() else f"{key}={fields[key]}" for key in keys)


def short_names(arena: Arena, states: Iterable[int]) -> Names:
    """Names that tell these states apart, as far as names that fit can."""
    labels = {q: arena.labels[q] for q in states}
    shapes: dict[object, dict[int, Record]] = defaultdict(dict)
    for q, label in labels.items():
        if found := record(label):
            shapes[found.kind, tuple(found.fields)][q] = found
    names = Names({}, [])
    for records in shapes.values():
        keyed = not next(iter(next(iter(records.values())).fields)).isdigit()
        if len(records) > 1 and (keyed or any(len(labels[q]) > LONGEST for q in records)):
            _by_fields(names, records, alone=len(shapes) == 1)
    rest = {q: label for q, label in labels.items() if q not in names.texts}
    if len(set(map(name, rest.values()))) < len(rest):
        rest |= _without_common_ends({q: text for q, text in rest.items() if len(text) > LONGEST})
    names.texts.update({q: name(label) for q, label in rest.items()})
    if len(set(names.texts.values())) < len(set(map(name, labels.values()))):
        return Names({q: name(label) for q, label in labels.items()}, [])
    return names


def _by_fields(names: Names, records: dict[int, Record], alone: bool) -> None:
    kind, fields = next(iter(records.values()))
    keys = differing(list(records.values())) or list(fields)
    texts = {q: spelt(r.fields, keys) for q, r in records.items()}
    if max(map(len, texts.values())) > LONGEST - 6 and not keys[0].isdigit():
        texts = {q: ", ".join(r.fields[key] for key in keys) for q, r in records.items()}
        names.notes.append(f"A name lists {name(', '.join(keys), 120)}.")
    form = "{}" if alone else f"{kind}({{}})"
    names.texts.update({q: name(form.format(text), 2 * LONGEST) for q, text in texts.items()})
    if same := [key for key in fields if key not in keys]:
        which = "All states shown" if alone or not kind else f"All of the kind {name(kind)}"
        names.notes.append(f"{which} have {name(spelt(fields, same), 120)}.")


def _without_common_ends(labels: dict[int, str]) -> dict[int, str]:
    head = _shared(labels.values())
    tail = _shared(text[head:][::-1] for text in labels.values())
    head, tail = max(head - 4, 0), max(tail - 4, 0)
    return {
        q: "…" * bool(head) + text[head : len(text) - tail] + "…" * bool(tail)
        for q, text in labels.items()
    }


def _shared(texts: Iterable[str]) -> int:
    """The number of characters with which they all begin."""
    return len(list(takewhile(lambda same: len(set(same)) == 1, zip(*texts, strict=False))))
