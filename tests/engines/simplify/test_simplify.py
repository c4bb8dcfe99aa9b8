"""A simplified game has the winner of the original, and its certificates prove the original."""

from collections import Counter
from random import Random

import pytest

import smtenergy as se
from smtenergy.certificates.reduction import reduce
from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.engines.simplify import simplify
from smtenergy.limits import Deadline
from tests.encodings.peers import shortest
from tests.encodings.puzzles import game
from tests.engines.solver_backed.common import EVERY_CELL, own_verdict
from tests.games import CELLS, EXAMPLES, cells_of, random_game, reference


def roundabout(cell, seed):
    """A random game in which some edges take a detour by new states, some with parallel edges."""
    rng, direct = Random(seed), random_game(cell, seed, states=4)
    keys = direct.to_dict() | {"states": list(direct.arena.states)}
    free = [edge for edge in keys["edges"] if edge[1] not in keys.get("helpers", ())]
    for i in range(rng.randint(1, 6) if free else 0):
        edge, new = rng.choice(free), f"m{i}"
        _, head, weight = edge
        part = rng.choice([0, 0, weight, weight // 2, rng.randint(-3, 3)])
        keys["states"].append(new)
        edge[1:] = new, part
        for more in range(rng.choice([1, 1, 2])):
            keys["edges"].append([new, head, weight - part + more * rng.randint(-2, 2)])
        if cell.players == 2 and rng.random() < 0.5:
            keys["player2"] = [*keys.get("player2", ()), new]
    return se.Game.from_dict(keys)


def edges_of(problem, **settings):
    return [tuple(edge) for edge in simplify(problem, Deadline(), **settings).game.arena.edges]


@pytest.mark.parametrize("cell", EVERY_CELL, ids=str)
def test_the_winner_stays(cell):
    """An engine's game is reduced first, so chance and `reach-survive` arrive as Büchi games."""
    shrunk = 0
    for seed in range(20):
        problem = roundabout(cell, seed)
        given = reduce(problem).game
        smaller = simplify(given, Deadline()).game
        assert reference(smaller) == reference(problem), seed
        shrunk += len(smaller.arena.tails) < len(given.arena.tails)
    assert shrunk >= 5


@pytest.mark.parametrize("cell", cells_of("path-smt", EVERY_CELL), ids=str)
def test_a_shortest_witness_can_keep_its_length(cell):
    for seed in range(15):
        problem = roundabout(cell, seed)
        smaller = simplify(reduce(problem).game, Deadline(), keep_lengths=True).game
        assert shortest(smaller, 10) == shortest(problem, 10), seed


def test_certificates_of_every_kind_prove_the_original():
    """They come from the fast engines here, so that there can be many."""
    lifted = Counter()
    for cell in CELLS:
        for seed in range(80 if cell.bounds in ("lower", "weak", "interval") else 20):
            problem = roundabout(cell, seed)
            simpler = simplify(problem, Deadline())
            engine = "credit" if problem.bounds.monotone else "explicit"
            if cell == ("weak", "reach", 1, "") and seed % 2:
                engine = "cycles"
            certificate = simpler.lift(table.run(engine, simpler.game, Options()).certificate)
            if certificate is not None:
                se.check(problem, certificate)
                lifted[certificate.kind, certificate.winner] += bool(simpler.joined)
    assert len(lifted) == 6 and min(lifted.values()) >= 5, lifted


@pytest.mark.parametrize("engine", ["witness", "schemes", "invariant", "horn", "strategies"])
def test_an_engine_answers_alike_either_way(engine):
    cells = cells_of(engine, EVERY_CELL)
    for seed, cell in enumerate(cells[::5] if engine == "horn" else cells):
        problem = roundabout(cell, seed)
        on, off = (own_verdict(engine, problem, simplify=way) for way in (True, False))
        assert on.winner == off.winner == reference(problem)
        assert (on.certificate is None) == (off.certificate is None)


@pytest.mark.parametrize(
    ("first", "second", "joined"),
    [
        (-1, -2, "lower weak upper"),
        (1, 2, "lower weak upper"),
        (0, -2, "lower weak upper"),
        (2, -1, "lower"),
        (-1, 2, ""),
    ],
)
def test_steps_are_joined_only_where_no_bound_can_act_between_them(first, second, joined):
    bounds = {"lower": {}, "weak": {"weak": 9}, "upper": {"upper": 9}}
    for name, keys in (bounds | {"soft": {"soft": 3, "upper": 9, "violations": 1}}).items():
        problem = game([["a", "b", first], ["b", "t", second]], targets=["t"], **keys)
        assert len(edges_of(problem)) == (1 if name in joined.split() else 2)
        assert len(edges_of(problem, keep_lengths=True)) == 2


def test_the_owners_best_parallel_edge_is_kept_where_more_is_better():
    edges = [["a", "t", 1], ["a", "t", 2], ["a", "t", 1]]
    assert edges_of(game(edges, targets=["t"], weak=5)) == [("a", "t", 2)]
    assert edges_of(game(edges, targets=["t"], weak=5, player2=["a"])) == [("a", "t", 1)]
    assert edges_of(game(edges, targets=["t"], upper=5)) == [("a", "t", 1), ("a", "t", 2)]


def test_a_better_edge_that_would_make_a_lasso_longer_is_not_forced_on_the_paths():
    problem = game([["a", "b", 5], ["a", "b", 4], ["b", "c", 1], ["c", "b", -1]], weak=5)
    assert se.solve(problem, "path-smt").stats["depth"] == 3


def test_it_can_be_switched_off(cli):
    command = "solve", EXAMPLES / "two-cycles.json", "--engine", "strategies", "--no-simplify"
    assert cli(*command).status == 0
    problem = game([["a", "t", -1], ["a", "t", 0]], targets=["t"], player2=["a"])
    counts = [
        se.solve(problem, "strategies", simplify=on).stats["strategies"] for on in (True, False)
    ]
    assert counts == [1, 2]
    with pytest.raises(se.InputError, match="simplify: expected True or False"):
        se.solve(problem, simplify="no")


@pytest.mark.parametrize("engine", ["invariant", "strategies"])
@pytest.mark.parametrize(("weak", "winner"), [(83, 1), (82, 2)])
def test_manhattan(corpus, engine, weak, winner):
    result = se.solve(se.load(corpus / "manhattan" / "manhattan.json", weak=weak), engine)
    assert (result.winner, result.certified) == (winner, True)


@pytest.mark.parametrize("engine", ["path-smt", "path-sat", "witness", "cycles"])
@pytest.mark.parametrize(("weak", "fewest"), [(60, 54), (80, 53)])
def test_manhattan_with_one_player(corpus, engine, weak, fewest):
    city = se.load(corpus / "manhattan" / "manhattan.json", weak=weak, player2=[])
    result = se.solve(city, engine)
    edges = sum(len(part.edges) * part.repeat for part in result.certificate.segments)
    assert result.certifier == engine
    assert fewest <= edges <= (2 * fewest if engine == "witness" else fewest)
