"""Outside solvers, limits and threads, and the benchmark."""

import shlex
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import smtenergy as se
from benchmarks import solvers, symbolic
from benchmarks.tables import Setting
from smtenergy import limits
from tests.encodings import peers
from tests.engines.solver_backed.common import own_verdict, printing, reach
from tests.games import cells_of, random_game, reference

ENGINES = ["witness", "schemes", "invariant", "horn", "strategies"]


def pump(engine, top):
    keys = {"upper" if engine == "schemes" else "weak": top}
    return reach([["a", "a", 1], ["a", "t", -3]], **keys)


@pytest.mark.parametrize("engine", ["witness", "schemes", "invariant"])
def test_cvc5_as_an_outside_solver(engine):
    command = shlex.join([sys.executable, peers.__file__])
    assert [own_verdict(engine, pump(engine, n), solver=command).winner for n in (2, 3)] == [2, 1]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("text", ["sat\n((c0 0))", "unknown", "Segmentation fault"])
def test_garbage_from_an_outside_solver_gives_unknown(tmp_path, engine, text):
    result = se.solve(pump(engine, 3), engine, solver=printing(tmp_path, text))
    assert result.winner is None and "solver" in result.reason


@pytest.mark.parametrize("engine", ENGINES[:4])
def test_a_formula_that_would_fill_the_memory_is_not_built(monkeypatch, engine):
    monkeypatch.setattr(limits, "memory", lambda: 4000)
    assert "the formula would be larger" in se.solve(pump(engine, 3), engine).reason
    with pytest.raises(se.LimitReached):
        se.encode(pump(engine, 3), engine)


def test_a_derivation_too_long_for_the_time_limit_gives_unknown():
    result = se.solve(solvers.two_loops(10**13), "horn", timeout=0.3)
    assert result.winner is None and "time limit" in result.reason


def test_the_engines_can_run_in_several_threads():
    jobs = [(e, random_game(cells_of(e)[-1], seed)) for seed in range(5) for e in ENGINES]
    with ThreadPoolExecutor(5) as pool:
        winners = list(pool.map(lambda job: own_verdict(*job).winner, jobs))
    assert winners == [reference(game) for _, game in jobs]


def test_the_benchmark_certifies_its_small_cases(monkeypatch):
    monkeypatch.setattr(solvers, "LIMIT", 600.0)
    rows = solvers.measure(quick=True) + solvers.reach(quick=True)
    assert all(row["certified"] for row in rows)
    assert {row["engine"] for row in rows} == {*ENGINES, "path-smt", "path-sat", "auto"}


def test_the_benchmark_on_manhattan(corpus, monkeypatch):
    monkeypatch.setattr(solvers, "CITY_LIMIT", 600.0)
    table = symbolic.city(Setting(corpus=corpus, shrink=100))
    assert [row[2] for row in table.rows] == list("11221111")
