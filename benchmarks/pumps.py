"""Sets of levels, on the oil pump of examples/oil_pump.py and on random games.

If SMTENERGY_BASELINE names the folder of another release, `sets` compares with that release.
"""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path

import smtenergy as se
from benchmarks.levels import random_game
from benchmarks.measure import agree, isolated, timed
from benchmarks.tables import Setting, Table

_DRAWS = 0, 12, 0, 0, 12, 25, 0, 17, 5, 0  # in tenths of a litre a second, for 2 s each
_PUMP, _NOISE, _LOWEST = 22, 1, 4.9


def oil_pump(
    ticks: int, litres: float, noisy: bool = False, finer: int = 1, every: int = 1
) -> se.Game:
    """A step is what 0.1 l/s moves in a tick, or so many times `finer`.

    Finer flows are each off by a few steps, so that they have no common factor. The pump may
    run in the last of every so many slots.
    """
    edges, noise = [], _NOISE * finer + (finer > 1)
    for tick in range(20 * ticks):
        slot, after = tick // (2 * ticks), (tick + 1) % (20 * ticks)
        drawn = _DRAWS[slot] * finer + (slot if finer > 1 and _DRAWS[slot] else 0)
        for pump, resting in ("ready", "ready"), ("on", "done"), ("done", "done"):
            may_run = pump != "done" and (slot + 1) % every == 0
            moves = [(resting, -drawn)] + [("on", _PUMP * finer - drawn)] * may_run
            for mode, flow in moves:
                source = f"{tick} {pump}"
                target = f"{after} {mode if after % (2 * ticks) else 'ready'}"
                if noisy and drawn:
                    edges.append((source, source := f"{source}, then {mode}", 0))
                    edges += [(source, target, flow - noise), (source, target, flow + noise)]
                else:
                    edges.append((source, target, flow))
    his = sorted({source for source, _, _ in edges if "then" in source})
    lower, upper = (round(volume * 10 * ticks * finer) for volume in (_LOWEST, litres))
    keys = {"initial": "0 ready", "player2": his, "lower": lower, "upper": upper}
    return se.Game.from_dict(keys | {"edges": edges})


def _measure(make: Callable[[], se.Game], search_only: bool) -> tuple[object, float, float, int]:
    """The answers, the seconds of `credits` and of `solve`, and the configurations."""
    if search_only:
        vars(import_module("smtenergy.engines.levels"))["FORMS"] = ()
    se.credits(se.generate("sparse", states=100, upper=500))  # loads the kernel for words
    game = make()
    found, solved = timed(lambda: se.credits(game)), timed(lambda: se.solve(game, "levels"))
    agree(solved.value.certified, "levels and its certificate")
    answers = [*found.value.values()], found.value.ranges(game.initial), solved.value.winner
    size = len(game.arena.states) * ((game.bounds.upper or 0) - game.bounds.lower + 1)
    return answers, found.seconds, solved.seconds, size


@contextmanager
def _release(folder: str | None) -> Iterator[None]:
    """New processes take the package from this folder, but still these benchmarks."""
    with tempfile.TemporaryDirectory() as links:
        Path(links, "benchmarks").symlink_to(Path(__file__).resolve().parent)
        former = list(sys.path)
        sys.path[:0] = [links, os.path.abspath(folder)] if folder else []
        try:
            yield
        finally:
            sys.path[:] = former


def _ticks(setting: Setting, ticks: int) -> int:
    return ticks if setting.shrink == 1 else 10


def sets(setting: Setting) -> Table:
    """`credits` and a certified `solve`, against the search over single configurations alone."""
    baseline, ticks = os.environ.get("SMTENERGY_BASELINE"), _ticks(setting, 160)
    if baseline and not Path(baseline, "smtenergy", "__init__.py").is_file():
        raise SystemExit(f"SMTENERGY_BASELINE: {baseline} holds no package smtenergy")
    games = {
        f"{'noisy ' * noisy}pump, {litres} l": partial(oil_pump, ticks, litres, noisy)
        for litres, noisy in ((5.85, False), (8, False), (8, True))
    }
    shapes: list[tuple[int, int, str | None, int]] = [(100, 5000, None, 0), (5000, 400, None, 0)]
    shapes += [(30_000, 40, None, 0), (100, 5000, "count", 1)]
    shapes += [(100, 5000, measure, 10) for measure in ("count", "consecutive", "sum")]
    for objective in "reach", "survive":
        for states, levels, measure, budget in shapes:
            kind = f"{measure} {budget}" if measure else "interval"
            shape = max(states // setting.shrink, 10), levels, objective, measure, budget
            games[f"{kind}/{objective}, {states:,} states"] = partial(random_game, *shape)
    rival = "baseline" if baseline else "search alone"
    header = ["Game", "Configurations", "`credits`, ms", rival, "Times faster"]
    table = Table([*header, "`solve`, ms", rival, "Times faster"])
    for title, make in games.items():
        answers, *ours, size = isolated(_measure, make, False)
        with _release(baseline):
            same, *theirs, _ = isolated(_measure, make, not baseline)
        agree(answers == same, title)
        cells = [
            (1000 * our, 1000 * their, their / our) for our, their in zip(ours, theirs, strict=True)
        ]
        table.add(title, f"{size:,}", *cells[0], *cells[1])
    return table


def _certified(ticks: int, litres: float, finer: int) -> tuple[object, ...]:
    game = oil_pump(ticks, litres, True, finer)
    solved = timed(lambda: se.solve(game), 3)
    whole = timed(lambda: se.credits(game, certify=True), 1)
    agree(solved.value.certified and whole.value.certified, "the noisy pump")
    claims = len(solved.value.certificate.states) / len(game.arena.states)  # type: ignore[union-attr]
    levels = (game.bounds.upper or 0) - game.bounds.lower + 1
    times = solved.seconds, claims, whole.seconds
    return ticks, str(litres), f"{levels:,}", solved.value.winner, *times


def resolution(setting: Setting) -> Table:
    """The noisy pump, certified, as the levels get finer."""
    header = ["Ticks a second", "Tank, l", "Levels", "Winner", "`solve`, s", "Claims a state"]
    table = Table([*header, "`credits`, certified, s"])
    for ticks, finer in (160, 1), (40, 1), (40, 2_500_000):
        for litres in 5.9, 8:
            table.add(*isolated(_certified, _ticks(setting, ticks), litres, finer))
    return table


def _tank(ticks: int, every: int) -> tuple[str, int, float]:
    game = oil_pump(ticks, _LOWEST, every=every)
    found = timed(lambda: se.capacity(game, bound="upper"), 1)
    agree(found.value.certified and found.value.upper, "the least tank")
    claims = len(found.value.loss.certificate.states)  # type: ignore[union-attr]
    return f"{(found.value.upper or 0) / (10 * ticks):g}", claims, found.seconds


def tanks(setting: Setting) -> Table:
    """The least tank for the pump without noise, certified on both sides, run once."""
    table = Table(["The pump may run in", "Least tank, l", "Claims for the loss", "Seconds"])
    for every, slots in (1, "every slot"), (2, "every second slot"):
        litres, claims, seconds = isolated(_tank, _ticks(setting, 160), every)
        table.add(slots, litres, f"{claims:,}", seconds)
    return table


SUITES = sets, resolution, tanks
