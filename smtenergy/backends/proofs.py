"""Keep a CNF and its DRAT proof together in a folder."""

import os
import tempfile
from pathlib import Path

from smtenergy.model.errors import InputError, printable

FORMULA, PROOF = "formula.cnf", "proof.drat"


def expect_folder(folder: Path) -> None:
    """Before any work is done, refuse a folder that cannot be made."""
    if "\0" in str(folder):
        raise _cannot_write(folder, "that is not the name of a folder")
    nearest = next((path for path in (folder, *folder.parents) if os.path.lexists(path)), folder)
    if not os.path.isdir(nearest):
        raise _cannot_write(folder, f"{printable(str(nearest))} is not a folder")
    for name in (FORMULA, PROOF):
        if os.path.isdir(folder / name):
            raise _cannot_write(folder, f"its {name} is a folder")


def keep(folder: Path, formula: str, proof: bytes) -> None:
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
