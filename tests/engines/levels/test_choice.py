"""`levels` and `auto` pick the method that suits a game, and fall back where it does not pay."""

from random import Random

import pytest

import smtenergy as se
from benchmarks.pumps import oil_pump
from smtenergy.engines import levels, table
from smtenergy.engines.levels import level_sets
from smtenergy.engines.levels.level_sets import RANGES, WORDS, Ranges
from smtenergy.engines.protocol import Options


def method_of(result):
    return next((name for name in ("ranges", "words") if name in result.stats), "search")


@pytest.mark.parametrize(("litres", "winner"), [(5.9, 2), (8, 1)])
@pytest.mark.parametrize(("finer", "method"), [(1, "words"), (10**7, "ranges")])
def test_a_noisy_pump_takes_few_claims_at_any_resolution(litres, winner, finer, method):
    game = oil_pump(10, litres, noisy=True, finer=finer)
    result = se.solve(game)
    assert (result.winner, result.certifier, method_of(result)) == (winner, "levels", method)
    assert len(result.certificate.states) <= 5 * len(game.arena.states)


@pytest.mark.parametrize("machine", ["plain", "compiled"])
@pytest.mark.parametrize("every", [1, 2])
def test_the_least_tank_is_the_one_that_explicit_finds(every, machine, monkeypatch):
    monkeypatch.setenv("SMTENERGY_KERNELS", machine)
    game = oil_pump(2, 4.9, every=every)
    found = se.capacity(game, bound="upper")
    assert found.certified
    tanks = found.upper - 1, found.upper
    assert [se.solve(game.replace(upper=top), "explicit").winner for top in tanks] == [2, 1]


def drift(upper):
    """Each sweep decides one level."""
    return se.Game.from_dict({"initial": "a", "edges": [["a", "a", 1]], "upper": upper})


@pytest.mark.parametrize("certify", [True, False])
def test_a_slow_drift_goes_to_the_search(certify, monkeypatch):
    monkeypatch.setenv("SMTENERGY_KERNELS", "compiled")
    verdict = table.run("levels", drift(300_000), Options(certify=certify))
    assert (verdict.winner, method_of(verdict)) == (2, "search")


def test_a_slow_drift_with_no_room_for_the_search_is_unknown():
    result = se.solve(drift(10**12), "levels")
    assert result.winner is None
    assert "has room for" in result.reason


def test_scattered_ranges_give_way_to_words(monkeypatch):
    tried, fixpoints = [], levels.Fixpoints
    monkeypatch.setattr(levels, "Fixpoints", lambda *a: tried.append(a[2].name) or fixpoints(*a))
    monkeypatch.setenv("SMTENERGY_KERNELS", "plain")
    edges = [[i, i + 1, weight] for i in range(15) for weight in (0, 2 << i)]
    edges += [[15, 16, -99_999], [16, 17, 2**17]]  # only one level gets through
    keys = {"initial": 0, "targets": [17], "upper": 2**17, "edges": edges}
    found = se.credits(se.Game.from_dict(keys))
    assert tried == ["ranges", "words"]
    assert found.ranges(0) == [(level, level) for level in range(99_999 - 65_534, 100_000, 2)]


@pytest.mark.parametrize("batch", [1, 50, 10**6])
@pytest.mark.parametrize("width", [5, 64, 100_000])
def test_both_forms_list_the_same_ends(width, batch, monkeypatch):
    monkeypatch.setattr(level_sets, "_BATCH", batch)
    rng = Random(width)
    ends = [
        sorted(rng.sample(range(width), 2 * rng.randint(0, min(9, width // 2)))) for _ in range(30)
    ]
    bits = [sum((-1) ** (i + 1) << end for i, end in enumerate(some)) for some in ends]
    for form, sets in (WORDS, bits), (RANGES, list(map(Ranges, ends))):
        counts, listed = form.table(sets)
        assert counts.tolist() == [len(some) // 2 for some in ends]
        assert listed.tolist() == [end for some in ends for end in some]
        assert [list(form.ends(some)) for some in sets] == ends
        assert [part.tolist() for part in form.table([])] == [[], []]
