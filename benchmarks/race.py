"""The race with Oink on its authors' benchmark: their kinds of random game, and their parity games.

Each game's winners are compared with Oink's, and its credits are certified.
"""

import json
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import smtenergy as se
from benchmarks import families, peers
from benchmarks.measure import agree, isolated, timed, timed_credits
from benchmarks.tables import NOT_RUN, Setting, Table


class _Kind(NamedTuple):
    """Random games. As a rule one player wins all of one, so there is a seed for each player."""

    family: Callable[[int, int, int], se.Game]
    weights: str
    states: int
    seeds: tuple[int, ...]

    @property
    def name(self) -> str:
        return f"{self.family.__name__}, {self.weights}, {self.states:,}"

    def game(self, seed: int) -> se.Game:
        largest = self.states if self.weights == "low" else 2**self.states
        return self.family(self.states, largest, seed)

    def shrunk(self, setting: Setting) -> "_Kind":
        return self._replace(states=max(self.states // setting.shrink, 100))


_RANDOM = (
    _Kind(families.sparse, "low", 10_000, (0, 3)),
    _Kind(families.sparse, "low", 50_000, (0, 3)),
    _Kind(families.sparse, "low", 1_000_000, (0,)),
    _Kind(families.dense, "low", 2_000, (0, 1)),
    _Kind(families.sparse, "high", 10_000, (0, 1)),
)

_PARITY = (
    "synthetic/jgame_55_100.priomax=111",
    "synthetic/jgame_100_100.priomax=201",
    "synthetic/friedmann-switch-best_200",
    "synthetic/friedmann-switch-best_400",
    "organic_high_prio/keiren-Nestern=4.priomax=625",
    "organic_high_prio/keiren-Nestern=5.priomax=981",
    "synthetic/two-counter-plus_10.priomax=64",
    "synthetic/two-counter-plus_20.priomax=124",
)

_ALL_VARIANTS_UP_TO = 50_000
"""On more states Oink is too slow to try each variant, so it runs the best of the row before."""


@dataclass(frozen=True)
class _Case:
    """One game: its size, and the seconds by solver."""

    states: int
    edges: int
    bits: int
    won: float
    times: dict[str, float]
    peak: float
    oink: peers.OinkRun | None


def _case(make: Callable[[], se.Game], int64: Sequence[str], gmp: Sequence[str]) -> _Case:
    game = make()
    arena = game.arena
    se.credits(game)  # wide weights have a kernel of their own, which this loads
    found = timed_credits(game)
    credits = list(found.value.values())
    wins = [credit is not None for credit in credits]
    asked = game.replace(credit=credits[game.start])
    solved = timed(lambda: se.solve(asked), 3)
    agree(solved.value.certified and (solved.value.winner == 1) == wins[game.start], "solve")
    times = {"credits": found.seconds, "solve": solved.seconds}
    if narrow := arena.largest_weight * len(wins) < 2**60:
        times["Dijkstra"] = peers.dijkstra_pass(game)
    if peer := peers.oink_on(game, int64 if narrow else gmp):
        agree(peer.player1 == wins, f"Oink on {arena}")
        times["Oink"] = peer.seconds
    size = len(wins), len(arena.tails), arena.largest_weight.bit_length()
    return _Case(*size, sum(wins) / len(wins), times, found.megabytes, peer)


def _against_oink(case: _Case) -> list[object]:
    ours = [1000 * case.times["credits"], 1000 * case.times["solve"], case.peak]
    if case.oink is None:
        return [*ours, NOT_RUN, "", ""]
    return [*ours, case.oink.cell, case.oink.megabytes, case.oink.seconds / case.times["credits"]]


_HEADER = "`credits`, ms", "`solve`, ms", "Peak, MB", "Oink, ms", "Peak, MB", "Times faster"


def race(setting: Setting) -> Table:
    """Random games of the kinds on which Oink's authors measure it."""
    table = Table(["Game", "Seed", "Player 1 wins", *_HEADER, "Dijkstra passes"])
    best = setting.oink
    for kind in (each.shrunk(setting) for each in _RANDOM):
        int64 = best if kind.states > _ALL_VARIANTS_UP_TO else setting.oink
        for seed in kind.seeds:
            case = isolated(_case, partial(kind.game, seed), int64, setting.oink_gmp)
            best = (case.oink.binary,) if case.oink else ()
            times = case.times
            passes = times["credits"] / times["Dijkstra"] if "Dijkstra" in times else ""
            table.add(kind.name, seed, f"{case.won:.0%}", *_against_oink(case), passes)
            table.times.setdefault(kind.name, times)
    return table


def wide(setting: Setting) -> Table:
    """Their parity games with many priorities, whose weights are wide."""
    table = Table(["Game", "States", "Edges", "Weight bits", *_HEADER])
    # Those that raise only one player's potentials are far slower here, so they are tried last.
    int64, gmp = (
        sorted(binaries, key=lambda binary: "alt" not in Path(binary).name)
        for binaries in (setting.oink, setting.oink_gmp)
    )
    for name in (_PARITY if setting.shrink == 1 else _PARITY[4::2]) if setting.oink_games else ():
        assert setting.oink_games
        make = partial(se.load, setting.oink_games / "parity-games" / f"{name}.pg")
        case = isolated(_case, make, int64, gmp)
        size = f"{case.states:,}", f"{case.edges:,}", f"{case.bits:,}"
        table.add(f"`{Path(name).name.partition('.')[0]}`", *size, *_against_oink(case))
    return table


def command(setting: Setting) -> Table:
    """From the file to the answer for every state, as whole programs."""
    table = Table(["Game", "File, MB", "`smtenergy credits`, s", "Oink, s", "Times faster"])
    for kind in (each.shrunk(setting) for each in _RANDOM if each.states <= _ALL_VARIANTS_UP_TO):
        with peers.nrg_file(kind.game(0)) as path:
            words = [sys.executable, "-m", "smtenergy", "credits", str(path), "--json"]
            ours = timed(partial(subprocess.run, words, check=True, capture_output=True), 3)
            peer = peers.oink(path, setting.oink if kind.weights == "low" else setting.oink_gmp)
            size = path.stat().st_size / 1e6
        credits = json.loads(ours.value.stdout, parse_int=str)["credits"].values()
        agree(not peer or peer.player1 == [credit is not None for credit in credits], kind.name)
        theirs = (peer.whole, peer.whole / ours.seconds) if peer else (NOT_RUN, "")
        table.add(kind.name, size, ours.seconds, *theirs)
    return table


SUITES = race, wide, command
