"""A limit gives no winner, or no certificate, and never a wrong one. `auto` moves on from it."""

import pytest

import smtenergy as se
from smtenergy import limits
from smtenergy.analysis import auto
from smtenergy.engines import explicit, levels, table
from smtenergy.engines.protocol import Options, Verdict
from tests.games import EXAMPLES

TOTAL = 10**13
LOOPS = se.Game(
    se.Arena([("a", "a", 1_000_003), ("a", "a", 999_983), ("a", "t", -TOTAL)]),
    "a",
    targets=["t"],
    bounds=se.Bounds.LU(0, TOTAL),
)


def test_levels_refuses_what_it_cannot_hold():
    result = se.solve(LOOPS, "levels")
    assert result.winner is None and "has room for" in result.reason


def test_explicit_stops_before_memory_runs_out(monkeypatch):
    monkeypatch.setattr(limits, "memory", lambda: 10**6)
    result = se.solve(LOOPS, "explicit")
    assert result.winner is None and "configurations" in result.reason


def test_auto_turns_to_a_solver_when_there_are_too_many_levels():
    result = se.solve(LOOPS)
    assert (result.winner, result.engine, result.certified) == (1, "schemes", True)


@pytest.mark.parametrize("miss", [0, 1])
def test_auto_searches_when_few_of_very_many_levels_can_be_met(miss):
    result = se.solve(se.generate("subset-sum", items=6, weight=2**40, miss=miss))
    assert (result.winner, result.engine, result.certified) == (1 + miss, "explicit", True)


def test_auto_gives_each_reason_when_all_fail(monkeypatch):
    def run(name, game, options):
        raise (limits.OutOfTime if name == "horn" else se.LimitReached)(f"{name} gave up")

    monkeypatch.setattr(table, "run", run)
    result = se.solve(LOOPS)
    assert (result.winner, result.engine) == (None, "auto")
    assert "levels gave up; schemes gave up" in result.reason
    assert result.reason.endswith("no answer from horn within 32 s each")


def test_a_certificate_too_large_is_given_up_and_the_verdict_stands(monkeypatch):
    edges = [("a", "a", 1), ("a", "t", -500)]
    game = se.Game(se.Arena(edges), "a", targets=["t"], bounds=se.Bounds.LU(0, 500))
    monkeypatch.setattr(levels.search, "MOST_CLAIMS", 0)
    monkeypatch.setattr(explicit, "MOST_CONFIGURATIONS", 0)
    monkeypatch.setattr(auto, "_SYMBOLIC", ())
    result = se.solve(game, "levels")
    assert (result.winner, result.certified) == (1, False)
    assert result.reason.startswith("no certificate was checked")


def test_layers_that_outgrow_the_memory_are_given_up(kernels, monkeypatch):
    game = se.generate("ladder", W=40)
    monkeypatch.setattr(limits, "memory", lambda: 1000)
    verdict = table.run("credit", game, Options())
    assert (verdict.winner, verdict.certificate) == (1, None)


def test_a_false_verdict_is_an_error(monkeypatch):
    monkeypatch.setattr(explicit, "solve", lambda game, options: Verdict(2))
    with pytest.raises(se.Disagreement, match="explicit says that Player 2 wins"):
        se.solve(se.load(EXAMPLES / "ladder.json"), "explicit")


def test_a_false_certificate_is_an_error(monkeypatch):
    game = se.load(EXAMPLES / "two-cycles.json", weak=5)
    verdict = Verdict(1, se.solve(game).certificate)
    monkeypatch.setattr(explicit, "solve", lambda game, options: verdict)
    with pytest.raises(se.Disagreement, match="the checker rejects"):
        se.solve(game.replace(weak=4), "explicit")


def test_z3_is_stopped_before_memory_runs_out(monkeypatch):
    game = se.generate("subset-sum", items=40, weight=2**40, miss=1)
    monkeypatch.setattr(limits, "memory", lambda: 5 << 20)
    result = se.solve(game, "horn", timeout=60)
    assert (result.winner, result.reason) == (None, "Z3 was stopped at 5 MB of memory")
