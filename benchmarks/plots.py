"""The two pictures: times side by side, and each ratio beside its target."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.tables import Target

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
    axes.set(
        xscale="log", xlabel="seconds", title="Lower/survive: states × edges a state, and drift"
    )
    axes.set_yticks(range(len(games)), list(games))
    axes.invert_yaxis()
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize="small")
    figure.savefig(path, dpi=100)


def targets(aims: Sequence[Target], path: Path) -> None:
    figure = Figure(figsize=(9, 0.3 * len(aims) + 1), layout="constrained")
    axes = figure.subplots()
    for y, target in enumerate(aims):
        margins = [r / target.aim if target.at_least else target.aim / r for r in target.ratios]
        colours = ["#0072b2" if margin >= 1 else "#d55e00" for margin in margins]
        axes.scatter(margins, [y] * len(margins), s=18, c=colours)
    axes.axvline(1, color="black", linewidth=1)
    axes.set(xscale="log", xlabel="times better than the target, a dot per game")
    axes.set_yticks(range(len(aims)), [t.work.replace("`", "") for t in aims], fontsize="small")
    axes.invert_yaxis()
    axes.grid(axis="y", alpha=0.3)
    figure.savefig(path, dpi=100)
