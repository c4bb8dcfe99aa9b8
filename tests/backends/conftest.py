import shlex

import psutil
import pytest


@pytest.fixture
def program(tmp_path):
    """Make an outside solver from the body of a shell script."""

    def make(body, arguments="", name="a solver.sh"):
        script = tmp_path / name
        script.write_text(f"#!/bin/sh\n{body}\n")
        script.chmod(0o755)
        return f"{shlex.quote(str(script))} {arguments}"

    return make


@pytest.fixture(autouse=True)
def no_process_is_left():
    def solvers():
        children = psutil.Process().children(recursive=True)
        return {child for child in children if "multiprocessing" not in " ".join(child.cmdline())}

    before = solvers()
    yield
    assert solvers() <= before
