"""The extracted checker, for the tests that need it."""

import json
import os
import subprocess

import pytest

from smtenergy.analysis.verified import find_program
from smtenergy.model.errors import InputError
from tests.conftest import Outcome


@pytest.fixture(scope="session")
def program():
    """If SMTENERGY_VERIFIED is set, as in .ci/run, a missing program is an error."""
    try:
        return os.path.abspath(find_program())
    except InputError:
        if os.environ.get("SMTENERGY_VERIFIED"):
            raise
        pytest.skip("`make proofs` has not built the verified checker")


@pytest.fixture
def verified(program, tmp_path):
    """Run the program on a game and a certificate: each a path, a file's bytes, or its content."""

    def run(game, certificate, *flags, before=()):
        paths = []
        for name, given in (("game.json", game), ("proof.json", certificate)):
            if isinstance(given, os.PathLike):
                paths.append(given)
            elif given is not None:
                content = given if isinstance(given, bytes) else json.dumps(given).encode()
                paths.append(tmp_path / name)
                paths[-1].write_bytes(content)
        command = [*before, program, *paths, *flags]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
        return Outcome(done.returncode, done.stdout, done.stderr)

    return run
