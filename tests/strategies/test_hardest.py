"""The play that is shown is a play of the strategy, and no other is harder."""

from functools import cache

import pytest

import smtenergy as se
from smtenergy.strategies import hardest
from smtenergy.strategies.hardest import hardest_play
from tests.certificates.forgeries import game
from tests.games import CELLS, EXAMPLES, MORE_CELLS, random_game


def positions(strategy, play):
    """Along the play, with an endless loop taken twice. Each edge must be the strategy's."""
    referee, subject = strategy._referee, strategy._game
    found = [referee.begin(subject.start, subject.credit)]
    for edges, turns in play.segments:
        assert not subject.arena.helpers[subject.arena.tails[edges[0]]]
        for edge in edges * (turns or 2):
            at = found[-1]
            assert referee.ending(at) is None and subject.arena.tails[edge] == at.state
            assert strategy._edge(at, len(found) - 1) in (None, edge)
            found.append(referee.step(at, edge))
    assert referee.ending(found[-1]) == (None if play.ending == "for ever" else play.ending)
    return found


def successors(strategy, at):
    referee = strategy._referee
    if referee.ending(at) or at.energy.level > 200:
        return []
    edge = strategy._edge(at, 0)
    return [referee.step(at, e) for e in (referee.edges(at.state) if edge is None else [edge])]


def reachable(strategy, first):
    found, seen = [first], {first}
    for at in found:
        fresh = set(successors(strategy, at)) - seen
        seen |= fresh
        found += fresh
    return found


def winner_of(subject, play, met):
    if play.ending != "for ever":
        return 1 if play.ending == "target" else 2
    in_loop = subject.marked[subject.arena.heads[list(play.segments[-1].edges)]].any()
    pleased = {"reach": False, "survive": True, "buchi": in_loop, "reach-survive": met[-1].after}
    return 1 if pleased[subject.objective] else 2


@pytest.mark.parametrize("cell", CELLS + MORE_CELLS, ids=str)
@pytest.mark.parametrize("search", ["whole", "with short cuts", "cut off"])
def test_it_is_a_play_that_the_winner_wins(cell, search, monkeypatch):
    if search != "whole":
        monkeypatch.setattr(hardest, "_EVERY", 0)
        monkeypatch.setattr(hardest, "_TELLING", 3 if search == "cut off" else 300)
    for strategy in strategies(cell):
        play = hardest_play(strategy)
        assert winner_of(strategy._game, play, positions(strategy, play)) == strategy.player


@cache
def strategies(cell):
    games = (random_game(cell, seed, levels=16) for seed in range(12 if cell in CELLS else 5))
    return [se.solve(subject).strategy for subject in games]


@pytest.mark.parametrize("cell", [c for c in CELLS + MORE_CELLS if c.players == 2], ids=str)
def test_no_reply_brings_the_level_nearer_to_a_bound(cell):
    for strategy in strategies(cell):
        bounds = strategy._game.bounds
        if strategy.player == 2 or strategy._proven.kind == "run":
            continue

        def margin(at, bounds=bounds):
            level = at.energy.level
            return min(
                level - bounds.lower,
                (level + 999 if bounds.upper is None else bounds.upper) - level,
            )

        met = positions(strategy, hardest_play(strategy))
        # What comes before his first choice is the same in every play.
        first = next((i for i, at in enumerate(met) if len(successors(strategy, at)) > 1), 0)
        others = [
            at for there in successors(strategy, met[first]) for at in reachable(strategy, there)
        ]
        assert min(map(margin, met[first + 1 :]), default=0) == min(map(margin, others), default=0)


@pytest.mark.parametrize("cell", [c for c in CELLS if c.objective == "survive"], ids=str)
def test_where_she_cannot_survive_no_play_lasts_longer(cell):
    for strategy in strategies(cell):
        if strategy.player == 2:

            @cache
            def longest(at, strategy=strategy):
                return max((1 + longest(there) for there in successors(strategy, at)), default=0)

            met = positions(strategy, hardest_play(strategy))
            assert len(met) - 1 == longest(met[0])


def shown(subject):
    play = hardest_play(se.solve(subject).strategy)
    return [tuple(segment) for segment in play.segments], play.ending


@pytest.mark.parametrize("size", [1, 10**15], ids=["9", "9e15"])
def test_the_robot_charges_before_it_loses(size):
    document = se.load(EXAMPLES / "delivery-robot.json").to_dict()
    edges = [[a, b, w if a == b else w * size] for a, b, w, *_ in document["edges"]]
    robot = se.Game.from_dict(document | {"edges": edges, "weak": 9 * size})
    assert shown(robot) == ([((0,), 3 * size), ((4, 6), 1)], "bounds")


def test_he_takes_the_way_that_costs_most_in_the_end():
    roads = game("a b -3, a c -1, b t 0, c d -1, d t -3", credit=9, player2=["a"])
    assert shown(roads) == ([((1, 3, 4), 1)], "target")


def test_he_is_found_out_at_the_far_end_of_a_huge_range():
    n = 10**15
    pump = game(f"a b 2, b a -1, b a 0, a c {1 - n}, c t 0, c t -1", weak=n + 5, player2=["b", "c"])
    segments, ending = shown(pump)
    assert (segments[-1][0][-2:], ending) == ((3, 5), "target")
    assert sum(int(pump.arena.weights[list(edges)].sum()) * turns for edges, turns in segments) == 0


def test_she_lasts_on_the_cheapest_loop_however_full_the_battery():
    drain = game("a a -3, a b -9, b b -1, b c 0", weak=10**15, credit=10**15)
    segments, _ = shown(drain)
    assert segments[:2] == [((1,), 1), ((2,), 10**15 - 8)] or segments[:2] == [
        ((1,), 1),
        ((2,), 10**15 - 9),
    ]


def test_she_takes_the_way_on_which_she_lacks_least():
    roads = game("a t -50, a b -5, b c 100, c t -100", credit=4)
    assert shown(roads) == ([((1,), 1)], "bounds")


def test_she_drives_from_charger_to_charger_as_far_as_the_gap():
    edges = [(n, n + step, -4 if (n, step) != (6, 1) else -9) for n in range(9) for step in (1, -1)]
    keys = {"targets": [9], "bounds": se.Bounds.LW(0, 8), "reload": [0, 2, 4, 6, 8]}
    van = se.Game(se.Arena(edges), 0, **keys)
    strategy = se.solve(van).strategy
    met = positions(strategy, hardest_play(strategy))
    states = [van.arena.states[at.state] for at in met if not van.arena.helpers[at.state]]
    assert (states, met[-1].energy.level) == (list(range(8)), -1)


def test_she_visits_as_often_as_she_can():
    patrol = game("a a 0, a t -1, t a -1", objective="buchi", weak=7, credit=7)
    strategy = se.solve(patrol).strategy
    met = positions(strategy, hardest_play(strategy))
    assert sum(patrol.marked[at.state] and at.energy.level >= 0 for at in met) == 4


def test_bad_luck_does_not_go_on_for_ever():
    dice = game("a c 1, c a -1, c t 0", chance=["c"], weak=3)
    assert shown(dice)[1] == "target"


def test_a_large_game_is_played_to_its_end():
    size = 80
    cells = [(x, y) for x in range(size) for y in range(size)]
    edges = [((x, y), there, -1) for x, y in cells for there in ((x + 1, y), (x, y + 1), (x, y))]
    grid = se.Game(se.Arena(edges), (0, 0), targets=[(size - 1, size - 1)], credit=2 * size - 3)
    strategy = se.solve(grid).strategy
    play = hardest_play(strategy)
    last = positions(strategy, play)[-1]
    assert (grid.arena.states[last.state], last.energy.level, play.exact) == ((79, 79), -1, False)
