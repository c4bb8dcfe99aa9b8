"""The random games, the relations, the table, the budget and bad input."""

import json
from collections import Counter, namedtuple
from hashlib import sha256
from random import Random

import pytest

import smtenergy as se
from smtenergy.engines import table
from smtenergy.lab.crosscheck.batches import Batch, Outcome
from smtenergy.lab.crosscheck.campaign import Ration
from smtenergy.lab.crosscheck.kinds import CELLS
from smtenergy.lab.crosscheck.random_games import random_game
from smtenergy.lab.crosscheck.relations import FURTHER, RELATIONS
from tests.games import EXAMPLES, reference

TANK = EXAMPLES / "tank.json"


@pytest.fixture(scope="module")
def games():
    return [(game := random_game(CELLS, 0, n), reference(game)) for n in range(1, 169)]


def test_a_round_visits_all_24_cells(games):
    def cell(game):
        return game.bounds.kind, game.bounds.measure, game.objective, game.players

    assert len({cell(game) for game, _ in games[:24]}) == 24


def test_a_released_seed_names_the_same_games(games):
    text = json.dumps([game.to_dict() for game, _ in games], sort_keys=True)
    assert sha256(text.encode()).hexdigest().startswith("36c1342f7b720119")


def test_both_winners_are_common_under_every_bound(games):
    wins = Counter((game.bounds.kind, winner) for game, winner in games)
    for kind in ("lower", "interval", "weak", "soft"):
        assert 0.3 < wins[kind, 1] / (wins[kind, 1] + wins[kind, 2]) < 0.7


def test_most_games_are_one_step_from_the_other_winner(games):
    def neighbours(game):
        keys = {"lower": 0, "credit": game.credit} | game.bounds.to_dict()
        for key in set(keys) - {"measure"}:
            for step in (-1, 1):
                try:
                    yield game.replace(**keys | {key: keys[key] + step})
                except se.InputError:
                    continue

    sharp = sum(
        any(reference(near) != winner for near in neighbours(game)) for game, winner in games
    )
    assert sharp > 0.8 * len(games)


def test_the_awkward_cases_occur(games):
    awkward = [
        lambda game: game.dead_end.any(),
        lambda game: game.goal[game.start],
        lambda game: game.bounds.lower < 0,
        lambda game: game.bounds.soft is not None and game.bounds.upper is None,
        lambda game: game.targets and game.objective == "survive",
        lambda game: any(q == r and w == 0 for q, r, w in game.arena.edges),
        lambda game: len({edge[:2] for edge in game.arena.edges}) < len(game.arena.edges),
    ]
    assert all(any(case(game) for game, _ in games) for case in awkward)


@pytest.mark.parametrize("relation", [name for name in RELATIONS if name not in FURTHER])
def test_a_relation_keeps_the_winner(games, relation):
    changed = 0
    for number, (game, winner) in enumerate(games):
        relative = RELATIONS[relation](game, winner, Random(number), number % 2 == 0)
        if relative is not None:
            assert reference(relative) == winner, (game.to_dict(), relative.to_dict())
            changed += relative != game
    assert changed > len(games) / 2


def test_every_engine_that_applies_is_run_and_agrees():
    report = se.crosscheck(random=2, bounds="weak", objective="reach", players=1, timeout=60)
    ladder = se.generate("ladder")
    assert [name for name in report.solvers if "/" not in name] == table.applicable(ladder)
    assert {"path-sat/unsimplified", "invariant/cnf"} <= report.solvers.keys()
    assert {(tally.games, tally.agreed) for tally in report.solvers.values()} == {(2, 2)}
    assert report.solvers["credit"].certified == 2


def test_workers_give_the_report_that_this_process_does():
    def run(**place):
        report = se.crosscheck(
            random=30, seed=5, bounds="weak", engines="explicit", external=lambda game: 2, **place
        ).to_dict()
        return report | {"solvers": [row | {"seconds": 0} for row in report["solvers"].values()]}

    here = run()
    assert here["findings"] and run(jobs=2) == here


def test_states_of_any_class_reach_a_worker():
    place = namedtuple("Place", "x y")(0, 0)
    game = se.Game(se.Arena([(place, place, 0)]), place)
    assert se.crosscheck(game, engines="explicit", jobs=1).agreed == 1


def test_a_budget_makes_solver_backed_engines_skip_games_and_no_others():
    report = se.crosscheck(random=40, bounds="weak", engines=["explicit", "horn"], budget=1e-9)
    horn = report.solvers["horn"]
    assert (horn.games, horn.agreed + horn.unknown, horn.skipped) == (40, 1, 39)
    assert report.solvers["explicit"].agreed == 40
    assert "horn skipped 39" in repr(report)


def test_a_named_engine_that_decides_nothing_is_no_pass(monkeypatch):
    def give_up(*_):
        raise se.LimitReached("no time")

    assert se.crosscheck(TANK, engines=["explicit", "levels"]).passed
    monkeypatch.setattr("smtenergy.engines.levels.solve", give_up)
    report = se.crosscheck(TANK, engines=["explicit", "levels"])
    assert not report.passed and "levels left open 1" in repr(report)


def test_a_ration_is_spread_evenly_and_an_overdraft_is_paid_back():
    ration, played = Ration({"horn": 10}, games=100), []
    for number in range(10):
        allowance = ration.grant(10)
        spent = {"horn": 2.5} if allowance["horn"] > 0 else {}
        played += [number] * len(spent)
        batch = Batch((), (), 0, range(10), allowance=allowance)
        ration.settle(batch, [Outcome(number, None, {}, set(), spent)])
    assert played == [0, 2, 5, 7]


def test_the_command_prints_the_table_and_flags_override_the_files(cli):
    status, out, _ = cli("crosscheck", TANK, "--violations", 1, "--engine", "explicit", "--jobs", 1)
    header, row = (line.split() for line in out.splitlines()[:2])
    assert status == 0
    assert header[:5] == ["solver", "games", "agreed", "unknown", "disagreed"]
    assert row[:5] == ["explicit", "1", "1", "0", "0"]
    assert out.endswith("Player 1 wins 0; Player 2 wins 1.\n")


def test_a_game_with_no_verdict_is_unknown(cli, tmp_path):
    se.save(se.generate("pumps", weak=10**15), tmp_path / "pumps.json")
    flags = ["--engine", "explicit", "--timeout", 0.05, "--json", "--jobs", 1]
    status, out, _ = cli("crosscheck", tmp_path / "pumps.json", *flags)
    assert (
        status,
        json.loads(out)["unknown"],
        json.loads(out)["solvers"]["explicit"]["unknown"],
    ) == (3, 1, 1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "nothing to check"),
        (["missing.json"], "missing.json: cannot read"),
        (["--random", -1], "negative"),
        (["--random", "many"], "random: 'many' is not a number"),
        (["--random", 5, "--bounds", "waek"], "did you mean 'weak'"),
        (["--random", 5, "--players", 3], "players: '3' is not 1 or 2"),
        (["--random", 5, "--objective", "live"], "is not reach, survive, buchi or reach-survive"),
        (["--random", 5, "--helpers", "yes", "--bounds", "weak"], "only under a soft bound"),
        (["--random", 5, "--opponent", "luck"], "is not player2 or chance"),
        (["--random", 5, "--weak", 3], "weak: this applies to game files"),
        (["--random", 5, "--engine", "credits"], "did you mean 'credit'"),
        (["--random", 5, "--engine", "cycles", "--bounds", "soft"], "applies to none"),
        ([TANK, "--engine", "credit"], "applies to none"),
        ([TANK, "--bounds", "soft"], "narrow random games"),
        ([TANK, "--timeout", 0], "timeout: 0.0 is not"),
        ([TANK, "--budget", "nan"], "budget: nan is not"),
        ([TANK, "--jobs", 0], "jobs: '0' is not"),
        ([TANK, "--out", TANK], "it is not a folder"),
        ([TANK, "--external", "no-such-solver {}"], "there is no program 'no-such-solver'"),
        ([TANK, "--external", ""], "there is no program"),
        ([TANK, "--external", "cat 'x"], "No closing quotation"),
        ([TANK, "--external", "cat {} | cat"], "is not run by a shell"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, words):
    status, out, err = cli("crosscheck", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err


@pytest.mark.parametrize(
    "options",
    [{"games": 5}, {"games": {"edges": []}}, {"external": 5}, {"engines": []}, {"out": 5}],
)
def test_bad_arguments_are_input_errors(options):
    with pytest.raises(se.InputError):
        se.crosscheck(random=1, **options)
