"""Value iteration changes no credit, and the rounds can certify from wherever it stops."""

import random
from collections import Counter

import pytest

import smtenergy as se
from smtenergy.engines.credit import estimate
from smtenergy.kernels import machine
from smtenergy.limits import Deadline
from tests.games import cells_of, random_game, reference

UNITS = {"small": 1, "shifted": 2**52, "near 64 bits": 2**56, "long": 2**150, "plain": 2**3000}


def drawn(seed, unit):
    """With ties in the leading bits, cycles of weight 0, dead ends, and at times a weak bound."""
    rng = random.Random(seed)
    count, degree = rng.choice([2, 5, 12, 30]), rng.choice([1, 2, 2, 3, 20])
    noise, drift = rng.choice([0, 1, unit]), rng.choice([-1, 0, 0, 1])
    edges = [
        (q, rng.randrange(count), (rng.randint(-4, 4) + drift) * unit + rng.randint(-noise, noise))
        for q in range(count)
        for _ in range(0 if seed % 5 == 0 and rng.random() < 0.1 else degree)
    ]
    edges.append((0, rng.randrange(count), 1))
    rng.shuffle(edges)
    player2 = [q for q in range(count) if rng.random() < 0.5]
    weak = rng.choice([None, None, rng.randint(0, 12 * unit)])
    arena = se.Arena(edges, player2=player2, states=range(count))
    return se.Game(arena, 0, bounds=se.Bounds(weak=weak))


@pytest.mark.parametrize("unit", UNITS.values(), ids=UNITS)
def test_the_credits_are_those_of_the_rounds_alone(unit, kernels, monkeypatch):
    endings = Counter()
    for seed in range(70):
        game = drawn(seed, unit)
        with monkeypatch.context() as alone:
            alone.setenv("SMTENERGY_KERNELS", "plain")
            expected = dict(se.credits(game))
        with monkeypatch.context() as patch:
            patch.setattr(estimate, "FROM_EDGES", 0)
            assert dict(se.credits(game)) == expected, seed
            found = estimate.estimate(game, Deadline.after(None), certify=False)
            endings[found and (found.exact, found.all_lost)] += 1
            least = expected[0]
            sides = [(game.bounds.weak or 0, 2)] if least is None else [(least, 1), (least - 1, 2)]
            for credit, winner in sides[: 1 if least == 0 else 2]:
                result = se.solve(game.replace(credit=max(credit, 0)), "credit")
                assert (result.winner, result.certified) == (winner, True), seed
    assert endings[False, True] and endings[False, False]
    assert endings[True, False] or 1 < unit < 2**60


@pytest.mark.parametrize(
    "cell", [c for c in cells_of("credit") if c.objective == "survive"], ids=str
)
def test_against_explicit_search_a_step_at_a_time(cell, kernels, monkeypatch):
    monkeypatch.setattr(estimate, "FROM_EDGES", 0)
    monkeypatch.setattr(machine.Plain, "steps", 1)
    monkeypatch.setattr(machine.Compiled, "steps", 1)
    for seed in range(60):
        game = random_game(cell, seed, 9, 30)
        result = se.solve(game, "credit")
        assert (result.winner, result.certified) == (reference(game), True), game.to_dict()


def test_a_slow_drain_among_many_edges_is_found_by_its_trap(kernels, monkeypatch):
    """Passes alone would take a hundred turns to use up what the last state gains."""
    monkeypatch.setattr(estimate, "FROM_EDGES", 0)
    edges = [("a", "b", -1), ("b", "a", 0), ("rich", "a", 100)] * 20
    game = se.Game(se.Arena(edges, player2=["b"]), "rich")
    assert estimate.estimate(game, Deadline.after(None), certify=False).all_lost


def test_a_trailing_bit_decides_a_cycle(kernels, monkeypatch):
    monkeypatch.setattr(estimate, "FROM_EDGES", 0)
    for last, credit in (0, 2**200), (-1, None):
        game = se.Game(se.Arena([("a", "b", -(2**200)), ("b", "a", 2**200 + last)]), "a")
        assert se.credits(game)["a"] == credit


def uneven(seed):
    """Small weights among a few of very different sizes, on both sides of where they are cut."""
    rng = random.Random(seed)
    count = rng.choice([3, 6, 12])
    cap = 2**58 // count**2

    def weight():
        size = rng.choice([0, 1, 2, 3] * 2 + [cap, cap + 1, cap * count, 2**70, 2**200])
        return rng.choice([-1, 1]) * size

    edges = [(rng.randrange(count), rng.randrange(count), weight()) for _ in range(2 * count)]
    edges.append((0, rng.randrange(count), rng.choice([-1, 1]) * 2**200))
    arena = se.Arena(edges, player2=rng.sample(range(count), count // 3), states=range(count))
    return se.Game(arena, 0, bounds=se.Bounds(weak=rng.choice([None, None, 2, cap, 2**71])))


def test_clipped_weights_change_no_credit(kernels, monkeypatch):
    endings = Counter()
    for seed in range(400):
        game = uneven(seed)
        expected = dict(se.credits(game))
        with monkeypatch.context() as patch:
            patch.setattr(estimate, "FROM_EDGES", 0)
            found = se.credits(game, certify=True)
            assert (dict(found), found.certified) == (expected, True), seed
            if (weights := estimate.clipped(game)) is not None:
                narrow = se.credits(se.Game(game.arena.reweighted(weights), 0)).values()
                lost = [sum(c is None for c in each) for each in (narrow, expected.values())]
                endings[min(lost[0], 1) + (lost[0] == len(expected)), lost[0] < lost[1]] += 1
    assert set(endings) == {(0, False), (0, True), (1, False), (1, True), (2, False)}


def test_a_clipped_gain_pays_for_a_whole_cycle_of_clipped_losses(monkeypatch):
    monkeypatch.setattr(estimate, "FROM_EDGES", 0)
    edges = [(q, q + 1, -(2**70) - q) for q in range(9)] + [(9, 0, 2**200)]
    game = se.Game(se.Arena(edges), 0)
    assert estimate.clipped(game) is not None
    assert se.credits(game)[0] == 9 * 2**70 + 36
