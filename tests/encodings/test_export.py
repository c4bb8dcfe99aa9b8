"""Exported formulas mean what they say, to solvers other than ours."""

import os
import re
import shlex
from itertools import count, islice

import pytest

import smtenergy as se
from smtenergy.backends import smt
from smtenergy.encodings import ranks
from smtenergy.encodings.table import ENCODINGS
from smtenergy.limits import Deadline
from tests.encodings.peers import by_cvc5, by_minisat, shortest
from tests.encodings.puzzles import game, pump
from tests.engines.solver_backed.common import EVERY_CELL
from tests.games import EXAMPLES, MORE_CELLS, cells_of, random_game, reference, scaled

SAMPLES = EXAMPLES.parent / "encodings" / "samples"
TANK = EXAMPLES / "tank.json"


def cases(*encodings):
    pairs = [(name, cell) for name in encodings for cell in cells_of(ENCODINGS[name].engine)]
    return pytest.mark.parametrize(("encoding", "cell"), pairs, ids=str)


def in_cnf(problem, depth):
    return by_minisat(se.encode(problem, "path", "dimacs", depth)) is not None


@cases("path")
def test_a_path_formula_is_satisfiable_exactly_from_the_shortest_witness_on(encoding, cell):
    for seed in range(25):
        problem = random_game(cell, seed)
        fewest = shortest(problem, 12)
        if seed % 5 == 0:
            problem = scaled(problem, 10**20)
        for depth in {0, 6} if fewest is None else {max(0, fewest - 1), fewest, fewest + 3}:
            expected = fewest is not None and fewest <= depth
            assert in_cnf(problem, depth) == expected
            if seed < 6:
                assert by_cvc5(se.encode(problem, encoding, depth=depth)) == expected


@pytest.mark.parametrize("cell", cells_of("path-smt", MORE_CELLS), ids=str)
def test_so_is_one_for_a_lasso_through_a_target_or_with_helpers(cell):
    for seed in range(8):
        problem = random_game(cell, seed)
        fewest = shortest(problem, 8)
        for depth in {6} if fewest is None else {max(0, fewest - 1), fewest}:
            assert in_cnf(problem, depth) == (depth == fewest)
            if seed < 2:
                assert by_cvc5(se.encode(problem, "path", depth=depth)) == (depth == fewest)


@cases("invariant")
def test_minisat_names_the_winner_of_the_thresholds(encoding, cell):
    for seed in range(60):
        problem = random_game(cell, seed)
        keeps = reference(problem) == (2 if problem.objective == "reach" else 1)
        assert (by_minisat(se.encode(problem, encoding, "dimacs")) is not None) == keeps


@pytest.mark.parametrize(
    ("keys", "format", "depth", "chosen"),
    [
        ({"weak": 5}, "smtlib", None, "path"),
        ({"weak": 10**4}, "smtlib", None, "invariant"),
        ({"weak": 10**4}, "smtlib", 4, "path"),
        ({"upper": 10**4}, "smtlib", None, "horn"),
        ({"weak": 5, "player2": ["b"]}, "smtlib", None, "invariant"),
        ({"weak": 5, "player2": ["b"]}, "dimacs", None, "invariant"),
        ({"upper": 5, "player2": ["b"]}, "smtlib", None, "horn"),
        ({"weak": 5, "objective": "reach-survive"}, "dimacs", None, "path"),
        ({"weak": 900, "objective": "reach-survive"}, "smtlib", None, "ranks"),
        ({"upper": 5, "player2": ["b"]}, "dimacs", None, "ranks"),
        ({"weak": 5, "chance": ["b"]}, "smtlib", None, "ranks"),
    ],
)
def test_an_encoding_that_applies_is_chosen(keys, format, depth, chosen):
    problem = se.Game.from_dict(pump(5, 3).to_dict() | {"weak": None} | keys)
    expected = se.encode(problem, chosen, format, depth)
    assert se.encode(problem, format=format, depth=depth) == expected


def test_the_command_says_what_it_chose(cli):
    outcome = cli("encode", EXAMPLES / "opponent-needs-memory.json")
    assert outcome.status == 0 and "invariant, in which sat means that Player 1" in outcome.err
    assert not by_cvc5(outcome.out)


@pytest.mark.parametrize("cell", EVERY_CELL, ids=str)
def test_every_kind_of_game_has_a_formula_in_each_format(cell):
    problem = random_game(cell, 3, states=3, levels=4)
    assert se.encode(problem).endswith("(check-sat)\n")
    assert "\np cnf " in se.encode(problem, format="dimacs")


@pytest.mark.parametrize("cell", EVERY_CELL, ids=str)
def test_ranks_are_satisfiable_exactly_when_player_1_wins(cell):
    """Two games that each player wins. Refuting a cycle of ranks is slow, so they are small."""
    for winner in (1, 2):
        games = (random_game(cell, seed, states=3, levels=5) for seed in count())
        for problem in islice((each for each in games if reference(each) == winner), 2):
            assert (by_minisat(se.encode(problem, "ranks", "dimacs")) is not None) == (winner == 1)
            assert by_cvc5(se.encode(problem, "ranks")) == (winner == 1)


def test_ranks_let_her_save_up_under_a_lower_bound():
    """She must pay for the way to t and back before she can gain again."""
    edges = [["a", "a", 1], ["a", "t", -3], ["t", "a", -3]]
    assert by_cvc5(se.encode(game(edges, targets=["t"], objective="buchi"), "ranks"))


def test_ranks_say_what_sat_means_and_where_they_stop(cli, monkeypatch):
    command = "encode", EXAMPLES / "delivery-robot.json", "--opponent", "chance"
    outcome = cli(*command)
    assert "ranks, in which sat means that Player 1 wins" in outcome.err and by_cvc5(outcome.out)
    assert cli(*command, "--depth", 3).status == 2
    monkeypatch.setattr(ranks, "MOST_CONFIGURATIONS", 5)
    refused = cli(*command)
    assert refused.status == 3 and "stops at 5 configurations" in refused.err


@pytest.mark.parametrize("encoding", [name for name in ENCODINGS if name != "ranks"])
@pytest.mark.parametrize("keys", [{"chance": ["b"]}, {"player2": ["b"], "objective": "buchi"}])
def test_what_a_formula_cannot_say_is_refused(encoding, keys):
    with pytest.raises(se.Unsupported, match=r"these do: ranks$"):
        se.encode(se.Game.from_dict(pump(5, 3).to_dict() | keys), encoding)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_formula_says_that_it_counts_whole_steps(encoding):
    bound = "upper" if encoding == "schemes" else "weak"
    whole = game([["a", "a", 1], ["a", "t", -3]], targets=["t"], **{bound: 4})
    keys = {"targets": ["t"], "resolution": "0.25", "unit": "kWh", bound: 1}
    quarters = game([["a", "a", "0.25"], ["a", "t", "-0.75"]], **keys)
    for format in ENCODINGS[encoding].formats:
        text, remark = se.encode(quarters, encoding, format), r"[;c] .* steps of 0\.25 kWh\.\n"
        assert re.subn(remark, "", text) == (se.encode(whole, encoding, format), 1)


@cases("path", "witness", "schemes", "invariant")
def test_cvc5_names_the_winner_of_a_complete_formula(encoding, cell):
    for seed in range(6):
        problem = random_game(cell, seed, states=3, levels=4)
        satisfier = 2 if encoding == "invariant" and problem.objective == "reach" else 1
        assert by_cvc5(se.encode(problem, encoding)) == (reference(problem) == satisfier)


@cases("horn")
def test_cvc5_refutes_horn_clauses_or_confirms_their_model(encoding, cell):
    """cvc5 cannot invent the regions of a model, so it is given those that Z3 found."""
    for seed in range(2):
        problem = random_game(cell, seed, states=3, levels=6)
        script = se.encode(problem, encoding)
        satisfiable = reference(problem) == (2 if problem.objective == "reach" else 1)
        with smt.session(None, Deadline()) as z3:
            z3.add(script.replace("(check-sat)", ""))
            assert z3.check() == satisfiable
            if satisfiable:
                script = re.sub(r"(?m)^\(declare-fun .*", "", script)
                script = script.replace("(set-logic HORN)", "(set-logic LIA)" + z3.definitions())
        assert by_cvc5(script) == satisfiable


def test_the_comments_of_a_cnf_decode_a_model():
    problem = se.load(TANK, lower=-1)
    depth = shortest(problem, 20)
    text = se.encode(problem, "path", "dimacs", depth)
    true = by_minisat(text)
    values = {
        name: [(abs(int(word)) in true) == (int(word) > 0) for word in literals.split()]
        for name, literals in re.findall(r"(?m)^c (\w+) = ([-\d ]+) :", text)
    }
    state, level = problem.start, problem.credit
    for step in range(1, depth + 1):
        (edge,) = (
            e for e in problem.arena.outgoing[state] if values.get(f"take_{step}_{e}") == [1]
        )
        state, level = problem.arena.arcs[edge].head, level + problem.arena.arcs[edge].weight
        *bits, sign = values[f"level_{step}"]
        assert sum(bit << i for i, bit in enumerate(bits)) - (sign << len(bits)) == level
    assert problem.goal[state]


def test_a_cnf_grows_with_the_digits_of_the_bounds():
    sizes = [len(se.encode(pump(10**n, 10**n - 1), "path", "dimacs", 8)) for n in (10, 100)]
    assert sizes[1] < 15 * sizes[0]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_names_cannot_alter_a_formula(encoding):
    def code(first, second):
        bounds = {"upper": 3} if encoding == "schemes" else {"weak": 3}
        problem = game([[first, first, 1], [first, second, -2]], targets=[second], **bounds)
        texts = [se.encode(problem, encoding, format) for format in ENCODINGS[encoding].formats]
        assert all(text.isascii() for text in texts)
        return [re.sub(r";.*|^c.*", "", line) for text in texts for line in text.splitlines()]

    plain = code("a", "t")
    assert code("x\n(assert false)\r-1 0\n", '|");\x0b\x85\u2028(exit)\0é') == plain
    assert code("level_1", "true" * 1000) == plain


def test_bound_existence_is_encoded():
    problem = se.load(TANK, upper=None, violations=2)
    assert in_cnf(problem, None) and not in_cnf(problem.replace(violations=1), None)


def test_the_command_writes_what_the_function_returns(cli, tmp_path):
    assert cli("encode", TANK, "--depth", 3).out == se.encode(se.load(TANK), depth=3)
    assert cli("encode", TANK, "--depth", 3, "-o", tmp_path / "a.cnf") == (0, "", "")
    assert (tmp_path / "a.cnf").read_text() == se.encode(se.load(TANK), "path", "dimacs", 3)


@pytest.mark.parametrize(
    ("flags", "status", "cause"),
    [
        ("--encoding paths", 2, "did you mean 'path'"),
        ("--format cnf", 2, "there are smtlib, dimacs"),
        ("--encoding horn --format dimacs", 2, "horn has no dimacs form"),
        ("--encoding witness", 2, "these do: path, horn"),
        ("--encoding horn --depth 3", 2, "takes none"),
        ("--depth -1", 2, "negative"),
        ("--depth many", 2, "not a number"),
        ("--upper 1e9 --encoding path", 2, "depth: give one"),
        ("--depth 1e12", 3, "the formula would take more than"),
    ],
)
def test_a_refusal_is_one_line_and_keeps_the_old_file(cli, tmp_path, flags, status, cause):
    (out := tmp_path / "old.smt2").write_text("old")
    refused = cli("encode", TANK, "-o", out, *flags.split())
    assert refused.status == status and cause in refused.err and refused.err.count("\n") == 1
    assert out.read_text() == "old"


def test_two_players_have_no_path_formula():
    with pytest.raises(se.Unsupported, match="two-player"):
        se.encode(se.load(EXAMPLES / "opponent-needs-memory.json"), "path", depth=3)


def test_the_samples_are_current(cli, monkeypatch):
    """To write them anew, run this with SMTENERGY_UPDATE_SAMPLES=1."""
    page = (SAMPLES.parent / "README.md").read_text()
    commands = [shlex.split(line) for line in re.findall(r"(?m)^smtenergy (encode .* -o .*)", page)]
    monkeypatch.chdir(SAMPLES)
    for *arguments, _, name in commands:
        if os.environ.get("SMTENERGY_UPDATE_SAMPLES"):
            cli(*arguments, "-o", name)
        assert cli(*arguments).out == (SAMPLES / name).read_text(), (
            test_the_samples_are_current.__doc__
        )
    written = {command[-1] for command in commands}
    assert written == {path.name for path in SAMPLES.iterdir() if path.suffix != ".json"}
    assert written == {f"{name}.smt2" for name in ENCODINGS} | {"path.cnf", "invariant.cnf"}
