"""Keep a CNF and its DRAT proof together in a folder."""

import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from smtenergy.backends import sat
from smtenergy.limits import Deadline, report
from smtenergy.model.errors import InputError, LimitReached, printable

FORMULA, PROOF = "formula.cnf", "proof.drat"


def expect(folder: Path, solver: str | None) -> None:
    """Before any work is done, refuse a solver that cannot prove, or a folder that cannot be."""
    with sat.session(solver, Deadline(), proof=True):
        pass
    if "\0" in str(folder):
        raise _cannot_write(folder, "that is not the name of a folder")
    nearest = next((path for path in (folder, *folder.parents) if os.path.lexists(path)), folder)
    if not os.path.isdir(nearest):
        raise _cannot_write(folder, f"{printable(str(nearest))} is not a folder")
    for name in (FORMULA, PROOF):
        if os.path.isdir(folder / name):
            raise _cannot_write(folder, f"its {name} is a folder")


def prove(
    folder: Path, clauses: Iterable[Sequence[int]], text: str, solver: str | None, until: Deadline
) -> str:
    """Refute clauses that are known to have no model, keep the proof, and say where it is."""
    report("writing the proof")
    with sat.session(solver, until, proof=True) as session:
        session.add(clauses)
        if session.check():
            raise LimitReached("the solver satisfied a formula that it had called unsatisfiable")
        _keep(folder, text, session.proof())
    return f"the CNF and its DRAT proof are in {folder}"


def _keep(folder: Path, formula: str, proof: bytes) -> None:
    """Write both files in full before either replaces an older one."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".smtenergy-", dir=folder) as drafts:
            Path(drafts, FORMULA).write_bytes(formula.encode())
            Path(drafts, PROOF).write_bytes(proof)
            for name in (FORMULA, PROOF):
                Path(drafts, name).replace(folder / name)
    except OSError as error:
        raise _cannot_write(folder, str(error.strerror)) from None


def _cannot_write(folder: Path, why: str) -> InputError:
    return InputError(f"{printable(str(folder))}: cannot write the proof: {why}")
