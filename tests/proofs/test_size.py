"""Large certificates need no more stack than small ones."""

from random import Random

import pytest

import smtenergy as se

# An eighth of the usual limit. One frame for each of 100,000 items would not fit in it.
SMALL_STACK = ("sh", "-c", 'ulimit -s 1024 && exec "$@"', "sh")
N = 100_000


@pytest.fixture
def winner(verified):
    def check(game, certificate):
        found = verified(game, {"version": 1, **certificate}, before=SMALL_STACK)
        assert found.status == 0, found
        return int(found.out.split()[1])

    return check


@pytest.mark.parametrize(("weak", "expected"), [(83, 1), (82, 2)])
def test_manhattan(weak, expected, corpus, winner, verified):
    game = se.load(corpus / "manhattan" / "manhattan.json", weak=weak)
    certificate = se.solve(game).certificate.to_dict()
    assert winner(game.to_dict(), certificate) == expected
    assert verified(game.replace(weak=83 + 82 - weak).to_dict(), certificate).status == 1


def test_200_000_states_with_four_edges_each(winner):
    """Every state is claimed, and half are Player 2's. The weights are drawn to fit the claims."""
    rng, states = Random(0), range(200_000)
    need = [rng.randrange(1000) for _ in states]
    ends = [(q, rng.choice(states)) for q in states for _ in range(4)]
    edges = [[q, r, need[r] - need[q] + rng.randrange(2)] for q, r in ends]
    game = {"initial": 0, "credit": need[0], "player2": list(states[::2]), "edges": edges}
    claims = [[q, need[q], 4 * q] for q in states]
    assert winner(game, {"winner": 1, "kind": "thresholds", "claims": claims}) == 1


def line(last, **keys):
    """States 0 to N in a row, with a loop of weight `last` at the end."""
    edges = [*([q, q + 1, 0] for q in range(N)), [N, N, last]]
    return {"initial": 0, "targets": [N], "edges": edges, **keys}


def backwards(*columns, first=N):
    return [[q, *columns, q] for q in range(first, -1, -1)]


def fan(**keys):
    return {"initial": 0, "player2": [0], "edges": [[0, 0, 0]] * N, **keys}


def counter(**keys):
    return {"initial": 0, "edges": [[0, 0, 1]], **keys}


def run(*segments):
    return {"kind": "run", "segments": [{"edges": e, "repeat": n} for e, n in segments]}


def regions(claims):
    return {"kind": "regions", "step": 1, "claims": claims}


def layers(*groups):
    return {"kind": "layers", "layers": groups}


SOFT = {"soft": 0, "violations": N, "measure": "consecutive"}
SHAPES = {
    "a long segment": lambda: (1, line(0), run((list(range(N)), 1))),
    "many segments": lambda: (1, counter(), run(*[([0], 5)] * N, ([0], None))),
    "a long cycle": lambda: (1, fan(player2=[], **SOFT), run(([0] * N, 10**30), ([0] * N, None))),
    "a long layer": lambda: (1, line(0), layers(backwards(0, first=N - 1))),
    "many layers": lambda: (1, line(0, objective="buchi"), layers(*zip(backwards(0)))),
    "his long layer": lambda: (2, line(-1, objective="buchi"), layers(backwards(1))),
    "his many layers": lambda: (2, line(-1, objective="survive"), layers(*zip(backwards(1)))),
    "two copies": lambda: (
        1,
        line(0, objective="reach-survive"),
        run((list(range(N + 1)), 1), ([2 * N + 1], None)),
    ),
    "many moves": lambda: (1, fan(), {"kind": "thresholds", "claims": [[0, 0, None]]}),
    "many moves of a region": lambda: (1, fan(upper=0), regions([[0, 0, 0, 0, None, 0]])),
    "many cells": lambda: (
        2,
        counter(upper=N),
        regions([[0, x, x, 0, None, N - x] for x in range(N + 1)]),
    ),
    "many cells met by one move": lambda: (
        1,
        {"initial": 0, "upper": N, "edges": [[0, 1, 0], [1, 1, 0]]},
        regions([[0, 0, N, 0, 0, 0], *([1, x, x, 0, 1, 0] for x in range(N + 1))]),
    ),
    "many budgets": lambda: (
        2,
        {"initial": 0, "credit": 1, "upper": 1, "edges": [[0, 0, 0]], **SOFT},
        regions([[0, 1, 1, budget, None, 0] for budget in range(N)]),
    ),
    "many chargers": lambda: (
        2,
        line(0, weak=1, reload=list(range(N)), objective="survive", initial="end", states=["end"]),
        layers(),
    ),
    "many helpers": lambda: (
        2,
        line(-1, helpers=list(range(1, N, 2)), objective="survive", **SOFT),
        regions([[q, 0, 0, N, None, N - q] for q in range(N + 1)]),
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_list_may_be_long(shape, winner):
    who, game, certificate = SHAPES[shape]()
    assert winner(game, {"winner": who, **certificate}) == who
