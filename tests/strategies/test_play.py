"""A play from any start that is covered, in the user's steps and units."""

from decimal import Decimal
from random import Random

import pytest

import smtenergy as se
from tests.certificates.forgeries import game, run
from tests.certificates.tampering import accepts
from tests.games import CELLS, MORE_CELLS, random_game


@pytest.mark.parametrize("cell", CELLS + MORE_CELLS, ids=str)
def test_it_starts_just_where_the_checker_would_accept_the_certificate(cell):
    rng = Random(str(cell))
    for seed in range(5 if cell in CELLS else 2):
        subject = random_game(cell, seed)
        result, bounds, arena = se.solve(subject), subject.bounds, subject.arena
        for _ in range(6 * (result.certificate.kind != "run")):
            state = rng.choice([q for q in arena.states if not arena.helpers[arena.index(q)]])
            level = rng.randint(
                bounds.lower, bounds.lower + 30 if bounds.top is None else bounds.top
            )
            try:
                play = result.strategy.start(state, level)
            except se.InputError:
                assert not accepts(subject.replace(initial=state, credit=level), result.certificate)
                continue
            assert (play.state, play.level) == (state, level)
            moved = subject.replace(initial=state, credit=level)
            assert play.winner == result.winner or accepts(moved, result.certificate)
            while play.winner is None and play.steps < 25:
                play.move(rng.choice(play.moves()) if play.choice() is None else None)
            assert play.winner in (None, result.winner)


def test_a_start_that_is_not_covered_is_refused():
    roads = game("a t -2, b t -1", weak=5, credit=2)
    strategy = se.solve(roads).strategy
    assert strategy.start(level=5).move() == 0
    for state, level in [("a", 1), ("a", 6), ("t", -1)]:
        with pytest.raises(se.InputError, match=f"Player 1 wins from '{state}' at level {level}"):
            strategy.start(state, level)
    with pytest.raises(se.InputError, match="no state is named 'z'"):
        strategy.start("z")
    by_run = se.check(roads, run(([0], 1))).strategy
    assert by_run.start("a", 2).move() == 0
    with pytest.raises(se.InputError, match="does not show"):
        by_run.start("a", 3)


def test_his_claims_under_one_upper_bound_say_nothing_of_a_higher_start():
    climb = game("a t 2, s a 2, s s 0", soft=0, violations=1).replace(initial="s")
    strategy = se.solve(climb).strategy
    assert strategy.player == 2
    with pytest.raises(se.InputError, match="does not show"):
        strategy.start("a", 2)


def test_an_action_and_its_outcome_are_one_step():
    def moves(state):
        if state == "home":
            yield from [("drive", "-0.5", "work"), ("drive", "-1.5", "work"), ("wait", 0, "home")]

    keys = {"resolution": "0.5", "unit": "kWh", "weak": 2, "reload": ["home"]}
    play = se.solve(se.explore("home", moves, targets=["work"], **keys)).strategy.start()
    assert (play.actions(), play.pending) == (["drive", "wait"], False)
    with pytest.raises(se.InputError, match="not 'wait'"):
        play.move("wait")
    play.move("drive")
    assert (play.state, play.level, play.steps, play.action) == ("home", 0, 0, "drive")
    assert (play.pending, play.turn, play.choice()) == (True, 2, None)
    play.move(play.moves()[1])
    assert (play.state, play.level, play.steps, play.winner) == ("work", Decimal("0.5"), 1, 1)


def test_a_reload_is_one_move():
    play = se.solve(game("a b -3, b t -1", weak=4, reload=["a"])).strategy.start()
    assert (play.move(), play.state, play.level, play.steps, play.pending) == (0, "b", 1, 1, False)


def test_after_the_visit_she_plays_to_survive():
    errand = game("a t -1, t a 0, a a 0", objective="reach-survive", weak=1, credit=1)
    play = se.solve(errand).strategy.start()
    assert [(play.visited, play.move()) for _ in range(4)] == [
        (False, 0),
        (True, 1),
        *[(True, 2)] * 2,
    ]


def test_the_strategy_that_beats_her_names_the_bad_luck():
    play = se.solve(game("a t 0, a t -1", chance=["a"])).strategy.start()
    assert (play.turn, play.move(), play.winner) == (2, 1, 2)
