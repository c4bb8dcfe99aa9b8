"""`minimize`, against a table of the winner for every pair of violations and upper bound."""

import json
import pickle
from dataclasses import replace
from random import Random

import pytest

import smtenergy as se
from smtenergy.analysis import search
from tests.analysis.test_existence import SOFT_CELLS
from tests.engines.paper.figures import game
from tests.games import EXAMPLES, random_game, reference, scaled

TANK = se.load(EXAMPLES / "tank.json")


def exhaustive(sample):
    bounds, frontier = sample.bounds, []
    ceiling = bounds.soft + 40 if bounds.upper is None else bounds.upper
    for violations in range(bounds.budget + 1):
        if reference(sample.replace(violations=violations, upper=ceiling)) == 1:
            for upper in range(max(bounds.soft, sample.credit), ceiling + 1):
                if reference(sample.replace(violations=violations, upper=upper)) == 1:
                    break
            if not frontier or upper < frontier[-1]["upper"]:
                frontier.append({"violations": violations, "upper": upper})
    return frontier


def routes(cell, seed):
    """Ways to the end that peak at different heights, and stay above `soft` for different times."""
    rng = Random(seed)
    edges = [["start", "end", -1], ["end", "end", 0]]
    for route in range(5):
        height, steps = rng.randint(3, 7), rng.randint(2, 7)
        states = ["start", *(f"{route}.{i}" for i in range(steps))]
        weights = [height, 3 - height, *[0] * (steps - 2), -3]
        edges += map(list, zip(states, [*states[1:], "end"], weights, strict=True))
    edges.append(["0.0", "1.0", 0])
    keys = {"initial": "start", "targets": ["end"], "objective": cell.objective, "soft": 2}
    keys |= {"measure": cell.bounds, "violations": 9, "player2": ["0.0"] * (cell.players - 1)}
    return se.Game.from_dict({**keys, "edges": edges})


def expect_proof(result):
    """The certificates alone decide every pair: it is above a win, or below a loss."""
    assert result.certified and result.reason is None
    for winner, sides in ((1, result.wins), (2, result.losses)):
        assert all(se.check(s.game, s.certificate.to_dict()).winner == winner for s in sides)
    wins = [(side.game.bounds.violations, side.game.bounds.upper) for side in result.wins]
    assert wins == [(point.violations, point.upper) for point in result.frontier]
    bounds = result.game.bounds
    floor = max(bounds.soft, result.game.credit)
    violations = [v - 1 for v, _ in wins] + [bounds.budget]
    uppers = [bounds.upper] + [u - 1 for _, u in wins]
    gaps = [(v, u) for v, u in zip(violations, uppers, strict=True) if v >= 0 and u != floor - 1]
    for (violations, upper), loss in zip(gaps, result.losses, strict=True):
        assert loss.game.bounds.violations == violations
        assert loss.game.bounds.upper in (upper, None)


@pytest.mark.parametrize("cell", SOFT_CELLS, ids=str)
def test_the_frontier_matches_exhaustive_search(cell):
    samples = [random_game(cell, seed) for seed in range(16)]
    samples += [sample.replace(upper=None) for sample in samples[:8]]
    samples += [routes(cell, seed) for seed in range(8)]
    sizes = set()
    for sample in samples:
        result = se.minimize(sample)
        assert result.frontier == exhaustive(sample)
        assert result.winner == (1 if result.frontier else 2)
        expect_proof(result)
        sizes.add(min(2, len(result.frontier)))
    assert sizes == {0, 1, 2}


@pytest.mark.parametrize("cell", SOFT_CELLS, ids=str)
def test_bounds_that_are_off_the_grid_of_the_weights(cell):
    for seed in range(10):
        rng, sample = Random(seed), scaled(random_game(cell, seed, levels=6), 3)
        bounds = sample.bounds
        sample = sample.replace(
            credit=sample.credit + rng.randint(0, 2),
            soft=bounds.soft + rng.randint(0, 2),
            upper=bounds.upper + 2,
        )
        result = se.minimize(sample, "explicit")
        assert result.frontier == exhaustive(sample)
        expect_proof(result)


@pytest.mark.parametrize("cell", SOFT_CELLS[::4], ids=str)
def test_units_cost_no_trials(cell, trials):
    sample, factor = routes(cell, 2), 10**30
    small = se.minimize(sample).frontier
    count = len(trials)
    result = se.minimize(scaled(sample, factor))
    unit = factor if cell.bounds == "sum" else 1
    assert result.frontier == [
        {"violations": point.violations * unit, "upper": point.upper * factor} for point in small
    ]
    assert len(trials) - count <= count + len(result.losses)
    expect_proof(result)


@pytest.mark.parametrize(("measure", "least"), [("count", 2), ("consecutive", 2), ("sum", 3)])
@pytest.mark.parametrize("upper", [None, 6, 10**30])
def test_generous_limits_cost_few_trials(measure, least, upper, trials):
    result = se.minimize(TANK.replace(measure=measure, violations=10**15, upper=upper))
    assert result.frontier == [{"violations": least, "upper": 5}]
    assert len(trials) < 15
    expect_proof(result)


def test_huge_weights_with_no_common_factor(trials):
    high, low = 10**15 + 1, 7 * 10**14
    edges = f"a b +{high}, b t -{high}, a c +{low}, c d 0, d t -{low}"
    result = se.minimize(game(edges, targets=["t"], soft=0, violations=5))
    assert [tuple(point.values()) for point in result.frontier] == [(1, high), (2, low)]
    assert len(trials) < 120
    expect_proof(result)


def test_a_game_too_large_to_search_is_lost_if_no_battery_helps():
    sample = game("a a +1, a b 0, b b -1, t t 0", targets=["t"], soft=0, violations=10**15)
    result = se.minimize(sample)
    assert (result.frontier, result.winner, result.certified) == ([], 2, True)
    (loss,) = result.losses
    assert loss.game == sample.replace(weak=10**15)


def test_the_frontier_is_what_json_shows():
    result = se.minimize(TANK)
    assert result.frontier == [{"violations": 2, "upper": 5}] == result.to_dict()["frontier"]
    assert json.dumps(result.frontier) == '[{"violations": 2, "upper": 5}]'
    assert pickle.loads(pickle.dumps(result.frontier))[0].upper == 5
    assert repr(result) == "<Minimum: [{'violations': 2, 'upper': 5}], certified>"
    assert repr(se.minimize(TANK.replace(violations=1))) == "<Minimum: nothing wins, certified>"


def test_a_limit_at_any_trial_is_never_a_loss(trials, give_up_at):
    sample = routes(SOFT_CELLS[0], 2)
    se.minimize(sample)
    for bounds in list(trials):
        give_up_at(bounds)
        result = se.minimize(sample)
        assert (result.frontier, result.winner, result.certified) == (None, None, False)
        assert "too large" in result.reason
    assert "the frontier starts with violations" in result.reason


def test_a_missing_certificate_is_reported(monkeypatch):
    decide = search.decide

    def uncertified(game, engine, options):
        return replace(decide(game, engine, options), strategy=None, reason="no certificate")

    monkeypatch.setattr(search, "decide", uncertified)
    result = se.minimize(TANK)
    assert (len(result.frontier), result.certified) == (1, False)
    assert result.reason == "with violations 1 and any upper, no certificate"


def test_bad_questions():
    with pytest.raises(se.Unsupported, match="needs a soft bound"):
        se.minimize(TANK.replace(weak=5))
    with pytest.raises(se.Unsupported, match="credit does not apply"):
        se.minimize(TANK, "credit")
    with pytest.raises(se.InputError, match="no engine"):
        se.minimize(TANK, "fastest")
    with pytest.raises(se.InputError, match="timeout"):
        se.minimize(TANK, timeout=-1)
    with pytest.raises(se.InputError, match="expected a Game"):
        se.minimize("tank.json")
