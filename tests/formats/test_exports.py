"""Files as other tools export them. What could change the game is understood, or is named."""

import json
import re
from pathlib import Path

import networkx as nx
import pytest

import smtenergy as se

EXPORTS = Path(__file__).with_name("exports")
CASES = json.loads((EXPORTS / "answers.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=[" ".join([c["file"], *c["flags"]]) for c in CASES])
def test_answers(cli, case):
    path = EXPORTS / case["file"]
    status, out, err = cli("solve", path, *case["flags"], "--json")
    assert case.get("mentions", "") in err.replace(str(path), "")
    if "winner" in case:
        assert (status, json.loads(out)["winner"]) == (0, case["winner"])
    else:
        assert status in (0, 2) and err


def edges(game):
    return " ".join(f"{source}>{target}:{weight}" for source, target, weight in game.arena.edges)


def graphml(body, keys="", graph='edgedefault="directed"'):
    return (
        f'<graphml><key id="w" for="edge" attr.name="weight"/>{keys}<graph {graph}>{body}'
        '<node id="a"/><edge source="a" target="a"><data key="w">1</data></edge></graph></graphml>'
    )


def node_link(nodes, links, **more):
    return json.dumps({"directed": True, "nodes": nodes, "links": links} | more)


EG = """{"nodes": [{"id": 0, "owner": 0, "label": "a"}],
"edges": [{"source": 0, "target": 0, "effect": 3}]}"""
AB = [{"id": "a"}, {"id": "b"}]
KM = {"weight": "km"}
OWN = "source,target,weight\n"
GGG = "digraph { a [player=0, weight=1]; a -> a [%s] }"
ROADS = "source,target,cost,reverse_cost,km\na,b,-1,4,7\nb,c,6,,8\nc,d,5,3,9\n"

# The extension, the content, the options, the edges, and what a note must hold. "" is no note.
READINGS = [
    ("csv", "u,v,w,Type\na,b,1,Undirected\nb,c,2,Directed\n", {}, "a>b:1 b>c:2 b>a:1", ""),
    ("csv", "u,v,w,directed\n1,2,5,0\n2,2,6,0\n2,3,7,1\n", {}, "1>2:5 2>2:6 2>3:7 2>1:5", ""),
    ("csv", "u,v,w,two_way\na,b,1,yes\n", {}, "a>b:1 b>a:1", ""),
    ("csv", "u,v,w,type\na,b,1,motorway\n", {}, "a>b:1", "'type' is not read"),
    ("csv", "u,v,w,toll,closed,id,note\na,b,1,no,1,7,x\n", {}, "a>b:1", "'toll', 'closed' are"),
    ("csv", "u,v,w,oneway\na,b,1,no\nb,c,2,yes\nc,d,3,\n", {}, "a>b:1 b>c:2 c>d:3 b>a:1", "each"),
    ("csv", "u,v,w,One way\na,b,1,False\nb,a,2,False\na,a,3,False\n", {}, "a>b:1 b>a:2 a>a:3", ""),
    ("csv", "u,v,w,oneway\na,b,1,0\nb,a,2,0\nb,c,3,0\n", {}, "a>b:1 b>a:2 b>c:3", "two_way"),
    ("csv", "u,v,w,oneway\na,b,1,no\nb,c,2,-1\n", {}, "a>b:1 b>c:2", "'-1' is neither"),
    ("csv", "u,v,w,oneway,two_way\na,b,1,no,no\n", {}, "a>b:1", "'oneway' is not read"),
    ("csv", "u,v,w,charging\na,b,1,yes\n", {}, "a>b:1", "'charging' is not read"),
    ("csv", "u,v,w,lat,lon\na,b,1,5,6\n", {}, "a>b:1", "'lon' and 'lat' are not read"),
    ("csv", "u,v,w,charger\na,b,1,yes\na,c,2,no\n", {}, "a>b:1 a>c:2", "source 'a'; to_reload"),
    ("csv", "u,v,km,minutes,empty\na,b,1,5,\n", {"weight": "km"}, "a>b:1", ""),
    (
        "csv",
        "u,v,km,return_km,target_name\na,b,1,5,7\n",
        {"weight": "km"},
        "a>b:1",
        "column 'return_km' is",
    ),
    (
        "dot",
        "digraph { start_energy=5; a -> a [km=1] }",
        {"weight": "km"},
        "a>a:1",
        "'start_energy'",
    ),
    ("dot", "digraph { a -> a [km=1, reverse_km=2] }", {"weight": "km"}, "a>a:1", "'reverse_km'"),
    ("dot", "digraph { a [owner_name=x]; a -> a [label=1] }", {}, "a>a:1", "'owner_name'"),
    ("csv", "u,,v,w\na,x,b,1\n", {}, "a>b:1", "'number 2' is not read"),
    ("csv", ROADS, {"scale": -1}, "b>c:-6 c>d:-5 b>a:-4 d>c:-3", "'km'"),
    ("csv", ROADS, {"weight": "km"}, "b>c:8 c>d:9 b>a:7 d>c:9", "closes 1 way;"),
    ("csv", "u,v,cost,reverse_cost\na,b,-2,5\nb,c,3,-1\n", {}, "b>c:3 b>a:5", "closes 2 ways"),
    ("csv", "u,v,cost,reverse_cost\na,b,2,\n", {"scale": -1}, "a>b:-2", ""),
    ("csv", "u,v,energy,reverse_energy\na,b,-2,5\n", {}, "a>b:-2 b>a:5", "edge back"),
    ("csv", "u,v,cost,km\na,b,-1,2\nb,c,1,3\n", KM, "a>b:2 b>c:3", "leaves its row an edge"),
    ("csv", "u,v,cost,km,reverse_cost\na,b,-1,2,\nb,c,1,3,\n", KM, "b>c:3", "closes 1 way"),
    *(
        ("csv", f"u,v,km,{back}\na,b,1,2\n", KM, "a>b:1", f"'{back}' is not read; a way back")
        for back in ("km_backward", "BA_cost", "rev_energy", "km (back)")
    ),
    ("csv", "u,v,km,km_retour\na,b,1,2\n", KM, "a>b:1", "'km_retour' is not read"),
    ("csv", "u,v,km,Travel time (s),speed_kph,start_name\na,b,1,2,3,x\n", KM, "a>b:1", ""),
    ("dot", "digraph { a -> b [km=1, km_bwd=2] }", KM, "a>b:1", "'km_bwd' is not read"),
    ("csv", "u,v,w,two_way,reverse_w\na,b,1,yes,\n", {}, "a>b:1", "no edge back, against its"),
    ("csv", "u,v,w,directed,two_way\na,b,1,1,1\n", {}, "a>b:1 b>a:1", "against its 'directed'"),
    ("csv", "u,v,w,directed,two_way\na,b,1,,1\nb,b,2,0,0\n", {}, "a>b:1 b>b:2 b>a:1", ""),
    ("csv", "u,v,w,Label\na,b,1,-5\n", {}, "a>b:1", "numbers under 'Label' are not read"),
    ("csv", "u,v,w,Label\na,b,1,1\nb,a,2,\n", {}, "a>b:1 b>a:2", ""),
    ("csv", "u;v;w\n#1;t;1 234\na;b;1\n", {}, "#1>t:1234 a>b:1", "read as an edge"),
    ("csv", "u,v,w\n#1,t,\na,b,1\n", {}, "a>b:1", "line 2 starts with '#', and is read as a"),
    ("csv", "u,v,w\na,b,1\n% 1,t,5 kWh\n", {}, "a>b:1", "line 3 starts with '%'"),
    ("txt", "a b 1\n#1 t\n", {}, "a>b:1", "line 2 starts with '#'"),
    ("csv", "u,v,w\na,b,1\n# checked, twice\n", {}, "a>b:1", ""),
    ("csv", "One way (not undirected)\nu,v,w\na,b,1\n", {}, "a>b:1", "a column two_way says"),
    ("csv", "# undirected: false\na,b,1\n", {}, "a>b:1", "is not read"),
    ("csv", "# directed: no\na,b,1\n", {}, "a>b:1", "is not read"),
    ("txt", "# Undirected graph: roads.txt\n1 2 3\n", {}, "1>2:3 2>1:3", "an edge each way"),
    ("csv", "# undirected\nu,v,w,directed\na,b,1,true\n", {}, "a>b:1", "'directed' decides"),
    *(
        ("csv", f"{line}\nu,v,w\na,b,1\n", {}, "a>b:1", f"line 1 is not read, so give '{key}'")
        for line, key in [
            ("# player2: a", "player2"),
            ("# Player 2 states: a", "player2"),
            ("# weak=3, chance: a", "chance"),
            ("# chargers: a", "reload"),
            ("weak,5", "weak"),
            ("# credit 3", "credit"),
        ]
    ),
    ("csv", "u,v,w\na,b,1\n# credit: 3\n", {}, "a>b:1", "line 3 is not read, so give 'credit'"),
    ("csv", "credit,3\nu,v,w\na,b,1\n", {"credit": 3}, "a>b:1", ""),
    ("txt", "# columns: target source weight\nt a 1\n", {}, "t>a:1", "may name the columns"),
    ("txt", "# each line has target, source and cost\nt a 1\n", {}, "t>a:1", "may name the"),
    ("txt", "# w i j\n5 1 2\n", {}, "5>1:2", "may name the columns"),
    ("txt", "# w i j\n5 1 2\n", {"columns": "i,j", "weight": "w"}, "1>2:5", ""),
    ("txt", "# columns: source target km\n5 1 2\n", {}, "5>1:2", ""),
    ("csv", OWN + "1,1.0,0\n1.0,1,2\n", {}, "1>1.0:0 1.0>1:2", "two different states"),
    ("csv", OWN + "1e3,1000,0\n", {}, "1e3>1000:0", "two different states"),
    ("csv", OWN + "1e+05,100000,0\n", {}, "100000>100000:0", "integers"),
    ("csv", OWN + "1,1.0,0\n", {}, "1>1:0", "give --columns source,target"),
    ("csv", OWN + "1,1.0,0\n", {"columns": "source,target"}, "1>1.0:0", "two different states"),
    ("csv", OWN + "# a,b,1\n#b,b,2\nb,b,3\n", {}, "# a>b:1 #b>b:2 b>b:3", "read as an edge"),
    (
        "tsv",
        "source\ttarget\tweight\towner\nb\tb\t1\t1\n% b\tb\t2\t2\n",
        {},
        "b>b:1 % b>b:2",
        "edge",
    ),
    ("csv", OWN + "# shut\n#b,b,2\nb,b,3\n", {}, "b>b:3", "read as a comment"),
    ("dot", GGG % 'label="go/-5"', {}, "a>a:1", "the label 'go/-5' is not read"),
    ("dot", GGG % "label=-5", {"format": "ggg"}, "a>a:1", "the label '-5' is not read"),
    ("dot", GGG % "arrowhead=none", {"format": "ggg"}, "a>a:1", "no arrowhead"),
    ("dot", "digraph { a [player=0, weight=1, peripheries=2]; a -> a }", {}, "a>a:1", "no target"),
    (
        "dot",
        'digraph { s [shape=point]; s -> a [label="credit=5"]; a -> a [label=1] }',
        {},
        "a>a:1",
        "the number on the initial arrow",
    ),
    ("dot", "digraph { a [shape=box, player2=no]; a -> a [label=1] }", {}, "a>a:1", "is drawn"),
    ("dot", "digraph { start_id=a; a -> a [label=1] }", {}, "a>a:1", "'start_id' is not read"),
    ("json", EG.replace('"owner": 0', '"owner": 1'), {}, "0>0:3", "--player2 none"),
    (
        "graphml",
        graphml(
            '<edge source="a" target="a"><data key="w">2</data><data key="label">7</data></edge>'
        ),
        {},
        "a>a:2 a>a:1",
        "not the label '7'",
    ),
    (
        "graphml",
        graphml('<node id="b"><data key="chance">0</data><data key="Chance">1</data></node>'),
        {},
        "a>a:1",
        "a second 'chance'",
    ),
    ("csv", "u,v,gain,reverse_gain\na,b,-2,1\nb,c,3,\n", {}, "a>b:-2 b>c:3 b>a:1", "edge back"),
    ("csv", "id,source,target,cost\n1,a,b,-1\n", {"scale": -1}, "a>b:1", "pgRouting"),
    ("csv", "1,2.0,0\n2,1e1,0\n10,1,0\n", {}, "1>2:0 2>10:0 10>1:0", "integers"),
    ("csv", "1.0,2.0,0\n", {"targets": [2]}, "1.0>2.0:0", ""),
    ("csv", "2,2.0,0\nx,2,0\n", {}, "2>2.0:0 x>2:0", "'2' and '2.0' are read as two"),
    ("csv", "7.0,007,0\n7,7,1\n", {}, "7>007:0 7>7:1", "'7' and '007' are read as two"),
    ("csv", "a,a\u200b,1\n", {}, "a>a\u200b:1", "are read as two"),
    ("csv", "a,b,1\n\ufeffb,a,2\n", {}, "a>b:1 \ufeffb>a:2", "are read as two"),
    ("csv", "\x1b[32ma\x1b[0m,a,1\n", {}, "\x1b[32ma\x1b[0m>a:1", "are read as two"),
    ("json", '[{"u":"é","v":"e\u0301","w":1}]', {}, "é>e\u0301:1", "encoded in two ways"),
    ("csv", "a,NA,1\n", {}, "a>NA:1", "'NA' is read as the name"),
    ("csv", "0,1,2\n0,1,-9\n", {"columns": (0, 1), "weight": "2"}, "0>1:-9", ""),
    ("csv", "from,to,w\na,b,1\n", {"columns": "to,from"}, "b>a:1", ""),
    ("csv", "source,target,from,w\na,b,c,1\n", {}, "a>b:1", "though 'from' could be"),
    ("csv", "From Station,ToStop,w\na,b,1\n", {}, "a>b:1", ""),
    ("csv", "from,to,from_name,to_name,w\n1,2,a,b,1\n", {}, "1>2:1", ""),
    ("csv", "# by hand, 2024, a\nu,v,w\n% more\na,b,1\n# the end\n", {}, "a>b:1", ""),
    ("csv", "#,from,to,w\n1,a,b,1\n", {}, "a>b:1", ""),
    ("csv", "u,v,w\n#1,#2,1\n#2,#1,2\n", {}, "#1>#2:1 #2>#1:2", ""),
    ("csv", "u,v,w\n#1,b,1\nb,b,2\n", {}, "#1>b:1 b>b:2", "'#1', and is read as an edge"),
    ("csv", "u,v,w\n# a,b,1\nb,b,2\n", {}, "b>b:2", "is read as a comment"),
    ("csv", "Roads; weak=5\nu,v,w\na,b,1\n", {}, "a>b:1", "give 'weak' as an option"),
    ("txt", "# edges from a to b\n# v u w\n1 2 3\n", {}, "2>1:3", ""),
    ("txt", "% sym weighted\n% 1 2 2\n1 2 3\n", {}, "1>2:3 2>1:3", "undirected"),
    ("txt", "% asym weighted\n% 1 2 2\n1 2 3\n", {}, "1>2:3", ""),
    ("txt", "% bip weighted\n1 1 3\n", {}, "1>1:3", "bipartite"),
    ("txt", '"u" "v" "w"\n"1" "a b" "c" 4\n"2" "c" "c" 5\n', {}, "a b>c:4 c>c:5", "row name"),
    ("json", '[{"u":1,"v":2.0,"w":1},{"u":2,"v":1,"w":2}]', {}, "1>2:1 2>1:2", "integers"),
    ("txt", '[{"p":"a","q":"b","w":1,"directed":false}]', {"columns": "p,q"}, "a>b:1 b>a:1", ""),
    ("json", node_link([{}, {}], [{"source": 1, "target": 0, "weight": 2}]), {}, "1>0:2", ""),
    (
        "json",
        node_link([{"id": [0, 1]}], [{"source": [0, 1], "target": [0, 1], "weight": 2, "p": 1}]),
        {},
        "(0, 1)>(0, 1):2",
        "edge attribute 'p' is not read",
    ),
    (
        "json",
        json.dumps({"nodes": AB, "links": [{"from": "a", "to": "b", "weight": 2}]}),
        {"columns": "from,to"},
        "a>b:2",
        "does not say 'directed'",
    ),
    ("eg", '{"nodes": [{"id": 0, "owner": 0, "target": 1}], "edges": []}', {}, "", "'target'"),
    ("dot", "digraph { a -> a [label=1, xlabel=5, color=red] }", {}, "a>a:1", "'xlabel' is not"),
    ("dot", "digraph { battery=5; rankdir=LR; a -> a [label=1] }", {}, "a>a:1", "'battery' is"),
    ("dot", "digraph { a [goal=true, fontsize=9]; a -> a [label=1] }", {}, "a>a:1", "'goal' is"),
    ("dot", "digraph { subgraph { weak=1 } a -> a [label=1] }", {}, "a>a:1", "in a subgraph"),
    ("dot", "digraph { a -> a [weight=1, Weight=2] }", {}, "a>a:1", "in another case"),
    ("dot", "digraph { a -> a [label=1, arrowhead=none] }", {}, "a>a:1", "no arrowhead"),
    ("dot", "digraph { a [peripheries=3]; a -> a [label=1] }", {}, "a>a:1", "marks no target"),
    ("dot", "digraph { a -> a [key=0, label=1]; a -> a [key=1, label=2] }", {}, "a>a:1 a>a:2", ""),
    ("dot", "digraph { a -> a [weight=1, label=go] }", {"weight": "weight"}, "a>a:1", ""),
    ("dot", r'digraph { a -> a [label="-2\l"] }', {}, "a>a:-2", ""),
    ("dot", "digraph { a -> a [label=<<table><tr><td>4</td></tr></table>>] }", {}, "a>a:4", ""),
    ("dot", "digraph { target=main; a [URL=x, target=top]; a -> a [label=1] }", {}, "a>a:1", ""),
    ("dot", "digraph { resolution=96; a -> a [label=1] }", {}, "a>a:1", "dots per inch"),
    ("dot", "digraph { units=m; a -> a [label=1] }", {}, "a>a:1", "'units' is not read"),
    ("dot", "digraph { 0 [label=x]; 0 -> 0 [label=1] }", {"names": "label"}, "x>x:1", ""),
    ("dot", "digraph { a [player=0, weight=1]; a -> a [discount=1] }", {}, "a>a:1", "'discount'"),
    ("dot", "digraph { a [player=0, weight=1, priority=1]; a -> a }", {}, "a>a:1", "'priority'"),
    ("dot", "digraph { a [player=1, priority=1]; a -> a [label=e0] }", {}, "a>a:-1", ""),
    ("dot", "digraph { a [player=0, weight=5]; a -> a [label=1] }", {}, "a>a:1", "'weight' is not"),
    ("graphml", graphml("", graph=""), {}, "a>a:1", "no edgedefault"),
    ("graphml", graphml("<locator/>"), {}, "a>a:1", "another file"),
    ("graphml", graphml('<node id="b"><data key="goal">1</data></node>'), {}, "a>a:1", "'goal'"),
    (
        "graphml",
        graphml('<node id="g"><data key="owner">2</data><graph/></node>'),
        {},
        "a>a:1",
        "group attribute 'owner'",
    ),
    ("graphml", graphml("", '<key id="target"><default>false</default></key>'), {}, "a>a:1", ""),
    ("pg", '0 2 0 0 "a\\";\n', {"names": "label"}, "a\\>a\\:0", ""),
    ("pg", 'start 0;\n0 2 0 0 "a\\";b";\n', {"names": "label"}, 'a";b>a";b:0', ""),
    ("pg", f"parity {10**12};\n0 2 0 0;\n", {}, "0>0:0", "declares 1000000000000 states"),
    ("nrg", 'energy 1\n0 0 0 3 "a\\"b";\n', {}, "0>0:3", ""),
    ("nrg", 'energy 1\n0 0 0 3 "a";\n', {"names": "label"}, "a>a:3", ""),
    ("eg", EG, {"names": "label"}, "a>a:3", ""),
]


@pytest.mark.parametrize(("extension", "content", "options", "expected", "note"), READINGS)
def test_readings(noted, extension, content, options, expected, note):
    game, notes = noted(extension, content, **options)
    assert edges(game) == expected
    assert note in notes if note else notes == ""


@pytest.mark.parametrize(
    ("extension", "content", "options", "message"),
    [
        ("csv", "u,v,w,type\na,b,1,Undirected\nb,a,1,Undirectd\n", {}, "line 3: 'Undirectd' under"),
        ("csv", ROADS.replace("-1", "(1)"), {"weight": "km"}, "line 2: '(1)' under 'cost' is not"),
        ("csv", ROADS.replace("-1", ""), {"weight": "km"}, "line 2: '' under 'cost' is not"),
        ("csv", ROADS.replace("-1", ""), {}, "line 2: the weight is missing"),
        ("csv", ROADS.replace("3", "1-"), {"weight": "km"}, "line 4: '1-' under 'reverse_cost'"),
        ("csv", "u,v,w\na,b,NA\n", {}, "line 2: the weight is missing"),
        ("csv", "u,v,w\na,b,1\n", {"columns": "u,x"}, "no column is named 'x'; the headings are"),
        ("csv", "u,v,w\na,b,1\n", {"columns": "u"}, "expected two headings"),
        ("csv", "u,v,w\na,b,1\n", {"columns": "u,U"}, "both the source and the target"),
        ("csv", "u,v,w\na,b,1\n", {"names": "u"}, "names: this option has no meaning"),
        ("csv", ",0,1,2\n0,5,6,7\n", {}, "--columns 0,1 --weight 2"),
        ("csv", "u,v,w\na,b,1,5\nb,a,2,5\n", {}, "the row has 4 cells"),
        ("csv", 'u,v,w\n#,"a\na,b,1\n#"\nb,b,1\n', {}, "line 2: a quote in this comment"),
        ("csv", "a\na,b,1\n", {}, "line 1: the target is missing; if the row is no edge"),
        ("csv", "Old mill\na,Old mill,1\n", {}, "line 1: the target is missing"),
        ("json", '{"initial": 0,\n}', {}, "line 2, column 1: not valid JSON: no comma may follow"),
        ("json", "// roads\n{}", {}, "it allows no comments"),
        ("nrg", "energy 1\n0 0 0 3\n", {"names": "label"}, "some labels repeat or are missing"),
        ("txt", "%%MatrixMarket matrix\n2 2 1\n1 2 3\n", {}, "Matrix Market"),
        ("json", node_link(AB, [], directed=False), {}, "undirected"),
        ("json", EG.replace("{", '{"directed": "false",', 1), {}, "undirected"),
        ("json", node_link(AB, [], graph={"credit": 5}, credit=0), {}, "credit: it has another"),
        ("dot", "digraph { a [owner=P1, player=P2]; a -> a [label=1] }", {}, "its player differ"),
        ("json", '[{"u": 1, "v": 2, "w": 1}, 5]', {}, "record 1: expected an object"),
        ("json", '{"initial": 0, "edges": [[0, 0, 0]]}', {"names": "x"}, "no meaning for a game"),
        ("dot", "digraph { a -> a [label=<1<sup>3</sup>>] }", {}, "'1 3' is not a number"),
        ("dot", "digraph { target=a; a -> a [label=1] }", {}, "did you mean 'targets'?"),
        ("dot", "digraph { a -> a [label=1] }", {"names": "name"}, "no node has the attribute"),
        ("dot", "digraph { a [name=x]; a -> b [label=1] }", {"names": "name"}, "'b': it has no"),
        ("dot", "digraph { node [name=x]; a -> b [label=1] }", {"names": "name"}, "another state"),
        ("dot", "digraph { a [player=0, priority=x]; a -> a }", {}, "'x' is not a whole number"),
        ("graphml", graphml("", graph='edgedefault="Undirected"'), {}, "undirected"),
        ("nrg", "energy 1\n0 0\n", {"columns": "a,b"}, "columns: this option has no meaning"),
    ],
)
def test_refusals(load, extension, content, options, message):
    with pytest.raises(se.InputError, match=re.escape(message)):
        load(extension, content, **options)


def test_the_files_own_keys_mean_the_same_states_under_other_names(noted):
    text = "digraph { initial=0; targets=1; 0 [name=1]; 1 [name=0]; 0 -> 1 [label=3] }"
    game, _ = noted("dot", text, names="name")
    assert (edges(game), game.initial, game.targets) == ("1>0:3", "1", ("0",))


def test_a_name_that_two_nodes_share_means_neither(load):
    with pytest.raises(se.InputError, match="no state is named 'x'"):
        load("dot", "digraph { node [name=x]; a -> b [label=1] }", initial="x")


def test_node_link_json_is_the_graph_that_networkx_wrote(load):
    game = se.Game(se.Arena([("a", "b", 1), ("b", "a", -2)], player2=["b"]), "b", targets=["a"])
    assert load("json", json.dumps(nx.node_link_data(se.to_networkx(game), edges="links"))) == game


def test_networkx_defaults_apply_and_its_notes_are_warnings():
    graph = nx.DiGraph([("a", "b"), ("b", "a", {"weight": 3, "closed": True})])
    graph.graph.update(node_default={"owner": 2}, edge_default={"weight": -1})
    graph.nodes["a"]["owner"] = 1
    with pytest.warns(UserWarning, match="'closed' is not read"):
        game = se.from_networkx(graph)
    assert game.arena == se.Arena([("a", "b", -1), ("b", "a", 3)], player2=["b"])


def test_a_target_that_survive_ignores_is_named(cli, file, noted):
    path = file("csv", "home,job,1\njob,home,-1\n")
    outcome = cli("solve", path, "--objective", "survive", "--target", "job")
    assert outcome.status == 0 and "note: the target 'job' is ignored" in outcome.err
    with pytest.warns(UserWarning, match="'job' is ignored"):
        se.load(path, objective="survive", targets=["job"])
    with_target = '{"initial": 0, "targets": [0], "edges": [[0, 0, 0]]}'
    assert noted("json", with_target, objective="survive")[1] == ""
