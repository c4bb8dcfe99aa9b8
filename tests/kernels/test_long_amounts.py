"""The credit kernel, compiled for amounts of several words, agrees with Python's integers."""

import random

import pytest

import smtenergy as se
from smtenergy.kernels import compiler, credit, machine
from smtenergy.model.numbers import column


def drawn(seed, bits):
    """Weights at and beside the ends of words, so that carries and signs cross them."""
    rng = random.Random(seed)
    count, powers = rng.randint(2, 14), [0, 63, 64, bits // 2, bits - 64, bits - 26]

    def weight():
        return rng.choice([-1, 1]) * 2 ** rng.choice(powers) + rng.randint(-1, 1)

    edges = [(rng.randrange(count), rng.randrange(count), weight()) for _ in range(3 * count)]
    edges += [(0, 1, 2 ** (bits - 156) + 1), (1, 0, -(2 ** (bits - 156)))]
    arena = se.Arena(edges, player2=rng.sample(range(count), count // 3), states=range(count))
    bounds = se.Bounds(weak=rng.choice([None, 2**128, 2 ** (bits - 25), 2 ** (bits + 44)]))
    return se.Game(arena, 0, targets=[count - 1] * (seed % 2), bounds=bounds)


@pytest.mark.parametrize("bits", machine._WIDTHS)
def test_credits_and_certificates_are_the_same(bits, monkeypatch):
    for seed in range(100):
        answers = []
        for path in "plain", "compiled":
            monkeypatch.setenv("SMTENERGY_KERNELS", path)
            credits = dict(se.credits(game := drawn(seed, bits)))
            result = se.solve(game.replace(credit=max((credits[0] or 0) - seed % 3 // 2, 0)))
            assert result.certified and result.stats["compiled"] == (path == "compiled")
            answers.append((credits, result.certificate))
        assert answers[0] == answers[1], seed
    assert compiler.loaded(credit, bits)


def test_credits_that_outgrow_64_bits_stay_compiled(compiled):
    edges = [(i, i + 1, -(2**59) - i) for i in range(40)] + [(40, 40, 0)]
    game = se.Game(se.Arena(edges), 0)
    needed = -sum(weight for *_, weight in edges)
    assert se.credits(game)[0] == needed
    assert se.solve(game.replace(credit=needed)).stats["compiled"] == 1


@pytest.mark.parametrize("bits", machine._WIDTHS)
def test_amounts_go_in_and_out_unchanged(bits):
    on = machine.Long(print, print, bits)
    numbers = [0, 1, -1, 255, 256, -256, 2**64, on.limit, -4 * on.limit]
    assert on.exact(on.amounts(column(numbers))).tolist() == numbers
