"""A map has the states at their places, the route, and the chargers."""

import numpy as np
import pytest

import smtenergy as se
from smtenergy.reports.pictures.street_map import paint_map
from tests.reports.looking import faults, lettering, subject_of, svg_texts, van


def test_the_route_joins_the_places_of_its_states():
    figure = se.draw(van())
    streets, route = (np.array(lines.get_segments()) for lines in figure.axes[0].collections)
    unit = (route[0, 1, 0] - route[0, 0, 0]) / 3
    stops = np.vstack([route[:, 0], route[-1:, 1]]) - route[0, 0]
    assert stops / unit == pytest.approx(np.array([[0, 0], [3, 2], [7, 3], [9, 0]]))
    assert len(streets) == 5
    wanted = {"market: 6 kWh", "clinic: 2 kWh", "mill", "charger", "charger that she uses"}
    assert wanted <= set(lettering(figure))
    assert "route" not in lettering(se.draw(van(), map=False))


def test_longitudes_are_narrowed():
    places = {"depot": [10.0, 60.0], "market": [10.02, 60.01]}
    route = se.draw(van(places=places)).axes[0].collections[1].get_segments()
    across, up = route[0][1] - route[0][0]
    assert across == pytest.approx(up, rel=0.01)


def test_a_loss_and_a_game_with_no_answer():
    assert "Player 1 has lost" in lettering(se.draw(van(weak=7)))
    shown = svg_texts(van()._repr_svg_())
    assert "charger" in shown and "route" not in shown


@pytest.mark.parametrize(
    "places",
    [
        {"depot": [0, 0], "clinic": [0, 1]},
        {"depot": [-1e308, 0], "clinic": [1e308, 1e-300]},
        {"depot": [0, 0], "market": [0, 0], "pass": [0, 0], "clinic": [1, 0], "mill": [0, 0]},
    ],
)
def test_odd_places_give_a_legible_picture(places):
    assert faults(paint_map, subject_of(van(places=places))) == []
