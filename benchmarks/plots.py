"""The picture of a race: times side by side."""

from collections.abc import Mapping
from pathlib import Path

from matplotlib.figure import Figure

_SOLVERS = {
    "Oink": ("Oink, best variant", "#d55e00"),
    "solve": ("smtenergy solve, certified", "#56b4e9"),
    "credits": ("smtenergy credits", "#0072b2"),
    "Dijkstra": ("one Dijkstra pass", "#999999"),
}


def times(games: Mapping[str, Mapping[str, float]], path: Path) -> None:
    figure = Figure(figsize=(8, 0.55 * len(games) + 1.4), layout="constrained")
    axes = figure.subplots()
    for i, (solver, (label, colour)) in enumerate(_SOLVERS.items()):
        rows = [(y, game[solver]) for y, game in enumerate(games.values()) if solver in game]
        if rows:
            places = [y + (i - 1.5) * 0.2 for y, _ in rows]
            axes.barh(places, [seconds for _, seconds in rows], 0.2, label=label, color=colour)
    axes.set(xscale="log", xlabel="seconds", title="Random games: edges, weights and states")
    axes.set_yticks(range(len(games)), list(games))
    axes.invert_yaxis()
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize="small")
    figure.savefig(path, dpi=100)
