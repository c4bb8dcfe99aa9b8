"""The levels engine: against explicit search, as the budget grows, and at its largest."""

from typing import Any

import smtenergy as se
from benchmarks.measure import agree, isolated, timed
from benchmarks.tables import Setting, Table


def random_game(
    states: int, levels: int, objective: str, measure: str | None, budget: int
) -> se.Game:
    """Three edges a state, a tenth of the states Player 2's, and steps of up to 2% of the range."""
    keys: dict[str, Any] = {"upper": levels - 1, "credit": levels // 2}
    if measure:
        keys |= {"soft": levels * 3 // 4, "measure": measure, "violations": budget}
    share = "0.01" if objective == "reach" else "0"
    keys |= {"states": states, "degree": 3, "weight": max(levels // 50, 2), "player2_share": "0.1"}
    return se.generate("sparse", target_share=share, **keys)


def _race(levels: int, objective: str, measure: str | None) -> tuple[int | None, float, float]:
    game = random_game(100, levels, objective, measure, 1)
    ours, plain = (
        timed(lambda: se.solve(game, "levels")),
        timed(lambda: se.solve(game, "explicit"), 3),
    )
    certified = ours.value.certified and plain.value.certified
    agree(certified and ours.value.winner == plain.value.winner, "levels and explicit")
    return ours.value.winner, ours.seconds, plain.seconds


def explicit(setting: Setting) -> Table:
    """100 states × 5,000 levels, certified."""
    table = Table(["Game", "Winner", "`levels`, ms", "`explicit`, ms", "Times faster"])
    for objective in "reach", "survive":
        for measure in None, "count":
            winner, ours, plain = isolated(_race, 5000 // setting.shrink, objective, measure)
            cell = f"{'soft' if measure else 'interval'}/{objective}"
            table.add(cell, winner, 1000 * ours, 1000 * plain, plain / ours)
    return table


def _both(repeats: int, *shape: Any) -> tuple[float, float, float]:
    game = random_game(*shape)
    found = timed(lambda: se.credits(game), repeats)
    wins = any(low <= game.credit <= (high or 0) for low, high in found.value.ranges(game.initial))
    seconds, peak = found.seconds, found.megabytes
    del found
    solved = timed(lambda: se.solve(game, "levels"), repeats)
    agree(solved.value.certified and (solved.value.winner == 1) == wins, f"levels on {shape}")
    return seconds, solved.seconds, max(peak, solved.megabytes)


def budget(setting: Setting) -> Table:
    """100 states × 5,000 levels, with `violations` of 10 and of 10^6."""
    table = Table(["Game", "`credits` at 10, ms", "at 10^6", "`solve` at 10, ms", "at 10^6"])
    for objective in "reach", "survive":
        for measure in "count", "consecutive", "sum":
            shape = 100, 5000 // setting.shrink, objective, measure
            few, many = (isolated(_both, 7, *shape, allowed) for allowed in (10, 10**6))
            times = few[0], many[0], few[1], many[1]
            table.add(f"{measure}/{objective}", *(1000 * seconds for seconds in times))
    return table


def largest(setting: Setting) -> Table:
    """1,000 states × 100,000 levels, run once."""
    table = Table(["Game", "`credits`, s", "`solve`, certified, s", "Peak, MB"])
    for objective, measure in ("reach", None), ("survive", None), ("reach", "sum"):
        shape = 1000, 100_000 // setting.shrink**2, objective, measure, 10**6
        *times, peak = isolated(_both, 1, *shape)
        table.add(f"{measure or 'interval'}/{objective}", *times, peak)
    return table


SUITES = explicit, budget, largest
