"""The seeded families: what each one is, and that a seed names one game for good."""

import json
from hashlib import sha256
from itertools import combinations

import numpy as np
import pytest

import smtenergy as se
from smtenergy.lab.generate import FAMILIES
from tests.games import EXAMPLES, reference

# These must never change: stored results and published figures name their games by seed.
DIGESTS = {
    "sparse": "68ee07348ebc",
    "dense": "e2f260d619d5",
    "bipartite": "f3910f226be7",
    "grid": "ffe83dd0fa69",
    "chain": "49211de7aa34",
    "ladder": "1d2d7498ab50",
    "pumps": "94d0f7b64b22",
    "subset-sum": "1314fa5cd271",
    "countdown": "6d3bc5f018db",
    "robot": "9f875478d86b",
    "tank": "e376c860ecf5",
}


def digest(game):
    arena = game.arena
    content = [arena.labels, arena.edges, arena.owners.tolist(), sorted(game.question().items())]
    return sha256(json.dumps(content).encode()).hexdigest()[:12]


@pytest.mark.parametrize("family", FAMILIES)
def test_a_seed_names_one_game_for_good(family):
    assert digest(se.generate(family, seed=7)) == DIGESTS[family]
    assert (se.generate(family, seed=8) == se.generate(family, seed=7)) == (family == "ladder")


def test_so_it_does_with_huge_weights_and_with_targets():
    game = se.generate("sparse", 7, weight=10**30, drift="-0.25", target_share=0.3)
    assert digest(game) == "99764c3e4ce1"
    assert 10**29 < game.arena.largest_weight <= 10**30


@pytest.mark.parametrize("family", ["sparse", "dense", "bipartite"])
@pytest.mark.parametrize("drift", [-0.2, 0, 0.2])
def test_random_games_follow_their_parameters(family, drift):
    game = se.generate(
        family,
        states=500,
        degree=20,
        weight=10**9,
        drift=drift,
        player2_share=0.1,
        target_share=0.01,
    )
    arena = game.arena
    assert arena.degrees.tolist() == [20] * 500
    assert (arena.owners == 2).sum() == 50
    assert (game.objective, len(game.targets)) == ("reach", 5)
    assert 0.99e9 < arena.largest_weight <= 10**9
    assert arena.weights.mean() / 10**9 == pytest.approx(drift, abs=0.02)
    crossing = arena.owners[arena.tails] != arena.owners[arena.heads]
    assert crossing.all() == (family == "bipartite")
    assert (len({edge[:2] for edge in arena.edges}) == 10_000) == (family == "dense")


def test_one_parameter_does_not_disturb_another():
    plain, other = se.generate("sparse"), se.generate("sparse", weight=99, target_share=0.5)
    assert np.array_equal(plain.arena.heads, other.arena.heads)
    assert np.array_equal(plain.arena.owners, other.arena.owners)


def test_the_start_is_not_a_target():
    games = [se.generate("chain", seed, states=4, target_share=0.75) for seed in range(10)]
    assert {game.targets for game in games} == {("q1", "q2", "q3")}


def test_grids_and_chains_join_neighbours():
    grid = se.generate("grid", width=3, height=2).arena
    assert len(grid.edges) == 14
    assert {e.target for e in grid.edges if e.source == "x2y0"} == {"x1y0", "x2y1"}
    chain = se.generate("chain", states=3, objective="reach")
    assert chain.arena.heads.tolist() == [1, 0, 2, 0, 2, 1]
    assert chain.targets == ("q2",)


def test_the_ladder_is_the_papers():
    assert se.generate("ladder") == se.load(EXAMPLES / "ladder.json")
    ladder = se.generate("ladder", W=30, k=3)
    assert len(ladder.arena.states) == 2 * 30 + 2 * 3 + 2
    assert (reference(ladder), reference(ladder.replace(weak=29))) == (1, 2)


@pytest.mark.parametrize("players", [1, 2])
def test_pumps_need_the_whole_weak_bound(players):
    assert se.solve(se.generate("pumps", weak=10**15, players=players)).winner == 1
    assert se.generate("pumps", weak=10**15).arena.largest_weight == 10**15
    assert reference(se.generate("pumps", toll=20, weak=19, players=players)) == 2
    leaking = se.generate(
        "pumps", gain=-1, weak=20, credit=20, objective="survive", players=players
    )
    assert reference(leaking) == 2


def test_subset_sum_is_won_exactly_when_a_subset_has_the_sum():
    winners = []
    for seed in range(20):
        game = se.generate("subset-sum", seed, items=6, weight=60, miss=seed % 4)
        sizes = [edge.weight for edge in game.arena.edges if edge.weight > 0]
        sums = {sum(subset) for n in range(7) for subset in combinations(sizes, n)}
        winners.append(reference(game))
        assert winners[-1] == (1 if game.bounds.upper in sums else 2)
    assert set(winners[::4]) == {1} and 2 in winners


def test_a_countdown_with_one_duration_is_won_on_its_multiples():
    duration = -se.generate("countdown", states=1, degree=1, seed=1).arena.edges[0].weight
    games = [se.generate("countdown", states=1, degree=1, seed=1, counter=n) for n in range(14)]
    assert duration > 1
    assert [reference(game) == 1 for game in games] == [n % duration == 0 for n in range(14)]


def test_the_robot_needs_its_chargers_or_a_larger_battery():
    assert reference(se.generate("robot", chargers=0)) == 2
    assert reference(se.generate("robot", chargers=36)) == 1
    assert reference(se.generate("robot", chargers=0, weak=40)) == 1


def test_the_tank_needs_its_violations():
    assert reference(se.generate("tank", violations=0)) == 2
    assert reference(se.generate("tank", violations=8)) == 1


def test_the_keys_of_the_question_override_the_familys():
    game = se.generate("ladder", upper=9, credit=3, objective="survive")
    assert (game.bounds, game.credit, game.objective) == (se.Bounds.LU(0, 9), 3, "survive")
    assert se.generate("pumps", weak=None).bounds.kind == "lower"


def test_the_docs_list_every_parameter():
    page = (EXAMPLES.parent / "docs" / "families.md").read_text("utf-8")
    for family in FAMILIES.values():
        assert f"`{family.name}`" in page
        assert all(f"`{parameter.name}`" in page for parameter in family.parameters)


def test_the_command_writes_the_same_game(cli, tmp_path):
    flags = [
        "--seed",
        3,
        "--states",
        "1e1",
        "--drift",
        "-0.5",
        "--target-share",
        "0.2",
        "--weak",
        9,
    ]
    game = se.generate("sparse", 3, states=10, drift=-0.5, target_share=0.2, weak=9)
    assert se.Game.from_dict(json.loads(cli("generate", "sparse", *flags).out)) == game
    assert cli("generate", "sparse", *flags, "-o", tmp_path / "game.json.gz") == (0, "", "")
    assert se.load(tmp_path / "game.json.gz") == game


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ([], 2, "FAMILY"),
        (["lader"], 2, "ladder"),
        (["ladder", "--W", 7], 2, "W: 7 is not even"),
        (["ladder", "--states", 7], 2, "--states"),
        (["ladder", "--seed", "x"], 2, "seed: 'x' is not a number"),
        (["ladder", "-o", "game.xyz"], 2, "cannot write a game as '.xyz'"),
        (["sparse", "--states", 0], 2, "states: '0' is below"),
        (["sparse", "--states", 2.5], 2, "not an integer"),
        (["sparse", "--drift", 2], 2, "drift: '2' is above"),
        (["dense", "--degree", 21], 2, "too few"),
        (["bipartite", "--player2-share", 1], 2, "each player"),
        (["robot", "--credit", 99], 2, "credit: 99 is above weak"),
        (["sparse", "--states", "1e12"], 3, "does not fit in memory"),
        (["ladder", "--k", "1e99"], 3, "does not fit in memory"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, status, words):
    outcome = cli("generate", *arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (status, "", 1)
    assert words in outcome.err


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(se.InputError, match="did you mean 'subset-sum'"):
        se.generate("subset_sum")
    with pytest.raises(se.InputError, match="did you mean 'states'"):
        se.generate("sparse", state=3)


@pytest.mark.parametrize("family", ["ladder", "pumps", "subset-sum", "countdown"])
@pytest.mark.parametrize("objective", ["buchi", "reach-survive"])
def test_a_puzzle_keeps_its_winner_when_the_play_must_go_on(family, objective):
    parameters = {"toll": 5} if family == "pumps" else {}
    for seed in range(3):
        game = se.generate(family, seed, objective=objective, **parameters)
        assert reference(game) == reference(se.generate(family, seed, **parameters))


def test_chance_takes_its_share_of_player_2s_states_and_changes_nothing_else():
    game = se.generate("sparse", 3, chance_share=0.3, objective="buchi")
    assert game.arena.chance.sum() == 3 and game.targets == ("q19",)
    assert game.replace(opponent="player2").arena == se.generate("sparse", 3).arena
