from itertools import islice, product
from random import Random

import pytest

import smtenergy as se
from tests.engines.solver_backed.common import own_verdict, reach
from tests.games import EXAMPLES, Cell, cells_of, random_game, reference


def by_exhaustion(game):
    arena = game.arena
    his = [q for q, out in enumerate(arena.outgoing) if arena.owners[q] == 2 and out]
    his = [q for q in his if not game.goal[q]]
    for edges in product(*(arena.outgoing[q] for q in his)):
        keys = game.to_dict() | {"player2": [], "states": list(arena.states)}
        kept = [e for e, arc in enumerate(arena.arcs) if arc.tail not in his or e in edges]
        keys["edges"] = [keys["edges"][e] for e in kept]
        if reference(se.Game.from_dict(keys)) == 2:
            yield {arena.states[q]: e for q, e in zip(his, edges, strict=True)}


@pytest.mark.parametrize("cell", cells_of("strategies"), ids=str)
def test_the_iterator_gives_each_winning_strategy_once(cell):
    for seed in range(10):
        game = random_game(cell, seed, states=8)
        found = sorted(sorted(strategy.items()) for strategy in se.winning_strategies(game))
        assert found == sorted(sorted(strategy.items()) for strategy in by_exhaustion(game))
        assert bool(found) == (reference(game) == 2)


@pytest.mark.parametrize("inner", ["witness", "cycles", "explicit", "invariant", "horn"])
def test_any_inner_engine_will_do(inner):
    for seed in range(8):
        game = random_game(Cell("weak", "reach", 2), seed, states=7)
        assert own_verdict("strategies", game, inner=inner).winner == reference(game)


def beside_the_point(count):
    """Player 2 has 2^count strategies, and Player 1 can keep away from all but one choice."""
    edges = [["a", "b", 0], ["b", "t", 0], ["b", "t", 1], ["a", "c0", 0]]
    edges += [[f"c{i}", f"c{i + 1}", w] for i in range(count - 1) for w in (0, -1)]
    return reach(edges, player2=["b", *(f"c{i}" for i in range(count - 1))], weak=5)


@pytest.mark.parametrize("inner", [None, "witness", "cycles"])
def test_a_refutation_blocks_every_strategy_that_it_beats(inner):
    result = se.solve(beside_the_point(100), "strategies", inner=inner, simplify=False)
    assert (result.winner, result.certified) == (1, True)
    assert result.stats == {"calls": 1, "strategies": 2**100}


@pytest.mark.parametrize("inner", [None, "witness", "cycles"])
def test_refutations_combine_and_beat_what_is_no_better_for_him(inner):
    """He picks one of two roads at each of 30 forks, and no two of the 2^30 plays are alike."""
    edges = [[i, f"{side}{i}", -cost] for i in range(30) for side, cost in (("l", 1), ("r", 2))]
    edges += [[f"{side}{i}", i + 1, w] for i in range(30) for side in "lr" for w in (0, -1)]
    game = se.Game(se.Arena(edges, player2=range(30)), 0, targets=[30], bounds=se.Bounds.LW(0, 60))
    results = [
        se.solve(game.replace(credit=credit), "strategies", inner=inner, simplify=False)
        for credit in (60, 59)
    ]
    assert [(result.winner, result.certified) for result in results] == [(1, True), (2, True)]
    assert max(result.stats["calls"] for result in results) < 1000


@pytest.mark.parametrize("cell", [c for c in cells_of("strategies") if c.players == 2], ids=str)
def test_no_clause_of_a_refutation_blocks_a_strategy_that_wins(cell):
    """Games in which he has many choices, some side by side, and only some strategies win."""
    mixed = 0
    for seed in range(30):
        rng, names = Random(seed), "abcdef"
        edges = [[q, rng.choice(names + "t"), rng.randint(-3, 4)] for q in names * 2]
        edges += [[tail, head, weight - 1] for tail, head, weight in rng.sample(edges, 3)]
        keys = {"edges": [*edges, ["t", "t", 0]], "initial": "a", "player2": list("ace")}
        keys |= {"targets": ["t"]} if cell.objective == "reach" else {}
        game = se.Game.from_dict(keys | {"credit": 2, "weak": 6 if cell.bounds == "weak" else None})
        inner = "cycles" if cell.bounds == "weak" and seed % 2 else None
        found = sorted(sorted(s.items()) for s in se.winning_strategies(game, inner=inner))
        assert found == sorted(sorted(strategy.items()) for strategy in by_exhaustion(game))
        mixed += 0 < len(found) < 8
    assert mixed >= 5


def test_the_iterator_is_lazy_and_heeds_its_time_limit():
    game = beside_the_point(100).replace(initial="c0")
    assert len({tuple(s.values()) for s in islice(se.winning_strategies(game), 5)}) == 5
    with pytest.raises(se.LimitReached):
        list(se.winning_strategies(game, timeout=0.1))


def test_strategies_name_the_users_own_states():
    game = se.Game(
        se.Arena([((0, 1), 5, -1), ((0, 1), 5, 0)], player2=[(0, 1)]), (0, 1), targets=[5]
    )
    assert list(se.winning_strategies(game)) == [{(0, 1): 0}]


def test_a_game_where_he_may_need_memory_is_refused():
    game = se.load(EXAMPLES / "opponent-needs-memory.json")
    assert list(by_exhaustion(game)) == [] and reference(game) == 2
    with pytest.raises(se.Unsupported, match="may need memory"):
        se.winning_strategies(game)
    with pytest.raises(se.Unsupported):
        se.solve(game, "strategies")


@pytest.mark.parametrize(
    ("inner", "error", "words"),
    [
        ("witnes", se.InputError, "did you mean 'witness'"),
        ("schemes", se.Unsupported, "these can: explicit, credit"),
        ("strategies", se.Unsupported, "cannot solve"),
    ],
)
def test_an_inner_engine_that_does_not_fit_is_refused(inner, error, words):
    with pytest.raises(error, match=words):
        se.winning_strategies(beside_the_point(2), inner=inner)
