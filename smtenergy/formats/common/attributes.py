"""What the attributes of a graph mean, whether it comes from DOT, GraphML or networkx."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib import parse

import numpy as np

from smtenergy.formats.common import jsontext
from smtenergy.formats.common.protocol import Reading, Request, from_first_state
from smtenergy.formats.common.weights import is_number
from smtenergy.model.arena import Arena, State
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.game import QUESTION_KEYS, Game
from smtenergy.model.numbers import Array

OWNER_KEYS = ("owner", "player")
FLAG_KEYS = ("player2", "target", "initial")
ESCAPED_NAME = "escaped_name"
"""The attribute that holds, percent-encoded, a name that the format cannot hold as an id."""
NODE_KEYS = (*OWNER_KEYS, *FLAG_KEYS, ESCAPED_NAME)

_FLAGS = dict.fromkeys(["true", "yes", "1", "1.0"], True) | dict.fromkeys(
    ["false", "no", "0", "0.0", ""], False
)
_OWNER = re.compile(r"(?i)(p|player)?[ _]?([012])(?:[.,]0*)?")


def fold(name: object) -> str:
    """The name of an attribute or a column, without its case and stray spaces."""
    return " ".join(str(name).casefold().split())


def near_miss(name: str, keys: Iterable[str], cutoff: float = 0.75) -> str | None:
    """The key of which a name seems to be a misspelling."""
    from difflib import get_close_matches

    alike = [key for key in keys if key[0] == name[:1] and key != name]
    return next(iter(get_close_matches(name[:50], alike, 1, cutoff)), None)


def graph_keys(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """The game's keys among a graph's attributes. The others belong to other tools."""
    known, keys = (*QUESTION_KEYS, "player2"), {}
    for name, value in attributes.items():
        if fold(name) in known:
            keys[fold(name)] = value
        elif key := near_miss(fold(name), known):
            raise InputError(f"the graph: unknown key {quote(name)}; did you mean {key!r}?")
    return keys


def expect_spelling(names: Iterable[str], keys: Collection[str], place: str) -> None:
    """Refuse a misspelt attribute or column, which would otherwise be passed over."""
    for name in names:
        if fold(name) not in keys and (key := near_miss(fold(name), keys, 0.8)):
            raise InputError(f"{place} {quote(name)} is unknown; did you mean {key!r}?")


def read_owners(values: Sequence[Any], place: Callable[[int], str]) -> list[int | None]:
    """The player for each value, or None for a blank. Owners count from 0 or from 1.

    >>> read_owners(["0", "1", ""], str), read_owners([1, "Player 2"], str)
    ([1, 2, None], [1, 2])
    """
    texts = ["" if value is None else str(value).strip() for value in values]
    numbers, spelt_out = {}, False
    for text in dict.fromkeys(texts):
        if match := _OWNER.fullmatch(text):
            numbers[text], spelt_out = int(match[2]), spelt_out or bool(match[1])
        elif text:
            raise InputError(f"{place(texts.index(text))}: the owner {quote(text)} is not 1 or 2")
    found = set(numbers.values())
    if found >= {0, 2}:
        where = place(texts.index(max(numbers, key=numbers.__getitem__)))
        raise InputError(f"{where}: the owners include both 0 and 2, but there are two players")
    if found == {1} and not spelt_out:
        raise InputError(
            f"{place(texts.index(next(iter(numbers))))}: every owner is 1, which is Player 1 "
            "counting from 1 and Player 2 counting from 0; write P1 or P2, "
            "or give --player2 (--player2 none for a one-player game)"
        )
    players = {text: number + (0 in found) for text, number in numbers.items()}
    return list(map(players.get, texts))


def no_weights(wanted: str | None, sample: Mapping[str, Any], what: str) -> InputError:
    """The error for a file in which no edge has the weight. `sample` is one edge's attributes."""
    numeric = [name for name, value in sample.items() if is_number(value)]
    choice = f" (numbers are in {', '.join(map(quote, numeric[:8]))})" if numeric else ""
    hint = suggest(wanted, sample) if wanted else ""
    return InputError(
        f"the weight is missing: no {what} is named {quote(wanted or 'weight')}"
        + (hint or f"; pick one with --weight{choice}" * bool(sample))
    )


@dataclass
class Attributed:
    """A directed graph. A column has a value or None for each state, under its folded name."""

    ids: list[State]
    tails: Sequence[int] | Array
    heads: Sequence[int] | Array
    attributes: Mapping[Any, Any] = field(default_factory=dict)
    columns: dict[str, list[Any]] = field(default_factory=dict)
    labels: Sequence[str] | None = None
    """Better names than the ids, if the file has them."""

    def state_place(self, q: int) -> str:
        return f"state {quote((self.labels or self.ids)[q])}"

    def edge_place(self, edge: int) -> str:
        names = self.labels or self.ids
        return f"edge {quote(names[self.tails[edge]])} -> {quote(names[self.heads[edge]])}"

    def edge_weights(
        self, values: Sequence[Any], sample: Mapping[str, Any], request: Request
    ) -> list[int]:
        """The weights, given each edge's value and the first edge's attributes."""
        if values and all(value is None for value in values):
            error = no_weights(request.weight, sample, "attribute of an edge")
            raise InputError(f"{self.edge_place(0)}: {error}")
        return request.scaling.apply(values, self.edge_place)

    def reading(self, weights: Sequence[int], request: Request) -> Reading:
        """The game that the attributes describe, with these weights."""
        names = self._names()
        ones = np.ones(len(names), np.int8)
        arena = Arena.from_columns(names, self.tails, self.heads, weights, ones)
        keys = {k: v for k, v in graph_keys(self.attributes).items() if v is not None}
        for key in ("objective", "measure", "initial"):
            if isinstance(keys.get(key), str) and (
                key != "initial" or arena.find(keys[key]) is None
            ):
                keys[key] = keys[key].strip()
        player2 = _states(arena, keys.pop("player2", ()), "player2")
        if request.player2 is None:
            owners = self._owners(player2)
            arena = Arena.from_columns(names, arena.tails, arena.heads, arena.weights, owners)
        if "targets" not in request.question:
            targets = _states(arena, keys.get("targets", ()), "targets") + self._flagged("target")
            keys["targets"] = [names[q] for q in targets]
        if "initial" not in request.question:
            keys |= self._initial(arena, keys.get("initial"))
        aliases = {}
        if self.labels:
            aliases = {
                str(i): n for i, n in zip(self.ids, names, strict=True) if arena.find(i) is None
            }
        return Reading(arena, from_first_state(arena, keys), aliases=aliases)

    def _names(self) -> list[State]:
        names: list[State] = list(self.labels or self.ids)
        if ESCAPED_NAME not in self.columns:
            return names
        for q, escaped in enumerate(self.columns[ESCAPED_NAME]):
            if escaped:
                names[q] = _unescape(str(escaped), self.state_place(q))
        if len(set(names)) < len(names):
            raise InputError(f"{ESCAPED_NAME}: two states have the same name")
        return names

    def _flagged(self, key: str) -> list[int]:
        flagged = []
        for q, value in enumerate(self.columns.get(key, ())):
            flag = value is not None and _FLAGS.get(fold(value))
            if flag is None:
                raise InputError(
                    f"{self.state_place(q)}: {key} is {quote(value)}, not true or false"
                )
            if flag:
                flagged.append(q)
        return flagged

    def _owners(self, player2: list[int]) -> Array:
        owners = np.ones(len(self.ids), np.int8)
        owners[player2 + self._flagged("player2")] = 2
        for key in OWNER_KEYS:
            for q, owner in enumerate(read_owners(self.columns.get(key, ()), self.state_place)):
                if owner == 1 and owners[q] == 2:
                    raise InputError(
                        f"{self.state_place(q)}: its {key} is Player 1, but it is also marked as "
                        "Player 2's; say which states are with --player2"
                    )
                owners[q] = owner or owners[q]
        return owners

    def _initial(self, arena: Arena, named: State | None) -> dict[str, State]:
        starts = [] if named is None else [arena.index(named, "initial")]
        starts = list(dict.fromkeys(starts + self._flagged("initial")))
        if len(starts) > 1:
            first, second = (quote(arena.states[q]) for q in starts[:2])
            raise InputError(f"initial: both {first} and {second} are; choose with --initial")
        return {"initial": arena.states[starts[0]]} if starts else {}


def _states(arena: Arena, value: Any, key: str) -> list[int]:
    """From a list, or from text: one name, a JSON list, or names between commas or spaces."""
    if isinstance(value, str):
        if arena.find(value) is not None:
            value = [value]
        elif value.lstrip().startswith("["):
            try:
                value = jsontext.parse(value)
            except InputError as error:
                raise InputError(f"{key}: {error}") from None
        else:
            value = [name.strip() for name in value.split("," if "," in value else None)]
    return arena.indices([value] if isinstance(value, int) else value, key)


def _unescape(escaped: str, place: str) -> str:
    try:
        return parse.unquote(escaped[1:], errors="surrogatepass")
    except UnicodeError:
        raise InputError(f"{place}: its {ESCAPED_NAME} is not percent-encoded UTF-8") from None


def safe_ids(
    labels: Sequence[str], fits: Callable[[str], bool]
) -> tuple[list[str], dict[int, str]]:
    """An id for each state, and the `ESCAPED_NAME` of those whose name cannot be one."""
    ids, escaped = list(labels), {}
    taken = set(labels)
    for q, label in enumerate(labels):
        if not (label and label.isprintable() and fits(label)):
            ids[q] = unused(f"state{q}", taken)
            escaped[q] = ":" + parse.quote(label, errors="surrogatepass")  # never empty
    return ids, escaped


def unused(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name


def scalar_keys(game: Game) -> dict[str, Any]:
    """The keys of the question that name no state."""
    return {k: v for k, v in game.question().items() if k not in ("initial", "targets")}


def flags(game: Game) -> list[dict[str, bool]]:
    """The `FLAG_KEYS` of each state."""
    targets = set(game.arena.indices(game.targets, "targets"))
    return [
        {"player2": owner == 2, "target": q in targets, "initial": q == game.start}
        for q, owner in enumerate(game.arena.owners.tolist())
    ]
