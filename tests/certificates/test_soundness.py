"""No certificate, as made, tampered with or invented, passes for a game that its player loses."""

from itertools import count, islice
from random import Random

import pytest

from smtenergy.certificates.checker import rules
from tests.certificates.tampering import accepts, certificates_of, edit_game, random_claim, tamper
from tests.games import CELLS, MORE_CELLS, random_game, reference, scaled

each_cell = pytest.mark.parametrize("cell", CELLS, ids=str)
every_kind = pytest.mark.parametrize("cell", CELLS + MORE_CELLS, ids=str)
# The games whose rules are checked as they stand, with no derived game in between.
UNDERIVED = [c for c in MORE_CELLS if c.objective != "reach-survive" and "chance" not in c.extra]
each_rule = pytest.mark.parametrize("cell", CELLS + UNDERIVED[1::2], ids=str)


def flips(cell, rng):
    """Edit games until the winner changes: the two games just before and after, each time."""
    for seed in count():
        game = random_game(cell, seed, states=4, levels=7)
        winner = reference(game)
        for _ in range(20):
            before, game = game, edit_game(game, rng)
            if reference(game) != winner:
                yield before, game
                break


@every_kind
def test_no_certificate_survives_the_edit_that_flips_the_winner(cell):
    rng = Random(str(cell))
    for pair in islice(flips(cell, rng), 8 if cell in CELLS else 2):
        for won, lost in (pair, pair[::-1]):
            for certificate in certificates_of(won):
                assert accepts(won, certificate)
                original = document = certificate.to_dict()
                for attempt in range(12):
                    assert not accepts(lost, document), (lost.to_dict(), document)
                    document = tamper(document if attempt % 3 else original, lost, rng)


def invent(game, winner, rng):
    """A certificate of the right kind, made of random claims."""
    states = range(len(game.arena.states))
    head = {"version": 1, "winner": winner}

    def claims(kind):
        chosen = [q for q in states if not game.goal[q] and rng.random() < 0.8]
        return [random_claim(kind, game, rng, q) for q in rng.sample(chosen, len(chosen))]

    if not game.bounds.monotone:
        rows = claims("regions") + (claims("regions") if rng.random() < 0.3 else [])
        return head | {"kind": "regions", "step": 1, "claims": rows}
    if rules.must_progress(game, winner):
        groups = [claims("layers") for _ in range(rng.randint(1, 3))]
        return head | {"kind": "layers", "layers": groups}
    return head | {"kind": "thresholds", "claims": claims("thresholds")}


@each_rule
def test_an_invented_certificate_passes_only_for_the_winner(cell):
    rng, passed = Random(str(cell)), 0
    for seed in range(25):
        game = random_game(cell, seed, states=1 if cell.extra else 3, levels=4)
        winner = reference(game)
        for _ in range(8):
            document = invent(game, 3 - winner, rng)
            assert not accepts(game, document), (game.to_dict(), document)
        passed += any(accepts(game, invent(game, winner, rng)) for _ in range(8))
    assert passed  # so the inventions are good enough to have a chance


@each_rule
def test_the_verdict_does_not_depend_on_the_size_of_a_batch(cell, monkeypatch):
    rng, cases = Random(str(cell)), []
    for seed in range(8):
        game = random_game(cell, seed)
        document = certificates_of(game)[0].to_dict()
        cases += [(game, document), *((game, tamper(document, game, rng)) for _ in range(3))]
    expected = [accepts(*case) for case in cases]
    monkeypatch.setattr(rules, "AT_ONCE", 3)
    assert [accepts(*case) for case in cases] == expected


@each_cell
@pytest.mark.parametrize("factor", [2**56, 2**58, 2**61, 10**30])
def test_numbers_near_and_past_the_end_of_int64(cell, factor):
    rng = Random(f"{cell} {factor}")
    pair = next(flips(cell, rng))
    for won, lost in (pair, pair[::-1]):
        certificate = certificates_of(scaled(won, factor))[0]
        assert accepts(scaled(won, factor), certificate)
        assert not accepts(scaled(lost, factor), certificate)
