"""Doing the job for ever: Büchi against FiMDP and against `survive`, and mean payoffs."""

from functools import partial
from importlib.util import find_spec
from math import isqrt
from pathlib import Path
from typing import Any

import smtenergy as se
from benchmarks.corpus import fimdp
from benchmarks.measure import agree, isolated, timed, timed_credits
from benchmarks.tables import NOT_RUN, Setting, Table

WEIGHT = 10**9
DRIFTS = {"up": "0.05", "down": "-0.05"}


def _patrol(path: Path) -> list[object]:
    game = se.load(path, weak=95, objective="buchi", opponent="chance")
    ours, solved = timed(lambda: se.credits(game), 31), timed(lambda: se.solve(game), 31)
    agree(solved.value.certified, "the patrol of Manhattan")
    cells: list[object] = [1000 * ours.seconds, 1000 * solved.seconds]
    if not find_spec("fimdp"):
        return [*cells, NOT_RUN, ""]
    theirs = fimdp(game)
    agree(all(ours.value[q] == c for q, c in theirs.value.items()), "FiMDP's patrol of Manhattan")
    return [*cells, 1000 * theirs.seconds, theirs.seconds / ours.seconds]


def patrol(setting: Setting) -> Table:
    """Almost-sure Büchi on Manhattan, with a battery of 95."""
    table = Table(["`credits`, ms", "`solve`, ms", "FiMDP, ms", "Times faster"])
    if setting.corpus:
        table.add(*isolated(_patrol, setting.corpus / "manhattan" / "manhattan.json"))
    return table


def _satellite(path: Path) -> list[object]:
    read = timed(lambda: se.load(path, weak=650, credit=350), 3)
    solved, arena = timed(lambda: se.solve(read.value), 3), read.value.arena
    agree(solved.value.certified and solved.value.winner == 1, path.name)
    sizes = f"{len(arena.states):,}", f"{len(arena.tails):,}"
    return [*sizes, 1000 * read.seconds, 1000 * solved.seconds]


def satellite(setting: Setting) -> Table:
    """wspot's satellite, which must use each of its modules again and again."""
    table = Table(["Modules", "States", "Edges", "Reading, ms", "`solve`, ms"])
    for modules in (8, 10) if setting.corpus else ():
        assert setting.corpus
        path = setting.corpus / "objectives" / "wspot" / f"satellite-work-{modules}.hoa.gz"
        table.add(modules, *isolated(_satellite, path))
    return table


def _against_survive(family: str, keys: dict[str, Any], every: int) -> list[object]:
    survive = se.generate(family, degree=4, weight=WEIGHT, credit=WEIGHT, **keys)
    buchi = survive.replace(objective="buchi", targets=survive.arena.states[::every])
    found = [timed_credits(game, 5) for game in (survive, buchi)]
    solved = [timed(partial(se.solve, game), 5) for game in (survive, buchi)]
    agree(all(timing.value.certified for timing in solved), f"buchi on {family} {keys}")
    credits = found[1].value.values()
    cells: list[object] = [f"{sum(c is not None for c in credits) / len(credits):.0%}"]
    for plain, again in (found, solved):
        cells += [1000 * again.seconds, f"{again.seconds / plain.seconds:.1f}×"]
    return cells


def buchi(setting: Setting) -> Table:
    """Random Büchi games of 200,000 × 4 edges, against `survive` on the same arena."""
    times = ["`credits`, ms", "Against `survive`", "`solve`, ms", "Against `survive`"]
    table = Table(["Game", "Targets", "Player 1 wins", *times])
    for family, way, every in (
        ("bipartite", "up", 2),
        ("bipartite", "up", 100),
        ("bipartite", "down", 2),
        ("sparse", "up", 100),
    ):
        keys = {"states": 200_000 // setting.shrink, "drift": DRIFTS[way]}
        keys |= {"player2_share": "0.1"} if family == "sparse" else {}
        for kind, bound in (("lower", {}), ("weak", {"weak": 2 * WEIGHT})):
            cells = isolated(_against_survive, family, keys | bound, every)
            table.add(f"{family}, {way}, {kind}", f"{1 / every:.0%}", *cells)
    return table


def _values(family: str, keys: dict[str, Any]) -> list[object]:
    game = se.generate(family, **keys)
    found = timed(lambda: se.values(game), 3)
    agree(found.value.certified, f"values on {family} {keys}")
    return [len(set(found.value.values())), 1000 * found.seconds]


def values(setting: Setting) -> Table:
    """Certified mean payoffs of games of 10,000 states, with weights up to 10^9."""
    table = Table(["Game", "Distinct values", "`values`, ms"])
    states = 10_000 // setting.shrink
    games: dict[str, tuple[str, dict[str, Any]]] = {
        "bipartite, 4 edges a state": ("bipartite", {"states": states, "degree": 4}),
        "sparse, 2 edges a state": ("sparse", {"states": states, "degree": 2}),
        "square grid": ("grid", {"width": isqrt(states), "height": isqrt(states)}),
        "chain": ("chain", {"states": states}),
    }
    for name, (family, keys) in games.items():
        table.add(name, *isolated(_values, family, keys | {"weight": WEIGHT}))
    return table


SUITES = patrol, satellite, buchi, values
