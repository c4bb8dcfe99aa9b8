"""The colour at each state and level is that of the controller's action."""

from decimal import Decimal

import pytest
from matplotlib.colors import to_hex

import smtenergy as se
from smtenergy.reports.pictures.canvas import COLOURS
from smtenergy.reports.pictures.columns import arrange
from smtenergy.reports.pictures.controller import paint_controller, panels_of
from tests.games import CELLS, EXAMPLES, MORE_CELLS, random_game
from tests.reports.looking import Hour, battery, example, faults, lettering, svg_texts


def test_each_point_has_the_colour_of_its_action_and_a_loss_is_blank():
    controller = se.controller(battery("0.5", weak=None, upper=6, resolution="0.5"))
    axes = se.draw(controller).axes[0]
    hours = {t.get_text(): t.get_position()[0] for t in axes.texts if t.get_position()[1] < -15}
    seen = set()
    for mode, bars in zip(("on", "off"), axes.collections, strict=True):
        lower, upper = sorted(line.get_ydata()[0] for line in axes.lines if line.get_zorder() == 3)[
            2 * (mode == "off") :
        ][:2]
        for state in (Hour(hour, mode, "home") for hour in range(6)):
            for part in range(-1, 50) if controller.game.arena.find(state) is not None else ():
                point = hours[str(state.hour)], lower + (upper - lower) * (part + 0.1) / 48
                pairs = zip(bars.get_paths(), bars.get_facecolors(), strict=True)
                found = [to_hex(colour) for path, colour in pairs if path.contains_point(point)]
                if part == 49:  # the highest level is only a brim
                    assert not any(
                        p.contains_point((point[0], upper + 5)) for p in bars.get_paths()
                    )
                    continue
                seen.add(action := controller.action(state, Decimal(part) / 8))
                assert found == {"idle": [COLOURS[0]], "buy": [COLOURS[1]], None: []}[action]
    assert seen == {"idle", "buy", None}


@pytest.mark.parametrize("cell", [*CELLS, *MORE_CELLS[::5]], ids=str)
def test_the_rule_on_top_is_the_one_that_applies(cell):
    controller = se.controller(game := random_game(cell, 2))
    columns = arrange(game.arena, range(len(game.arena.states)), None)
    for title, rules in panels_of(controller, columns)[0]:
        left = int(title.rpartition(": ")[2]) if "left" in title else 0
        for column, q in columns.panels[""].items():
            for level in range(game.bounds.lower, game.bounds.lower + 12):
                top = [
                    r.edge
                    for r in rules[column]
                    if r.low <= level and (r.high is None or level <= r.high)
                ]
                edge = controller.edge(game.arena.states[q], level, left, "after" in title)
                assert top[-1:] == ([] if edge is None else [edge])


def test_the_lower_axis_is_a_field_of_the_state():
    controller = se.controller(battery())
    assert {"hour", "mode=on", "level (kWh)", "idle"} <= set(lettering(se.draw(controller)))
    assert {"mode", "hour=5"} <= set(lettering(se.draw(controller, across="mode")))
    with pytest.raises(se.InputError, match="did you mean 'hour'"):
        se.draw(controller, across="huor")


@pytest.mark.parametrize(
    "game",
    [
        battery(),
        example("pressure-tank"),
        se.generate("sparse", states=4000, degree=3, drift=0.2),
        se.generate("pumps", weak=10**400),
        example("tank", upper=3, violations=0),
    ],
    ids=repr,
)
def test_no_text_overlaps_or_is_cut_off(game):
    assert faults(paint_controller, se.controller(game)) == []


def test_the_command_draws_it(cli, tmp_path):
    out = tmp_path / "controller.svg"
    assert cli("draw", EXAMPLES / "delivery-robot.json", "--controller", "-o", out).status == 0
    assert {"depot", "to hill, −4", "she cannot win"} <= set(svg_texts(out.read_bytes()))


def test_very_many_ranges_become_pixels_and_each_is_right(monkeypatch):
    monkeypatch.setattr("smtenergy.reports.pictures.controller._MOST_BARS", 5)
    controller = se.controller(battery("0.5", weak=None, upper=6, resolution="0.5"))
    image = se.draw(controller).axes[0].images[1]
    assert image.get_extent()[2] > 0 == image.axes.images[0].get_extent()[2]
    off = image.get_array() / 255
    colours = {"idle": COLOURS[0], "buy": COLOURS[1], None: "#000000"}
    assert len(off) == 13
    for step, row in enumerate(off):
        actions = [controller.action(Hour(h, "off", "home"), Decimal(step) / 2) for h in range(6)]
        assert [to_hex(cell) for cell in row] == [colours[action] for action in actions]


def test_moves_too_many_for_the_legend_are_written_in_their_bars():
    edges = [[f"s{i}", f"s{i + 1}", -i] for i in range(10)]
    game = se.Game.from_dict({"initial": "s0", "targets": ["s10"], "weak": 99, "edges": edges})
    assert {f"to s{i + 1}" for i in range(10)} <= set(lettering(se.draw(se.controller(game))))
