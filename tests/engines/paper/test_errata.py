"""Each place where docs/paper.md says that the paper is wrong, and the names on that page."""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

import smtenergy as se
from smtenergy.engines import table
from tests.engines.paper.figures import (
    LABELLED_CYCLES,
    after,
    distances,
    game,
    ladder,
    memoryless_refutations,
    settled,
    weights_of,
)
from tests.games import EXAMPLES, reference

PAGE = Path(__file__).parents[3] / "docs" / "paper.md"


@pytest.mark.parametrize(("measure", "least"), [("count", 2), ("sum", 3)])
def test_the_tank_needs_fewer_violations(measure, least):
    tank = se.load(EXAMPLES / "tank.json", measure=measure)
    assert reference(tank.replace(violations=least, upper=5)) == 1
    assert reference(tank.replace(violations=least - 1)) == 2


@pytest.mark.parametrize(("weak", "k"), [(2, 1), (4, 1), (6, 2), (8, 2), (10, 5)])
def test_the_ladder_has_a_shorter_path(weak, k):
    sample = ladder(weak, k)
    assert len(sample.arena.states) == 2 * weak + 2 * k + 2
    shortest = min(size for (state, _), size in distances(sample).items() if sample.goal[state])
    assert shortest == (weak - 1) * (k + 3) + 2 < 3 * weak + weak * k + 2


def test_set_edges_shorten_the_ladder():
    sample = ladder(8, 2)
    assert sample == se.load(EXAMPLES / "ladder.json")
    assert se.universal_cycles(sample).optimal["t"].level == 4
    assert se.solve(sample, "cycles").stats["depth"] < (8 - 1) * (2 + 3) + 2


def test_player_2_needs_memory_to_drain_a_battery():
    sample = se.load(EXAMPLES / "opponent-needs-memory.json")
    assert reference(sample) == 2
    assert list(memoryless_refutations(sample)) == [True, True]


def test_a_cycle_of_weight_zero_is_enough_to_survive():
    assert reference(game("a a 0", weak=5)) == 1


def test_a_longer_universal_cycle_can_be_better():
    sample = game("q a 0, a a +1, a b -4, b q +4", weak=5)
    assert se.universal_cycles(sample).optimal["q"] is None
    assert settled(sample, [0, 1, 1, 1, 1, 2, 3]) == 5
    assert se.universal_cycles(sample).highest["q"] == 5


def test_the_second_labelled_cycle_takes_two_turns():
    weights = weights_of(LABELLED_CYCLES, [0, 4, 5, 6, 3])
    assert [after(LABELLED_CYCLES.bounds, 0, weights * turns) for turns in (1, 2, 3)] == [3, 4, 4]


def test_delta_must_exceed_what_epsilon_adds():
    sample = game("a b 0, b b -1")  # no weight is positive, so the paper allows any δ above 0
    derived = se.survive_to_reach(sample)
    to_target = derived.goal[derived.arena.heads] & (derived.arena.weights < 0)
    weights = derived.arena.weights.copy()
    weights[to_target] = -1  # δ = ε
    cheap = se.Game.from_keys(derived.arena.reweighted(weights), derived.question())
    assert (reference(sample), reference(derived), reference(cheap)) == (2, 2, 1)


def test_the_bound_for_existence_is_attained_and_has_conditions():
    def wins_with(upper, edges, **keys):
        return reference(game(edges, targets=["t"], soft=3, violations=2, upper=upper, **keys)) == 1

    climb = "a b +5, b t +5"  # S + V·w_max is 13
    assert wins_with(13, climb, credit=3) and not wins_with(12, climb, credit=3)
    assert wins_with(25, "a t +5", credit=20) and not wins_with(24, "a t +5", credit=20)
    assert wins_with(3, "a t -1", credit=3)  # S + V·w_max is 1, below the credit


def test_the_names_on_the_page_exist():
    text = PAGE.read_text(encoding="utf-8")
    names = re.findall(r"`(se|smtenergy)(\.[\w.]+)`", text)
    assert len(names) > 30
    for _, name in names:
        resolve_name(f"smtenergy{name}")
    engines = re.findall(r"`--(?:engine|inner) ([\w-]+)`", text)
    assert set(engines) == set(table.ENGINES)
    sources = "".join(path.read_text("utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    tests = set(re.findall(r"`(test_\w+)`", text))
    assert tests <= set(re.findall(r"^def (test_\w+)", sources, re.MULTILINE))
    errata = {name for name in globals() if name.startswith("test_")}
    assert errata - tests == {"test_the_names_on_the_page_exist"}
