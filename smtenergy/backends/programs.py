"""An outside solver: a command that is given a formula in a file, and prints its answer."""

import os
import re
import shlex
import shutil
import tempfile
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from smtenergy.backends.processes import ending, guarded
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError, LimitReached, quote, suggest

_FORMULA = ("{}", "{cnf}")
_READS_STANDARD_INPUT = {"-", "-in", "/dev/stdin"}
_MOST_OUTPUT = 128 << 20


@dataclass(frozen=True)
class Output:
    """What one run printed, and what it wrote to the files that it was offered."""

    status: int
    text: str
    errors: str
    files: Mapping[str, bytes]


@dataclass(frozen=True)
class Program:
    """A command line, which no shell sees. `{}` or `{cnf}` in it is the formula's file."""

    command: str
    words: tuple[str, ...]

    @classmethod
    def find(cls, command: str, known: Iterable[str]) -> "Program":
        """Split a command, and refuse one that cannot be run. `known` are the built-in solvers."""
        if not isinstance(command, str) or "\0" in command:
            raise InputError(f"solver: expected a name or a command, found {quote(command)}")
        try:
            whole = os.path.isfile(command) and shutil.which(command)  # a path may hold spaces
            words = [command] if whole else shlex.split(command, posix=os.name == "posix")
        except ValueError as error:
            raise InputError(f"solver: cannot read {quote(command)}: {error}") from None
        name = words[0] if words else ""
        if not shutil.which(name):
            hint = suggest(name, known) or f"; the built-in ones are {', '.join(known)}"
            raise InputError(f"solver: {quote(name)} is no solver and no program to run{hint}")
        return cls(command, tuple(words))

    def mentions(self, placeholder: str) -> bool:
        return any(placeholder in word for word in self.words)

    @property
    def family(self) -> str:
        """The program's name without its version or build: `minisat` for `bin/MiniSat_v2`."""
        return re.split("[^a-z]", Path(self.words[0]).name.lower())[0]

    def offered(self, placeholder: str) -> "Program":
        """The command with this file as its last argument, unless it names the file already."""
        if self.mentions(placeholder):
            return self
        return replace(self, words=(*self._with_formula(), placeholder))

    def _with_formula(self) -> tuple[str, ...]:
        named = any(map(self.mentions, _FORMULA)) or _READS_STANDARD_INPUT & set(self.words)
        return self.words if named else (*self.words, "{}")

    def run(self, formula: str, suffix: str, deadline: Deadline) -> Output:
        """Run it once. `{model}` and `{proof}` in the command are files for it to write."""
        deadline.check()
        try:
            with tempfile.TemporaryDirectory(prefix="smtenergy-") as name:
                folder = Path(name)
                files = dict.fromkeys(_FORMULA, folder / f"formula{suffix}")
                files |= {f"{{{key}}}": folder / key for key in ("model", "proof")}
                files["{}"].write_bytes(formula.encode())
                status = self._wait(folder, files, deadline)
                text, errors = (
                    (folder / key).read_text("utf-8", "replace") for key in ("out", "err")
                )
                written = {
                    key: (folder / key).read_bytes()
                    for key in ("model", "proof")
                    if (folder / key).is_file()
                }
        except OSError as error:
            raise self.failure(f"could not be run: {error.strerror}") from None
        output = Output(status, text, errors, written)
        if status < 0:
            raise self.failure("crashed", output)
        return output

    def _wait(self, folder: Path, files: Mapping[str, Path], deadline: Deadline) -> int:
        words = list(self._with_formula())
        # A placeholder that is a word of its own is not sought inside others, such as a script.
        inner = "|".join(re.escape(key) for key in files if key not in words) or "(?!)"
        words = [
            str(files[word]) if word in files else re.sub(inner, lambda m: str(files[m[0]]), word)
            for word in words
        ]
        with (
            files["{}"].open("rb") as formula,
            (folder / "out").open("ab") as out,
            (folder / "err").open("ab") as err,
            guarded(words, str(folder), stdin=formula, stdout=out, stderr=err) as child,
        ):
            pause = 0.001
            while True:
                status = child.poll()
                if sum(os.fstat(file.fileno()).st_size for file in (out, err)) > _MOST_OUTPUT:
                    raise self.failure(f"printed more than {_MOST_OUTPUT >> 20} MB")
                if status is not None:
                    return status
                deadline.check()
                time.sleep(pause := min(0.02, pause * 1.3))

    def failure(self, what: str, output: Output | None = None) -> LimitReached:
        """The reason why there is no answer, with the program's last words."""
        reason = f"the solver {quote(self.command)} {what}"
        if output is not None:
            last = (output.errors.strip() or output.text.strip()).rpartition("\n")[2]
            said = repr(last if len(last) <= 400 else f"{last[:200]}…{last[-200:]}")
            reason += f" ({ending(output.status)}; it printed {said if last else 'nothing'})"
        return LimitReached(reason)
