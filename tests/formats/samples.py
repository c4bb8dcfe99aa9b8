"""One small game in each format: Player 1 must charge at `a` before she lets Player 2 move."""

import smtenergy as se

SAMPLES = {
    "json": """{"initial": "a", "player2": ["b"], "edges": [
["a", "a", 2],
["a", "b", -3],
["b", "a", -1000],
["b", "a", 3]]}
""",
    "csv": "source,target,weight,owner\na,a,2,1\na,b,-3,1\nb,a,-1000,2\nb,a,3,2\n",
    "tsv": "source\ttarget\tweight\towner\na\ta\t2\t1\na\tb\t-3\t1\nb\ta\t-1000\t2\nb\ta\t3\t2\n",
    "dot": """digraph game {
a -> a [label="2"];
a -> b [weight=-3];
b -> a [label=-1000];
b -> a [label="3"];
b [shape=box];
}
""",
    "graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="o" for="node" attr.name="owner"/><key id="w" for="edge" attr.name="weight"/>
<graph edgedefault="directed">
<node id="a"><data key="o">1</data></node>
<node id="b"><data key="o">2</data></node>
<edge id="e" source="a" target="a"><data key="w">2</data></edge>
<edge id="e" source="a" target="b"><data key="w">-3</data></edge>
<edge id="e" source="b" target="a"><data key="w">-1000</data></edge>
<edge id="e" source="b" target="a"><data key="w">3</data></edge>
</graph></graphml>
""",
    "nrg": "energy 2\n0 0 0 2,1 -3;\n1 1 0 -1000,0 3;\n",
    "eg": """{"nodes": [{"id": "a", "owner": 0}, {"id": "b", "owner": 1}], "edges": [
{"source": "a", "target": "a", "effect": 2},
{"source": "a", "target": "b", "effect": -3},
{"source": "b", "target": "a", "effect": -1000},
{"source": "b", "target": "a", "effect": 3}]}
""",
}
SHAPE = ([(0, 0, 2), (0, 1, -3), (1, 0, -1000), (1, 0, 3)], [1, 2], 0)

OTHERS = {
    "pg": 'parity 2;\nstart 1;\n0 3 0 0,1 "x; y";\n1 4 1 0,2;\n2 0 0 2;\n',
    "gr": "c downhill\np sp 3 2\na 1 2 4\na 2 3 -3\n",
    "gv": "digraph {\nv0 [player=0, weight=-6];\nv1 [player=1, weight=6];\nv0 -> v1 -> v0;\n}\n",
}

ODD_NAMES = [
    *("x|) (assert false", "<b>", "[red]", "$x$", "=1+1", "+1", "-1", "@a", "'=1", "'", '\'"a"'),
    *("", " ", " a", "a ", "a", "\t=1", "a\nb", "a\rb", "\x1b[2J", "\x9b", "\0", "\x01", "\ud800"),
    *('a"b', '"', "a\\", "\\N", "%1", "&amp;", "]]>", "x],[", "a,b", "a;b", "{", "//", "#", "->"),
    *("node", "start", "state11", "source", "none", "1e3", "007", "é", "e\u0301", "東京", "\ufeff"),
    '"é' * 9000,
]


def shape(game):
    """A game without its names."""
    return list(game.arena.arcs), game.arena.owners.tolist(), game.start


def odd_game():
    names = ODD_NAMES
    edges = [(name, names[(i + 1) % len(names)], i - 9) for i, name in enumerate(names)]
    return se.Game(se.Arena(edges, player2=names[::3]), names[0])
