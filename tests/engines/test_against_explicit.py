"""`credit`, `levels` and `auto` agree with explicit search, and certify their own verdicts."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smtenergy as se
from smtenergy.engines.credit import estimate
from smtenergy.kernels import machine
from tests.games import CELLS, cells_of, random_game, reference, scaled

SIZES = [(3, 10), (5, 5), (5, 10), (9, 30), (20, 12)]


def fast_engine(game):
    return "credit" if game.bounds.monotone else "levels"


def games(cell, count):
    return [random_game(cell, seed, *SIZES[seed % len(SIZES)]) for seed in range(count)]


def certified_winner(game):
    result = se.solve(game, fast_engine(game))
    assert result.certified and result.certifier == result.engine, game.to_dict()
    return result.winner


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_each_cell_on_each_path(cell, kernels):
    winners = set()
    for game in games(cell, 150):
        result = se.solve(game, fast_engine(game))
        assert (result.winner, result.certifier) == (reference(game), result.engine), game.to_dict()
        assert result.stats["compiled"] == kernels
        winners.add(result.winner)
    assert winners == {1, 2}


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_units_do_not_matter(cell, kernels):
    for game in games(cell, 30):
        huge = scaled(game, 10**30)
        assert certified_winner(huge) == reference(huge) == reference(game)
        assert se.solve(huge).stats["compiled"] == kernels
        assert se.solve(huge, "explicit").certified


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_bounds_that_the_common_factor_does_not_divide(cell):
    for game in games(cell, 80):
        arena = game.arena.reweighted(game.arena.weights // 2 * 3)
        thirds = se.Game.from_keys(arena, game.question())
        assert certified_winner(thirds) == reference(thirds), thirds.to_dict()


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_a_kernel_can_be_broken_off_at_every_step(cell, kernels, monkeypatch):
    monkeypatch.setattr(machine.Plain, "steps", 1)
    monkeypatch.setattr(machine.Compiled, "steps", 1)
    for game in games(cell, 15):
        assert certified_winner(game) == reference(game)


@pytest.mark.parametrize("cell", cells_of("credit"), ids=str)
@pytest.mark.parametrize("unit", [2**55, 2**57, 2**62, 10**30])
def test_numbers_near_and_past_64_bits(cell, unit, compiled, monkeypatch):
    """An isolated edge of weight 1 leaves no common factor to divide out."""
    monkeypatch.setattr(estimate, "FROM_EDGES", 0 if unit in (2**55, 10**30) else 100)
    for game in games(cell, 40):
        keys = scaled(game, unit).to_dict()
        keys["edges"].append(["aside", "aside", 1])
        assert certified_winner(se.Game.from_dict(keys)) == reference(game), game.to_dict()


@pytest.mark.parametrize(
    "cell", [c for c in CELLS if c.bounds in ("count", "consecutive", "sum")], ids=str
)
def test_budgets_past_64_bits(cell, kernels):
    """No play that can win at all needs more than the dearest cost once per configuration."""
    for game in games(cell, 40):
        width = game.bounds.upper - game.bounds.lower + 1
        ample = game.replace(violations=len(game.arena.states) * width * width)
        assert certified_winner(game.replace(violations=10**40)) == certified_winner(ample)


@st.composite
def any_game(draw):
    state = st.sampled_from("abcd")
    lower, span = draw(st.integers(-4, 4)), draw(st.integers(0, 8))
    level = st.integers(lower, lower + span)
    soft = {
        "soft": level,
        "violations": st.integers(0, 4),
        "measure": st.sampled_from(["count", "consecutive", "sum"]),
    }
    top = st.just(lower + span)
    bounds = draw(st.sampled_from([{}, {"weak": top}, {"upper": top}, soft, soft | {"upper": top}]))
    return se.Game.from_dict(
        {
            "states": list("abcd"),
            "initial": "a",
            "edges": draw(st.lists(st.tuples(state, state, st.integers(-6, 6)), max_size=10)),
            "player2": draw(st.lists(state, unique=True, max_size=3)),
            "targets": draw(st.lists(state, unique=True, max_size=2)),
            "lower": lower,
            "credit": draw(level),
            **{key: draw(values) for key, values in bounds.items()},
        }
    )


@settings(max_examples=600)
@given(any_game())
def test_auto(game):
    result = se.solve(game)
    assert (result.winner, result.certified) == (reference(game), True)
    assert se.check(game, result.certificate.to_dict()).winner == result.winner
