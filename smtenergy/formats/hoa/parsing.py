"""From the text of a weighted HOA file to its states, its edges and the colours it asks for."""

import re
from dataclasses import dataclass, field
from itertools import islice

from smtenergy.formats.common.source import line_at
from smtenergy.formats.hoa.labels import Labels
from smtenergy.model.errors import InputError, quote

_STRING = r'"(?>(?:[^"\\]+|\\.)*)"'
_TOKEN = re.compile(
    rf"{_STRING}|\[[^][]*\]|<[^<>]*>|\{{[^{{}}]*\}}|--[A-Z]+--|[\w@][\w.-]*:?|\S", re.DOTALL
)
_COMMENT = re.compile(rf"{_STRING}|/\*", re.DOTALL)
_COMMENT_MARK = re.compile(r"/\*|\*/")
_CONDITION = re.compile(r"Inf\((!?)([0-9]{1,9})\)")


@dataclass
class Automaton:
    """States are numbers. An edge also has the colours of the state that it leaves."""

    size: int | None = None
    starts: list[int] = field(default_factory=list)
    sets: int = 0
    wanted: list[tuple[int, bool]] | None = None  # a colour, and whether it is to be present
    names: dict[int, str] = field(default_factory=dict)
    state_colours: dict[int, frozenset[int]] = field(default_factory=dict)  # of each listed state
    coloured_edges: bool = False
    edges: list[tuple[int, int, str, frozenset[int], int]] = field(default_factory=list)
    """Tail, head, weight, colours, and the token at which the edge stands."""
    notes: list[str] = field(default_factory=list)


class Parser:
    """Reads the one automaton of a text."""

    def __init__(self, text: str) -> None:
        self._text = _without_comments(text)
        self._tokens: list[str] = [*_TOKEN.findall(self._text), ""]
        self._at, self._labels, self._found = 0, Labels(), Automaton()
        self._colours: dict[str, frozenset[int]] = {}

    def place(self, token: int) -> str:
        """The line of a token."""
        match = next(islice(_TOKEN.finditer(self._text), token, None), None)
        return line_at(self._text, match.start() if match else len(self._text.rstrip()))

    def automaton(self) -> Automaton:
        try:
            self._header()
            self._body()
        except InputError as error:
            raise InputError(f"{self.place(max(self._at - 1, 0))}: {error}") from None
        return self._found

    def _next(self) -> str:
        token = self._tokens[self._at]
        if token in ("", "--ABORT--"):
            raise InputError("the automaton stops before --END--, so the file is truncated")
        self._at += 1
        return token

    def _take(self, opening: str) -> str | None:
        """What is inside the next token, if it is a label, a weight, a set or a string."""
        token = self._tokens[self._at]
        return self._next()[1:-1] if token[:1] == opening and len(token) > 1 else None

    def _header(self) -> None:
        if self._next() != "HOA:" or not re.fullmatch(r"v1(\.[0-9]+)*", self._next()):
            raise InputError("expected the header 'HOA: v1'")
        seen = set()
        while (name := self._next()) != "--BODY--":
            if not name.endswith(":") or name == "State:":
                raise InputError(f"expected a header or --BODY--, found {quote(name)}")
            if name in seen and name in ("States:", "Acceptance:", "HOA:"):
                raise InputError(f"{name} is given twice")
            seen.add(name)
            words = []
            while not self._tokens[self._at].endswith((":", "--BODY--")):
                words.append(self._next())
            self._item(name[:-1], words)
        if self._found.wanted is None:
            raise InputError("the header has no Acceptance")

    def _item(self, name: str, words: list[str]) -> None:
        found, text = self._found, " ".join(words)
        if name == "States":
            found.size = _number(text, "the number of states")
        elif name == "Start":
            if "&" in words:
                raise InputError("Start names several states at once: alternation is not read")
            found.starts.append(_number(text, "a state"))
        elif name == "Acceptance":
            found.sets = _number("".join(words[:1]), "the number of colours")
            found.wanted = _generalised_buchi("".join(words[1:]), found.sets)
        elif name == "Alias":
            self._labels.define("".join(words[:1]), " ".join(words[1:]))
        elif name.casefold() == "controllable-ap":
            raise InputError("controllable-AP makes a game of two players, which is not read")
        elif name not in ("AP", "Alphabet", "acc-name", "name", "tool", "properties"):
            found.notes.append(f"the header {quote(name)} is ignored")

    def _body(self) -> None:
        found, impossible = self._found, 0
        state, enabled, shared = None, True, frozenset[int]()
        while self._tokens[self._at] != "--END--":
            is_state = self._tokens[self._at] == "State:" and self._next()
            label = self._take("[")
            holds = label is None or self._labels.can_hold(label)
            number = _number(self._next(), "a state")
            if found.size is not None and number >= found.size:
                raise InputError(f"there is no state {number}: the header has States: {found.size}")
            if is_state:
                if number in found.state_colours:
                    raise InputError(f"the state {number} is listed twice")
                if (name := self._take('"')) is not None:
                    found.names[number] = re.sub(r"(?s)\\(.)", r"\1", name)
                state, enabled = number, holds
                shared = found.state_colours[number] = self._colour_set()
                continue
            if state is None:
                raise InputError("expected 'State:' before the first edge")
            if self._tokens[self._at] == "&":
                raise InputError("an edge leads to several states at once: alternation is not read")
            at, weight, own = self._at - 1, self._take("<"), self._colour_set()
            weight = self._take("<") if weight is None else weight
            found.coloured_edges |= bool(own)
            if enabled and holds:
                colours = own | shared if shared else own
                found.edges.append((state, number, "0" if weight is None else weight, colours, at))
            else:
                impossible += 1
        self._at += 1
        if self._tokens[self._at]:
            self._at += 1
            raise InputError("there is more after --END--; keep one automaton to a file")
        if impossible:
            found.notes.append(
                f"no letter allows {impossible:,} of the edges, so they are left out"
            )

    def _colour_set(self) -> frozenset[int]:
        text = self._take("{") or ""
        if text not in self._colours:
            colours = frozenset(_number(word, "a colour") for word in text.split())
            if max(colours, default=-1) >= self._found.sets:
                raise InputError(f"Acceptance declares no colour {max(colours)}")
            self._colours[text] = colours
        return self._colours[text]


def _number(word: str, what: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) <= 9):
        raise InputError(f"expected {what}, found {quote(word)}")
    return int(word)


def _generalised_buchi(condition: str, sets: int) -> list[tuple[int, bool]]:
    if "Fin" in condition:
        raise InputError("Acceptance has Fin; only generalised Büchi, Inf(0)&Inf(1)…, is read")
    wanted = [(int(colour), not negated) for negated, colour in _CONDITION.findall(condition)]
    shape = _CONDITION.sub("t", condition)
    if not re.fullmatch(r"\(*t\)*(&\(*t\)*)*", shape) or shape.count("(") != shape.count(")"):
        raise InputError(f"Acceptance {quote(condition)} is not generalised Büchi, Inf(0)&Inf(1)…")
    if any(colour >= sets for colour, _ in wanted):
        raise InputError(f"Acceptance declares {sets} colours, and asks for another")
    return list(dict.fromkeys(wanted))


def _without_comments(text: str) -> str:
    """Comments nest. Each becomes a space, and keeps its line ends."""
    parts, done, at = [], 0, 0
    while match := _COMMENT.search(text, at):
        at, depth = match.end(), int(match[0] == "/*")
        if not depth:
            continue
        while depth:
            if not (mark := _COMMENT_MARK.search(text, at)):
                raise InputError(f"{line_at(text, match.start())}: the comment is never closed")
            at, depth = mark.end(), depth + (1 if mark[0] == "/*" else -1)
        parts += [text[done : match.start()], " ", "\n" * text.count("\n", match.start(), at)]
        done = at
    return "".join([*parts, text[done:]])
