"""Certificates built by hand, and small ones that ask for a great deal of work."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

import smtenergy as se
from smtenergy.certificates.kinds import Layers, Regions, Run, Segment, Thresholds
from tests.certificates.forgeries import game, layers, regions, run, thresholds

STAY = game("a a 0"), thresholds(1, ["a", 0, 0])
LEAVE = game("a t 0"), layers(1, [["a", 0, 0]])
KEEP = game("a a 0", upper=1), regions(1, ["a", 0, 0, 0, 0, 0])
LOOP = game("a a 0"), run(([0], None))


@pytest.mark.parametrize(
    ("case", "change"),
    [
        (STAY, {"levels": np.array([0.5])}),
        (STAY, {"levels": np.array([np.nan], object)}),
        (STAY, {"levels": np.array([0, 0])}),
        (STAY, {"levels": np.array([[0]])}),
        (STAY, {"levels": None}),
        (STAY, {"levels": ["0"]}),
        (STAY, {"states": np.array([-1])}),
        (STAY, {"states": np.array([1])}),
        (STAY, {"states": [10**30]}),
        (STAY, {"infinite": np.array([], bool)}),
        (STAY, {"labels": None}),
        (STAY, {"winner": 1.0}),
        (LEAVE, {"cuts": np.array([0])}),
        (LEAVE, {"cuts": np.array([], int)}),
        (LEAVE, {"cuts": np.array([-1, 1])}),
        (LEAVE, {"cuts": np.array([0, 2, 1])}),
        (KEEP, {"step": 0.5}),
        (KEEP, {"ranks": np.array([np.inf])}),
        (LOOP, {"segments": (Segment((0,), 2.5), Segment((0,), None))}),
        (LOOP, {"segments": (Segment((0.0,), None),)}),
        (LOOP, {"segments": ((0,),)}),
    ],
)
def test_a_misshapen_certificate_is_rejected(case, change):
    assert se.check(*case).valid
    with pytest.raises(se.InvalidCertificate, match="rule shape"):
        se.check(case[0], replace(case[1], **change))


@pytest.mark.parametrize("certificate", [se.Certificate(1), replace(STAY[1], winner=3)])
def test_a_certificate_of_no_kind_or_no_player_is_rejected(certificate):
    with pytest.raises(se.InvalidCertificate, match="rule kind"):
        se.check(STAY[0], certificate)


@pytest.mark.parametrize("edge", [-1, -2, 1, 2**32, 2**63, 2**64, -(2**64), 10**50])
def test_an_edge_number_does_not_wrap(edge):
    cases = [
        (STAY[0], thresholds(1, ["a", 0, edge])),
        (LEAVE[0], layers(1, [["a", 0, edge]])),
        (KEEP[0], regions(1, ["a", 0, 0, 0, edge, 0])),
        (LOOP[0], run(([edge], None))),
    ]
    for case in cases:
        with pytest.raises(se.InvalidCertificate, match=r"rule (own-edge|run-path)"):
            se.check(*case)


@pytest.mark.parametrize("first", [0, -1, None])
def test_a_run_that_could_not_be_played_is_rejected(first):
    with pytest.raises(se.InvalidCertificate, match="run-shape"):
        se.check(LOOP[0], run(([0], first), ([0], None)))


def test_numpy_integers_do_not_wrap():
    turns = np.int64(2**62)  # four times this is 0 in int64
    segments = Segment((0,), turns + 4), Segment((1,))
    with pytest.raises(se.InvalidCertificate, match="run-bounds"):
        se.check(game("a a -4, a t 0", credit=16), Run(1, segments))
    top = np.array([2**64 - 1], np.uint64)  # this is -1 in int64
    with pytest.raises(se.InvalidCertificate, match="threshold-start"):
        se.check(game("a a 0", lower=-1), replace(STAY[1], levels=top))
    for dtype in (np.int64, object):
        bottom = np.array([np.int64(-(2**63))], dtype)  # one less is the largest int64
        with pytest.raises(se.InvalidCertificate, match="threshold-move"):
            se.check(game("a a -1", lower=-(2**63)), replace(STAY[1], levels=bottom))


@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int32, object, list])
def test_any_type_of_integer_will_do(dtype):
    def cast(values):
        return values if dtype is list else np.array(values, dtype)

    claims = Thresholds(1, ("a", "b"), *map(cast, ([0, 1], [0, 1], [100, 0], [0, 0])))
    assert se.check(game("a b 100, b a 100", credit=100), claims).winner == 1


def test_the_strategy_does_not_follow_later_changes_to_the_certificate():
    edges = np.array([0])
    strategy = se.check(game("a a 0, a a -1"), replace(STAY[1], edges=edges)).strategy
    edges[0] = 1
    assert strategy.start().move() == 0


def test_a_game_with_no_edges():
    stuck = se.Game.from_dict({"initial": "a", "states": ["a"], "edges": []})
    arrived = stuck.replace(targets=["a"])
    assert se.check(stuck, layers(2)).winner == 2
    assert se.check(stuck.replace(upper=0), regions(2, ["a", 0, 0, 0, None, 0])).winner == 2
    for certificate in (run(), layers(1), layers(1, [], [])):
        assert se.check(arrived, certificate).winner == 1
    assert se.check(arrived.replace(upper=0), regions(1)).winner == 1
    with pytest.raises(se.InvalidCertificate, match="run-path"):
        se.check(stuck, run(([0], None)))


def megabytes_to_check(*case):
    tracemalloc.start()
    try:
        assert se.check(*case).valid
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def fan(count, weight, **keys):
    return se.Game.from_dict({"initial": "a", "edges": [["a", "a", weight]] * count} | keys)


def test_many_layers_on_a_state_of_many_edges():
    drain = fan(2000, -1)
    assert megabytes_to_check(drain, Layers.of(2, ("a",), [[(0, 1, -1)]] * 2000)) < 20


def test_many_moves_that_each_meet_many_cells():
    size = 1500
    arena = se.Arena([("a", "b", 0)] * size + [("b", "b", 0)], player2=["a"])
    claims = [(0, 0, size, 0, -1, 0)] + [(1, n, n, 0, size, 0) for n in range(size + 1)]
    wide = se.Game(arena, "a", bounds=se.Bounds.LU(0, size))
    assert megabytes_to_check(wide, Regions.of(1, ("a", "b"), claims)) < 20


def test_one_huge_number_on_a_state_of_many_edges():
    huge = 10**50_000
    assert megabytes_to_check(fan(5000, -1), layers(2, [["a", huge, None]])) < 20
    never = fan(5000, -1, states=["a", "t"], targets=["t"])
    assert megabytes_to_check(never, thresholds(2, ["a", huge, None])) < 20
    many = [["a", 0, 0, 0, 0, 0]] * 50_000
    with pytest.raises(se.LimitReached, match="numbers this large"):
        se.check(fan(1, 0, upper=1, credit=1), regions(1, *many, step=huge))


@pytest.mark.parametrize("case", [STAY, LEAVE, KEEP, LOOP])
def test_the_checker_keeps_to_a_time_limit(case):
    with pytest.raises(se.LimitReached, match="time limit"):
        se.check(*case, timeout=0)
