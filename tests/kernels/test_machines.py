"""How kernels are compiled, cached and stopped."""

import json
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import smtenergy as se
from smtenergy import limits
from smtenergy.kernels import compiler, credit, machine
from tests.games import CELLS, EXAMPLES, random_game, reference

LADDER = EXAMPLES / "ladder.json"
ENDLESS = {"states": 300, "degree": 4, "weight": 50, "upper": 100_000}
"""A game that keeps the compiled `levels` kernel busy for many calls."""


def command(*arguments, **variables):
    environment = os.environ | {"SMTENERGY_KERNELS": "compiled"} | variables
    line = [sys.executable, *map(str, arguments)]
    return subprocess.run(line, env=environment, capture_output=True, text=True, check=False)


def test_a_small_game_loads_no_heavy_library():
    code = (
        "import sys; from smtenergy.cli.main import main; main(['solve', sys.argv[1]]);"
        "print({'numba', 'z3', 'networkx', 'matplotlib'} & set(sys.modules))"
    )
    assert command("-c", code, LADDER, SMTENERGY_KERNELS="auto").stdout.endswith("set()\n")


def test_compiling_is_announced_cached_and_within_the_time_limit(tmp_path):
    def solve(*flags):
        line = "-m", "smtenergy", "solve", LADDER, "--json", *flags
        return command(*line, NUMBA_CACHE_DIR=str(tmp_path))

    assert solve("--timeout", "0.3").returncode == 3
    assert not list(tmp_path.rglob("*.nbc"))  # so it did not wait for the compiler
    first, second = solve(), solve()
    assert (first.stderr, second.stderr) == ("smtenergy: compiling the credit kernel (once)\n", "")
    assert json.loads(second.stdout)["stats"]["compiled"] == 1
    for path in tmp_path.rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:50])
    assert json.loads(solve().stdout)["certified"]
    assert not list(tmp_path.rglob("*.nb?"))  # the next run starts afresh


def test_an_install_with_nowhere_to_write(tmp_path):
    """Files stand where the cache folders would be made, which stops even the superuser."""
    package = tmp_path / "site" / "smtenergy"
    shutil.copytree(Path(se.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    blocked = package / "kernels" / "__pycache__"
    blocked.touch()
    code = f"import sys; sys.path.insert(0, {str(package.parent)!r}); import smtenergy as se;"
    code += f"print(se.solve(se.load({str(LADDER)!r})).stats['compiled'])"
    outcome = command("-c", code, NUMBA_CACHE_DIR=str(blocked), XDG_CACHE_HOME=str(blocked))
    assert outcome.stdout == "1\n"
    assert "no cache folder can be written" in outcome.stderr


@pytest.mark.parametrize(
    "keys", [ENDLESS, {"states": 300_000, "degree": 4}], ids=["levels", "credit"]
)
def test_ctrl_c_acts_between_two_calls_of_a_compiled_kernel(keys, compiled, monkeypatch, request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    heard = []

    def interrupt(status):
        heard.append(status)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(limits, "listeners", [interrupt])
    with pytest.raises(KeyboardInterrupt):
        se.credits(se.generate("sparse", **keys))
    assert len(heard) == 1


def test_the_time_limit_acts_between_two_calls_of_a_compiled_kernel(compiled, monkeypatch):
    heard = []

    def expire(status):
        heard.append(status)
        monkeypatch.setattr(limits.time, "monotonic", lambda: float("inf"))

    game = se.generate("sparse", **ENDLESS)
    monkeypatch.setattr(limits, "listeners", [expire])
    result = se.solve(game, "levels", timeout=600)
    assert (result.winner, result.reason) == (None, "the time limit of 600 s was reached")
    assert len(heard) == 1


def test_plain_work_gives_way_to_compiled_once_it_has_cost_more(monkeypatch):
    monkeypatch.delenv("SMTENERGY_KERNELS", raising=False)
    monkeypatch.setattr(compiler, "loaded", lambda *_: False)
    for spent, path in (0.0, 0), (100.0, 1):
        monkeypatch.setitem(machine._plain_seconds, (credit, 64), spent)
        assert se.solve(se.load(LADDER)).stats["compiled"] == path


@pytest.mark.parametrize("told", ["by the variable", "in the program"])
def test_with_numba_switched_off_large_games_run_plain(told):
    code = "" if told == "by the variable" else "import numba; numba.config.DISABLE_JIT = True;"
    code += (
        "import smtenergy as se;"
        "games = se.generate('chain', states=16_000), se.generate('chain', upper=5);"
        "print([(r.certified, r.stats['compiled']) for r in map(se.solve, games)])"
    )
    outcome = command("-c", code, NUMBA_DISABLE_JIT=str(int(told == "by the variable")))
    assert (outcome.stdout, outcome.stderr) == ("[(True, 0), (True, 0)]\n", "")


def test_an_unknown_path_is_bad_input(monkeypatch):
    monkeypatch.setenv("SMTENERGY_KERNELS", "fast")
    with pytest.raises(se.InputError, match="SMTENERGY_KERNELS"):
        se.solve(se.load(LADDER))


def test_several_threads(kernels):
    games = [random_game(cell, seed) for cell in CELLS for seed in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert [r.winner for r in pool.map(se.solve, games)] == list(map(reference, games))
