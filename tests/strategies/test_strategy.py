"""The strategy of a checked certificate wins, and a playout is one of its plays."""

import copy
from itertools import accumulate, chain, cycle, islice
from random import Random

import networkx as nx
import pytest

import smtenergy as se
from smtenergy.certificates.kinds import Run
from smtenergy.strategies.highest_level import highest_level
from smtenergy.strategies.playout import playout
from tests.certificates import forgeries
from tests.certificates.tampering import accepts, certificates_of, tamper
from tests.games import CELLS, MORE_CELLS, random_game, scaled

each_cell = pytest.mark.parametrize("cell", CELLS, ids=str)


def strategies(cell, count, **size):
    """Of engines' certificates, and of those edits of them that the checker accepts."""
    rng = Random(str(cell))
    for seed in range(count):
        game = random_game(cell, seed, **size)
        for certificate in certificates_of(game):
            documents = [certificate.to_dict()]
            documents += [tamper(documents[0], game, rng) for _ in range(3)]
            for document in documents[:1] + [d for d in documents[1:] if accepts(game, d)]:
                yield game, document["kind"], se.check(game, document).strategy


def must_progress(game, player):
    return (player == 1) == (game.objective == "reach")


@each_cell
def test_it_wins_against_every_opponent(cell):
    for game, kind, strategy in strategies(cell, 12):
        if kind == "run":  # it counts steps, and has no opponent
            continue
        graph, pending = nx.DiGraph(), [strategy.start()]
        seen = set()
        while pending:
            play = pending.pop()
            here = play.state, play.level, play.budget
            assert play.winner in (None, strategy.player)
            if here in seen or play.winner is not None:
                continue
            seen.add(here)
            if play.level > 150 and not must_progress(game, strategy.player):
                continue  # with a lower bound alone, a play can climb for ever
            assert len(seen) < 20_000
            for edge in play.moves() if play.choice() is None else [play.choice()]:
                after = copy.copy(play)
                after.move(edge)
                if after.winner is None:
                    graph.add_edge(here, (after.state, after.level, after.budget))
                pending.append(after)
        if must_progress(game, strategy.player):
            assert nx.is_directed_acyclic_graph(graph)


def referee(game, edges):
    """Who has won after these edges, from the rules as the docs give them."""
    bounds, state, levels = game.bounds, game.initial, [game.credit]
    for edge in edges:
        source, target, weight = game.arena.edges[edge]
        assert source == state
        state, level = target, levels[-1] + weight
        levels.append(level if bounds.weak is None else min(level, bounds.weak))
    broken = min(levels) < bounds.lower or (bounds.upper is not None and max(levels) > bounds.upper)
    if bounds.soft is not None:
        excesses = [max(0, level - bounds.soft) for level in levels]
        measures = {
            "count": sum(map(bool, excesses)),
            "sum": sum(excesses),
            "consecutive": max(accumulate(excesses, lambda n, e: n + 1 if e else 0, initial=0)),
        }
        broken |= measures[bounds.measure] > bounds.violations
    if not broken and game.objective == "reach" and state in game.targets:
        return 1
    return 2 if broken or all(edge.source != state for edge in game.arena.edges) else None


@each_cell
def test_it_wins_against_a_random_opponent(cell):
    rng = Random(0)
    for game, _, strategy in strategies(cell, 6, states=8, levels=25):
        play, edges = strategy.start(), []
        while play.winner is None and len(edges) < 3000:
            edges.append(play.move(rng.choice(play.moves()) if play.choice() is None else None))
            if len(edges) >= 60 and not must_progress(game, strategy.player):
                break
        assert play.winner == referee(game, edges)
        assert play.winner == strategy.player or not must_progress(game, strategy.player)
        assert play.winner != 3 - strategy.player


def replay(strategy, sample, most=2000):
    """`move` refuses any edge that is not the strategy's own."""
    parts = (cycle(e) if turns is None else e * turns for e, turns in sample.segments)
    play = strategy.start()
    for edge in islice(chain.from_iterable(parts), most):
        play.move(edge)
    return play


@each_cell
def test_a_playout_is_a_play_of_the_strategy(cell):
    for seed, (game, _, strategy) in enumerate(strategies(cell, 8, states=4, levels=40)):
        sample = playout(strategy, seed)
        play = replay(strategy, sample, 300 if sample.ending == "for ever" else None)
        assert (
            play.winner
            == {"target": 1, "bounds": 2, "dead end": 2, "for ever": None}[sample.ending]
        )
        assert (sample.ending == "for ever") != must_progress(game, strategy.player) or (
            play.winner == strategy.player
        )


@pytest.mark.parametrize("size", [50, 10**15, 10**600], ids=["50", "1e15", "1e600"])
def test_a_long_loop_is_folded_exactly(size):
    pump = forgeries.game(f"a b 2, b a -1, b a 0, a t {1 - size}", weak=size, player2=["b"])
    strategy = se.solve(pump).strategy
    samples = {playout(strategy, seed) for seed in range(8)}
    assert {(*sample.segments, sample.ending) for sample in samples} == {
        (((0, 1), size - 1), ((3,), 1), "target"),
        (((0, 2), size // 2), ((3,), 1), "target"),
    }
    drain = forgeries.game("a a -1", weak=size, credit=size)
    sample = playout(se.solve(drain).strategy)
    assert (sample.segments, sample.ending) == ((((0,), size + 1),), "bounds")


def test_a_budget_that_takes_very_long_to_run_out():
    game = forgeries.game("a b 1, b a -1", soft=0, upper=1, violations=10**20)
    claims = [["a", 0, 0, 10**20, None, 0], ["b", 1, 1, 10**20, None, 1]]
    sample = playout(se.check(game, forgeries.regions(2, *claims)).strategy)
    assert (sample.segments, sample.ending) == ((((0, 1), 10**20), ((0,), 1)), "bounds")


def test_an_endless_play_with_a_loop_inside_is_seen_to_be_endless():
    game = forgeries.game("a a 1, a a -9", upper=9)
    certificate = forgeries.regions(1, ["a", 0, 8, 0, 0, 0], ["a", 9, 9, 0, 1, 0])
    strategy = se.check(game, certificate).strategy
    assert playout(strategy).segments == (((0,) * 9 + (1,), None),)
    short = playout(strategy, most=5)
    assert short.ending == "cut short"
    assert replay(strategy, short).winner is None


def test_a_run_is_played_only_as_far_as_its_first_target():
    game = forgeries.game("a t 0, t a 0")
    strategy = se.check(game, forgeries.run(([0, 1], 7), ([0], 1))).strategy
    assert playout(strategy).segments == (((0,), 1),)


@pytest.mark.parametrize(
    "cell", [c for c in CELLS + MORE_CELLS if c.bounds in ("count", "sum")], ids=str
)
def test_the_highest_level_is_an_upper_bound_that_wins(cell):
    for seed in range(10):
        game = scaled(random_game(cell, seed), 10 ** (seed % 2 * 30)).replace(upper=None)
        for certificate in certificates_of(game):
            if certificate.winner == 1:
                upper = highest_level(game, certificate)
                assert accepts(game.replace(upper=upper), certificate)
                if isinstance(certificate, Run) and upper > max(game.credit, game.bounds.soft):
                    assert not accepts(game.replace(upper=upper - 1), certificate)


def test_a_play_refuses_a_move_that_is_not_allowed():
    game = forgeries.game("a t 0, a b 0, b t 0, b b 0", player2=["a"])
    play = se.solve(game).strategy.start()
    assert (play.turn, play.choice(), play.moves()) == (2, None, [0, 1])
    for edge in (None, 2, -1, 0.5, True, "x"):
        with pytest.raises(se.InputError, match=r"^edge: "):
            play.move(edge)
    play.move(1)
    with pytest.raises(se.InputError, match="not 3"):
        play.move(3)
    assert (play.move(), play.winner, play.moves()) == (2, 1, [])
    with pytest.raises(se.InputError, match="the play is over"):
        play.move()
