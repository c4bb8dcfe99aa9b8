"""Check a certificate with the program that `make proofs` extracts from a proof in Coq.

What is done to the game here lies outside that theorem: docs/verified-checker.md lists it.
"""

import json
import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from smtenergy.backends.processes import ending, guarded
from smtenergy.certificates.kinds import Certificate
from smtenergy.certificates.reduction import is_derived, reduce
from smtenergy.limits import Deadline, report
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import InputError, InvalidCertificate, LimitReached, quote
from smtenergy.model.game import Game

_NAME = "smtenergy-verified"
_CHECKOUT = Path(__file__).parents[2]


def find_program() -> str:
    """The program that SMTENERGY_VERIFIED names, or else this checkout's, or else one on PATH."""
    if named := os.environ.get("SMTENERGY_VERIFIED"):
        if found := shutil.which(named):
            return found
        raise InputError(f"SMTENERGY_VERIFIED: {quote(named)} is no program to run")
    if found := shutil.which(_CHECKOUT / "build" / _NAME) or shutil.which(_NAME):
        return str(found)
    raise InputError(
        f"--verified: {_NAME} is not built. Run `make proofs` in a checkout of smtenergy; to use "
        f"it from elsewhere, set SMTENERGY_VERIFIED to its build/{_NAME}"
    )


def as_specified(game: Game) -> Game:
    """The game as proofs/Spec.v can state it: in steps, with no chargers and no chance."""
    if not game.has_chance:
        return game.plain()
    return reduce(game).game if is_derived(game) else game.plain().replace(opponent="player2")


def check_verified(program: str, game: Game, certificate: Certificate, deadline: Deadline) -> int:
    """The player who is proven to win. Raises `InvalidCertificate` or `LimitReached` otherwise."""
    with tempfile.TemporaryDirectory(prefix="smtenergy-") as folder:
        files = [os.path.join(folder, name) for name in ("game.json", "certificate.json")]
        contents = as_specified(game).to_dict, certificate.to_dict
        for file, content in zip(files, contents, strict=True):
            deadline.check()
            with bulk_work():
                Path(file).write_text(json.dumps(content()), "ascii")
        report("running the verified checker")
        flags = ["--json", "--derived"] if game.has_chance else ["--json"]
        status, printed = _run([program, *flags, *files], folder, deadline)
    answer = None
    with suppress(ValueError):
        answer = json.loads(printed)
    match status, answer:
        case 0, {"valid": True, "winner": certificate.winner}:
            return certificate.winner
        case 1, {"valid": False, "reason": str(reason)}:
            raise InvalidCertificate(reason)
        case 3, {"valid": None, "reason": str(reason)}:
            raise LimitReached(reason)
    said = printed.strip().rpartition("\n")[2].replace(folder + os.sep, "")[:300]
    if status == 2 and said.startswith(f"{_NAME}: error: "):
        raise InputError(f"--verified: {said.removeprefix(f'{_NAME}: error: ')}")
    raise LimitReached(
        f"the verified checker gave no answer ({ending(status)}; "
        f"it printed {quote(said) if said else 'nothing'})"
    )


def _run(command: list[str], scratch: str, deadline: Deadline) -> tuple[int, str]:
    """The exit status, and what was printed on both streams."""
    with guarded(
        command, scratch, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as child:
        while True:
            deadline.check()
            with suppress(subprocess.TimeoutExpired):
                printed, _ = child.communicate(timeout=0.05)
                return child.returncode, printed.decode("utf-8", "replace")
