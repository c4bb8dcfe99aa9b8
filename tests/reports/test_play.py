"""The plot of a play shows its true levels, however long the play and however large they are."""

from itertools import chain, cycle, pairwise
from random import Random

import pytest

import smtenergy as se
from smtenergy.reports.pictures.axis import Scale
from smtenergy.reports.pictures.canvas import RED
from smtenergy.reports.pictures.play import paint_play
from smtenergy.reports.pictures.unrolling import unroll
from tests.games import CELLS, EXAMPLES, random_game
from tests.reports.looking import battery, example, faults, painted, pump, subject_of, texts, van


def assert_columns_are_positions(subject):
    """Replay the strategy an edge at a time, and meet each column on the way."""
    unrolled, play, step = unroll(subject.game, subject.play), subject.result.strategy.start(), 0
    edges = chain.from_iterable(
        cycle(edges) if turns is None else edges * turns for edges, turns in subject.play.segments
    )
    uncut = play.level
    for column in filter(None, unrolled.columns):
        while step < column.step:
            edge, step = next(edges), step + 1
            uncut = play.level + subject.game.arena.edges[edge].weight
            play.move(edge)
        state = subject.game.arena.index(play.state)
        assert column[:4] == (step, state, play.level, uncut > play.level)
    for before, after in pairwise(unrolled.columns):
        assert unrolled.thinned or not (before and after) or after.step == before.step + 1
    for first, last, turns in unrolled.loops:
        assert turns is None or unrolled.columns[first].state == unrolled.columns[last].state
    assert subject.play.ending == "for ever" or play.winner == subject.result.winner
    return unrolled


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_every_column_is_a_position_of_the_play(cell):
    for seed in range(12):
        assert_columns_are_positions(subject_of(random_game(cell, seed, levels=30)))


@pytest.mark.parametrize("weak", [5, 6, 7, 8, 40])
def test_a_folded_loop_keeps_its_levels(weak):
    (loop,) = assert_columns_are_positions(subject_of(pump(weak))).loops
    assert loop.turns == weak - 1


@pytest.mark.parametrize(
    ("family", "parameters"), [("pumps", {"pumps": 30, "toll": 90}), ("ladder", {"W": 120})]
)
def test_a_long_play_is_thinned_and_says_so(family, parameters):
    subject = subject_of(se.generate(family, **parameters))
    assert len(assert_columns_are_positions(subject).columns) < 600
    assert "The play is thinned out" in " ".join(texts(paint_play, subject))
    assert faults(paint_play, subject) == []


@pytest.mark.parametrize("depth", [150, 1501])
@pytest.mark.parametrize("approach", [0, 700])
def test_a_long_play_keeps_its_extremes_and_its_loop(depth, approach):
    """After a flat approach, the loop idles, falls to 0, climbs past its start and idles again."""
    weights = [0] * (approach + 120) + [-1] * depth + [1] * (depth + 7) + [-7] + [0] * 120
    heads = [*range(1, len(weights)), approach]
    edges = [
        [f"q{i}", f"q{head}", w] for i, (head, w) in enumerate(zip(heads, weights, strict=True))
    ]
    subject = subject_of(se.Game.from_dict({"initial": "q0", "credit": depth, "edges": edges}))
    unrolled = assert_columns_are_positions(subject)
    levels = [column.level for column in unrolled.columns if column]
    assert (min(levels), max(levels)) == (0, depth + 7) and len(levels) < 600
    (loop,) = unrolled.loops
    assert loop.turns is None and loop.last == len(unrolled.columns) - 1
    assert "for ever" in texts(paint_play, subject)


@pytest.mark.parametrize(("power", "raised"), [(15, "¹⁵"), (30, "³⁰"), (400, "⁴⁰⁰")])
def test_a_huge_loop_is_folded_and_single_steps_still_show(power, raised):
    subject = subject_of(pump(10**power))
    wanted = {f"×(10{raised} − 1)", f"weak 10{raised}", f"10{raised} − 1", "1", "2"}
    assert wanted <= set(texts(paint_play, subject))
    assert faults(paint_play, subject) == []


def test_each_violation_is_a_bar_from_the_soft_bound():
    axes = painted(paint_play, subject_of(example("tank", violations=2, upper=5))).axes[0]
    red = [line.get_xydata() for line in axes.lines if line.get_color() == RED]
    soft = red[0][0, 1]
    bars = [(low, high) for (x, low), (other, high) in red if x == other]
    assert [low for low, _ in bars] == [soft, soft]
    assert sorted(round(3 * high / soft) for _, high in bars) == [4, 5]


def test_a_play_is_in_the_users_units_and_steps():
    subject = subject_of(battery())
    shown = texts(paint_play, subject)
    assert {"level (kWh)", "weak 3 kWh", "0.5", "idle", "buy", "hour", "mode", "off"} <= set(shown)
    columns = list(filter(None, unroll(subject.game, subject.play).columns))
    hours = [subject.game.arena.states[column.state].hour for column in columns]
    assert hours == [column.step % 6 for column in columns]
    assert faults(paint_play, subject) == []


def test_a_charger_fills_the_battery_within_one_step():
    subject = subject_of(van())
    columns = unroll(subject.game, subject.play).columns
    assert [(c.step, c.level, c.capped) for c in columns] == [
        (n, level, False) for n, level in enumerate([10, 6, 3, 2])
    ]
    assert "charging" in texts(paint_play, subject)


def test_a_thinned_play_keeps_each_change_of_action():
    edges = [[i, (i + 1) % 900, *((1, "on") if i % 100 < 50 else (-1, "off"))] for i in range(900)]
    subject = subject_of(se.Game(se.Arena(edges), 0))
    unrolled = unroll(subject.game, subject.play)
    assert unrolled.thinned and {c.step for c in unrolled.columns if c} >= set(range(0, 900, 50))
    assert {"on", "off"} <= set(texts(paint_play, subject))


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.json")))
def test_no_text_overlaps_or_is_cut_off(name):
    assert faults(paint_play, subject_of(example(name))) == []


def test_bounds_that_coincide_and_a_play_of_no_edges():
    keys = {"initial": "a", "states": ["a"], "edges": [], "soft": 0, "upper": 0, "violations": 0}
    assert faults(paint_play, subject_of(se.Game.from_dict(keys))) == []


@pytest.mark.parametrize("weak", [83, 82])
def test_manhattan(corpus, weak):
    subject = subject_of(se.load(corpus / "manhattan" / "manhattan.json", weak=weak))
    assert_columns_are_positions(subject)
    assert faults(paint_play, subject) == []


def test_a_scale_keeps_order_and_has_ticks_that_differ():
    for seed in range(300):
        rng = Random(seed)
        sizes = [rng.choice([0, -(7**90), 10 ** rng.randint(0, 500)]) for _ in range(3)]
        values = sorted({rng.choice(sizes) + rng.randint(-9, 9) for _ in range(rng.randint(1, 9))})
        scale = Scale.of(values, 200)
        places = [scale.at(value) for value in values]
        assert places == sorted(places)
        assert places == [100] or (places[0], places[-1]) == (0, pytest.approx(200))
        ticks = scale.ticks(lambda _: 14)
        assert 0 < len(set(ticks.values())) == len(ticks)
        assert all(scale.at(b) - scale.at(a) >= 14 for a, b in pairwise(sorted(ticks)))


def test_full_lines_of_a_note_stay_inside_the_picture():
    def paint(canvas, note):
        canvas.line([(0, 0), (840, 0)], RED)
        canvas.frame(note, "", [], [note])

    assert faults(paint, "Violations: their longest run is 1, of 1 allowed. " * 12) == []
