"""Random games, relations and shrinking for Büchi, reach-survive, chance and helper states."""

from collections import Counter
from random import Random

import pytest

import smtenergy as se
from smtenergy.lab.crosscheck.kinds import chosen_cells, in_paper, traits
from smtenergy.lab.crosscheck.quick_winner import she_wins
from smtenergy.lab.crosscheck.random_games import random_game
from smtenergy.lab.crosscheck.relations import RELATIONS
from smtenergy.lab.plain_games import spelt_out
from tests.games import reference

EVERYTHING = {"objective": "all", "opponent": "all", "helpers": "all"}
FURTHER = [cell for cell in chosen_cells(**EVERYTHING) if not in_paper(cell.traits)]


@pytest.fixture(scope="module")
def games():
    return [(game := random_game(FURTHER, 0, n), reference(game)) for n in range(1, 121)]


def test_the_quick_verdicts_that_sharpen_games_are_right(games):
    assert [2 - she_wins(spelt_out(game)) for game, _ in games] == [winner for _, winner in games]


def test_each_trait_occurs_with_both_winners(games):
    wins = Counter((trait, winner) for game, winner in games for trait in traits(game))
    for trait in ("buchi", "reach-survive", "chance", "helpers", "player2"):
        assert 0.25 < wins[trait, 1] / (wins[trait, 1] + wins[trait, 2]) < 0.75


@pytest.mark.parametrize("relation", RELATIONS)
def test_a_relation_keeps_the_winner(games, relation):
    changed = 0
    for number, (game, winner) in enumerate(games):
        relative = RELATIONS[relation](game, winner, Random(number), number % 2 == 0)
        if relative is not None:
            assert reference(relative) == winner, (game.to_dict(), relative.to_dict())
            changed += relative != game
    assert changed > len(games) / 3


@pytest.mark.parametrize(
    ("kinds", "mistake"),
    [
        ({"objective": "buchi"}, {"objective": "reach-survive"}),
        ({"objective": "reach-survive"}, {"objective": "survive"}),
        ({"objective": "reach", "opponent": "chance"}, {"opponent": "player2"}),
        ({"objective": "buchi", "opponent": "chance"}, {"chance": []}),
        ({"objective": "survive", "helpers": True, "bounds": "soft"}, {"helpers": []}),
    ],
)
def test_a_solver_that_answers_a_simpler_question_is_caught_and_shrunk(kinds, mistake):
    kinds = {"bounds": "interval", "players": 1} | kinds
    (allowed, *_) = (cell.traits for cell in chosen_cells(**kinds))

    def mistaken(game):
        assert traits(game) <= allowed
        return reference(se.Game.from_dict(game.to_dict() | mistake))

    report = se.crosscheck(random=40, engines=[mistaken], **kinds)
    (finding,) = report.findings
    assert finding.minimal and len(finding.game.arena.edges) <= 4 and not report.failures
    assert se.check(finding.game, finding.certificate).winner != mistaken(finding.game)


def test_a_solver_gets_only_the_papers_kinds_unless_it_asks():
    versions = set()

    def solver(game):
        versions.add(game["version"])
        return reference(game)

    assert se.crosscheck(random=48, engines=[solver]).passed and versions == {1}


def test_the_command_takes_several_kinds(cli):
    kinds = ["--objective", "buchi,reach-survive", "--opponent", "all", "--bounds", "interval"]
    status, out, _ = cli("crosscheck", "--random", 24, *kinds, "--engine", "explicit", "--jobs", 1)
    assert status == 0 and "24 agreed" in out and "\nopponent " in out
