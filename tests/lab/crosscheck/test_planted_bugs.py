"""Bugs planted in a user's solver, and in our own engines, are caught and shrunk."""

import json
import os
import shlex
import subprocess
import sys
import sysconfig

import pytest

import smtenergy as se
from smtenergy.certificates.kinds import Run, Segment
from smtenergy.engines import credit, explicit, invariant
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.lab.crosscheck import batches, judge
from tests.games import reference
from tests.lab.crosscheck import mine

BUGS = {
    "ignores the weak bound": ("weak", "reach", 2),
    "takes the weak bound for a strict one": ("weak", "survive", 1),
    "merges parallel edges": ("lower", "reach", 2),
    "patches dead ends with loops": ("lower", "survive", 0),
    "lets Player 2 cooperate": ("interval", "survive", 2),
    "does not check the last edge": ("interval", "reach", 1),
    "allows one violation too few": ("soft", "reach", 1),
    "forgives the first position": ("soft", "reach", 1),
    "never ends a run of violations": ("soft", "survive", 2),
}


def test_without_a_bug_the_solver_agrees_in_every_cell():
    report = se.crosscheck(
        random=72, engines="explicit", external=lambda g: mine.winner(g.to_dict())
    )
    assert (report.agreed, report.solvers["callable"].agreed, report.findings) == (72, 72, ())


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_is_caught_within_200_games_and_shrunk(bug):
    bounds, objective, edges = BUGS[bug]

    def buggy(game):
        assert (game.bounds.kind, game.objective) == (bounds, objective)
        return mine.winner(game.to_dict(), bug)

    for games in (15, 60, 200):  # a longer campaign begins with the same games
        report = se.crosscheck(random=games, bounds=bounds, objective=objective, engines=[buggy])
        if report.findings:
            break
    (finding,) = report.findings
    assert report.disagreed == report.solvers["buggy"].disagreed > 0
    assert report.failures == ()
    assert finding.minimal and len(finding.game.arena.edges) <= edges
    assert finding.game.arena.largest_weight <= 2
    truth = se.check(finding.game, finding.certificate).winner
    assert truth == reference(finding.game) != buggy(finding.game)


def test_a_command_is_caught_and_its_script_replays_the_disagreement(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    out = tmp_path / "it's $(found)"
    command = shlex.join([sys.executable, "-SE", mine.__file__, "{}", "ignores the weak bound"])
    status, printed, _ = cli(
        *("crosscheck", "--random", 12, "--bounds", "weak", "--objective", "reach", "--jobs", 1),
        *("--engine", "explicit", "--external", command, "--out", out, "--json"),
    )
    (finding,) = json.loads(printed)["findings"]
    assert status == 1
    assert len(se.load(finding["path"]).arena.edges) <= 3
    (script,) = out.glob("*.sh")
    assert finding["replay"] in script.read_text()
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    replay = subprocess.run(
        ["sh", "-e", script], env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert replay.returncode == 1
    assert "external says that Player 1 wins" in replay.stdout


def weak_reach(**options):
    return se.crosscheck(random=20, bounds="weak", objective="reach", **options)


def test_a_certificate_outvotes_a_majority():
    report = weak_reach(engines="credit", external=[lambda game: 1, lambda game: 1])
    tallies = {name: tally.disagreed for name, tally in report.solvers.items()}
    assert tallies["credit"] == 0 < tallies["callable"] == tallies["callable-2"]


def test_a_right_verdict_with_a_wrong_certificate_is_caught(monkeypatch):
    solve = credit.solve

    def careless(game, options):
        verdict = solve(game, options)
        return Verdict(1, Run(1, (Segment((0,)),))) if verdict.winner == 1 else verdict

    monkeypatch.setattr(credit, "solve", careless)
    (finding,) = se.crosscheck(se.generate("ladder"), engines=["credit", "explicit"]).findings
    assert "the checker rejects the certificate from credit" in finding.reason
    assert se.check(finding.game, finding.certificate).winner == 1


def test_an_engine_that_raises_is_a_disagreement(monkeypatch):
    solve = credit.solve
    monkeypatch.setattr(
        credit, "solve", lambda game, options: solve(game, options) if game.players == 1 else 1 / 0
    )
    (finding,) = weak_reach(engines=["credit", "explicit"]).findings
    assert finding.reason == "credit failed: it raised ZeroDivisionError: division by zero"
    assert (finding.game.players, len(finding.game.arena.edges)) == (2, 0)


@pytest.mark.parametrize("culprit", ["invariant", "invariant/unsimplified"])
def test_a_bug_is_caught_whether_simplifying_brings_it_or_hides_it(monkeypatch, tmp_path, culprit):
    solve = invariant.solve

    def planted(game, options):
        if options.solver is None and options.simplify == (culprit == "invariant"):
            return Verdict(2)
        return solve(game, options)

    monkeypatch.setattr(invariant, "solve", planted)
    game = se.Game.from_dict({"initial": "a", "weak": 1, "edges": [["a", "a", 0]]})
    (finding,) = se.crosscheck(game, engines="invariant", out=tmp_path).findings
    assert finding.solver == culprit and finding.replay.endswith("--engine invariant")


def test_an_engine_does_not_confirm_itself(monkeypatch):
    monkeypatch.setattr(judge, "_referee", lambda *_: None)
    monkeypatch.setattr(invariant, "solve", lambda *_: Verdict(2))
    assert se.crosscheck(se.generate("ladder"), engines="invariant").unknown == 1


def test_with_no_certificate_two_verdicts_still_conflict_and_one_is_unconfirmed(monkeypatch):
    monkeypatch.setattr(judge, "_referee", lambda *_: None)
    report = weak_reach(engines="explicit", external=lambda game: 1)
    assert "no certificate settles it" in report.findings[0].reason
    assert report.findings[0].certificate is None
    assert weak_reach(engines="explicit").unknown == 20


def test_a_relation_catches_a_bug_that_all_share(monkeypatch, tmp_path):
    """Both solvers go wrong on large weights, and no certificate is to be had."""
    solve = explicit.solve
    monkeypatch.setattr(judge, "_referee", lambda *_: None)
    monkeypatch.setattr(batches, "relations_for", lambda game: ["scaling"])

    def shared(game):
        return 1 if game.arena.largest_weight > 5 else solve(game, Options()).winner

    game = se.Game.from_dict({"initial": "a", "weak": 5, "edges": [["a", "a", -5]]})
    report = se.crosscheck(game, engines=[shared, shared], out=tmp_path)
    assert report.relations["scaling"] == {"checked": 1, "broken": 1}
    assert "by scaling must win its relative" in report.findings[0].reason
    (relative,) = tmp_path.glob("*.relative.json")
    assert se.load(relative).arena.largest_weight in (10, 15)


def test_a_large_given_game_is_shrunk_too():
    game = se.generate("ladder", W=40, weak=39)
    unbounded = lambda game: se.solve(game.replace(weak=None))  # noqa: E731
    (finding,) = se.crosscheck(game, engines="credit", external=unbounded).findings[:1]
    assert finding.minimal and len(finding.game.arena.edges) == 2
