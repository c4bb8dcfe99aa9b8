"""`values`, against trying every pair of memoryless strategies."""

import json
import math
import shlex
from fractions import Fraction
from itertools import product

import pytest

import smtenergy as se
from smtenergy.analysis.values import proofs, search
from smtenergy.limits import Deadline
from tests.games import EXAMPLES, Cell, random_game, scaled


def mean(arena, choice, state):
    """The mean of the one play that these edges allow, or minus infinity at a dead end."""
    path = []
    while state not in path:
        if choice[state] is None:
            return -math.inf
        path.append(state)
        state = arena.arcs[choice[state]].head
    cycle = path[path.index(state) :]
    steps = sum(not arena.helpers[q] for q in cycle)
    return Fraction(sum(arena.arcs[choice[q]].weight for q in cycle), steps)


def replies(arena, fixed, player):
    """Every choice of edges in which the other player keeps to `fixed`."""
    return product(
        *(
            (edges or [None]) if arena.owners[q] == player else [fixed[q]]
            for q, edges in enumerate(arena.outgoing)
        )
    )


def expect_optimal(game):
    """Each strategy holds every state to its value, so the values are right."""
    found, arena = se.values(game), game.arena
    fixed = [found.strategy.get(state) for state in arena.states]
    assert found.certified and len(found) == (~arena.helpers).sum()
    for state, value in found.items():
        for player, best in ((1, max), (2, min)):
            means = (mean(arena, c, arena.index(state)) for c in replies(arena, fixed, player))
            assert best(means) == (-math.inf if value is None else value)
    return found


@pytest.mark.parametrize("players", [1, 2])
def test_both_strategies_are_optimal(players):
    seen = set()
    for seed in range(150):
        game = random_game(Cell("lower", "survive", players), seed, states=7)
        found = expect_optimal(game)
        seen |= {None if value is None else value.denominator for value in found.values()}
        if seed < 10:
            large = se.values(scaled(game, 10**30 + 1))
            assert dict(large) == {q: v and v * (10**30 + 1) for q, v in found.items()}
    assert {None, 1, 2, 3} <= seen


def test_an_action_is_one_step_whatever_its_outcomes():
    def moves(state):
        yield from [("run", 3, 1 - state), ("run", 5 + state, 1 - state)] if state else []
        yield "walk", state, 1 - state

    assert dict(expect_optimal(se.explore(0, moves))) == {0: Fraction(3, 2), 1: Fraction(3, 2)}


def test_values_are_in_the_users_units_and_ignore_the_question():
    keys = {"initial": "a", "resolution": "0.01", "weak": 1, "reload": ["a"], "targets": ["b"]}
    game = se.Game.from_dict(keys | {"edges": [["a", "b", "0.25"], ["b", "a", "-1"]]})
    assert se.values(game).to_dict()["values"] == {"a": "-3/8", "b": "-3/8"}


def test_many_distinct_values_take_few_tests(monkeypatch):
    calls, credits_of = [], search.credits_of
    monkeypatch.setattr(search, "credits_of", lambda *a: calls.append(1) or credits_of(*a))
    edges = [[q, q, q] for q in range(300)] + [[q + 1, q, 0] for q in range(299)]
    found = se.values(se.Game(se.Arena(edges), 0))
    assert dict(found) == {q: q for q in range(300)} and len(calls) < 30


@pytest.mark.parametrize(("wrong", "player"), [(Fraction(3), 1), (Fraction(2), 2)])
def test_a_wrong_value_has_no_proof(wrong, player):
    arena = se.Arena([("a", "b", 2), ("b", "a", 3)])
    _, group = search.mean_payoffs(arena, Deadline())
    with pytest.raises(se.Disagreement, match="the checker rejects"):
        proofs.side(arena, [wrong], group, player, Deadline())


def test_chance_and_limits():
    game = se.load(EXAMPLES / "delivery-robot.json")
    with pytest.raises(se.Unsupported, match="--opponent player2"):
        se.values(game.replace(opponent="chance"))
    with pytest.raises(se.LimitReached):
        se.values(game, timeout=0)


def test_the_command_writes_proofs_that_check(cli, tmp_path):
    edges = [["a", "b", 2], ["b", "a", 3], ["a", "pit", 9]]
    se.save(se.Game.from_dict({"initial": "a", "edges": edges}), tmp_path / "g.json")
    done = cli("values", tmp_path / "g.json", "--json", "--certificates", tmp_path / "proofs")
    answer = json.loads(done.out)
    assert answer["values"] == {"a": "5/2", "b": "5/2", "pit": None}
    assert [entry["winner"] for entry in answer["certificates"]] == [1, 1, 2]
    for entry in answer["certificates"]:
        checked = cli(*shlex.split(entry["check"])[1:], "--json")
        assert json.loads(checked.out)["winner"] == entry["winner"]
    assert cli("values", tmp_path / "g.json", "--timeout", 0).status == 3
