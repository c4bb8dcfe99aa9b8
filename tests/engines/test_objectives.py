"""`buchi`, `reach-survive` and chance: the reduction, the reference and `credit`."""

from random import Random

import numpy as np
import pytest

import smtenergy as se
from smtenergy.certificates.checker import Starts, verify
from smtenergy.certificates.reduction import reduce
from smtenergy.engines import credit, table
from smtenergy.engines.credit import buchi, estimate
from smtenergy.engines.protocol import Options
from smtenergy.engines.units import normalise
from smtenergy.limits import Deadline
from smtenergy.model.numbers import column
from tests.certificates.forgeries import game as written
from tests.games import CELLS, MORE_CELLS, Cell, cells_of, random_game, reference, scaled

SIZES = [(3, 10), (5, 5), (5, 10), (9, 30), (14, 12)]
TRILLION = 10**12


def games(cell, count):
    return [random_game(cell, seed, *SIZES[seed % len(SIZES)]) for seed in range(count)]


def certified(game, engine="credit"):
    verdict = table.run(engine, game, Options())
    assert verify(game, verdict.certificate).winner == verdict.winner
    return verdict


def assert_exact(game):
    """Each least credit is proven from both sides. The game is plain, and its `lower` is 0."""
    levels, finite = credit.least_credits(game, Deadline())
    top, open_ended = game.bounds.weak, game.bounds.weak is None
    (won,), (lost,) = np.nonzero(finite), np.nonzero(~finite | (levels > 0))
    highs = column([levels[q] - 1 if finite[q] else top or 0 for q in lost])
    for player, starts in (
        (1, Starts(won, levels[won], levels[won], np.full(len(won), open_ended))),
        (2, Starts(lost, 0 * lost, highs, ~finite[lost] & open_ended)),
    ):
        if len(starts.states):
            first = {"initial": game.arena.states[starts.states[0]], "credit": starts.lows[0]}
            verify(game.replace(**first), credit.cover(game, player, Deadline()), starts=starts)


@pytest.mark.parametrize(
    "cell", [c for c in MORE_CELLS if c not in cells_of("credit", [c])], ids=str
)
def test_the_reference_is_certified_on_the_derived_game(cell):
    for game in games(cell, 20):
        certified(game, "explicit")


@pytest.mark.parametrize("cell", cells_of("credit", MORE_CELLS), ids=str)
def test_credit_agrees_with_the_reference(cell, kernels):
    winners = [(certified(game).winner, reference(game)) for game in games(cell, 30)]
    assert set(winners) == {(1, 1), (2, 2)}


@pytest.mark.parametrize("cell", cells_of("credit", CELLS + MORE_CELLS), ids=str)
def test_every_least_credit_is_proven_from_both_sides(cell):
    for game in games(cell, 20):
        assert_exact(normalise(reduce(game).game).game)


def mixed_game(seed, players=2, states=8, unit=TRILLION):
    """A weak bound near 10^12, and weights that mix ±1, ±2 and multiples of 10^12."""
    rng = Random(seed)
    names = [f"q{i}" for i in range(rng.randint(2, states))]
    weights = [-2, -1, -1, 0, 0, 1, 2, *(k * unit for k in (-2, -1, 1, 2))]
    edges = [
        [q, rng.choice(names), rng.choice(weights)] for q in names for _ in range(rng.randint(1, 3))
    ]
    weak = rng.randint(1, 3) * unit + rng.randint(-2, 2)
    keys = {"edges": edges, "initial": "q0", "weak": weak, "credit": rng.choice([0, weak])}
    keys["player2"] = [q for q in names if rng.random() < 0.3 * (players - 1)]
    targets = rng.sample(names, rng.randint(1, len(names) // 2))
    return se.Game.from_dict(keys | {"targets": targets, "objective": "buchi"})


@pytest.mark.parametrize("players", [1, 2])
def test_the_work_does_not_grow_with_the_weak_bound(players, kernels):
    for seed in range(80):
        game = mixed_game(seed, players)
        verdict = certified(game)
        assert verdict.stats["rounds"] <= 4 and len(verdict.certificate.states) <= 40
        assert_exact(game)


def test_nor_does_the_certificate():
    for seed in range(60):
        verdicts = [certified(mixed_game(seed, unit=10**power)) for power in (6, 12, 40)]
        assert (
            len({(v.winner, v.stats["rounds"], len(v.certificate.states)) for v in verdicts}) == 1
        )


@pytest.mark.parametrize(("deepest", "claimed"), [(100, {"a", "b"}), (1, {"a", "b", "c", "d"})])
def test_his_layers_leave_out_what_the_start_does_not_need(deepest, claimed, monkeypatch):
    monkeypatch.setattr(buchi, "_DEEPEST", deepest)
    game = written("a b 0, b a 0, c t -1, d c -1, t t 0", objective="buchi", weak=5)
    layers = certified(game).certificate
    assert {layers.labels[q] for q in layers.states} == claimed
    for seed in range(40):
        certified(mixed_game(seed))


@pytest.mark.parametrize("weak", [TRILLION, 10**40, None])
def test_an_idle_loop_does_not_pay_for_a_target(weak):
    game = written("a a 0, a t 0, t a -1", objective="buchi", weak=weak, credit=weak or TRILLION)
    verdict = certified(game)
    assert (verdict.winner, verdict.stats["rounds"], len(verdict.certificate.states)) == (2, 2, 5)


def test_plain_steps_and_the_value_iteration_of_large_games(compiled, monkeypatch):
    monkeypatch.setattr(estimate, "FROM_EDGES", 0)
    for seed in range(60):
        assert_exact(mixed_game(seed, states=12))
    monkeypatch.setattr(buchi._Scale, "of", lambda *_: buchi._Scale())
    for game in games(Cell("weak", "buchi", 2), 60):
        assert_exact(normalise(game).game)


@pytest.mark.parametrize("factor", [2**52, 2**58, 10**30])
def test_numbers_near_and_past_the_end_of_int64(factor, kernels):
    for bounds in ("lower", "weak"):
        for game in games(Cell(bounds, "buchi", 2), 15):
            assert_exact(scaled(normalise(game).game, factor))


def test_chance_is_kinder_than_an_opponent_but_can_still_break_the_bounds():
    retry = written("a a 0, a t 0, t a 0", objective="buchi", chance=["a"], weak=1, credit=1)
    risk = written("a a -1, a t 0, t a 1", objective="buchi", chance=["a"], weak=9, credit=9)
    for engine in ("explicit", "credit"):
        asked = retry, retry.replace(opponent="player2"), risk
        assert [table.run(engine, game, Options()).winner for game in asked] == [1, 2, 2]


def test_a_derived_state_never_takes_the_name_of_another():
    edges = "a a@his 0, a@his a@ 0, a@ @won 0, @won t 0, t a@after 0, a@after a 0"
    for objective in ("reach", "buchi", "reach-survive"):
        game = written(edges, objective=objective, chance=["a", "a@"])
        derived = reduce(game)
        assert len(set(derived.game.arena.labels)) == len(derived.states)
        assert se.check(game, certified(game).certificate.to_dict()).winner == 1


@pytest.mark.parametrize("cell", [c for c in MORE_CELLS if c.bounds == "weak"], ids=str)
def test_a_derived_edge_stands_for_an_edge_between_the_same_states(cell):
    for game in games(cell, 10):
        derived = reduce(game)
        assert derived.edges[: len(game.arena.arcs)].tolist() == list(range(len(game.arena.arcs)))
        for (tail, head, weight), edge in zip(derived.game.arena.arcs, derived.edges, strict=True):
            if edge >= 0:
                assert (*derived.states[[tail, head]], weight) == game.arena.arcs[edge]
            else:
                assert weight == 0 and derived.states[head] in (derived.states[tail], -1)


@pytest.mark.parametrize(("loops", "winner"), [((-(2**63) - 9, 2**62), 1), ((-1985, -(10**22)), 2)])
def test_a_target_that_starts_with_a_credit_past_int64(loops, winner):
    edges = ", ".join(f"t t {weight}" for weight in loops)
    game = written(edges, initial="t", objective="buchi", weak=2**60, credit=2**60)
    assert certified(game).winner == winner


def test_a_column_of_long_integers_holds_none_of_numpys():
    assert {type(n) for n in column([np.int64(1), 2**64])} == {int}
