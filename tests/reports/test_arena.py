"""The arena shows the game as it is, and the strategy that was checked."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.patches import Ellipse, PathPatch, Rectangle

import smtenergy as se
from smtenergy.analysis.result import Result
from smtenergy.reports.pictures import used_part
from smtenergy.reports.pictures.arena import paint_arena
from smtenergy.reports.pictures.canvas import INK, STRONG
from smtenergy.reports.pictures.layout import Link, Node, lay_out
from smtenergy.reports.pictures.play import paint_play
from smtenergy.reports.pictures.subject import Subject
from tests.games import CELLS, EXAMPLES, MORE_CELLS, random_game
from tests.reports.looking import battery, chain, example, faults, painted, subject_of, texts, van


def test_states_have_their_shapes_and_credits_and_the_strategy_its_colour():
    subject = subject_of(example("delivery-robot"))
    axes = painted(paint_arena, subject).axes[0]
    letters = {text.get_text(): text for text in axes.texts}
    outlines = [patch for patch in axes.patches if to_hex(patch.get_edgecolor()) == INK]
    for state, credit in se.credits(subject.game).items():
        at = axes.transData.transform(letters[state].get_position())
        around = [patch for patch in outlines if patch.get_window_extent().contains(*at)]
        shape = Rectangle if state in ("bridge", "hill") else Ellipse
        assert list(map(type, around)) == [shape] * (2 if state == "customer" else 1)
        box = around[0].get_window_extent()
        inside = [
            t for t in axes.texts if box.contains(*axes.transData.transform(t.get_position()))
        ]
        assert [text.get_text() for text in inside] == [state, str(credit)]
    strong = {t for t, text in letters.items() if t[0] in "+−" and text.get_color() == STRONG[1]}
    assert strong == {"+3", "−4", "+1", "−7"}
    curves = Counter(to_hex(p.get_edgecolor()) for p in axes.patches if isinstance(p, PathPatch))
    assert (curves[STRONG[1]], curves[INK]) == (4, 2)  # the initial arrow, and Player 2's move


def plays_take(strategy, depth):
    """The edges of all plays of up to so many edges, each replayed from the start."""
    taken, prefixes = set(), [()]
    for prefix in prefixes:
        play = strategy.start()
        for edge in prefix:
            play.move(edge)
        moves = play.moves() if play.choice() is None else [play.choice()]
        taken.update(moves)
        prefixes += [(*prefix, edge) for edge in moves if len(prefix) < depth]
    return taken


@pytest.mark.parametrize("cell", [cell for cell in CELLS if cell.players == 2], ids=str)
def test_no_edge_that_can_be_played_is_shown_as_not_played(cell, monkeypatch):
    monkeypatch.setattr(used_part, "_MOST_MOVES", 500)
    for seed in range(10):
        subject = subject_of(random_game(cell, seed))
        followed = used_part.used_edges(subject.result, subject.play)
        assert followed[list(plays_take(subject.result.strategy, 4))].all()
        with monkeypatch.context() as patch:
            patch.setattr(used_part, "_MOST_MOVES", 0)
            assert (used_part.used_edges(subject.result, subject.play) >= followed).all()


@pytest.mark.parametrize("moves", [0, 500])
def test_the_edges_that_the_winner_avoids_are_not_used(moves, monkeypatch):
    monkeypatch.setattr(used_part, "_MOST_MOVES", moves)
    edges = [["a", "b", -1], ["a", "a", 0], ["b", "a", 0], ["c", "a", 0]]
    subject = subject_of(se.Game.from_dict({"initial": "a", "player2": ["b"], "edges": edges}))
    assert used_part.used_edges(subject.result, subject.play).tolist() == [
        False,
        True,
        False,
        False,
    ]


def test_a_large_arena_is_cut_to_the_strategy_and_says_so():
    edges = [["a", "t", 0]] + [["a", f"trap{i}", 0] for i in range(500)]
    game = se.Game.from_dict({"initial": "a", "targets": ["t"], "edges": edges})
    shown = " ".join(texts(paint_arena, subject_of(game)))
    assert (
        "Cut down to 2 of 502 states and 1 of 501 edges: the part that the strategy uses" in shown
    )
    assert "trap" not in shown
    assert "those nearest the start" in " ".join(texts(paint_arena, Subject(game)))


def test_a_large_strategy_is_cut_too_and_its_loose_ends_are_marked():
    edges = [[i, (i * k + 1) % 300, 1] for i in range(300) for k in (1, 2, 7)]
    subject = subject_of(se.Game(se.Arena(edges, player2=range(300)), 0))
    arena, used = subject.game.arena, used_part.used_edges(subject.result, subject.play)
    part = used_part.part_to_draw(subject.game, used, subject.play)
    assert set(arena.heads[part.edges]) | {0} == set(part.states)
    left_out = np.setdiff1d(np.arange(900), part.edges)
    assert set(part.open) == set(arena.tails[left_out]) & set(part.states)
    assert "The strategy uses 300 states" in " ".join(texts(paint_arena, subject))


def test_what_is_unknown_is_not_drawn_as_known():
    game = example("two-cycles")
    shown = texts(paint_arena, Subject(game, Result(game=game, engine="auto", reason="no time")))
    assert {"The winner is unknown.", "Unknown: no time."} <= set(shown)
    assert not any("strategy" in text or "Under each name" in text for text in shown)
    shown = " ".join(texts(paint_arena, Subject(game, se.solve(game), patience=0)))
    assert "The credits are not shown" in shown
    assert "Player 1's strategy" in shown


@pytest.mark.parametrize("more", [[], [(59, 0), *((i, i + 7) for i in range(0, 50, 5))]])
def test_a_long_arena_is_wound_into_columns_with_each_arrow_between_its_own_ends(more):
    ends = [(i, i + 1) for i in range(59)] + more
    layout = lay_out([Node("box", 40, 30)] * 60, [Link(*pair, (20, 15)) for pair in ends])
    assert max(layout.size) < (1500 if more else 1000)
    centres = np.array(layout.centres)
    assert all((abs(a - b) > (40, 30)).any() for a, b in combinations(centres, 2))
    for (tail, head), route in zip(ends, layout.routes, strict=True):
        assert (abs(route.line[0] - centres[tail]) < (22, 17)).all()
        assert (abs(route.tip - centres[head]) < (22, 17)).all()
        assert not (abs(np.array(route.line)[:, None] - centres) < (18, 13)).all(axis=2).any()


def test_actions_units_and_chance_are_shown_and_helper_states_are_not():
    shown = texts(paint_arena, subject := subject_of(battery(outcomes="chance")))
    assert {"buy +1.5", "idle", "−0.5, +1.5", "hour=1, mode=on", "chance picks the outcome"} <= set(
        shown
    )
    assert "All states shown have site=home. Numbers are in kWh." in " ".join(shown)
    assert not any(": idle" in text for text in shown) and faults(paint_arena, subject) == []
    shown = texts(paint_arena, subject_of(van()))
    assert {"−7", "charger"} <= set(shown) and not any("reload" in text for text in shown)


@pytest.mark.parametrize("cell", MORE_CELLS[::7], ids=str)
def test_the_further_kinds_can_be_drawn(cell):
    game = random_game(cell, 1)
    subject = subject_of(game)
    shown = {*texts(paint_arena, subject), *texts(paint_play, subject)}
    assert shown.isdisjoint(np.array(game.arena.labels)[game.arena.helpers])
    assert ("target" in shown) == (game.objective != "survive")


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.json")))
def test_no_text_overlaps_or_is_cut_off(name):
    assert faults(paint_arena, subject_of(example(name))) == []


def test_long_names_and_huge_numbers_fit():
    game = chain(["x" * 5000, "y" * 5000, "z"], weak=7**9000, credit=7**8000)
    assert faults(paint_arena, subject_of(game)) == []


@pytest.mark.parametrize(("weak", "winner"), [(83, 1), (82, 2)])
def test_manhattan(corpus, weak, winner):
    subject = subject_of(se.load(corpus / "manhattan" / "manhattan.json", weak=weak))
    shown = " ".join(texts(paint_arena, subject))
    assert f"Player {winner}'s strategy" in shown
    assert "of 3,272 states" in shown
    assert faults(paint_arena, subject) == []


def test_an_overlap_would_be_seen():
    def paint(canvas, words):
        for x, word in enumerate(words):
            canvas.text((x, 0), word)

    assert faults(paint, ["one", "two"]) == [("one", "two")]
