"""The closed forms for many turns of a cycle, against unrolling."""

from random import Random

import pytest

from smtenergy import Bounds
from smtenergy.model.bounds import Energy
from smtenergy.model.repetition import repeat, sustains
from smtenergy.strategies.folding import fold
from tests.games import BOUNDS


def random_case(kind, rng):
    lower = rng.choice([0, -7, 3])
    top = lower + rng.choice([4, 15, 60])
    keys = {"lower": {}, "weak": {"weak": top}, "interval": {"upper": top}}.get(kind)
    if keys is None:
        keys = {"soft": rng.randint(lower, top), "upper": rng.choice([top, None]), "measure": kind}
        keys["violations"] = rng.randint(0, rng.choice([4, 25, 300 if kind == "sum" else 60]))
    bounds = Bounds(lower=lower, **keys)
    weights = [rng.randint(-4, 4) for _ in range(rng.randint(0, 4))]
    weights.append(rng.choice([-2, -1, -1, 0, 1, 1, 2]) - sum(weights))
    return bounds, Energy(rng.randint(lower, top), rng.randint(0, bounds.budget)), weights


def unrolled(bounds, energy, weights, turns):
    """The energy after 0, 1, 2, ... turns."""
    after = [energy]
    for _ in range(turns):
        for weight in weights:
            energy = energy and bounds.step(energy, weight)
        after.append(energy)
    return after


@pytest.mark.parametrize("kind", BOUNDS)
def test_repeat_is_unrolling(kind):
    rng, long_and_alive = Random(kind), 0
    for _ in range(700):
        case = random_case(kind, rng)
        expected = unrolled(*case, 24)
        assert [repeat(*case, turns) for turns in range(25)] == expected, case
        long_and_alive += expected[12] is not None
    assert long_and_alive > 70


@pytest.mark.parametrize("kind", BOUNDS)
def test_a_cycle_is_sustained_when_unrolling_never_fails(kind):
    rng, answers = Random(kind), set()
    for _ in range(300):
        case = random_case(kind, rng)
        for_ever = unrolled(*case, 400)[-1] is not None  # more turns than levels and budget
        assert sustains(*case) == for_ever, case
        answers.add(for_ever)
    assert answers == {True, False}


N = 10**30


@pytest.mark.parametrize(("measure", "cost"), [("count", 2 * N - 7), ("sum", (N - 3) ** 2)])
def test_the_exact_cost_of_very_many_turns(measure, cost):
    # The levels are 2, 1, 3, 2, ..., N + 1, N: so 1..N-3 above `soft`, and 1..N-4 above it.
    def after(budget):
        bounds = Bounds(soft=4, violations=budget, measure=measure)
        return repeat(bounds, Energy(0, budget), [2, -1], N)

    assert after(cost) == Energy(N, 0)
    assert after(cost - 1) is None


def test_a_long_cycle_takes_a_few_passes_however_often_it_crosses_soft():
    steps = []

    class Counting(Bounds):
        def step(self, energy, weight):
            steps.append(weight)
            return super().step(energy, weight)

    weights = [10] * 300 + [-10] * 300 + [1]
    for measure in ("count", "consecutive", "sum"):
        bounds = Counting(soft=5000, violations=N, measure=measure)
        steps.clear()
        assert repeat(bounds, bounds.start(0), weights, 10**6).level == 10**6
        assert len(steps) <= 8 * len(weights) + 1


def test_folding_keeps_the_path():
    rng = Random(0)
    for _ in range(500):
        path = []
        for _ in range(rng.randint(0, 5)):
            path += [rng.randrange(3) for _ in range(rng.randint(1, 4))] * rng.randint(1, 4)
        assert [edge for edges, turns in fold(path) for edge in edges * turns] == path
    assert fold([0, 1, 0, 2] * 500) == [((0, 1, 0, 2), 500)]
