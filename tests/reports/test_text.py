"""Questions, verdicts and plays in words."""

import re
from random import Random

import pytest

import smtenergy as se
from smtenergy.reports.text.formatting import brief, number
from smtenergy.reports.text.plays import trace
from smtenergy.reports.text.sentences import question, verdict
from smtenergy.strategies.playout import playout
from tests.certificates.forgeries import game, run
from tests.games import CELLS, EXAMPLES, MORE_CELLS, random_game


def test_a_number_is_exact():
    rng = Random(0)
    for _ in range(2000):
        n = rng.choice([1, 3, -1, -25, rng.randrange(10**12)]) * 10 ** rng.randrange(40)
        n += rng.choice([0, 1, -1, 499_999, 500_000, -500_000, rng.randrange(10**7)])
        assert eval(number(n).replace(",", "").replace("·", "*").replace("^", "**")) == n
    assert number(-(10**20_000) - 1) == "-10^20000 - 1"
    assert brief(7**20_000).endswith(" (16,902 digits)")


def lines(subject, *segments):
    return trace(subject, playout(se.check(subject, run(*segments)).strategy))


def test_a_run_is_shown_with_its_loops_and_levels():
    cycles = se.load(EXAMPLES / "two-cycles.json")
    assert lines(cycles, ([0], 1), ([1, 2, 3], 3), ([1, 4, 5, 6], 1)) == [
        "states  q0 → (q1 → q2 → q3)×3 → q1 → q2 → q4 → q1 → qt",
        "levels  0 → (0 → 2 → 0 | 1 → 3 → 1 | 2 → 4 → 2) → 3 → 5 → 0 → 5 → 0",
        "It reaches qt after 14 edges.",
    ]


@pytest.mark.parametrize(
    ("measure", "words"),
    [("count", "number is 3"), ("consecutive", "longest run is 2"), ("sum", "sum is 6")],
)
def test_violations_are_marked_and_measured(measure, words):
    tank = game("a b 3, b c -1, c d -3, d t 5", credit=2, soft=3, violations=9, measure=measure)
    assert lines(tank, ([0, 1, 2, 3], 1))[1:] == [
        "levels  2 → 5* → 4* → 1 → 6*",
        f"It reaches t after 4 edges. Violations (*): their {words}, of 9 allowed.",
    ]


def test_a_very_long_loop():
    pump = game(f"a a 1, a t {1 - 10**15}", weak=10**15)
    assert verdict(se.solve(pump))[-3:] == [
        "  states  (a)×(10^15 - 1) → a → t",
        "  levels  (0 | … | 10^15 - 2) → 10^15 - 1 → 0",
        "  It reaches t after 10^15 edges.",
    ]


def test_a_long_path_is_kept_short():
    chain = se.Game(se.Arena([(n, n + 1, 1) for n in range(6000)]), 0, targets=[6000])
    states, levels, ending = lines(chain, (list(range(6000)), 1))
    assert states.removeprefix("states") == levels.removeprefix("levels")
    assert "7 → … → 5992" in states and len(states) < 120
    assert ending == "It reaches 6000 after 6000 edges. After the start, its lowest level is 1."
    assert verdict(se.solve(chain))[-1].startswith("  It goes on past the 5000 edges that were")


@pytest.mark.parametrize(
    ("edges", "keys", "ending"),
    [
        ("a a -2", {"credit": 3}, "After 2 edges the level is below 0."),
        ("a a 2", {"upper": 3}, "After 2 edges the level is above 3."),
        ("a a 2", {"soft": 1, "violations": 1}, "After 2 edges the violations (*) are more than"),
        ("a b 0", {}, "After 1 edge it is stuck at the dead end b."),
        ("a a 0, a t 0", {}, "It goes on for ever, and never reaches a target."),
        ("a a 1", {"weak": 3}, "It goes on for ever, and stays within the bounds."),
    ],
)
def test_how_a_sample_play_ends(edges, keys, ending):
    assert ending in verdict(se.solve(game(edges, player2=["a"], **keys)))[-1]


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_the_states_and_levels_shown_are_those_of_the_play(cell):
    for seed in range(15):
        subject = random_game(cell, seed)
        result = se.solve(subject)
        assert question(subject).endswith("?")
        alone = subject.players == 1
        opening = (
            "Player 1 loses" if alone and result.winner == 2 else f"Player {result.winner} wins"
        )
        assert verdict(result)[0].startswith(opening)
        assert not alone or "Player 2" not in " ".join([question(subject), *verdict(result)])
        sample, play = playout(result.strategy), result.strategy.start()
        states, levels, _ = trace(subject, sample)
        if "…" in levels:
            continue
        positions = [(play.state, play.level)]
        for edge in (edge for edges, turns in sample.segments for edge in edges * turns):
            play.move(edge)
            positions.append((play.state, play.level))
        unrolled = re.sub(r"\(([^)]*)\)×(\d)", lambda m: f"{m[1]} " * int(m[2]), states)
        shown = re.findall(r"q\d", unrolled), map(int, re.findall(r"-?\d+", levels))
        assert list(zip(*shown, strict=True)) == positions


def test_a_verdict_without_a_certificate_says_so():
    result = se.Result(game=game("a a 0"), engine="horn", winner=1, reason="no time was left")
    assert verdict(result)[1:] == ["Engine: horn.", "Not certified: no time was left."]


def commute(**keys):
    def moves(state):
        if state == "home":
            yield from [("drive on", "-0.5", "work"), ("drive on", "-1.5", "work")]
        else:
            yield "return", "-0.5", "home"

    keys = {"resolution": "0.5", "unit": "kWh", "weak": 2, "reload": ["home"]} | keys
    return se.explore("home", moves, targets=["work"], **keys)


def test_a_play_has_actions_and_units_and_no_helpers():
    assert question(commute()) == (
        "From home at level 0 kWh, can Player 1 reach work with the level at 0 kWh or above, "
        "capped at 2 kWh and filled at home, whatever Player 2 does?"
    )
    assert verdict(se.solve(commute()))[-5:] == [
        "The hardest play for her strategy:",
        "  states  home → work",
        "  actions drive on",
        "  levels  0 → 0.5 kWh",
        "  It reaches work after 1 step.",
    ]
    assert verdict(se.solve(commute(objective="buchi")))[-4:] == [
        "  states  (home → work)×∞",
        "  actions (drive on, return)×∞",
        "  levels  (0 → 0.5 | 0 → 0.5 | …) kWh",
        "  It goes on for ever, and visits work again and again.",
    ]


def test_an_action_with_outcomes_is_one_violation():
    keys = {"weak": None, "reload": None, "soft": 0, "upper": 2, "credit": 2, "violations": "3.5"}
    ending = verdict(se.solve(commute(measure="sum", **keys)))[-1]
    assert ending.endswith("their sum is 3.5 kWh, of 3.5 kWh allowed.")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"objective": "buchi"}, "visit t again and again with the level at 0 or above?"),
        ({"objective": "reach-survive"}, "reach t and then play for ever with the level at 0"),
        ({"chance": ["a"]}, "reach t with probability 1, always with the level at 0 or above?"),
        ({"chance": ["a"], "objective": "survive"}, "0 or above, whatever chance does?"),
        ({"chance": ["a"], "player2": ["t"], "objective": "survive"}, "Player 2 and chance do?"),
    ],
)
def test_the_question_names_the_objective_and_the_opponents(keys, words):
    assert words in question(game("a t 0, t a 0", **keys))


@pytest.mark.parametrize("cell", MORE_CELLS, ids=str)
def test_no_verdict_names_a_helper_or_a_player_who_is_not_there(cell):
    for seed in range(4):
        subject = random_game(cell, seed)
        text = " ".join([question(subject), *verdict(se.solve(subject))])
        assert not re.search(r"q\d[+@]|@won", text)
        assert "Player 2" not in text or (subject.arena.owners[~subject.arena.chance] == 2).any()
