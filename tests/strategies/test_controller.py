"""Each form of a controller wins from every winning configuration, and claims no other."""

from collections import namedtuple
from decimal import Decimal
from functools import cache
from itertools import groupby

import pytest

import smtenergy as se
from tests.games import CELLS, EXAMPLES, MORE_CELLS, random_game, scaled
from tests.strategies.configurations import Configurations
from tests.strategies.forms import FORMS, ask_c, needs_c


def named(game):
    document = game.to_dict()
    edges = [[*edge, f"do {i}"] if i % 3 else edge for i, edge in enumerate(document["edges"])]
    return se.Game.from_dict(document | {"edges": edges, "version": 2})


@cache
def cases(cell):
    """Games that she wins somewhere. The others are seen to have no controller on the way."""
    found = []
    for seed in range(60):
        game = named(random_game(cell, seed, levels=8))
        space, controller = Configurations(game), se.controller(game)
        winning = space.winning()
        elsewhere = (at for at in winning if not space.ends(at) and not space.helpers[at[0]])
        assert controller.wins == any(not at[3] for at in elsewhere), seed
        if controller.wins:
            found.append((space, winning, controller))
        if len(found) == (6 if cell in CELLS else 2):
            return found
    raise AssertionError("too few games that she wins")


def questions(space):
    """Every configuration, and then some that are out of bounds."""
    game, bounds = space.game, space.game.bounds
    labels = game.arena.labels
    levels = [bounds.lower - 1] + ([] if bounds.top is None else [bounds.top + 1])
    outside = [(state, level, bounds.budget, False) for state in labels for level in levels]
    return [(labels[state], *rest) for state, *rest in space.all] + outside


def judge(space, winning, answers):
    actions = space.game.arena.actions or [None] * len(space.game.arena.tails)
    assert all(name == (None if edge is None else actions[int(edge)]) for edge, name in answers)
    assert set(answers[len(space.all) :]) == {(None, None)}
    space.judge(winning, {at: edge for at, (edge, _) in zip(space.all, answers, strict=False)})


@pytest.mark.parametrize("cell", CELLS + MORE_CELLS, ids=str)
def test_it_wins_them_all_and_claims_no_other(cell, tmp_path):
    for space, winning, controller in cases(cell):
        for form in FORMS:
            look_up = form(controller, tmp_path)
            judge(space, winning, [look_up(*at) for at in questions(space)])


@needs_c
def test_so_does_the_compiled_c(tmp_path):
    found = [case for cell in CELLS + MORE_CELLS for case in cases(cell)]
    answers = ask_c(tmp_path, [(controller, questions(space)) for space, _, controller in found])
    for (space, winning, _), answered in zip(found, answers, strict=True):
        judge(space, winning, answered)


@pytest.mark.parametrize("cell", CELLS, ids=str)
def test_no_two_rows_could_be_one(cell):
    for _, _, controller in cases(cell):
        ends = {
            (r.state, r.high + 1, r.budget, r.edge) for r in controller.rows if r.high is not None
        }
        assert not ends & {(r.state, r.low, r.budget, r.edge) for r in controller.rows}


@pytest.mark.parametrize("players", [1, 2])
def test_under_an_interval_no_table_that_survives_has_fewer_rows(players):
    for seed in range(25):
        game = random_game(CELLS[0]._make(("interval", "survive", players, "")), seed, levels=30)
        space, fewest = Configurations(game), 0
        winning = space.winning()
        for _, row in groupby(filter(space.is_hers, space.all), lambda at: at[0]):
            serving = set()
            for at in row:
                safe = {edge for edge, there in space.moves[at].items() if there in winning}
                fewest += bool(safe and not safe & serving)
                serving = safe & serving or safe
        assert len(se.controller(game).rows) == fewest


@pytest.mark.parametrize("cell", [c for c in CELLS if c.bounds != "sum"], ids=str)
def test_huge_weights_with_a_common_factor_cost_no_rows(cell):
    for space, winning, _ in cases(cell)[:2]:
        big = se.controller(scaled(unnamed(space.game), 10**15))
        labels = space.game.arena.labels
        choices = {at: big.edge(labels[at[0]], at[1] * 10**15, at[2]) for at in space.all}
        space.judge(winning, choices)
        assert len(big.rows) <= 3 * len(space.all)


def unnamed(game):
    document = game.to_dict()
    return se.Game.from_dict(document | {"edges": [edge[:3] for edge in document["edges"]]})


@pytest.mark.parametrize(
    "cell", [c for c in CELLS if c.bounds in ("count", "consecutive", "sum")], ids=str
)
def test_with_no_upper_bound_it_wins_from_any_height(cell):
    for seed in range(6):
        game = random_game(cell, seed, states=4, levels=6).replace(upper=None)
        bounds, controller, labels = game.bounds, se.controller(game), game.arena.labels
        reach = (bounds.budget + 1) * game.arena.largest_weight
        space = Configurations(game.replace(upper=bounds.soft + 3 * reach + bounds.budget + 9))
        winning, highest = space.winning(), bounds.soft + reach + 9
        for at in filter(space.is_hers, space.all):
            if at[1] <= highest and (
                bounds.measure != "sum" or at[1] <= bounds.soft + bounds.budget
            ):
                edge = controller.edge(labels[at[0]], *at[1:])
                assert space.moves[at][edge] in winning if at in winning else edge is None
            if at[1] == highest and bounds.measure != "sum":
                assert controller.edge(labels[at[0]], 10**30, at[2]) == edge


def test_with_no_budget_the_play_begins_there(tmp_path):
    for cell in CELLS:
        for space, _, controller in cases(cell)[:1]:
            game, credits = space.game, se.credits(space.game)
            look_ups = [form(controller, tmp_path) for form in FORMS[:2]]
            for state, level, *_ in filter(space.is_hers, space.all):
                label = game.arena.labels[state]
                wins = any(
                    low <= level and (high is None or level <= high)
                    for low, high in credits.ranges(label)
                )
                assert [look_up(label, level)[0] is not None for look_up in look_ups] == [wins] * 2


def test_the_robot_charges_until_it_can_take_the_hill():
    controller = se.controller(se.load(EXAMPLES / "delivery-robot.json"))
    assert [row[:5] for row in controller.rows] == [
        ("depot", 0, 9, 0, 0),
        ("depot", 10, 12, 0, 4),
        ("kiosk", 0, 6, 0, 7),
        ("kiosk", 7, 12, 0, 8),
    ]
    assert controller.edge("hill", 12) is controller.edge("customer", 12) is None
    with pytest.raises(se.InputError, match="did you mean 'depot'"):
        controller.edge("depo", 3)
    with pytest.raises(se.InputError, match=r"^level: "):
        controller.edge("depot", "full")


def tank(**keys):
    def moves(_):
        yield from [("fill", "0.5", "tank"), ("fill", "0.75", "tank"), ("rest", "-0.5", "tank")]

    return se.explore("tank", moves, resolution="0.25", unit="l", lower="0.25", **keys)


def test_levels_are_in_the_users_units_and_helpers_have_no_rows(tmp_path):
    controller = se.controller(tank(upper="1.25"))
    assert [(row.state, row.low, row.high, row.action) for row in controller.rows] == [
        ("tank", Decimal("0.25"), Decimal("0.5"), "fill"),
        ("tank", Decimal("0.75"), Decimal("1.25"), "rest"),
    ]
    for form in FORMS:
        look_up = form(controller, tmp_path)
        levels = map(Decimal, ("0", "0.25", "0.5", "0.75", "1.25", "1.5"))
        actions = [look_up("tank", level, 0, False)[1] for level in levels]
        assert actions == [None, "fill", "fill", "rest", "rest", None]
    for look_up in (form(controller, tmp_path) for form in FORMS[:2]):
        assert [look_up("tank", x)[1] for x in (0.24, "0.74", 0.75, 1)] == [
            None,
            "fill",
            "rest",
            "rest",
        ]


def test_a_summed_budget_is_an_amount(tmp_path):
    edges = [["a", "b", "0.5"], ["b", "t", "-0.5"]]
    keys = {"soft": 1, "upper": 2, "violations": "0.5", "measure": "sum", "resolution": "0.25"}
    controller = se.controller(
        se.Game.from_dict({"initial": "a", "targets": ["t"], "edges": edges} | keys)
    )
    for form in FORMS:
        look_up = form(controller, tmp_path)
        assert [look_up("a", 1, Decimal(left), False)[0] for left in ("0.25", "0.5")] == [None, 0]


def test_an_edge_out_of_a_charger_keeps_its_number():
    edges = [["a", "b", -9], ["a", "b", -4], ["b", "a", -1]]
    game = se.Game.from_dict({"initial": "a", "weak": 5, "reload": ["a"], "edges": edges})
    assert [row[:5] for row in se.controller(game).rows] == [("a", 0, 5, 0, 1), ("b", 1, 5, 0, 2)]


def test_after_the_visit_it_takes_another_edge():
    edges = [["a", "t", -1, "go"], ["t", "a", 0, "return"], ["a", "a", 0, "rest"]]
    keys = {"initial": "a", "targets": ["t"], "objective": "reach-survive", "weak": 1}
    controller = se.controller(se.Game.from_dict(keys | {"edges": edges}))
    asked = [(0, False), (1, False), (0, True)]
    assert [controller.action("a", x, visited=seen) for x, seen in asked] == [None, "go", "rest"]


def test_a_time_limit_is_kept():
    with pytest.raises(se.LimitReached):
        se.controller(tank(upper=2), timeout=0)


@pytest.mark.parametrize("edge", [0, 2, None], ids=["idles", "breaks the bounds", "gives up"])
def test_the_judge_rejects_a_table_that_does_not_win(edge):
    edges = [["a", "a", 0], ["a", "t", 0], ["a", "t", -1]]
    keys = {"initial": "a", "targets": ["t"], "upper": 0, "edges": edges}
    space = Configurations(se.Game.from_dict(keys))
    space.judge(space.winning(), {space.all[0]: 1})
    with pytest.raises(AssertionError):
        space.judge(space.winning(), {space.all[0]: edge})


def test_it_covers_what_is_won_only_after_the_visit():
    edges = [["a", "t", 0], ["t", "a", -1], ["a", "a", 0]]
    keys = {"initial": "a", "targets": ["t"], "objective": "reach-survive", "weak": 0}
    controller = se.controller(se.Game.from_dict(keys | {"edges": edges}))
    assert (controller.edge("a", 0), controller.edge("a", 0, visited=True)) == (None, 2)
    assert not controller.wins


def test_a_plain_tuple_will_do_for_a_named_one():
    time = namedtuple("Time", "hour day")
    game = se.explore(time(0, 1), lambda now: [("wait", 0, time(1 - now.hour, 1))])
    assert se.controller(game).action((1, 1), 0) == "wait"
