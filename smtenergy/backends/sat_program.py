"""Any DIMACS program as a session. Each check is a run of its own, on all the clauses."""

import re
from collections.abc import Iterable, Sequence

from smtenergy.backends import drat
from smtenergy.backends.programs import Output, Program
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError, LimitReached

_ANSWER = re.compile(
    r"^(?:s +)?(UNSAT|SAT|UNKNOWN|INDET)(?:ISFIABLE|ERMINATE)?[ \t\r]*$", re.MULTILINE
)
_VALUES = re.compile(r"^v?[ \t]*(-?[0-9][-0-9 \t]*)\r?$", re.MULTILINE)

_SECOND_FILE = {
    "minisat": "{model}",
    "glucose": "{model}",
    "cadical": "{proof}",
    "kissat": "{proof}",
    "cryptominisat": "{proof}",
}
"""What well-known programs write to a file that is named after the formula's."""

_PRINTERS = ("picosat", "lingeling", "gimsatul")


def reads_dimacs(command: str, known: Sequence[str]) -> bool:
    """Whether the program is a well-known SAT solver, or its command names a SAT solver's file."""
    program = Program.find(command, ["z3", *known])
    files = ("{cnf}", "{model}", "{proof}")
    return program.family in (*_SECOND_FILE, *_PRINTERS) or any(map(program.mentions, files))


class ProgramSession:
    """See `sat.Session`. The values that it returns are known to satisfy the clauses."""

    def __init__(self, command: str, known: Sequence[str], deadline: Deadline, proof: bool) -> None:
        program = Program.find(command, known)
        wanted = "{proof}" if proof else "{model}"
        if _SECOND_FILE.get(program.family) == wanted:
            program = program.offered(wanted)
        if proof and not program.mentions("{proof}"):
            raise InputError("proof: the solver's command needs {proof}, the file for it to write")
        self._program, self._deadline = program, deadline
        self._clauses: list[Sequence[int]] = []
        self._true: frozenset[int] = frozenset()
        self._proof: bytes | None = None

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        self._clauses += map(tuple, clauses)

    def check(self, assumptions: Iterable[int] = ()) -> bool:
        clauses = [*self._clauses, *((literal,) for literal in assumptions)]
        lines, variables = [], 0
        for clause in clauses:
            self._deadline.check()
            lines.append(" ".join([*map(str, clause), "0\n"]))
            variables = max(variables, *map(abs, clause), 0)
        formula = f"p cnf {variables} {len(clauses)}\n{''.join(lines)}"
        output = self._program.run(formula, ".cnf", self._deadline)
        self._proof = output.files.get("proof")
        if not self._read(output):
            return False
        if not all(any(map(self.value, clause)) for clause in clauses):
            raise self._program.failure("gave a model that does not satisfy the formula")
        return True

    def _read(self, output: Output) -> bool:
        text = f"{output.text}\n{output.files.get('model', b'').decode('ascii', 'replace')}"
        answers = {answer[1] for answer in _ANSWER.finditer(text)}
        if answers and answers <= {"UNKNOWN", "INDET"}:
            raise self._program.failure("answered unknown")
        if answers == {"UNSAT"} and output.status in (0, 20):
            return False
        if answers != {"SAT"}:
            raise self._program.failure("gave no answer in DIMACS", output)
        try:
            literals = [int(word) for line in _VALUES.findall(text) for word in line.split()]
        except ValueError:
            literals = []
        if not literals:
            failure = self._program.failure("answered sat with no model that can be read", output)
            if not self._program.mentions("{model}"):
                hint = "if it writes its model to a file, name that file {model} in the command"
                raise LimitReached(f"{failure}; {hint}")
            raise failure
        self._true = frozenset(literal for literal in literals if literal > 0)
        return True

    def value(self, literal: int) -> bool:
        return (abs(literal) in self._true) == (literal > 0)

    def proof(self) -> bytes:
        if self._proof is None:
            raise self._program.failure("wrote no proof")
        try:
            return drat.as_text(self._proof, self._deadline.check)
        except ValueError:
            raise self._program.failure(
                "wrote a proof that is neither DRAT nor FRAT in text; have it write DRAT"
            ) from None
