"""Every rule of the checker is needed, is tested, and is proven in the docs."""

import ast
import re
from pathlib import Path

import pytest

import smtenergy as se
from smtenergy.certificates import checker
from smtenergy.certificates.checker import layers, regions, rules, runs, shape, thresholds
from smtenergy.model.numbers import column
from tests.certificates import forgeries as forged
from tests.certificates.forgeries import FORGERIES, HARMLESS
from tests.games import EXAMPLES, reference

each_forgery = pytest.mark.parametrize("forgery", FORGERIES, ids=lambda f: f"{f.rule}: {f.idea}")


def rules_in_the_source():
    trees = (ast.parse(p.read_text("utf-8")) for p in Path(checker.__file__).parent.glob("*.py"))
    return {
        node.args[1].value
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("require")
    }


@each_forgery
def test_its_rule_rejects_a_forgery(forgery):
    with pytest.raises(se.InvalidCertificate, match=rf"^[^\n]+ \(rule {forgery.rule}\)$"):
        se.check(forgery.game, forgery.certificate)


@each_forgery
def test_without_that_rule_the_forgery_passes(forgery, monkeypatch):
    require = rules.require

    def lax(holds, rule, fault):
        if rule != forgery.rule:
            require(holds, rule, fault)

    for module in (checker, layers, regions, rules, runs, shape, thresholds):
        monkeypatch.setattr(module, "require", lax)
    assert se.check(forgery.game, forgery.certificate).winner == forgery.certificate.winner


@each_forgery
def test_the_forger_really_loses(forgery):
    loses = reference(forgery.game) == 3 - forgery.certificate.winner
    assert loses == (forgery.rule not in HARMLESS)


def test_every_rule_has_a_forgery():
    assert {forgery.rule for forgery in FORGERIES} == rules_in_the_source()


def test_every_rule_is_stated_in_the_docs():
    page = (EXAMPLES.parent / "docs" / "certificates.md").read_text("utf-8")
    assert set(re.findall(r"^\| \*\*([a-z-]+)\*\* \|", page, re.M)) == rules_in_the_source()


_LOST, _TANK, _REST = {"initial": "b"}, {"upper": 5}, ["a", 0, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("keys", "proof", "good", "bad"),
    [
        ({}, forged.thresholds(1, ["a", 0, 0], ["b", 2, 1]), (2, 9, True), (1, 9, False)),
        ({}, forged.thresholds(1, ["a", 0, 0]), None, (10**30, 10**30, False)),
        (_LOST, forged.layers(2, [["b", 2, None]]), (0, 1, False), (0, 2, False)),
        (_LOST, forged.layers(2, [["b", 2, None]]), None, (0, 1, True)),
        (_TANK, forged.regions(1, _REST, ["b", 2, 2, 0, 1, 0]), (2, 2, False), (2, 3, False)),
        (_TANK, forged.regions(1, _REST, ["b", 2, 2, 0, 1, 0], step=2), None, (3, 3, False)),
        ({}, forged.run(([0], None)), None, (0, 0, False)),
    ],
)
def test_every_further_start_must_be_covered(keys, proof, good, bad):
    game = forged.game("a a 0, b a -2", **keys)

    def check(start):
        columns = (column([n]) for n in (1, *start))
        return checker.verify(game, proof, starts=checker.Starts(*columns))

    assert checker.verify(game, proof) and (good is None or check(good))
    with pytest.raises(se.InvalidCertificate):
        check(bad)
