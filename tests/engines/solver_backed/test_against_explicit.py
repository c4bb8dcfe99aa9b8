"""Each engine, and each export as cvc5 reads it, against explicit search in every cell claimed."""

from itertools import count, islice, product

import pytest

import smtenergy as se
from smtenergy.backends import smt
from smtenergy.backends.expressions import expressions
from smtenergy.encodings import horn_models
from smtenergy.encodings.smtlib import script
from smtenergy.engines import table
from smtenergy.limits import Deadline
from tests.encodings.peers import by_cvc5, cvc5_output
from tests.engines.solver_backed.common import own_verdict
from tests.games import BOUNDS, MORE_CELLS, Cell, cells_of, random_game, reference, scaled

GAMES = {"witness": 18, "schemes": 24, "invariant": 6, "horn": 3, "strategies": 6}
"""How many games of each cell, for each winner."""


def each_cell(*engines):
    pairs = [(engine, cell) for engine in engines for cell in cells_of(engine)]
    return pytest.mark.parametrize(("engine", "cell"), pairs, ids=str)


def sat_means(engine, cell):
    """The winner for whom the engine must bring a certificate of its own."""
    if engine == "strategies":
        return 2
    return 1 if engine in ("witness", "schemes") or cell.objective == "survive" else 2


@each_cell(*GAMES)
def test_the_engine_agrees_and_certifies(engine, cell):
    for winner in (1, 2):
        games = (random_game(cell, seed) for seed in count())
        won = list(islice((game for game in games if reference(game) == winner), GAMES[engine]))
        for game in [*won, *(scaled(game, 10**30) for game in won[::3])]:
            verdict = own_verdict(engine, game)
            assert verdict.winner == winner, game.to_dict()
            assert (verdict.certificate is not None) == (winner == sat_means(engine, cell))


RARER_CELLS = [
    *MORE_CELLS,
    *(Cell(bounds, "survive", 2, "chance") for bounds in BOUNDS[:4]),
    *(Cell(b, o, n, "helpers") for b in BOUNDS[:3] for o in ("reach", "survive") for n in (1, 2)),
]


@pytest.mark.parametrize("engine", GAMES)
def test_helpers_chance_and_the_other_objectives_are_decided_or_refused(engine):
    winners = set()
    for cell, seed in product(RARER_CELLS, range(2, 4 if engine == "horn" else 10)):
        game = random_game(cell, seed, states=4, levels=6)
        if table.ENGINES[engine].applies(game):
            winners.add(winner := own_verdict(engine, game, simplify=seed % 2 == 0).winner)
            assert winner == reference(game), game.to_dict()
        else:
            with pytest.raises(se.Unsupported, match=r"does not apply to .* these do: explicit"):
                se.solve(game, engine)
    assert winners == {1, 2}


@pytest.mark.parametrize("engine", ["path-smt", "witness", "invariant", "horn", "strategies"])
def test_chargers(engine):
    cells = [cell for cell in cells_of(engine) if cell.bounds == "weak"]
    for cell, seed in product(cells, range(4)):
        game = random_game(cell, seed)
        game = game.replace(reload=game.arena.states[seed % 2 :: 2])
        result = se.solve(game, engine)
        assert (result.winner, result.certified) == (reference(game), True)


@each_cell("witness", "invariant", "strategies")
def test_huge_numbers_with_no_common_factor(engine, cell):
    for seed in range(8):
        game = random_game(cell, seed, levels=10**30)
        assert own_verdict(engine, game).winner == se.solve(game, "credit").winner


@each_cell("witness", "schemes", "invariant")
def test_cvc5_gives_the_export_the_same_answer(engine, cell):
    for seed in range(12):
        game = random_game(cell, seed, states=4, levels=6)
        wins = reference(game) == sat_means(engine, cell)
        assert (
            by_cvc5(se.encode(scaled(game, 10**30 if engine != "schemes" else 1), engine)) == wins
        )


@pytest.mark.parametrize(
    ("engine", "cell"),
    [("horn", cell) for cell in cells_of("horn") + cells_of("horn", MORE_CELLS)[::2]],
    ids=str,
)
def test_cvc5_gives_the_horn_clauses_the_same_answer(engine, cell):
    for seed in range(4):
        game = random_game(cell, seed, states=3, levels=6)
        text = se.encode(game, engine)
        wins = reference(game) == sat_means(engine, cell)
        if wins and cell.bounds == "lower":  # cvc5 finds no infinite model, but can check one
            with smt.session(None, Deadline()) as solver:
                solver.add(text.replace("(check-sat)", ""))
                assert solver.check()
                model = horn_models.functions(game, expressions(solver.definitions()))
            assert not by_cvc5(script(horn_models.refutation(game, model)))
        else:
            assert cvc5_output(text, **{"fmf-bound": "true"}) == ("sat\n" if wins else "unsat\n")


@pytest.mark.parametrize("engine", ["witness", "schemes", "invariant", "horn"])
def test_a_name_changes_only_comments(engine):
    def commands(name):
        keys = {"upper" if engine == "schemes" else "weak": 3, "initial": name, "targets": ["t"]}
        game = se.Game.from_dict({"edges": [[name, name, 1], [name, "t", -3]], **keys})
        return [line for line in se.encode(game, engine).splitlines() if line[0] != ";"]

    assert commands("|é\r\n(assert false)\u2028") == commands("a")
