"""The engine `cycles` and `universal_cycles`, against exhaustive search."""

from random import Random

import pytest

import smtenergy as se
from smtenergy import limits
from smtenergy.engines import table
from smtenergy.engines.cycles.climb import Climb
from smtenergy.engines.cycles.labels import Unwinding
from smtenergy.engines.protocol import Options
from smtenergy.limits import Deadline
from tests.engines.paper.figures import (
    LABELLED_CYCLES,
    distances,
    game,
    ladder,
    paths,
    settled,
    weights_of,
)
from tests.games import EXAMPLES, Cell, random_game, reference, scaled

CELL = Cell("weak", "reach", 1)


def pumping_game(seed):
    """Many cycles that gain and hit the weak bound, and a target that needs a high level."""
    rng = Random(seed)
    count, weak = rng.randint(2, 5), rng.randint(2, 12)
    edges = [
        [rng.randrange(count), rng.randrange(count), rng.randint(-weak, weak * 2 // 3)]
        for _ in range(rng.randint(count, 3 * count))
    ]
    edges += [[0, 1, rng.randint(0, 2)], [rng.randrange(count), "t", -rng.randint(weak // 2, weak)]]
    return se.Game.from_dict({"initial": 0, "targets": ["t"], "weak": weak, "edges": edges})


def games(count):
    for seed in range(count):
        yield random_game(CELL, seed, states=6, levels=14)
        yield pumping_game(seed)


def papers_witness(game):
    """The segments with W − L turns of each cycle, or None if Player 2 wins."""
    climb = Climb(game, Deadline())
    arrival = next((visit for visit in climb.visits() if game.goal[visit.state]), None)
    return arrival and tuple(segment for segment in climb.witness(arrival) if segment.edges)


def expect_small_witness(game, segments):
    """γ₁·τ₁^(W−L)···γₖ₊₁, each γ acyclic and each τ the optimal cycle of another state."""
    arena, optimal = game.arena, se.universal_cycles(game).optimal
    roots = []
    for edges, turns in segments:
        states = [arena.edges[edges[0]].source, *(arena.edges[edge].target for edge in edges)]
        if len(set(states)) < len(states):
            assert edges == optimal[states[0]].edges
            assert turns == game.bounds.weak - game.bounds.lower
            roots.append(states[0])
        else:
            assert turns == 1
    assert len(set(roots)) == len(roots)
    return len(roots)


def test_verdicts_match_explicit_search_and_are_certified():
    winners = []
    for sample in games(400):
        for version in (sample, scaled(sample, 10**30)):
            result = se.solve(version, "cycles")
            assert (result.winner, result.certifier) == (reference(sample), "cycles")
            assert result.stats["depth"] <= (len(sample.arena.states) + 1) ** 2
        winners.append(result.winner)
    assert min(winners.count(1), winners.count(2)) > 200


def test_the_witness_has_the_form_of_the_paper():
    witnesses = [(sample, papers_witness(sample)) for sample in games(600)]
    cycles = [expect_small_witness(g, segments) for g, segments in witnesses if segments]
    assert cycles.count(1) > 50 and max(cycles) > 1


def test_a_cycle_that_gains_nothing_keeps_the_paths_acyclic():
    # One turn of a, p, b raises a from 2 to 3, yet no state has a positive universal cycle.
    sample = game("a p +3, p b -5, b a +3, a t -3", targets=["t"], weak=5, credit=2)
    found = se.universal_cycles(sample)
    assert [state for state, cycle in found.optimal.items() if cycle] == ["b"]
    assert found.optimal["b"].level == 0
    assert papers_witness(sample) == (((0, 1), 1), ((2, 0, 1), 5), ((2, 3), 1))


@pytest.mark.parametrize("engine", ["cycles", "witness"])
def test_no_cycle_is_turned_more_often_than_the_rest_of_the_run_needs(engine):
    edges = "a a +1, a b -3, b b +2, b t -10"
    run = se.solve(game(edges, targets=["t"], weak=10**9), engine).certificate
    assert run.segments == (((0,), 3), ((1,), 1), ((2,), 5), ((3,), 1))
    rich = se.solve(game(edges, targets=["t"], weak=10**9, credit=13), engine).certificate
    assert rich.segments == (((1, 3), 1),)


def test_optimal_cycles_and_highest_levels_match_exhaustive_search():
    for sample in [*games(150), *(random_game(Cell("weak", "survive", 1), s) for s in range(100))]:
        found, reached = se.universal_cycles(sample), distances(sample)
        for root, state in enumerate(sample.arena.states):
            levels = [level for at, level in reached if at == root]
            assert found.highest[state] == max(levels, default=None)
            cycles = {edges: levels for edges, end, levels in paths(sample, root) if end == root}
            cycle = found.optimal[state]
            if not cycles:
                assert cycle is None
                continue
            best = max((settled(sample, edges), -len(edges)) for edges in cycles)
            assert (cycle.level, -len(cycle.edges)) == best
            assert settled(sample, cycle.edges) == cycle.level
            levels = cycles[cycle.edges]
            assert cycle.label == (max(levels), max(levels) - levels[-1])


def test_the_two_labelled_cycles_of_the_paper():
    rows = Unwinding(LABELLED_CYCLES, limits.Deadline()).depths(LABELLED_CYCLES.start)
    back = {
        depth: [label[:2] for label in row[LABELLED_CYCLES.start]]
        for depth, row in enumerate(rows, 1)
        if LABELLED_CYCLES.start in row
    }
    assert back == {4: [(5, 4)], 5: [(4, 1)]}
    cycle = se.universal_cycles(LABELLED_CYCLES).optimal["q0"]
    assert (cycle.edges, cycle.label, cycle.level) == ((0, 4, 5, 6, 3), (4, 1), 4)


def test_labels_are_those_of_paths_and_no_better_one_is_lost():
    """Lemmas 7, 9 and 10."""
    for sample in games(80):
        unwinding = Unwinding(sample, limits.Deadline())
        for root in range(len(sample.arena.states)):
            labels = {
                edges: (end, max(levels), max(levels) - levels[-1])
                for edges, end, levels in paths(sample, root)
                if unwinding.component[end] == unwinding.component[root]
            }
            kept = []
            for depth, row in enumerate(unwinding.depths(root), 1):
                for state, found in row.items():
                    assert len({label.peak for label in found}) == len(found)
                    assert all(labels[label.path()] == (state, *label[:2]) for label in found)
                    kept += [(depth, state, *label[:2]) for label in found]
                peaks = {label.peak for found in row.values() for label in found}
                assert len(peaks) <= depth * len(sample.arena.states)
            for edges, (end, peak, drop) in labels.items():
                assert any(
                    depth <= len(edges) and state == end and m <= drop and top - m >= peak - drop
                    for depth, state, top, m in kept
                )


def test_exponentially_many_paths_leave_few_labels():
    edges = [[i, i + 1, w] for i in range(40) for w in (2**i, -(2**i) // 3)] + [[40, 0, -7]]
    sample = se.Game.from_dict(
        {"initial": 0, "targets": ["t"], "weak": 2**39, "edges": [*edges, [0, "t", -(2**39)]]}
    )
    result = se.solve(sample, "cycles")
    assert (result.winner, result.certified) == (2, True)
    assert result.stats["labels"] < 42**3


def test_the_example_that_needs_two_cycles():
    sample = se.load(EXAMPLES / "two-cycles.json")
    found = se.universal_cycles(sample)
    assert weights_of(sample, found.optimal["q1"].edges) == [2, -2, 1]
    assert (found.optimal["q1"].level, found.highest["q1"]) == (4, 5)
    assert expect_small_witness(sample, papers_witness(sample)) >= 1
    assert se.solve(sample.replace(weak=4), "cycles").winner == 2


@pytest.mark.parametrize(("weak", "winner"), [(30, 1), (29, 2)])
def test_the_ladder(weak, winner):
    result = se.solve(ladder(30, 3).replace(weak=weak), "cycles")
    assert (result.winner, result.certifier) == (winner, "cycles")


def test_a_huge_weak_bound_is_never_unrolled():
    sample = game(f"a b +3, b a -2, b t -{10**30}", targets=["t"], weak=10**30)
    run = se.solve(sample, "cycles").certificate
    assert run.segments == (((0, 1), 10**30 - 3), ((0, 2), 1))
    assert se.solve(sample.replace(weak=10**30 - 1), "cycles").winner == 2


def test_a_play_ends_at_a_target():
    sample = game("a t +1, t a +1, t b 0", targets=["t"], weak=9)
    assert se.universal_cycles(sample).highest == {"a": 0, "t": 1, "b": None}
    surviving = se.universal_cycles(sample.replace(objective="survive"))
    assert surviving.highest == {"a": 9, "t": 9, "b": 9}


def test_states_are_the_users_own_objects():
    sample = se.Game(se.Arena([((0, 0), (0, 0), 1)]), (0, 0), bounds=se.Bounds.LW(-4, 3))
    found = se.universal_cycles(sample)
    assert found.highest == {(0, 0): 3}
    assert found.optimal[0, 0].label == (-3, 0)


def test_it_serves_as_the_inner_solver_of_strategies():
    for seed in range(25):
        sample = random_game(Cell("weak", "reach", 2), seed)
        assert table.run("strategies", sample, Options(inner="cycles")).winner == reference(sample)


def test_other_games_are_refused():
    with pytest.raises(se.Unsupported, match="weak bound"):
        se.universal_cycles(game("a a 1"))
    with pytest.raises(se.Unsupported, match="one-player"):
        se.universal_cycles(game("a a 1", weak=3, player2=["a"]))
    with pytest.raises(se.InputError, match="expected a Game"):
        se.universal_cycles("ladder.json")


def test_limits_give_no_verdict(monkeypatch):
    with pytest.raises(se.LimitReached, match="time limit"):
        se.universal_cycles(ladder(6, 2), timeout=0)
    monkeypatch.setattr(limits, "memory", lambda: 1000)
    result = se.solve(ladder(6, 2), "cycles")
    assert result.winner is None and "memory" in result.reason
