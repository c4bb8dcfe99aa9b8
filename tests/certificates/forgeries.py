"""Certificates that break exactly one rule of the checker."""

from typing import NamedTuple

import numpy as np

import smtenergy as se
from smtenergy.certificates.kinds import Thresholds


class Forgery(NamedTuple):
    rule: str
    idea: str
    game: se.Game
    certificate: se.Certificate


def game(edges, **keys):
    """From edges written as `a b -1, b a 2`. The start is `a`, and `t` is a target."""
    rows = [[*edge.split()[:2], int(edge.split()[2])] for edge in edges.split(",")]
    if any("t" in row[:2] for row in rows):
        keys["targets"] = ["t"]
    return se.Game.from_dict({"initial": "a", "edges": rows} | keys)


def certificate(winner, kind, **body):
    return se.Certificate.from_dict({"version": 1, "winner": winner, "kind": kind} | body)


def run(*segments, winner=1):
    return certificate(winner, "run", segments=[{"edges": e, "repeat": r} for e, r in segments])


def thresholds(winner, *claims):
    return certificate(winner, "thresholds", claims=claims)


def layers(winner, *claims):
    return certificate(winner, "layers", layers=claims)


def regions(winner, *claims, step=1):
    return certificate(winner, "regions", claims=claims, step=step)


def _negative_state():
    """Counted from the end, state -2 has the degree of `a` and the edges of `c`."""
    lost = game("b b 0, a a -1, c c 0", player2=["a"])
    states, edges, levels = np.array([-2, 2]), np.array([-1, 2]), np.array([0, 0])
    claims = Thresholds(1, lost.arena.labels, states, edges, levels, np.zeros(2, bool))
    return Forgery("shape", "a negative state", lost, claims)


HARMLESS = {"known-state", "once"}
"""These rules keep a strategy unambiguous. No game that the forger loses is known to need them."""

_N = None
_TANK = {"soft": 0, "upper": 5, "violations": 1}
_ROW = _TANK | {"measure": "consecutive"}
_AGAIN = {"objective": "buchi"}
_REST = _TANK | {"initial": "t", "chance": ["c"], "upper": 1}

# fmt: off
FORGERIES = [_negative_state(), *(Forgery(*row) for row in [
    ("kind", "waiting is no way to reach", game("a a 0, t t 0"), thresholds(1, ["a", 0, 0])),
    ("kind", "nor to drain", game("a a 0"), thresholds(2, ["a", _N, _N])),
    ("kind", "thresholds ignore upper", game("a a 1", upper=3), thresholds(1, ["a", 0, 0])),
    ("kind", "a run of Player 2", game("a t 0"), run(([0], 1), winner=2)),
    ("known-state", "a stranger", game("a a -1, t d 0"),
     thresholds(2, ["a", _N, _N], ["stranger", _N, _N])),
    ("once", "in thresholds", game("a a 0"), thresholds(1, ["a", 5, 0], ["a", 0, 0])),
    ("once", "in a layer", game("a t 0"), layers(1, [["a", 5, 0], ["a", 0, 0]])),
    ("level-in-bounds", "a debt", game("a b -1, b a 1"), thresholds(1, ["a", 0, 0], ["b", -1, 1])),
    ("level-in-bounds", "a debt in a layer", game("a b -1, b t 1"),
     layers(1, [["b", -1, 1], ["a", 0, 0]])),
    ("level-in-bounds", "an overfilled battery", game("a b 4, b t -4", weak=3),
     layers(1, [["b", 4, 1], ["a", 0, 0]])),
    ("no-target", "in thresholds", game("a t 0"), thresholds(2, ["a", _N, _N], ["t", _N, _N])),
    ("no-target", "in regions", game("a t 0", upper=0),
     regions(2, ["a", 0, 0, 0, _N, 0], ["t", 0, 0, 0, _N, 0])),
    ("no-dead-end", "resting", game("a b 0"), thresholds(1, ["a", 0, 0], ["b", 0, _N])),
    ("own-edge", "another state's edge", game("a a -1, b a 0"), thresholds(1, ["a", 0, 1])),
    ("own-edge", "no edge at all", game("b a 0, a a -1"), thresholds(1, ["a", 0, _N])),
    ("threshold-move", "a losing loop", game("a a -1"), thresholds(1, ["a", 0, 0])),
    ("threshold-move", "the opponent leaves", game("a a 0, a b 9", player2=["a"], weak=3),
     thresholds(1, ["a", 0, _N])),
    ("threshold-move", "Player 1 climbs out", game("a a 1, a t -5"), thresholds(2, ["a", 5, _N])),
    ("threshold-move", "from infinity", game("a b -9, b t -9", credit=18),
     thresholds(2, ["a", _N, _N], ["b", 9, _N])),
    ("threshold-start", "an empty proof", game("a a -1"), thresholds(1)),
    ("threshold-start", "an empty proof of Player 2", game("a t 0"), thresholds(2)),
    ("threshold-start", "too little", game("a b -1, b b 0"),
     thresholds(1, ["a", 1, 0], ["b", 0, 1])),
    ("layer-progress", "short of an earlier claim", game("a b 0, b t -1"),
     layers(1, [["b", 1, 1], ["a", 0, 0]])),
    ("layer-progress", "a zero loop", game("a a 0, a t -1"),
     layers(1, [["a", 1, 1]], [["a", 0, 0]])),
    ("layer-progress", "a zero cycle", game("a b 0, b a 0, t t 0"),
     layers(1, [["a", 0, 0], ["b", 0, 1]])),
    ("layer-progress", "a later layer", game("a b 0, b a 0, t t 0"),
     layers(1, [["a", 0, 0]], [["b", 0, 1]])),
    ("layer-progress", "past the cap", game("a b 9, t t 0", weak=3), layers(1, [["a", 0, 0]])),
    ("layer-proviso", "a pump to nowhere", game("a a 1, a t -5", weak=3), layers(1, [["a", 0, 0]])),
    ("layer-proviso", "a way out that the cap closes",
     game("a b 3, b a -2, a t -3", weak=3),
     layers(1, [["a", 3, 2]], [["b", 3, 1], ["a", 0, 0]])),
    ("layer-drain", "above an earlier claim", game("a b 5, b c -1, c c 0"),
     layers(2, [["b", 1, _N], ["a", 1, _N]])),
    ("layer-drain", "a zero loop", game("a a 0"), layers(2, [["a", 1, _N]])),
    ("layer-drain", "a zero cycle", game("a b 0, b a 0"), layers(2, [["a", 1, _N], ["b", 1, _N]])),
    ("layer-drain", "Player 1 leaves", game("a a -1, a b 0, b b 0"), layers(2, [["a", 1, _N]])),
    ("layer-start", "an empty proof", game("a t -1"), layers(1)),
    ("layer-start", "an empty layer of Player 2", game("a a 0"), layers(2, [])),
    ("layer-start", "a fall is no drain", game("a b -1, b b 0", credit=1),
     layers(2, [["a", 1, _N]])),
    ("run-shape", "standing still", game("a a -1"), run(([], _N))),
    ("run-path", "a jump", game("a a 0, b t 0"), run(([1], 1))),
    ("run-forced", "his choice", game("a t 0, a a 0", player2=["a"]), run(([0], 1))),
    ("run-cycle", "a path repeated", game("a b 1, b t -5"), run(([0], 5), ([1], 1))),
    ("run-cycle", "a path for ever", game("a b 0"), run(([0], _N))),
    ("run-loop", "a slow leak", game("a a -1", credit=1000), run(([0], _N))),
    ("run-loop", "a slow climb", game("a a 1", upper=1000), run(([0], _N))),
    ("run-loop", "violations add up", game("a b 1, b a -1", **_TANK | {"violations": 1000}),
     run(([0, 1], _N))),
    ("run-bounds", "an overfilled battery", game("a a 1, a t -4", weak=3), run(([0], 9), ([1], 1))),
    ("run-bounds", "the start violates",
     game("t t 0", initial="t", credit=2, measure="sum", **_TANK), run()),
    ("run-target", "an empty proof", game("a a 0, t t 0"), run()),
    ("run-endless", "stopping early", game("a a -1", credit=1), run(([0], 1))),
    ("region-step", "backwards", game("a b 0", upper=2), regions(1, ["a", 0, 0, 0, 0, 0], step=-1)),
    ("region-range", "spilling under", game("t t 0, a t 0", upper=1),
     regions(2, ["a", -9, 1, 0, _N, 0])),
    ("region-range", "spilling over", game("a t 0", upper=1), regions(2, ["a", 0, 9, 0, _N, 0])),
    ("region-grid", "a low end between the steps", game("a t 2", upper=2),
     regions(2, ["a", 1, 2, 0, _N, 0], step=2)),
    ("region-grid", "between the steps", game("a t 2", upper=2),
     regions(2, ["a", 1, 1, 0, _N, 0], step=2)),
    ("region-weight", "half a step", game("a a 1", upper=5),
     regions(1, ["a", 0, 0, 0, 0, 0], step=2)),
    ("region-budget", "more than there is", game("a b 1, b t 0", **_TANK),
     regions(1, ["a", 0, 0, 1, 0, 1], ["b", 0, 0, 2, 1, 0], ["b", 1, 1, 1, 1, 0])),
    ("region-budget", "a negative budget", game("a t 2", soft=1, upper=2, violations=1),
     regions(2, ["a", 0, 0, 0, _N, 0], ["a", 1, 1, -1, _N, 0])),
    ("region-disjoint", "another range's budget",
     game("a b -1, b t 1", credit=3, **_TANK | {"soft": 2}),
     regions(1, ["a", 3, 3, 0, 0, 1], ["b", 0, 0, 0, 1, 0], ["b", 0, 2, 1, 1, 0])),
    ("region-bounds", "arriving too high", game("a t 2", upper=1),
     regions(1, ["a", 0, 0, 0, 0, 0])),
    ("region-bounds", "arriving too low", game("a t -1", upper=1),
     regions(1, ["a", 0, 0, 0, 0, 0])),
    ("region-bounds", "arriving in excess", game("a t 2", measure="sum", **_TANK),
     regions(1, ["a", 0, 0, 1, 0, 0])),
    ("region-cover", "a target", game("a t 0", upper=0), regions(2, ["a", 0, 0, 0, _N, 0])),
    ("region-cover", "the low end", game("a b 0, b t 2", upper=2),
     regions(2, ["a", 0, 2, 0, _N, 0], ["b", 1, 2, 0, _N, 0])),
    ("region-cover", "the high end", game("a b 0, b t -2", upper=2, credit=2),
     regions(2, ["a", 0, 2, 0, _N, 0], ["b", 0, 1, 0, _N, 0])),
    ("region-cover", "an empty proof", game("a a 1", upper=1), regions(1)),
    ("region-cover", "an empty proof of Player 2", game("a a 0", upper=1), regions(2)),
    ("region-cover", "a hole between two ranges",
     game("a b 0, b c 1, c t -2, b t 9", upper=2, credit=1),
     regions(2, ["a", 0, 2, 0, _N, 0], ["b", 0, 0, 0, _N, 0], ["b", 2, 2, 0, _N, 0],
             ["c", 1, 1, 0, _N, 0])),
    ("region-afford", "another cell's claim", game("a b 1, b t 0", **_TANK),
     regions(1, ["a", 0, 0, 1, 0, 1], ["b", 1, 1, 1, 1, 0])),
    ("region-afford", "a budget that never shrinks", game("a a 0", credit=1, **_TANK),
     regions(1, ["a", 1, 1, 1, 0, 0])),
    ("region-afford", "Player 2 assumes it spent", game("a t 1", **_TANK),
     regions(2, ["a", 0, 0, 0, _N, 0])),
    ("region-rank", "waiting", game("a a 0, t t 0", upper=0), regions(1, ["a", 0, 0, 0, 0, 0])),
    ("region-rank", "Player 2 waits", game("a a 0", upper=0), regions(2, ["a", 0, 0, 0, _N, 0])),
    ("region-rank", "the budget fills up again",
     game("a b 1, b a -1", measure="consecutive", **_TANK),
     regions(2, ["a", 0, 0, 1, _N, 0], ["b", 1, 1, 0, _N, 1])),
    # Büchi
    ("kind", "idling is no patrol", game("a a 0, t t 0", **_AGAIN), thresholds(1, ["a", 0, 0])),
    ("kind", "nor does it stop one", game("a t 0, t a 0", **_AGAIN),
     thresholds(2, ["a", _N, _N], ["t", _N, _N])),
    ("run-endless", "one visit", game("a t 0", **_AGAIN), run(([0], 1))),
    ("run-lasso", "a target before the loop", game("a t 0, t b 0, b b 0", **_AGAIN),
     run(([0, 1], 1), ([2], _N))),
    ("layer-progress", "a target that is not claimed", game("a t 0, t t -1", **_AGAIN),
     layers(1, [["a", 0, 0]])),
    ("layer-progress", "each visit costs", game("a t 0, t a -1", credit=9, **_AGAIN),
     layers(1, [["a", 0, 0], ["t", 1, 1]])),
    ("layer-proviso", "a pump that is no patrol", game("a a 1, t a 0", **_AGAIN),
     layers(1, [["a", 0, 0], ["t", 0, 1]])),
    ("layer-drain", "a target after its zero cycle", game("a t 0, t a 0", **_AGAIN),
     layers(2, [["a", 1, _N], ["t", 1, _N]])),
    ("layer-drain", "a target before its zero cycle", game("a t 0, t a 0", **_AGAIN),
     layers(2, [["t", 1, _N], ["a", 1, _N]])),
    ("layer-drain", "idling through a target", game("a t 1, t a 1", weak=3, **_AGAIN),
     layers(2, [["a", 4, _N], ["t", 4, _N]])),
    ("layer-drain", "idling up to a finite claim", game("a a 1, a t -5, t t 0", **_AGAIN),
     layers(2, [["a", 5, _N]])),
    ("layer-drain", "idling down from infinity", game("a b 0, b t -2, t t 0", weak=3, credit=3,
     **_AGAIN), layers(2, [["b", 2, _N], ["a", 4, _N]])),
    ("region-cover", "a target is not the end", game("a t 0", upper=0, **_AGAIN),
     regions(1, ["a", 0, 0, 0, 0, 0])),
    ("region-rank", "waiting after a visit", game("t a 0, a a 0", initial="t", upper=0, **_AGAIN),
     regions(1, ["t", 0, 0, 0, 0, 0], ["a", 0, 0, 0, 1, 0])),
    ("region-rank", "Player 2 waits on a target", game("a t 0, t a 0", upper=0, **_AGAIN),
     regions(2, ["a", 0, 0, 0, _N, 0], ["t", 0, 0, 0, _N, 0])),
    ("region-rank", "his rank rises away from targets", game("a t 0, t a 0", upper=0, **_AGAIN),
     regions(2, ["a", 0, 0, 0, _N, 0], ["t", 0, 0, 0, _N, 1])),
    *(("region-rank", f"both excuses at rank {rank}",
       game("t a 1, a t -1", initial="t", **_ROW, **_AGAIN),
       regions(2, ["t", 0, 0, 1, _N, rank], ["a", 1, 1, 0, _N, rank])) for rank in (0, 1)),
    # Helper states
    ("region-cover", "a helper is no violation",
     game("a h 0, h t -1", helpers=["h"], credit=1, **_TANK), regions(2, ["a", 1, 1, 0, _N, 0])),
    ("region-rank", "nor is it an excuse", game("a h 0, h a 0", helpers=["h"], **_ROW),
     regions(2, ["a", 0, 0, 1, _N, 0], ["h", 0, 0, 1, _N, 0])),
    ("run-loop", "nor does it restore the budget",
     game("a h 0, h a 0", helpers=["h"], credit=1, **_ROW), run(([0, 1], _N))),
    # Derived games
    ("region-rank", "resting is no pause", game("a t 0", chance=["a"], **_ROW),
     regions(2, *([q, 0, 0, 1, edge, 1] for q, edge in
                  [("a", 4), ("a@his", 0), ("t", _N), ("@won", _N)]))),
    ("region-rank", "nor is it a violation", game("c t 0", **_REST, measure="consecutive"),
     regions(2, ["t", 0, 0, 1, _N, 3], ["@won", 0, 0, 1, _N, 1])),
    ("region-rank", "even above the soft bound", game("c t 0", **_REST, credit=1),
     regions(2, ["t", 1, 1, 0, _N, 3], ["@won", 1, 1, 0, _N, 1])),
    ("run-forced", "she chooses for chance", game("a t 0, a b 0, b b 0", chance=["a"]),
     run(([8, 5, 3], 1), ([4], _N))),
    ("layer-drain", "he chooses for chance for nothing", game("a a 0, a t 0", chance=["a"]),
     layers(2, [["a@his", 1, 0], ["a", 1, 6]])),
    ("run-lasso", "surviving without a visit", game("a a 0, t t 0", objective="reach-survive"),
     run(([0], _N))),
    ("run-loop", "a visit without surviving", game("a t 0, t t -1", objective="reach-survive",
     credit=9),
     run(([0], 1), ([1], 1), ([3], _N))),
])]
# fmt: on
