"""What the solver-backed engines can do in ten seconds, and where each stops being practical.

A time is that of `solve`: the engine, the certificate and its check.
"""

import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import smtenergy as se

LIMIT = 10.0
"""The seconds that one game may take."""

CITY_LIMIT = 15.0
"""The same, on Manhattan."""


def subset_sum(items: int) -> se.Game:
    return se.generate("subset-sum", items=items, weight=2**40 - 1)


def ladder(cycles: int) -> se.Game:
    return se.generate("ladder", W=cycles, k=2)


def two_loops(total: int) -> se.Game:
    """Only an exact total pays for the last edge without passing the upper bound."""
    edges = [("a", "a", 1_000_003), ("a", "a", 999_983), ("a", "t", -total)]
    return se.Game(se.Arena(edges), "a", targets=["t"], bounds=se.Bounds.LU(0, total))


def pump(weak: int) -> se.Game:
    """Three edges: a cycle of two that gains 1, and a way out that costs all there is."""
    edges = [("a", "b", 2), ("b", "a", -1), ("b", "t", -weak)]
    return se.Game(se.Arena(edges), "a", targets=["t"], bounds=se.Bounds.LW(0, weak))


def exact_loops(stages: int) -> se.Game:
    """A row of states, each with two loops that must make up an exact total."""
    total, edges = 10**13, []
    for i in range(stages):
        edges += [(i, i, 1_000_003), (i, i, 999_983), (i, i + 1, -total)]
    return se.Game(se.Arena(edges), 0, targets=[stages], bounds=se.Bounds.LU(0, total))


def random_weak(states: int, seed: int = 0, share: Fraction = Fraction(3, 10)) -> se.Game:
    """A weak/reach game of degree 3, with that share of the states Player 2's."""
    return se.generate(
        "sparse",
        seed,
        states=states,
        degree=3,
        weight=100,
        player2_share=share,
        target_share=Fraction(1, 100),
        weak=150,
        credit=75,
    )


def barely_won(states: int, share: Fraction = Fraction(3, 10)) -> se.Game:
    """Such a game with the least credit that wins, from the state that needs the most.

    A start drawn at random is often decided within a few moves, however large the arena.
    """
    game = random_weak(states, share=share)
    needs = {state: credit for state, credit in se.credits(game).items() if credit is not None}
    hardest = max(needs, key=needs.__getitem__)
    return game.replace(initial=hardest, credit=needs[hardest])


def _row(case: str, game: se.Game, engine: str, limit: float) -> dict[str, Any]:
    began = time.perf_counter()
    result = se.solve(game, engine, timeout=limit)
    seconds = time.perf_counter() - began
    return {
        "case": case,
        "engine": engine,
        "seconds": seconds,
        "winner": result.winner,
        "certified": result.certified,
    }


def _warm_up(quick: bool) -> None:
    """Load the solvers and the compiled kernel, so that no case pays for that."""
    for engine in ("witness", "path-sat", "strategies"):
        se.solve(pump(2), engine)
    if not quick:
        barely_won(20_000)


def _cases(quick: bool) -> Iterator[tuple[str, se.Game, tuple[str, ...]]]:
    items, states = (4, 20) if quick else (12, 200)
    yield f"subset sum, {items} items of 40 bits", subset_sum(items), ("path-smt", "path-sat")
    yield "loops of +1000003 and +999983, total 10^13", two_loops(10**13), ("schemes", "auto")
    yield "three-edge pump, weak bound 10^15", pump(10**15), ("witness",)
    yield "ladder, W=6, k=2", ladder(6), ("witness",)
    for seed in range(1 if quick else 6):
        case = f"random weak/reach, {states} states, {states * 3 // 10} Player 2's, seed {seed}"
        yield case, random_weak(states, seed), ("strategies", "invariant")


def measure(quick: bool = False) -> list[dict[str, Any]]:
    """A row for each case that should be decided and certified within `LIMIT`."""
    _warm_up(quick)
    cases = _cases(quick)
    return [_row(case, game, name, LIMIT) for case, game, engines in cases for name in engines]


class Growth(NamedTuple):
    """A family of games, whose `case` has a place for the size."""

    engine: str
    case: str
    build: Callable[[int], se.Game]
    sizes: tuple[int, ...]


def _geometric(first: int, ratio: int) -> tuple[int, ...]:
    return tuple(first * ratio**i for i in range(8))


_SUBSET_SUM = "subset sum, {} items of 40 bits", subset_sum, tuple(range(4, 36, 4))
_LADDER = "ladder, W={}, k=2", ladder, _geometric(4, 2)
_TWO_PLAYERS = "random weak/reach, {} states, 30% Player 2's", barely_won, _geometric(100, 3)
_ONE_PLAYER = partial(barely_won, share=Fraction(0))
GROWTHS = (
    Growth("path-smt", *_SUBSET_SUM),
    Growth("path-sat", *_SUBSET_SUM),
    Growth("path-smt", *_LADDER),
    Growth("path-sat", *_LADDER),
    Growth("witness", *_LADDER),
    Growth("witness", "random weak/reach, {} states, one player", _ONE_PLAYER, _geometric(100, 2)),
    Growth(
        "schemes",
        "{} states, each with two loops and an exact total",
        exact_loops,
        _geometric(1, 2),
    ),
    Growth("invariant", *_TWO_PLAYERS),
    Growth("strategies", *_TWO_PLAYERS),
    Growth("horn", "three-edge pump, weak bound {}", pump, _geometric(10, 100)),
    Growth(
        "horn",
        "tank, {} stages, two players",
        lambda n: se.generate("tank", stages=n),
        _geometric(2, 2),
    ),
)


def reach(quick: bool = False) -> list[dict[str, Any]]:
    """Rows of growing `size` for each `family`, as far as the first that is not certified."""
    _warm_up(quick)
    rows = []
    for engine, case, build, sizes in GROWTHS:
        for size in sizes[:1] if quick else sizes:
            row = _row(case.format(size), build(size), engine, LIMIT)
            rows.append(row | {"family": case, "size": size})
            if not row["certified"]:
                break
    return rows


def city(path: Path, quick: bool = False) -> Iterator[list[dict[str, Any]]]:
    """For each question about Manhattan and each engine, rows as far as the first that fails."""
    _warm_up(quick)
    two, one = se.load(path), se.load(path, player2=[])
    slow = () if quick else ("horn",)
    alone = ("path-smt", "path-sat", "witness", "cycles", *slow)
    for question, game, batteries, engines in (
        ("two players, battery 83", two, [83], ("invariant", "strategies", *slow)),
        ("two players, battery 82", two, [82], ("invariant", "strategies", *slow)),
        ("one player, each battery from 60 to 80", one, range(60, 61 if quick else 81), alone),
    ):
        for engine in engines:
            rows = []
            for weak in batteries:
                rows.append(_row(question, game.replace(weak=weak), engine, CITY_LIMIT))
                if not rows[-1]["certified"]:
                    break
            yield rows
