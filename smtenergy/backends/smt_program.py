"""Any SMT-LIB 2 program as a session. Each check is a run of its own, on the whole formula."""

import re
from collections.abc import Iterable

from smtenergy.backends.expressions import Expression, constant, expressions
from smtenergy.backends.programs import Output, Program
from smtenergy.backends.smt_z3 import Z3Session, is_horn
from smtenergy.limits import Deadline

_VARIABLE = re.compile(r"\(declare-(?:fun ([^\s()]+) \(\)|const ([^\s()]+)) (Int|Bool)\)")
_COMMENT = re.compile(r";[^\n]*")
_ANSWER = re.compile(r"^[ \t]*(sat|unsat|unknown|timeout)[ \t\r]*$", re.MULTILINE)
_MODEL = re.compile(r"\s*\(\s*(?:model\b)?(.*)\)\s*", re.DOTALL)


class ProgramSession:
    """See `smt.Session`. The values that it returns are known to satisfy the formula."""

    def __init__(self, command: str, deadline: Deadline) -> None:
        self._program = Program.find(command, ["z3"])
        self._deadline = deadline
        self._texts: list[str] = []
        self._values: dict[str, int] = {}
        self._definitions = ""

    def add(self, text: str) -> None:
        self._texts.append(_COMMENT.sub("", text))

    def check(self, assumptions: Iterable[str] = ()) -> bool:
        formula = "\n".join([*self._texts, *(f"(assert {literal})" for literal in assumptions)])
        sorts = {one or other: sort for one, other, sort in _VARIABLE.findall(formula)}
        horn = is_horn(formula)
        request = "(get-model)" if horn else f"(get-value ({' '.join(sorts)}))" if sorts else ""
        script = f"(set-option :produce-models true)\n{formula}\n(check-sat)\n{request}\n(exit)\n"
        output = self._program.run(script, ".smt2", self._deadline)
        satisfiable, rest = self._answer(output)
        if satisfiable and horn:
            model = _MODEL.fullmatch(rest)
            self._definitions = model[1] if model and "define-fun" in rest else ""
        elif satisfiable:
            self._values = self._read_values(rest, sorts, output) if sorts else {}
            self._confirm(formula)
        return satisfiable

    def _answer(self, output: Output) -> tuple[bool, str]:
        """Whether it said sat, and what follows. After unsat, the request for values may fail."""
        answers = list(_ANSWER.finditer(output.text))
        if len(answers) != 1:
            raise self._program.failure("gave no answer in SMT-LIB", output)
        answer = answers[0]
        if "(error" in output.text[: answer.start()]:  # so it answered for another formula
            raise self._program.failure("could not read the formula", output)
        if answer[1] not in ("sat", "unsat"):
            raise self._program.failure(f"answered {answer[1]}")
        return answer[1] == "sat", output.text[answer.end() :]

    def _read_values(self, text: str, sorts: dict[str, str], output: Output) -> dict[str, int]:
        values: dict[str, int] = {}
        try:
            pairs: Expression = next(expressions(text), [])
            for pair in pairs:
                match pair:
                    case [str(name), value] if name.strip("|") in sorts:
                        values[name.strip("|")] = constant(value)
        except ValueError:
            values = {}
        kinds = {name: "Bool" if type(value) is bool else "Int" for name, value in values.items()}
        if kinds != sorts:
            raise self._program.failure("answered sat with no model that can be read", output)
        return values

    def _confirm(self, formula: str) -> None:
        """Evaluate the formula, with each declaration replaced by the variable's value."""

        def define(declaration: re.Match[str]) -> str:
            name = declaration[1] or declaration[2]
            value = self._values[name]
            text = str(value).lower() if value >= 0 else f"(- {-value})"
            return f"(define-fun {name} () {declaration[3]} {text})"

        evaluator = Z3Session(self._deadline, {})
        evaluator.add(_VARIABLE.sub(define, formula))
        if not evaluator.check():
            raise self._program.failure("gave a model that does not satisfy the formula")

    def integer(self, name: str) -> int:
        return self._values[name]

    def boolean(self, name: str) -> bool:
        return bool(self._values[name])

    def definitions(self) -> str:
        return self._definitions
