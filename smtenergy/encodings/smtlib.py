"""Standard SMT-LIB 2 as text. A term is a string, or a Python integer or Boolean.

Variables are named by the encodings, from numbers alone. A user's words enter a formula only
through `comment`.

>>> assertion(implies("go", every([le(-3, total(["x", times(2, "y")])), True])))
'(assert (=> go (<= (- 3) (+ x (* 2 y)))))'
"""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from smtenergy.model.numbers import allow_digits

Term: TypeAlias = str | int
Sort: TypeAlias = Literal["Int", "Bool"]

_LONGEST_COMMENT = 400


def term(value: Term) -> str:
    """A term as text. SMT-LIB has no negative numerals."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "true" if value else "false"
    allow_digits(number := int(value))
    return str(number) if number >= 0 else f"(- {-number})"


def call(function: str, *arguments: Term) -> str:
    """A function applied to arguments, or a constant if there are none."""
    return f"({function} {' '.join(map(term, arguments))})" if arguments else function


def _joined(function: str, terms: Iterable[Term], unit: str, absorbing: str | None = None) -> str:
    parts = [text for text in map(term, terms) if text != unit]
    if absorbing in parts:
        return str(absorbing)
    return call(function, *parts) if len(parts) > 1 else parts[0] if parts else unit


def every(terms: Iterable[Term]) -> str:
    """The conjunction of any number of terms."""
    return _joined("and", terms, "true", "false")


def some(terms: Iterable[Term]) -> str:
    """The disjunction of any number of terms."""
    return _joined("or", terms, "false", "true")


def total(terms: Iterable[Term]) -> str:
    """The sum of any number of terms."""
    return _joined("+", terms, "0")


def times(factor: int, value: Term) -> str:
    """A constant multiple, which keeps a formula linear."""
    return "0" if factor == 0 else term(value) if factor == 1 else call("*", factor, value)


def minus(left: Term, right: Term) -> str:
    return term(left) if term(right) == "0" else call("-", left, right)


def negate(value: Term) -> str:
    return {"true": "false", "false": "true"}.get(term(value)) or call("not", value)


def implies(premise: Term, conclusion: Term) -> str:
    if term(premise) == "false" or term(conclusion) == "true":
        return "true"
    return term(conclusion) if term(premise) == "true" else call("=>", premise, conclusion)


def ite(condition: Term, then: Term, otherwise: Term) -> str:
    if term(condition) == "true" or term(then) == term(otherwise):
        return term(then)
    if term(condition) == "false":
        return term(otherwise)
    return call("ite", condition, then, otherwise)


def eq(left: Term, right: Term) -> str:
    return call("=", left, right)


def le(left: Term, right: Term) -> str:
    return call("<=", left, right)


def lt(left: Term, right: Term) -> str:
    return call("<", left, right)


def minimum(left: Term, right: Term) -> str:
    return ite(le(left, right), left, right)


def maximum(left: Term, right: Term) -> str:
    return ite(le(left, right), right, left)


def logic(name: str) -> str:
    """The command that opens a script."""
    return f"(set-logic {name})"


def declare(name: str, sort: Sort, arguments: Iterable[Sort] = ()) -> str:
    """Declare a variable, or with `arguments` a function."""
    return f"(declare-fun {name} ({' '.join(arguments)}) {sort})"


def assertion(value: Term) -> str:
    return call("assert", value)


def plain(text: str) -> str:
    r"""Any text as one line of printable ASCII, for a comment in SMT-LIB or DIMACS.

    >>> print(plain("café\n(assert false)"))
    caf\xe9\n(assert false)
    """
    line = "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in text[:_LONGEST_COMMENT])
    return line + "..." * (len(text) > _LONGEST_COMMENT)


def comment(text: str) -> str:
    """One line that a solver skips, whatever the text holds."""
    return f"; {plain(text)}".rstrip()


def script(commands: Iterable[str]) -> str:
    """A whole file: the commands, a line each, and then `(check-sat)`."""
    return "\n".join([*commands, "(check-sat)", ""])
