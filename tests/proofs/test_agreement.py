"""The checker in Python and the one extracted from Coq accept the same certificates."""

import json
from collections import Counter
from pathlib import Path
from random import Random

import pytest

import smtenergy as se
from smtenergy.analysis.verified import as_specified
from smtenergy.certificates.reduction import reduce
from smtenergy.model.numbers import json_text
from tests.certificates.forgeries import FORGERIES
from tests.certificates.tampering import accepts, certificates_of, edit_game, tamper
from tests.certificates.test_soundness import invent
from tests.games import BOUNDS, CELLS, MORE_CELLS, random_game, scaled

TESTS = Path(__file__).parent.parent
RELEASED = TESTS / "released" / "809282e" / "files"
STORED = [
    *(
        (game, Path(str(game).replace(".game", "")))
        for folder in (TESTS / "certificates" / "stored", RELEASED)
        for game in sorted(folder.glob("*.game.json"))
    ),
    *(
        (Path(str(proof).replace(".certificate", "")), proof)
        for proof in RELEASED.glob("found/*.certificate.json")
    ),
]


def content(game):
    """The game's own file, unless it has chance."""
    return json_text((as_specified(game) if game.has_chance else game).to_dict()).encode()


@pytest.fixture
def agreed(verified):
    """Whether the certificate is accepted, once both checkers have said the same."""

    def judge(game, document):
        found = verified(content(game), document, *["--derived"] * game.has_chance)
        expected = accepts(game, document)
        assert found.status == (0 if expected else 1), (game.to_dict(), document, found)
        return expected

    return judge


@pytest.mark.parametrize(
    ("game", "proof"), STORED, ids=[f"{proof.parent.name}/{proof.name}" for _, proof in STORED]
)
def test_a_stored_certificate_is_accepted_as_it_stands(game, proof, verified):
    expected = se.check(se.load(game), se.load_certificate(proof)).to_dict()
    found = verified(game, proof, "--json")
    assert (found.status, json.loads(found.out)) == (0, expected)


def test_the_stored_certificates_of_an_optimum(agreed):
    van = se.load(RELEASED / "layers-1.game.json")
    for name, weak, other in (("win", 9, 8), ("loss", 8, 9)):
        document = json.loads((RELEASED / "battery" / f"{name}.json").read_text("utf-8"))
        assert agreed(van.replace(weak=weak), document)
        assert not agreed(van.replace(weak=other), document)


# No file can break the rule `shape`, so its forgery is given as the file that it is saved to.
@pytest.mark.parametrize("forgery", FORGERIES, ids=lambda f: f"{f.rule}: {f.idea}")
def test_a_forgery_is_rejected_by_the_same_rule(forgery, verified):
    flags = ["--derived"] * forgery.game.has_chance
    found = verified(content(forgery.game), forgery.certificate.to_dict(), *flags)
    assert found.status == 1
    assert forgery.rule == "shape" or found.out.endswith(f"(rule {forgery.rule}).\n")


@pytest.mark.parametrize("cell", CELLS + MORE_CELLS, ids=str)
def test_seeded_games_with_tampered_certificates(cell, agreed):
    rng, verdicts = Random(str(cell)), Counter()
    for seed in range(5):
        game = random_game(cell, seed)
        if game.bounds.soft is not None and seed % 2:
            game = game.replace(upper=None)
        for certificate in certificates_of(game):
            document = certificate.to_dict()
            assert agreed(game, document)
            verdicts[agreed(edit_game(game, rng), document)] += 1
            for _ in range(4):  # a walk that keeps to the edge of what is accepted
                forged = tamper(document, game, rng)
                verdicts[valid := agreed(game, forged)] += 1
                document = forged if valid else document
        verdicts[agreed(game, invent(reduce(game).game, 1 + seed % 2, rng))] += 1
    assert verdicts[True] and verdicts[False]


@pytest.mark.parametrize("cell", [c for c in CELLS + MORE_CELLS if c.bounds == "weak"], ids=str)
def test_games_with_chargers_in_units(cell, agreed):
    rng, verdicts = Random(str(cell)), Counter()
    for seed in range(6):
        game = random_game(cell, seed).replace(resolution="0.25", unit="kWh", credit="full")
        game = game.replace(reload=rng.sample(game.arena.labels, 1))
        document = se.solve(game).certificate.to_dict()
        assert agreed(game, document)
        verdicts[agreed(game.replace(reload=None), document)] += 1
        verdicts[agreed(game, tamper(document, game.in_steps, rng))] += 1
    assert verdicts[False]


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_numbers_near_and_past_the_end_of_a_machine_word(cell, agreed):
    for seed, factor in enumerate([2**59, 2**61 - 1, 2**62, 2**63, 10**30]):
        game = scaled(random_game(cell, seed), factor)
        document = certificates_of(game)[0].to_dict()
        assert agreed(game, document)
        agreed(game, tamper(document, game, Random(seed)))


@pytest.mark.parametrize("bounds", BOUNDS)
def test_the_most_turns_of_a_cycle_that_are_accepted(bounds, agreed):
    """The closed forms differ in the two checkers, so find where each run begins to fail."""
    rng, limits = Random(bounds), 0
    for _ in range(40):
        size, length = rng.choice([12, 40, 10**18]), rng.randint(1, 4)
        edges = [[i, (i + 1) % length, rng.randint(-4, 4)] for i in range(length)]
        keys = {"initial": 0, "targets": ["t"], "credit": rng.randint(0, size)}
        keys["edges"] = [*edges, [0, "t", rng.choice([0, -rng.randint(0, size // 2)])]]
        if bounds != "lower":
            keys["weak" if bounds == "weak" else "upper"] = size
        if bounds in BOUNDS[3:]:
            keys |= {"soft": rng.randint(0, size), "measure": bounds}
            keys["violations"] = rng.randint(0, size * size // 8 if bounds == "sum" else size // 2)
        game = se.Game.from_dict(keys)

        def run(turns, length=length):
            parts = [(list(range(length)), turns), ([length], 1)]
            segments = [{"edges": part, "repeat": repeat} for part, repeat in parts]
            return {"version": 1, "winner": 1, "kind": "run", "segments": segments}

        low, high = 1, 10**20
        if agreed(game, run(low)) != agreed(game, run(high)):
            first = accepts(game, run(low))
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if accepts(game, run(middle)) == first else (low, middle)
            limits += agreed(game, run(low)) != agreed(game, run(high))
    assert limits >= 5
