"""Weighted HOA: what an automaton means as a game, and what is refused."""

import gzip
from itertools import product
from random import Random

import networkx as nx
import pytest

import smtenergy as se
from smtenergy.formats.hoa.labels import Labels
from tests.formats.test_fuzz import fuzz
from tests.games import reference

ORBIT = """HOA: v1
States: 2
Start: 0
AP: 2 "sun" "send"
Alias: @work 0 & 1
Acceptance: 2 Inf(0)&Inf(1)
--BODY--
State: 0 "day"
[0] 0 <2>
[!0] 1 <-3> {0}
State: 1 "night"
[@work] 0 <-4> {1}
[t] 0
--END--
"""


def test_each_colour_must_come_again_and_again(load):
    assert [reference(load("hoa", ORBIT, weak=weak)) for weak in (6, 7)] == [2, 1]
    game = load("hoa", ORBIT, weak=7, initial="night")
    assert (game.initial, game.objective, game.targets) == ("1", "buchi", ("0/2",))


def test_a_list_of_states_means_them_in_every_copy(load):
    game = load("hoa", ORBIT, weak=4, reload=["night"], player2=["0"])
    assert game.reload == ("1", "1/1")
    assert {game.given.owner(q) for q in game.given.states if q[0] == "0"} == {2}
    assert reference(load("hoa", ORBIT, weak=4, reload=["night"])) == 1


def test_a_name_that_two_states_share_means_neither(load):
    with pytest.raises(se.InputError, match="no state is named 'day'"):
        load("hoa", ORBIT.replace("night", "day"), initial="day")


def has_fair_cycle(edges, wanted, weak):
    """By the components of the expanded graph, which need no counter."""
    graph = nx.MultiDiGraph()
    graph.add_node((0, 0))
    for (tail, head, weight, colours), level in product(edges, range(weak + 1)):
        if level + weight >= 0:
            graph.add_edge((tail, level), (head, min(weak, level + weight)), colours=colours)
    graph = graph.subgraph({(0, 0)} | nx.descendants(graph, (0, 0)))
    for part in nx.strongly_connected_components(graph):
        seen = [colours for *_, colours in graph.subgraph(part).edges(data="colours")]
        if seen and all(any((c in s) == present for s in seen) for c, present in wanted):
            return True
    return False


def test_random_automata_have_the_winner_of_their_expanded_graph(load):
    winners = set()
    for seed in range(300):
        rng, edges, body = Random(seed), [], ""
        wanted = [(c, rng.random() < 0.85) for c in rng.sample(range(3), rng.randint(0, 3))]
        for state in range(4):
            shared = {c for c in range(3) if rng.random() < 0.25}
            body += f"State: {state} {{{' '.join(map(str, shared))}}}\n"
            for _ in range(rng.randint(0, 3)):
                own = {c for c in range(3) if seed % 2 and rng.random() < 0.3}
                edges.append((state, rng.randrange(4), rng.randint(-3, 3), own | shared))
                body += f"[t] {edges[-1][1]} <{edges[-1][2]}> {{{' '.join(map(str, own))}}}\n"
        condition = "&".join(f"Inf({'' if on else '!'}{c})" for c, on in wanted) or "t"
        text = f"HOA: v1 Start: 0 Acceptance: 3 {condition} --BODY--\n{body}--END--"
        winner = reference(load("hoa", text, weak=4))
        assert (winner == 1) == has_fair_cycle(edges, wanted, 4), text
        winners.add(winner)
    assert winners == {1, 2}


def test_a_label_can_hold_exactly_when_some_letter_satisfies_it():
    rng = Random(0)

    def label(depth):
        if not depth:
            return rng.choice("0120t12f")
        a, b = label(depth - 1), label(rng.randrange(depth))
        return rng.choice([f"!{a}", f"!({a})", f"{a} & {b}", f"({a})&({b})", f"{a} | {b}"])

    words = {"!": " not ", "&": " and ", "|": " or ", "t": "True", "f": "False"}
    for text in [label(4) for _ in range(500)]:
        code = "".join(f"v[{c}]" if c.isdigit() else words.get(c, c) for c in text).strip()
        holds = any(eval(code, {"v": v}) for v in product([False, True], repeat=3))
        assert Labels().can_hold(text) == holds, text


@pytest.mark.parametrize("change", [("[@work]", "[@work & !1]"), ("State: 1", "State: [f] 1")])
def test_an_edge_that_no_letter_allows_is_left_out(file, change):
    with pytest.warns(UserWarning, match="no letter allows"):
        assert reference(se.load(file("hoa", ORBIT.replace(*change)), weak=99)) == 2


@pytest.mark.parametrize(
    "untidy",
    [
        ORBIT.replace("\n", " ").encode(),
        ORBIT.replace("\n", "\r\n").encode("utf-8-sig"),
        ORBIT.encode("utf-16"),
        ORBIT.replace("<2>", "< +2.0 >").replace("<-3>", "<−3>").encode(),
        ORBIT.replace("<-4> {1}", "{1} <-4>").encode(),
        ORBIT.replace("[t] 0", "/* a /* nested */ [t] 1 */ 0").encode(),
        ORBIT.replace("States: 2\n", "").replace('"day"', '"/* \\" ["').encode(),
        ORBIT.replace("Inf(0)&Inf(1)", "(Inf(0) & (Inf(1)))").encode(),
        gzip.compress(ORBIT.encode(), mtime=0),
    ],
    ids=range(9),
)
def test_an_untidy_file_is_the_same_game(load, untidy):
    assert load("txt", untidy) == load("hoa", ORBIT)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Inf(0)&", "Fin(0)&", "line 6: Acceptance has Fin"),
        ("Inf(0)&", "Inf(0)|", "is not generalised Büchi"),
        ("Inf(1)", "Inf(2)", "asks for another"),
        ("Start: 0", "Start: 0&1", "alternation"),
        ("[t] 0", "[t] 0&1", "line 13: an edge leads to several states at once: alternation"),
        ("Start: 0", "Start: 0 controllable-AP: 1", "controllable-AP"),
        ("Start: 0", "Start: 0 Start: 1", "pick a state with --initial"),
        ("Start: 0", "Start: 2", "no room for the start"),
        ("[t] 0", "[t] 2", "line 13: there is no state 2"),
        ("State: 1", "State: 0", "listed twice"),
        ("{1}", "{2}", "no colour 2"),
        ("<2>", "<2.5>", "line 9: .*--resolution 0.1"),
        ("[!0]", "[!@nap]", "line 10: the label '!@nap' is malformed"),
        ("[!0]", f"[{'(' * 9999}0{')' * 9999}]", "nested too deep"),
        ("[!0]", f"[f&{'&'.join(f'({i}|{i + 99})' for i in range(1, 40))}]", "too intricate"),
        ("[t] 0", "/* [t] 0", "line 13: the comment is never closed"),
        ("--END--", "", "truncated"),
        ("--END--", "--END--\n" + ORBIT, "one automaton to a file"),
        ("States: 2", "States: 999999999", "past the limit"),
        (
            "States: 2\nStart: 0",
            "States: 2\nStart: 0\nAcceptance: 1 t",
            "Acceptance: is given twice",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_is_refused_by_name(load, old, new, message):
    with pytest.raises(se.InputError, match=message):
        load("hoa", ORBIT.replace(old, new))


def test_the_copies_have_a_limit(load):
    wanted = "&".join(f"Inf({c})" for c in range(2000))
    text = f"HOA: v1 States: 9000 Start: 0 Acceptance: 2000 {wanted} --BODY-- --END--"
    with pytest.raises(se.InputError, match="2,000 colours is past the limit"):
        load("hoa", text)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_mutated_file_is_read_or_refused_in_one_line(file):
    assert fuzz(file, "hoa", ORBIT) == {"read", "refused"}
