"""The frontier's picture."""

import pytest

import smtenergy as se
from smtenergy.analysis.minimize import Minimum, Point
from smtenergy.reports.pictures.frontier import paint_frontier
from tests.games import EXAMPLES
from tests.reports.looking import example, faults, svg_texts, texts


def test_minimize_plots_each_point(cli, tmp_path):
    game, out = EXAMPLES / "pressure-tank.json", tmp_path / "frontier.svg"
    assert cli("minimize", game, "--violations", 5, "--plot", out).status == 0
    assert {"(1, 9)", "(3, 7)", "longest run of violations"} <= set(svg_texts(out.read_bytes()))


def test_an_empty_frontier_says_so():
    assert "The frontier is empty." in texts(paint_frontier, se.minimize(example("tank", upper=4)))


def test_an_unknown_frontier_is_not_drawn_as_an_empty_one(tmp_path):
    with pytest.raises(se.LimitReached, match="no frontier"):
        se.draw(se.minimize(example("tank"), timeout=0), tmp_path / "frontier.svg")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "pairs",
    [
        [(0, 3)],
        [(1, 10**400), (2, 9), (10**30 - 2, 4)],
        [(n, 4 + 3000 // n) for n in range(5, 50)],
    ],
)
def test_no_text_overlaps_or_is_cut_off(pairs):
    game = example("tank", violations=10**30, upper=None)
    frontier = [Point(violations=violations, upper=upper) for violations, upper in pairs]
    assert faults(paint_frontier, Minimum(game=game, winner=1, frontier=frontier)) == []
