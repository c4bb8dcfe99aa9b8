"""The labels of an automaton. A game has no letters, so they matter only if they cannot hold."""

import re
from typing import TypeAlias

from smtenergy.formats.common.input_limits import MAX_NESTING
from smtenergy.model.errors import InputError, quote

Formula: TypeAlias = "tuple[str, str] | tuple[str, list[Formula]]"
"""`("+", name)` or `("-", name)` for a literal, or `("&", parts)` or `("|", parts)`."""

_TOKEN = re.compile(r"[0-9]+|@[\w-]+|\S")
_MOST_WORK = 2_000_000


class Labels:
    """Reads labels, with the aliases of one file and a limit on the work for all of them."""

    def __init__(self) -> None:
        self.aliases: dict[str, tuple[Formula, Formula]] = {}
        self._known: dict[str, bool] = {}
        self._work = 0

    def define(self, alias: str, text: str) -> None:
        if alias in self.aliases:
            raise InputError(f"the alias {quote(alias)} is defined twice")
        self.aliases[alias] = self._parse(text, True), self._parse(text, False)

    def can_hold(self, text: str) -> bool:
        """Whether some letter satisfies the label.

        >>> [Labels().can_hold(label) for label in ("t", "0 & !(1 | 0)", "0 & !0 | 1")]
        [True, False, True]
        """
        if text not in self._known:
            self._work -= 4 * len(text)  # a long file may have many labels, if each is easy
            self._known[text] = self._satisfiable(self._parse(text, True))
        return self._known[text]

    def _satisfiable(self, formula: Formula) -> bool:
        branches: list[tuple[list[Formula], set[Formula]]] = [([formula], set())]
        while branches:
            pending, literals = branches.pop()
            while pending:
                kind, content = part = pending.pop()
                self._work += 1
                if self._work > _MOST_WORK:
                    raise InputError("the labels are too intricate; write them as sums of products")
                if isinstance(content, str):
                    if ("-" if kind == "+" else "+", content) in literals:
                        break
                    literals.add(part)
                elif kind == "&":
                    pending += content
                else:
                    self._work += len(content) * (len(pending) + len(literals))
                    if self._work <= _MOST_WORK:
                        branches += [([*pending, one], set(literals)) for one in reversed(content)]
                        break
                    pending.append(part)
            else:
                return True
        return False

    def _parse(self, text: str, positive: bool) -> Formula:
        """The formula or its negation, with negations pushed down to the literals."""
        tokens = ["", *reversed(_TOKEN.findall(text))]

        def joined(sign: str, positive: bool, depth: int) -> Formula:
            parts: list[Formula] = []
            while not parts or (tokens[-1] == sign and tokens.pop()):
                parts.append(joined("&", positive, depth) if sign == "|" else atom(positive, depth))
            return (
                parts[0] if len(parts) == 1 else ("&" if (sign == "&") == positive else "|", parts)
            )

        def atom(positive: bool, depth: int) -> Formula:
            while (token := tokens.pop()) == "!":
                positive = not positive
            if token == "(" and depth < MAX_NESTING:
                inner = joined("|", positive, depth + 1)
                if tokens.pop() == ")":
                    return inner
            elif token in ("t", "f"):
                return "&" if (token == "t") == positive else "|", []
            elif token.isascii() and token.isdigit():
                return "+" if positive else "-", token.lstrip("0")
            elif token in self.aliases:
                return self.aliases[token][not positive]
            raise InputError(f"the label {quote(text)} is malformed, or nested too deep")

        formula = joined("|", positive, 0)
        if tokens != [""]:
            raise InputError(f"the label {quote(text)} is malformed")
        return formula
