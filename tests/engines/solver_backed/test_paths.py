"""The path engines agree with explicit search, find shortest witnesses, and prove absence."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from pysat.solvers import Minisat22

import smtenergy as se
from smtenergy import limits
from smtenergy.backends import sat
from smtenergy.certificates.reduction import reduce
from smtenergy.encodings.path.scope import Scope
from smtenergy.engines import deepening, table
from smtenergy.engines.protocol import Options
from tests.encodings.peers import shortest
from tests.encodings.puzzles import circling, game, pump, subset_sum
from tests.games import CELLS, EXAMPLES, MORE_CELLS, cells_of, random_game, reference, scaled

STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))
each_engine = pytest.mark.parametrize("engine", ["path-smt", "path-sat"])
each_cell = pytest.mark.parametrize("cell", cells_of("path-smt"), ids=str)


@pytest.fixture
def in_process(monkeypatch):
    """MiniSat in this process, so that many games cost no process each."""

    @contextmanager
    def session(solver, deadline):
        with Minisat22() as minisat:
            yield SimpleNamespace(
                add=minisat.append_formula,
                check=minisat.solve,
                value=lambda literal: literal in minisat.get_model(),
            )

    monkeypatch.setattr(sat, "session", session)


def expect_right(engine, problem, simplify=True):
    verdict = table.run(engine, problem, Options(simplify=simplify))
    assert verdict.winner == reference(problem), problem.to_dict()
    if verdict.winner == 1:
        se.check(problem, verdict.certificate)
        assert verdict.stats["depth"] == shortest(problem, verdict.stats["depth"])
        assert verdict.stats["depth"] <= Scope.of(reduce(problem).game, limits.Deadline()).horizon()
    return verdict.winner


@each_cell
def test_path_smt_agrees_with_explicit(cell):
    assert {expect_right("path-smt", random_game(cell, seed)) for seed in range(25)} == {1, 2}


@each_cell
def test_path_sat_agrees_with_explicit(cell, in_process):
    assert {expect_right("path-sat", random_game(cell, s), s % 2 == 0) for s in range(150)} == {
        1,
        2,
    }


@pytest.mark.parametrize("cell", cells_of("path-sat", MORE_CELLS), ids=str)
def test_lassos_through_a_target_and_helpers_agree_with_explicit(cell, in_process):
    games = [random_game(cell, seed) for seed in range(40)]
    assert {expect_right("path-sat", g, i % 2 == 0) for i, g in enumerate(games)} == {1, 2}
    for problem in games[:4]:
        expect_right("path-smt", problem)


@pytest.mark.parametrize("cell", [c for c in CELLS + MORE_CELLS[:24] if c.players == 1], ids=str)
def test_formulas_that_are_pruned_and_built_anew_agree_too(cell, in_process, monkeypatch):
    monkeypatch.setattr(deepening, "_SMALL_FORMULA", 0)
    for seed in range(200, 212):
        expect_right("path-sat", random_game(cell, seed, states=9, levels=7))


@each_engine
@pytest.mark.parametrize(
    ("edges", "keys", "winner"),
    [
        # She can earn without end, but the target's only loop costs 1.
        ([["a", "a", 1], ["a", "t", 0], ["t", "t", -1]], {}, 2),
        # The loop must turn the inner cycle three times.
        ([["a", "a", 1], ["a", "t", -3], ["t", "a", 0]], {}, 1),
        ([["a", "a", 1], ["a", "t", -3], ["t", "a", 0]], {"weak": 2}, 2),
        # The first turn is cut, and so ends lower than it began.
        ([["t", "b", 2], ["b", "t", -2]], {"weak": 10**15, "credit": 10**15}, 1),
        ([["t", "t", -1], ["t", "a", 0], ["a", "a", 0]], {"weak": 10**15, "credit": 10**15}, 2),
    ],
)
def test_a_loop_must_pass_a_target(engine, edges, keys, winner):
    result = se.solve(game(edges, targets=["t"], objective="buchi", **keys), engine)
    assert result.winner == winner and (winner == 2 or result.certifier == engine)


@each_engine
def test_the_search_starts_at_the_least_depth(engine):
    grid = [((x, y), (x + a, y + b), 0) for x in range(25) for y in range(25) for a, b in STEPS]
    result = se.solve(se.Game(se.Arena(grid), (5, 5), targets=[(20, 20)]), engine)
    assert result.certified and result.stats == {"depth": 30, "calls": 1}


@each_engine
@each_cell
def test_huge_numbers_with_no_common_factor(engine, cell):
    small = random_game(cell, 3)
    keys = scaled(small, 10**30).to_dict()
    keys["edges"].append(["apart", "apart", 1])
    result = se.solve(se.Game.from_dict(keys), engine)
    assert (result.winner, result.certified) == (reference(small), True)


@each_engine
@pytest.mark.parametrize("solvable", [True, False])
def test_subset_sum_of_twelve_items_of_forty_bits(engine, solvable):
    result = se.solve(subset_sum(12, 40, solvable), engine)
    assert (result.winner, result.certified) == (1 if solvable else 2, True)


def test_the_shortest_path_up_the_ladder():
    result = se.solve(se.load(EXAMPLES / "ladder.json"), "path-sat")
    assert result.certified and result.stats["depth"] == (8 - 1) * (2 + 3) + 2


@each_engine
@pytest.mark.parametrize(
    "problem",
    [
        # The first turn loses energy to the weak bound, and the later ones do not.
        game([["a", "b", 5], ["b", "c", -1], ["c", "a", -1]], weak=5, credit=5),
        # The second turn starts with a longer run of violations than the first.
        game(
            [["a", "b", -2], ["b", "c", 2], ["c", "a", 0]],
            credit=2,
            soft=1,
            upper=2,
            violations=2,
            measure="consecutive",
        ),
    ],
)
def test_a_lasso_may_pass_a_state_twice_before_it_closes(engine, problem):
    assert expect_right(engine, problem) == 1


@each_engine
@pytest.mark.parametrize(
    ("problem", "why"),
    [
        (pump(10**15, 10**15 + 5), "by induction"),
        (circling(8), "loop-free run"),
        (game([["a", "a", -1], ["a", "t", -99]], targets=["t"], credit=50), "loop-free run"),
        (game([["a", "a", 1], ["t", "a", 1]], targets=["t"]), "no witness within 1 step,"),
        (game([["a", "a", -1]], weak=10**15, credit=10**15), "no shortest witness is longer"),
    ],
)
def test_absence_is_proven(engine, problem, why):
    verdict = table.run(engine, problem, Options(simplify=False))
    assert verdict.winner == 2 and why in verdict.note


@each_engine
def test_a_depth_too_small_gives_unknown(engine):
    for depth in (0, 18):
        result = se.solve(pump(10, 9), engine, depth=depth)
        assert result.winner is None and f"no witness within {depth} steps" in result.reason
    assert se.solve(pump(10, 9), engine, depth=19).winner == 1


@each_engine
def test_a_time_limit_says_how_far_the_search_got(engine):
    endless = Options(limits.Deadline.after(0.5), depth=10**9)
    with pytest.raises(limits.OutOfTime, match=r"time limit of 0\.5 s"):
        table.run(engine, pump(10**15, 10**14), endless)


@each_engine
def test_a_formula_too_large_gives_unknown(engine, monkeypatch):
    monkeypatch.setattr("smtenergy.encodings.logic._MOST_BYTES", 200_000)
    result = se.solve(pump(1000, 900), engine)
    assert result.winner is None
    assert "the formula would take more than" in result.reason
    assert "no witness within" in result.reason


@each_engine
def test_several_threads(engine):
    games = [random_game(cell, 5) for cell in cells_of(engine)]
    with ThreadPoolExecutor(4) as pool:
        winners = list(pool.map(lambda problem: se.solve(problem, engine).winner, games))
    assert winners == list(map(reference, games))
