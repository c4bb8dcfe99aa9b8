"""Fixtures for all tests. Property tests are seeded, so a run can be repeated exactly."""

import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from smtenergy.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run a command line in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def corpus():
    """The folder of games from outside the project."""
    if not os.environ.get("SMTENERGY_CORPUS"):
        pytest.skip("SMTENERGY_CORPUS does not name the folder of outside games")
    return Path(os.environ["SMTENERGY_CORPUS"])


@pytest.fixture(params=["plain", "compiled"])
def kernels(request, monkeypatch):
    """Run the test once on each path of the kernels. The value is 1 on the compiled one."""
    monkeypatch.setattr("smtenergy.engines.levels.FORMS", ())  # sets of levels need no kernel
    monkeypatch.setenv("SMTENERGY_KERNELS", request.param)
    return int(request.param == "compiled")


@pytest.fixture
def compiled(monkeypatch):
    monkeypatch.setattr("smtenergy.engines.levels.FORMS", ())
    monkeypatch.setenv("SMTENERGY_KERNELS", "compiled")
