"""The commands `minimize` and `capacity`, and the cases of the corpus."""

import json
import shlex

import pytest

import smtenergy as se
from tests.games import EXAMPLES

TANK, TWO_CYCLES = EXAMPLES / "tank.json", EXAMPLES / "two-cycles.json"
COMMANDS = [("minimize", TANK), ("capacity", TWO_CYCLES)]


def checked(cli, folder, *arguments):
    """The answer, and the winner that each command that it prints confirms."""
    outcome = cli(*arguments, "--certificates", folder, "--json")
    assert outcome.status == 0
    answer, winners = json.loads(outcome.out), []
    for entry in answer["certificates"]:
        check = cli(*shlex.split(entry["check"])[1:], "--json")
        assert (check.status, json.loads(check.out)["winner"]) == (0, entry["winner"])
        winners.append(entry["winner"])
    return answer, winners


@pytest.mark.parametrize(
    ("arguments", "frontier", "winners"),
    [
        ([TANK], [(2, 5)], [1, 2, 2]),
        (
            [TANK, "--measure", "sum", "--violations", "1e15", "--upper", "none"],
            [(3, 5)],
            [1, 2, 2],
        ),
        ([TANK, "--upper", 4], [], [2]),
        ([TANK, "--lower", -2, "--credit", 0], [(0, 3)], [1]),
        ([TWO_CYCLES, "--soft", 4, "--violations", 9], [(2, 5)], [1, 2, 2]),
        ([TANK, "--initial", "qt", "--target", "q0", "--upper", "1e15", "--soft", "1e15"], [], [2]),
    ],
)
def test_minimize_says_how_to_check_each_certificate(cli, tmp_path, arguments, frontier, winners):
    answer, confirmed = checked(cli, tmp_path / "new" / "it's here", "minimize", *arguments)
    assert answer["frontier"] == [{"violations": v, "upper": u} for v, u in frontier]
    assert confirmed == winners


@pytest.mark.parametrize(
    ("arguments", "weak", "winners"),
    [
        ([TWO_CYCLES], 5, [1, 2]),
        ([TWO_CYCLES, "--weak", 2], 5, [1, 2]),
        ([TWO_CYCLES, "--credit", 50], 50, [1]),
        ([TWO_CYCLES, "--lower", -9, "--engine", "cycles"], -4, [1, 2]),
        ([TWO_CYCLES, "--initial", "q2"], None, [2]),
        ([TANK, "--violations", 1], 5, [1, 2]),
        ([TANK, "--initial", "q3", "--target", "q0", "--target", "q1"], None, [2]),
    ],
)
def test_capacity_says_how_to_check_each_certificate(cli, tmp_path, arguments, weak, winners):
    answer, confirmed = checked(cli, tmp_path, "capacity", *arguments)
    assert (answer["weak"], confirmed) == (weak, winners)


def test_the_check_reads_the_file_as_the_search_did(cli, tmp_path):
    roads = tmp_path / "my roads.csv"
    roads.write_text("from,to,km\nhome,home,-0.5\nhome,-$shop,1.5\n")
    flags = ["--weight", "km", "--scale", -10, "--initial", "home", "--target=-$shop"]
    answer, confirmed = checked(cli, tmp_path, "capacity", roads, *flags)
    assert (answer["weak"], confirmed) == (15, [1, 2])


def test_plain_output(cli):
    assert "violations  upper\n2           5\nCertified" in cli("minimize", TANK).out
    assert "the frontier is empty" in cli("minimize", TANK, "--violations", 1).out
    assert "The least is 5: she loses with 4.\nCertified" in cli("capacity", TWO_CYCLES).out
    assert "No battery is enough" in cli("capacity", TWO_CYCLES, "--initial", "q2").out
    assert "ignores upper, soft" in cli("capacity", TANK).err


@pytest.mark.parametrize(("command", "game"), COMMANDS)
def test_a_time_limit_is_unknown_and_writes_nothing(cli, tmp_path, command, game):
    plain = cli(command, game, "--timeout", 0, "--certificates", tmp_path / "proofs")
    assert plain.status == 3 and "Unknown: " in plain.out and "time limit" in plain.out
    assert not list(tmp_path.iterdir())
    outcome = cli(command, game, "--timeout", 0, "--json")
    answer = json.loads(outcome.out)
    assert outcome.status == 3 and "time limit" in answer.pop("reason")
    assert answer.pop("certified") is False and set(answer.values()) == {None}


@pytest.mark.parametrize(("command", "game"), COMMANDS)
def test_bad_flags_get_one_line(cli, tmp_path, command, game):
    (tmp_path / "file").write_text("mine")
    for flags in (["--engine", "fast"], ["--engine", "reduction"], ["--certificates", ""]):
        outcome = cli(command, game, *flags)
        assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    for folder in (tmp_path / "file", tmp_path / "file" / "below"):
        outcome = cli(command, game, "--certificates", folder)
        assert outcome.status == 2 and "cannot write" in outcome.err
    assert (tmp_path / "file").read_text() == "mine"


def test_a_certificate_never_replaces_the_game(cli, tmp_path):
    game = tmp_path / "loss.json"
    game.write_bytes(TWO_CYCLES.read_bytes())
    outcome = cli("capacity", game, "--certificates", tmp_path)
    assert outcome.status == 2 and "The least is 5" in outcome.out
    assert game.read_bytes() == TWO_CYCLES.read_bytes() and list(tmp_path.iterdir()) == [game]


def test_minimize_needs_a_soft_bound(cli):
    outcome = cli("minimize", TWO_CYCLES)
    assert outcome.status == 2 and "needs a soft bound" in outcome.err


@pytest.mark.parametrize("command", ["minimize", "capacity"])
@pytest.mark.parametrize(("name", "tag"), [("answer.svg", "<svg"), ("answer.html", "<html")])
def test_plot(cli, tmp_path, command, name, tag):
    plot = tmp_path / name
    assert cli(command, TANK, "--plot", plot, "--timeout", 0).status == 3
    assert not plot.exists()
    assert cli(command, TANK, "--plot", tmp_path / "answer.txt")[:2] == (2, "")
    assert cli(command, TANK, "--plot", plot).status == 0
    assert tag in plot.read_text()


def test_the_cases_of_the_corpus(corpus):
    cases = json.loads((corpus / "answers.json").read_text())
    cases = [case for case in cases if "frontier" in case or "capacity" in case]
    assert 83 in [case.get("capacity") for case in cases]
    for case in cases:
        game = se.load(corpus / case["file"], **case["options"])
        if "frontier" in case:
            result = se.minimize(game)
            assert (result.frontier, result.certified) == (case["frontier"], True)
        if "capacity" in case:
            result = se.capacity(game)
            assert (result.weak, result.certified) == (case["capacity"], True)
