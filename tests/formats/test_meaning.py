"""What each format's own conventions mean for the game."""

import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import smtenergy as se
from tests.formats.samples import OTHERS, SAMPLES, SHAPE, shape


@pytest.fixture
def few_digits():
    """Python's limit on converting integers at its lowest, whatever other tests have read."""
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    yield
    sys.set_int_max_str_digits(before)


def test_a_stored_version_1_file_opens():
    game = se.load(Path(__file__).with_name("version1.json"))
    edges = [("café", "café", 1), ("café", "traffic", 0)]
    edges += [("traffic", "goal", -4), ("traffic", "goal", -6), ("traffic", "7", 0)]
    arena = se.Arena(edges, states=["unused", "café"], player2=["traffic"])
    bounds = se.Bounds.LSU(-2, 3, 10**30, violations=2, measure="sum")
    assert game == se.Game(arena, "café", targets=["goal", "7"], bounds=bounds, credit=1)


@pytest.mark.parametrize(
    ("options", "weights"),
    [
        ({"scale": 20}, [50, -50, 7, 22]),
        ({"scale": "-2e1"}, [-50, 50, -7, -22]),
        ({"round": "down"}, [2, -3, 0, 1]),
        ({"round": "up"}, [3, -2, 1, 2]),
        ({"round": "nearest"}, [3, -3, 0, 1]),
        ({"scale": -10, "round": "down"}, [-25, 25, -4, -11]),
        ({"scale": 0.1, "round": "up"}, [1, 0, 1, 1]),
        ({"scale": "100/11", "round": "up"}, [23, -22, 4, 10]),
        ({"scale": Fraction(10**40)}, [25 * 10**39, -25 * 10**39, 35 * 10**38, 11 * 10**39]),
    ],
)
@pytest.mark.parametrize("extension", ["csv", "json"])
def test_scaling_is_exact(load, extension, options, weights):
    values = ["2.5", "-2.5", "0.35", "1.1"]
    text = "".join(f"a,a,{value}\n" for value in values)
    if extension == "json":
        text = '{"initial": 0, "edges": [' + ",".join(f"[0,0,{v}]" for v in values) + "]}"
    assert load(extension, text, **options).arena.weights.tolist() == weights


@pytest.mark.parametrize("extension", SAMPLES)
@pytest.mark.filterwarnings("ignore:eg cannot carry the names")
def test_the_longest_number_is_read_and_written(load, tmp_path, few_digits, extension):
    game = load(extension, SAMPLES[extension].replace("-1000", "-" + "9" * 100_000))
    assert game.arena.weights[2] == 1 - 10**100_000
    se.save(game, tmp_path / f"out.{extension}")
    assert shape(se.load(tmp_path / f"out.{extension}")) == shape(game)


def test_player2_replaces_the_owners(load):
    unclear = SAMPLES["csv"].replace(",2\n", ",1\n")
    assert shape(load("csv", unclear, player2=["b"])) == SHAPE
    assert load("csv", unclear, player2="none").players == 1
    assert load("json", SAMPLES["json"], player2=["a"]).arena.owners.tolist() == [2, 1]


def test_a_length_is_spent_before_it_is_rounded(load):
    assert load("gr", OTHERS["gr"]).arena.edges == (("1", "2", -4), ("2", "3", 3))
    assert load("gr", OTHERS["gr"], scale=0.4, round="down").arena.weights.tolist() == [-2, 1]


def test_a_drawing(load, capfd):
    game = load(
        "dot",
        """/* a } comment */ digraph "it's {" {
          graph [weak=9, rankdir=LR, label="<title>"]; credit=2  // another
          edge [label=1]; node [shape=square]; "%p"; 1st [peripheries=2]
          node [shape=circle]
          subgraph cluster { t [shape=doublecircle]; "q\\"0" -> {"%p" 1st} }
          "%p":n -> t -> "q\\"0" [label=<−2>]
          1st -> t [weight=1e1, label="ten"]
          t -> 1st [style=invis]
          "" [shape=none]; "" -> "q\\"" + "0" [label=""]
        }""",
    )
    assert game.to_dict() == {
        "version": 1,
        "initial": 'q"0',
        "targets": ["1st", "t"],
        "credit": 2,
        "weak": 9,
        "player2": ["%p", "1st"],
        "states": ["%p", "1st", "t", 'q"0'],
        "edges": [
            *(['q"0', "%p", 1], ['q"0', "1st", 1]),
            *(["%p", "t", -2], ["t", 'q"0', -2], ["1st", "t", 10]),
        ],
    }
    with pytest.raises(se.InputError):
        load("dot", "digraph { a -> }")
    assert capfd.readouterr() == ("", "")  # Graphviz itself says nothing


@pytest.mark.parametrize("targets", ['"a b"', '"a, b"', '"[\\"a\\", \\"b\\"]"'])
def test_lists_in_graph_attributes(load, targets):
    game = load("dot", f"digraph {{ targets={targets}; player2=b; initial=b; a -> b [label=0] }}")
    assert (game.targets, game.initial, game.arena.owner("b")) == (("a", "b"), "b", 2)


def test_a_drawing_made_of_points(load):
    assert shape(load("dot", "digraph { node [shape=point]; a -> b [label=4] }"))[0] == [(0, 1, 4)]


def test_dot_is_read_from_several_threads(file):
    path = file("dot", SAMPLES["dot"])
    with ThreadPoolExecutor(4) as pool:
        assert list(map(shape, pool.map(se.load, [path] * 20))) == [SHAPE] * 20


YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:yworks">
<key for="node" id="d1" yfiles.type="nodegraphics"/><key for="edge" id="d2" yfiles.type="e"/>
<key for="node" id="d3" attr.name="Player"><default>0</default></key>
<graph edgedefault="directed" id="G">
<node id="n0"><data key="d1"><y:ShapeNode><y:NodeLabel>home<y:LabelModel/></y:NodeLabel>
</y:ShapeNode></data></node>
<node id="n1" yfiles.foldertype="group"><graph edgedefault="directed">
<node id="n1::n0"><data key="d3">1</data>
<data key="d1"><y:ShapeNode><y:NodeLabel>shop</y:NodeLabel></y:ShapeNode></data></node>
</graph></node>
<edge source="n0" target="n1::n0"><data key="d2"><y:PolyLineEdge>
<y:EdgeLabel>−4<y:LabelModel> </y:LabelModel></y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph></graphml>"""


def test_yed(load):
    game = load("graphml", YED, targets=["n1::n0"])
    assert game.arena == se.Arena([("home", "shop", -4)], player2=["shop"])
    assert game.targets == ("shop",)


def cycle_winners(owners, successors, even_wins):
    """Where player 0 has a memoryless strategy against which every memoryless reply loses."""

    def wins(choice, q):
        path = []
        while q not in path:
            path.append(q)
            q = choice[q]
        return even_wins(path[path.index(q) :])

    plans = {}
    for choice in product(*successors):
        own = tuple(r for r, owner in zip(choice, owners, strict=True) if owner == 0)
        plans.setdefault(own, []).append(choice)
    return [
        any(all(wins(choice, q) for choice in replies) for replies in plans.values())
        for q in range(len(owners))
    ]


@pytest.mark.parametrize("extension", ["pg", "dot"])
def test_parity_and_mean_payoff_games_keep_their_winners(load, extension):
    seen = set()
    for seed in range(120):
        rng = Random(seed)
        states = range(rng.randint(2, 6))
        owners, values = [[rng.randrange(top) for _ in states] for top in (2, 9)]
        successors = [rng.sample(states, rng.randint(1, 2)) for _ in states]
        if extension == "pg":
            rows = [f"{q} {values[q]} {owners[q]} {str(successors[q])[1:-1]};" for q in states]
            text = f"parity {len(states) - seed % 2};" + "".join(rows)
            rule = lambda cycle, v=values: max(v[q] for q in cycle) % 2 == 0  # noqa: E731
        else:
            rows = [f"{q} [player={owners[q]}, weight={values[q] - 4}];" for q in states]
            rows += [f"{q} -> {r};" for q in states for r in successors[q]]
            text = "digraph {" + "".join(rows) + "}"
            rule = lambda cycle, v=values: sum(v[q] - 4 for q in cycle) >= 0  # noqa: E731
        game = load(extension, text, lower=seed % 3)
        found = [se.solve(game.replace(initial=q)).winner == 1 for q in game.arena.states]
        assert found == cycle_winners(owners, successors, rule), text
        seen.update(found)
    assert seen == {True, False}


def test_parity_weights_follow_the_order_of_priorities_within_a_component(load):
    game = load("pg", "0 1000001 0 1;\n1 5000000 1 0,2;\n2 7000001 0 2;\n")
    assert (game.arena.weights.tolist(), game.credit) == ([-1, 1, 0, -1], 2)
    assert load("pg", OTHERS["pg"]).initial == "1"


def test_parity_weights_beyond_pythons_digit_limit(load, tmp_path, few_digits):
    game = load("pg", "".join(f"{q} {q} 0 {(q + 1) % 3500};" for q in range(3500)))
    se.save(game, tmp_path / "out.json")
    assert game.credit > 10**640 and se.load(tmp_path / "out.json") == game


def test_networkx_keeps_parallel_edges_and_node_objects():
    home, shop = (0, 0), frozenset({1})
    graph = nx.MultiDiGraph([(home, shop, {"km": 0.7}), (home, shop, {"km": "0.3"})], weak=9)
    graph.nodes[home]["owner"] = 2
    game = se.from_networkx(graph, weight="km", scale=-10, targets=[shop])
    assert dict(se.credits(game)) == {home: 7, shop: 0}
    assert game.bounds.weak == 9 and game.arena.states[1] is shop
    assert se.from_networkx(se.to_networkx(game)) == game


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.Graph([(0, 1, {"weight": 1})]), "undirected"),
        (nx.DiGraph([(0, 1, {"weight": 1}), (1, 0)]), "edge 1 -> 0: the weight is missing"),
        (nx.DiGraph([(0, 1, {"length": 1})]), "numbers are in 'length'"),
        (nx.DiGraph([(0, 1, {"weight": 0.5})]), "--scale 2"),
        (nx.DiGraph([(0, 1, {"weight": 1e30})]), "too large to be exact"),
        (nx.DiGraph([(1, "1", {"weight": 1})]), "both written '1'"),
        (nx.DiGraph(), "no states"),
        ({0: [1]}, "expected a networkx graph"),
    ],
)
def test_networkx_refusals(graph, message):
    with pytest.raises(se.InputError, match=message):
        se.from_networkx(graph)
