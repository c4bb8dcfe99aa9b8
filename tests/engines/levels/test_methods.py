"""Each method of `levels` agrees with explicit search, and proves all that it says."""

import os
from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest

import smtenergy as se
from smtenergy.certificates.reduction import reduce
from smtenergy.engines import levels, table
from smtenergy.engines.protocol import Options
from smtenergy.limits import Deadline
from tests.games import CELLS, MORE_CELLS, random_game, reference

BOUNDED = [cell for cell in CELLS + MORE_CELLS if cell.bounds not in ("lower", "weak")]
SIZES = [(3, 10), (5, 5), (4, 14), (7, 20)]
TIMES = int(os.environ.get("TIMES", 1))


@cache
def cases(cell):
    games = [random_game(cell, seed, *SIZES[seed % len(SIZES)]) for seed in range(24 * TIMES)]
    return [(game, reference(game)) for game in games]


@pytest.fixture(params=BOUNDED, ids=str)
def cell(request, method):
    if request.param.bounds == "sum" and method in ("ranges", "words", "packed"):
        pytest.skip("only the search takes the measure sum")
    return request.param


def test_the_verdict_and_its_certificate(cell, method):
    for game, winner in cases(cell):
        bare = table.run("levels", game, Options(certify=False))
        assert (bare.winner, bare.certificate) == (winner, None), game.to_dict()
        if method == "packed":  # it makes no certificate, and leaves buchi to Python
            assert bare.stats["compiled"] == (reduce(game.plain()).game.objective != "buchi")
            continue
        result = se.solve(game, "levels")
        assert (result.winner, result.certifier) == (winner, "levels"), game.to_dict()
        assert result.stats["compiled"] == (method == "compiled")
        assert {"ranges", "words"} & set(result.stats) == {"ranges", "words"} & {method}


def test_the_winning_levels_across_the_ends_of_words(cell, method, monkeypatch):
    runs, run = [], levels.packed.solve
    monkeypatch.setattr(levels.packed, "solve", lambda *given: runs.append(1) or run(*given))
    for seed in range(3 * TIMES):
        game, rng = random_game(cell, seed, 4, (33, 70, 130)[seed % 3]), Random(seed)
        found, bounds = se.credits(game), game.bounds
        for state in found:
            ranges = found.ranges(state)
            ends = [end + beside for some in ranges for end in some for beside in (-1, 0, 1)]
            tried = [*rng.sample(ends, min(len(ends), 4)), rng.randint(bounds.lower, bounds.upper)]
            for level in {min(max(level, bounds.lower), bounds.upper) for level in tried}:
                winner = se.solve(game.replace(initial=state, credit=level), "explicit").winner
                wins = any(low <= level <= high for low, high in ranges)
                assert wins == (winner == 1), (game.to_dict(), state, level)
            assert found[state] == (ranges[0][0] if ranges else None)
    if cell in CELLS:
        assert bool(runs) == (method == "packed")


@pytest.mark.parametrize("objective", ["reach", "survive"])
def test_compiled_words_shift_by_every_weight(objective, monkeypatch):
    monkeypatch.setenv("SMTENERGY_KERNELS", "compiled")
    monkeypatch.setattr(levels, "FORMS", (levels.WORDS,))
    monkeypatch.setattr(levels.search, "winning_bytes", None)
    weights = [*range(-100, 101), 10**30, -(10**30)]
    keys = {"initial": "t", "targets": ["t"], "objective": objective}
    edges = [["t", "t", 0], *([f"by {weight}", "t", weight] for weight in weights)]
    for upper in 0, 30, 31, 32, 63, 64, 95:
        found = se.credits(se.Game.from_dict(keys | {"edges": edges, "upper": upper}))
        for weight in weights:
            low, high = max(0, -weight), min(upper, upper - weight)
            assert found.ranges(f"by {weight}") == [(low, high)] * (low <= high)


def configurations(game):
    """Those that a play can have, less the ones at which it is over."""
    bounds = game.bounds
    for state, level in product(
        range(len(game.arena.states)), range(bounds.lower, bounds.upper + 1)
    ):
        if not game.goal[state]:
            arrivals = [
                budget if game.arena.helpers[state] else bounds.spend(budget, level)
                for budget in range(bounds.budget + 1)
            ]
            yield from ((state, level, budget) for budget in set(arrivals) if budget >= 0)


def covered(regions, most):
    rows = zip(regions.states, regions.lows, regions.highs, regions.budgets, strict=True)
    return {
        (state, level, budget)
        for state, low, high, limit in rows
        for level in range(low, high + 1)
        for budget in (range(limit, most + 1) if regions.winner == 1 else range(limit + 1))
    }


def test_the_two_covers_share_out_every_configuration(cell):
    for seed, (game, winner) in enumerate(cases(cell)[: 6 * TIMES]):
        if seed % 2:  # levels then fall into classes that no play mixes
            arena = game.arena.reweighted(game.arena.weights // 2 * 3)
            game = se.Game.from_keys(arena, game.question())
            winner = reference(game)
        found = se.credits(game, certify=True)
        assert found.certified, game.to_dict()
        wins = any(low <= game.credit <= high for low, high in found.ranges(game.initial))
        assert wins == (winner == 1), game.to_dict()
        derived, claims = reduce(game).game, Counter()
        for player in 1, 2:
            claims.update(covered(levels.cover(derived, player, Deadline()), game.bounds.budget))
        assert all(claims[at] == 1 for at in configurations(derived)), game.to_dict()
