"""Make DOT text safe to hand to Graphviz, whose scanner has limits and traps of its own.

It splits `1e3` and `1a` in two, refuses `+2` and any token past 16,384 bytes, forgets a name that
starts with `%`, and ignores all after the first graph. Such tokens are quoted, or set aside and
put back afterwards. Line numbers are kept.
"""

import re

from smtenergy.formats.common.input_limits import (
    MAX_NESTING,
    MAX_UNLISTED,
    expect_listed,
    expect_nesting,
)
from smtenergy.formats.common.source import line_at
from smtenergy.model.errors import InputError, quote

_LETTER = r"0-9A-Za-z_\x80-\U0010ffff"
_STRING = r'"(?>(?:[^"\\]++|\\.)*)"'
_PLAIN = r'(?!%)[^"\\\x01]{0,2000}+'
_HARMLESS = (
    r"[\s=,;:\[\]]++|->|--"
    rf'|"{_PLAIN}"(?!\s*+\+)'
    rf"|(?:-?[0-9]{{1,2000}}+|(?![0-9−])[{_LETTER}]{{1,2000}}+)(?!-?[.{_LETTER}])"
)
_SKIP = re.compile(rf"(?:{_HARMLESS}){{1,1000}}", re.ASCII)  # each repeat takes memory
_NEXT = re.compile(
    rf"(?P<string>{_STRING}(?:\s*+\+\s*+{_STRING})*)"
    r"|(?P<comment>(?://|#)[^\n]*+|/\*.*?\*/)"
    rf"|(?P<word>[-+]?[.{_LETTER}]++(?:(?<=[0-9.][eE])[-+][0-9]++)?)"
    r"|(?P<mark>/\*|.)",
    re.ASCII | re.DOTALL,
)
_ARROW = re.compile(r'(?i)\s*+->\s*+(subgraph\s*+(\w++|"[^"]*+")?\s*+)?')
_ASIDE = re.compile("\x01([0-9]+)\x01")


class Prepared:
    """The text for Graphviz, and the tokens that were set aside."""

    def __init__(self) -> None:
        self.text = ""
        self._aside: list[str] = []
        self._numbers: dict[str, int] = {}

    def token(self, value: str, lines: int) -> str:
        """A quoted string that stands for a value, and spans so many line ends."""
        if not re.fullmatch(_PLAIN, value):
            if self._numbers.setdefault(value, len(self._aside)) == len(self._aside):
                self._aside.append(value)
            value = f"\x01{self._numbers[value]}\x01"
        return f'"{value}"' + "\n" * (lines - value.count("\n"))

    def restore(self, value: bytes) -> str:
        """A name or an attribute that Graphviz has read, as the file has it."""
        text = value.decode(errors="replace")
        if "\x01" not in text:
            return text
        return _ASIDE.sub(lambda match: self._aside[int(match[1])], text)


def prepare(text: str) -> Prepared:
    prepared, groups = Prepared(), _Groups(text)
    pieces, position = [], 0
    while (match := _next_token(text, position)) and (kind := match.lastgroup):
        start, end = match.span(kind)
        token = match[kind]
        if groups.finished and (kind != "comment" or text[position:start].strip(" \t\n;")):
            raise InputError(f"{line_at(text, start)}: there is more after the end of the graph")
        if kind == "comment":
            token = " " + "\n" * token.count("\n")
        elif kind == "string":
            joined = "".join(part[1:-1] for part in re.findall(_STRING, token, re.DOTALL))
            value = re.sub(r"\\(.)", _unescape, joined, flags=re.DOTALL)
            token = prepared.token(value, token.count("\n"))
        elif kind == "word":
            if re.match(rf"-[.{_LETTER}]", text[end : end + 2]):
                name = re.split(r"[\s;,\[\]]|->", text[start : start + 60])[0]
                raise InputError(f"{line_at(text, start)}: put the name {quote(name)} in quotes")
            token = prepared.token(token, 0)
        elif token == "<":
            end = _html_end(text, start)
            token = prepared.token(text[start + 1 : end - 1], text.count("\n", start, end))
        elif token in "{}":
            groups.brace(start)
        elif token in ('"', "/*"):
            raise _truncated(text, start, "the comment" if token == "/*" else "the string")
        else:
            raise InputError(f"{line_at(text, start)}: {quote(token)} has no meaning in DOT here")
        pieces += [text[position:start], token]
        position = end
    if groups.open:
        raise _truncated(text, groups.open[-1][0], "the brace")
    if not groups.finished or text[position:].strip(" \t\n;"):
        cause = "there is more after the end of" if groups.finished else "no brace opens"
        raise InputError(f"{line_at(text, len(text.rstrip()))}: {cause} the graph")
    prepared.text = "".join(pieces)
    return prepared


def _next_token(text: str, position: int) -> re.Match[str] | None:
    """The next token that Graphviz cannot be trusted with."""
    while harmless := _SKIP.match(text, position):
        position = harmless.end()
    return _NEXT.match(text, position)


def _unescape(match: re.Match[str]) -> str:
    return {'"': '"', "\n": ""}.get(match[1], match[0])


def _truncated(text: str, start: int, what: str) -> InputError:
    return InputError(f"{line_at(text, start)}: {what} is never closed; is the file truncated?")


def _html_end(text: str, start: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, start):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.end()
    raise _truncated(text, start, "the '<'")


class _Groups:
    """Follows the braces, to bound their depth and the edges that `{a b} -> {c d}` stands for."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.open: list[tuple[int, int]] = []
        self.last = (0, 0)
        self.edges = 0
        self.finished = False

    def brace(self, at: int) -> None:
        if self.text[at] == "{":
            joined = self.last[1] and _ARROW.fullmatch(self.text, self.last[1] + 1, at)
            self.open.append((at, self._size(*self.last) if joined else 0))
            if len(self.open) > MAX_NESTING:
                expect_nesting(len(self.open), line_at(self.text, at))
        elif not self.open:
            raise InputError(f"{line_at(self.text, at)}: this brace closes nothing")
        else:
            start, sources = self.open.pop()
            self.last, self.finished = (start, at), not self.open
            self.edges += sources and sources * self._size(start, at)
            if self.edges > MAX_UNLISTED:
                what = f"arrows between groups stand for {self.edges:,} edges"
                expect_listed(self.edges, what, line_at(self.text, at))

    def _size(self, start: int, end: int) -> int:
        return len(set(re.findall(r'"[^"]*+"|[-.\w]++', self.text[start:end])))
