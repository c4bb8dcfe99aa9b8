from itertools import product

import pytest

import smtenergy as se
from smtenergy.backends.expressions import expressions
from smtenergy.encodings.pieces import Point, Unreadable
from smtenergy.engines import horn
from smtenergy.limits import Deadline
from tests.engines.solver_backed.common import own_verdict, printing, reach
from tests.games import CELLS, random_game, reference

BIG = 10**15
TERMS = {
    "(<= (+ x (* (- 2) b)) 3)": lambda x, b: x - 2 * b <= 3,
    "(or (= x 4) (not (> b 2)))": lambda x, b: x == 4 or b <= 2,
    "(= (mod (+ x b) 3) 1)": lambda x, b: (x + b) % 3 == 1,
    "(let ((a!1 (div x 4))) (=> (< 0 a!1 2) (distinct b 1)))": lambda x, b: x // 4 != 1 or b != 1,
    "(! (>= (ite (< x 3) (- b) (- x b 1)) 0) :weight 0)": lambda x, b: (
        (-b if x < 3 else x - b - 1) >= 0
    ),
    "(= (< x 2) (and (< b 2) true))": lambda x, b: (x < 2) == (b < 2),
}


@pytest.mark.parametrize("text", TERMS)
def test_a_value_holds_as_far_as_the_point_says(text):
    (term,), truth = expressions(text), TERMS[text]
    for x, b in product(range(-3, 10), range(-1, 5)):
        point = Point({}, x, b)
        assert point.holds(term) == truth(x, b)
        for dx, db in ((1, 0), (0, 1), (0, -1)):
            room = point.room(dx, db)
            far = range(20 if room is None else room + 1)
            assert {truth(x + i * dx, b + i * db) for i in far} == {truth(x, b)}


@pytest.mark.parametrize(
    "text",
    ["(exists ((y Int)) (< y x))", "(< (* x b) 1)", "(+ x 1)", "(< y 1)", "(< true 1)", "()"],
)
def test_other_terms_are_unreadable(text):
    with pytest.raises(Unreadable):
        Point({}, 1, 1).holds(*expressions(text))


@pytest.mark.parametrize("measure", [None, "count", "consecutive", "sum"])
def test_regions_for_a_range_that_no_search_can_hold(measure):
    edges = [["a", "b", 5], ["a", "b", -5], ["b", "a", 1], ["b", "a", -2]]
    keys = {"soft": 3 * BIG, "violations": BIG, "measure": measure} if measure else {}
    game = se.Game.from_dict(
        {"initial": "a", "player2": ["b"], "edges": edges, "upper": 4 * BIG, **keys}
    )
    verdict = own_verdict("horn", game, deadline=Deadline.after(120))
    assert verdict.winner == 1 and len(verdict.certificate.states) < 50


def test_another_style_takes_over_where_the_first_goes_on_for_ever():
    edges = [["a", "b", BIG + 1], ["a", "b", -BIG], ["b", "a", 7], ["b", "a", -1000]]
    game = se.Game.from_dict({"initial": "a", "player2": ["b"], "edges": edges, "upper": 4 * BIG})
    result = se.solve(game, "horn", timeout=120)
    assert (result.winner, result.certifier) == (1, "horn")


@pytest.mark.parametrize("style", horn._STYLES[1:], ids=str)
def test_the_later_styles_agree_with_explicit_search(monkeypatch, style):
    monkeypatch.setattr(horn, "_STYLES", (style,))
    for cell, seed in product(CELLS, [2]):
        game = random_game(cell, seed, states=4, levels=6)
        assert own_verdict("horn", game, deadline=Deadline.after(120)).winner == reference(game)


def test_regions_for_player_2_on_such_a_range():
    edges = [["a", "a", 1], ["a", "b", 0], ["b", "t", -BIG], ["b", "t", 1]]
    result = se.solve(reach(edges, player2=["b"], upper=BIG), "horn")
    assert (result.winner, result.certifier, result.certificate.kind) == (2, "horn", "regions")


def model(*bodies):
    lines = (f"(define-fun forced{q} ((y Int)) Bool {body})" for q, body in enumerate(bodies))
    return f"sat\n({' '.join(lines)})"


ODD = reach([["a", "a", 2], ["a", "t", -BIG - 1]], upper=BIG + 1)


@pytest.mark.parametrize("odd", ["(= (mod y 2) 1)", "(exists ((k Int)) (= y (+ 1 (* 2 k))))"])
def test_an_invariant_that_is_no_set_of_few_ranges_gives_a_bare_verdict(tmp_path, odd):
    solver = printing(tmp_path, model(odd, "(<= 0 y)"))
    verdict = own_verdict("horn", ODD, solver=solver)
    assert (verdict.winner, verdict.certificate) == (2, None)


@pytest.mark.parametrize(
    "text",
    ["sat", model("false", "false"), model("true", "true"), model("(<", "y"), model("y", "(f)")],
)
def test_a_bad_invariant_gives_unknown(tmp_path, text):
    result = se.solve(ODD, "horn", solver=printing(tmp_path, text))
    assert result.winner is None and result.reason


@pytest.mark.parametrize(
    ("edges", "keys", "winner"),
    [
        ([["a", "b", 2], ["b", "a", -1], ["b", "t", -(10**15)]], {"weak": 10**15}, 1),
        ([["a", "b", 2], ["b", "a", -1], ["b", "t", -(10**15)]], {}, 1),
        ([["a", "b", 2], ["b", "a", -3]], {"weak": 10**15, "credit": 10**15}, 2),
        ([["a", "b", 2], ["b", "a", -1]], {"upper": 10**15}, 2),
    ],
)
def test_a_cycle_is_not_derived_turn_by_turn(edges, keys, winner):
    targets = {"targets": ["t"]} if winner == 1 else {}
    game = se.Game.from_dict({"initial": "a", "edges": edges} | keys | targets)
    assert own_verdict("horn", game, simplify=False).winner == winner


def test_starting_deep_changes_no_verdict(monkeypatch):
    monkeypatch.setattr(horn, "_SHALLOW", 1)
    for cell in CELLS:
        game = random_game(cell, 4, states=7, levels=5)
        assert own_verdict("horn", game, simplify=False).winner == reference(game)


@pytest.mark.parametrize(("weak", "winner"), [(4, 2), (5, 1)])
def test_a_cycle_is_no_shortcut_if_the_weak_bound_cuts_what_it_must_pay(weak, winner):
    """The cycle gains 3, but its drop of 5 cannot be paid from a battery of 4."""
    edges = [["a", "b", -1], ["b", "c", 3], ["c", "d", -5], ["d", "a", 6], ["a", "t", -4]]
    assert own_verdict("horn", reach(edges, weak=weak, credit=3), simplify=False).winner == winner
