"""The credit engine: in each of its cells, on long thin games, and as games grow."""

from dataclasses import dataclass
from math import isqrt
from typing import Any

import smtenergy as se
from benchmarks import peers
from benchmarks.measure import agree, isolated, megabytes, timed, timed_credits
from benchmarks.tables import NOT_RUN, Setting, Table

WEIGHT = 10**9
SHAPES = ((200_000, 4), (2_000, 400))
DRIFTS = {"up": "0.05", "down": "-0.05"}
_REACH = {"player2_share": "0.1", "target_share": "0.01"}


@dataclass(frozen=True)
class Case:
    """Seconds by solver, and what is needed to read them."""

    times: dict[str, float]
    won: float
    peak: float
    oink: peers.OinkRun | None


def _case(family: str, keys: dict[str, Any], oink: tuple[str, ...] = ()) -> Case:
    game = se.generate(family, **keys)
    found = timed_credits(game)
    credits = list(found.value.values())
    # From its least credit, the start is as hard to certify as it can be for Player 1.
    asked = game.replace(credit=credits[game.start])
    solved = timed(lambda: se.solve(asked))
    winner = 2 if credits[game.start] is None else 1
    agree(solved.value.certified and solved.value.winner == winner, f"solve on {family} {keys}")
    times = {"credits": found.seconds, "solve": solved.seconds}
    times["Dijkstra"] = peers.dijkstra_pass(game)
    peer = peers.oink_on(game, oink)
    if peer:
        agree(peer.player1 == [c is not None for c in credits], f"Oink on {family} {keys}")
    won = sum(c is not None for c in credits) / len(credits)
    return Case(times, won, found.megabytes, peer)


_HEADER = ["Game", "Player 1 wins", "`credits`, ms", "`solve`, ms", "Dijkstra, ms", "Peak, MB"]


def _cells(name: str, case: Case) -> list[object]:
    times = [1000 * case.times[solver] for solver in ("credits", "solve", "Dijkstra")]
    return [name, f"{case.won:.0%}", *times, case.peak]


def _oink_cells(case: Case) -> list[object]:
    return [case.oink.cell, case.oink.megabytes] if case.oink else [NOT_RUN] * 2


def _random(states: int, degree: int, drift: str, setting: Setting) -> dict[str, Any]:
    states = max(states // setting.shrink, 100)
    return {"states": states, "degree": degree, "weight": WEIGHT, "drift": drift}


def cells(setting: Setting) -> Table:
    """Random games that drift up or down, under lower and weak bounds."""
    table = Table(_HEADER)
    games = [(cell, shape) for cell in ("lower/survive", "lower/reach") for shape in SHAPES]
    games += [("weak/survive", SHAPES[0]), ("weak/reach", SHAPES[0])]
    for cell, (states, degree) in games:
        for way, drift in DRIFTS.items():
            keys = _random(states, degree, drift, setting)
            keys |= {"weak": 2 * WEIGHT} if "weak" in cell else {}
            family, keys = ("sparse", keys | _REACH) if "reach" in cell else ("bipartite", keys)
            case = isolated(_case, family, keys)
            table.add(*_cells(f"{cell}, {keys['states']:,} × {degree}, {way}", case))
    return table


def _families(edges: int) -> dict[str, tuple[str, dict[str, Any]]]:
    side, weights = isqrt(edges // 4), {"weight": WEIGHT}
    games: dict[str, tuple[str, dict[str, Any]]] = {}
    for way, drift in DRIFTS.items():
        keys = weights | {"states": edges // 2, "drift": drift}
        games[f"bipartite, {way}"] = "bipartite", keys
    dense = {"states": max(edges // 400, 4), "degree": 400, "drift": DRIFTS["down"]}
    return games | {
        "dense": ("bipartite", weights | dense),
        "reach": ("sparse", weights | _REACH | {"states": edges // 4, "degree": 4}),
        "square grid": ("grid", weights | {"width": side, "height": side}),
        "grid of 10 rows": ("grid", weights | {"width": edges // 38, "height": 10}),
        "chain": ("chain", weights | {"states": edges // 2}),
        "chain, reach": (
            "chain",
            weights | {"states": edges // 2, "player2_share": 0, "objective": "reach"},
        ),
        "pumps": ("pumps", {"pumps": edges // 4, "players": 2, "toll": WEIGHT}),
    }


def thin(setting: Setting) -> Table:
    """Grids, chains and pumps."""
    table = Table([*_HEADER, "Oink, ms", "Oink peak, MB"])
    games = dict(list(_families(200_000 // setting.shrink).items())[4:])
    for name, (family, keys) in games.items():
        for_oink = family in ("grid", "chain") and "objective" not in keys
        case = isolated(_case, family, keys, setting.oink if for_oink else ())
        table.add(*_cells(name, case), *(_oink_cells(case) if for_oink else ["", ""]))
    return table


def _cost(family: str, keys: dict[str, Any]) -> tuple[float, float]:
    """The seconds of `credits`, and the megabytes that it and its game add to the process."""
    before = megabytes("VmRSS")
    game = se.generate(family, **keys)
    timing = timed_credits(game)
    return timing.seconds, max(timing.megabytes - before, 0.1)


def growth(setting: Setting) -> Table:
    """`credits` on 200,000 and on 2,000,000 edges."""
    table = Table(["Family", "Small, ms", "Large, ms", "Time", "Small, MB", "Large, MB", "Memory"])
    small, large = (_families(edges // setting.shrink) for edges in (200_000, 2_000_000))
    for name in small:
        (t0, m0), (t1, m1) = isolated(_cost, *small[name]), isolated(_cost, *large[name])
        table.add(name, 1000 * t0, 1000 * t1, f"{t1 / t0:.1f}×", m0, m1, f"{m1 / m0:.1f}×")
    return table


def _pump_times(pumps: int, weak: int) -> tuple[float, float]:
    game = se.generate("pumps", pumps=pumps, players=2, weak=weak)
    solved = timed(lambda: se.solve(game))
    agree(solved.value.certified and solved.value.winner == 1, f"pumps with weak {weak}")
    return timed_credits(game).seconds, solved.seconds


def weak(setting: Setting) -> Table:
    """10,000 pumps, as the weak bound grows."""
    table = Table(["`weak`", "`credits`, ms", "`solve`, ms"])
    for power in 3, 9, 15:
        times = isolated(_pump_times, 10_000 // setting.shrink, 10**power)
        table.add(f"10^{power}", *(1000 * seconds for seconds in times))
    return table


def _ladder(size: int) -> tuple[int, float, float]:
    game = se.generate("ladder", W=size)
    solved = timed(lambda: se.solve(game), 3)
    agree(solved.value.certified and solved.value.winner == 1, f"the ladder with W={size}")
    found = timed(lambda: se.credits(game), 3)  # a certificate for every state would be quadratic
    agree(found.value[game.initial] == game.credit, f"the credit of the ladder with W={size}")
    return len(game.arena.tails), found.seconds, solved.seconds


def ladder(setting: Setting) -> Table:
    """The paper's ladder, whose every win turns W loops."""
    table = Table(["W", "Edges", "`credits`, ms", "`solve`, ms"])
    for size in 200, 2_000, 20_000:
        edges, *times = isolated(_ladder, size // setting.shrink)
        table.add(f"{size // setting.shrink:,}", f"{edges:,}", *(1000 * each for each in times))
    return table


SUITES = cells, thin, weak, ladder, growth
