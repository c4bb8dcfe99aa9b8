"""The paper's polynomial algorithm for one player, a weak bound and a target (its section 4).

`labels` finds the optimal universal cycle of a state. `climb` adds a set-edge for each, and finds
the highest level at which each state can be reached. Player 1 wins if a target has one.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from smtenergy.certificates.kinds import NO_EDGE, Certificate, Thresholds
from smtenergy.encodings.turns import fewest_turns
from smtenergy.engines.cycles.climb import Climb
from smtenergy.engines.cycles.labels import UniversalCycle
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.limits import Deadline
from smtenergy.model.arena import State
from smtenergy.model.errors import Unsupported
from smtenergy.model.game import Game, expect_game
from smtenergy.model.scale import Amount


def solve(game: Game, options: Options) -> Verdict:
    climb = Climb(game, options.deadline)
    goal = game.goal.tolist()
    arrival = next((visit for visit in climb.visits() if goal[visit.state]), None)
    certificate: Certificate
    if arrival is not None:
        certificate = fewest_turns(game, climb.witness(arrival))
        note = "a path with set-edges reaches a target"
    else:  # no move leads above the highest levels, so Player 2 wins at them and below
        claims = [(state, visit.level + 1, NO_EDGE) for state, visit in climb.best.items()]
        certificate = Thresholds.of(2, game.arena.labels, claims)
        note = "no path with set-edges reaches a target"
    stats = {
        "labels": climb.unwinding.labels,
        "set_edges": sum(cycle is not None for cycle in climb.cycles.values()),
        "depth": climb.depth,
    }
    return Verdict(certificate.winner, certificate, note, stats)


@dataclass(frozen=True)
class Cycles:
    """For each state, its optimal universal cycle and the highest level at which a play is there.

    Either is None where there is none.
    """

    optimal: Mapping[State, UniversalCycle | None]
    highest: Mapping[State, Amount | None]


def universal_cycles(game: Game, timeout: float | None = None) -> Cycles:
    """The optimal universal cycles and the highest levels of a one-player game with a weak bound.

    A cycle is optimal among those of at most |Q| edges. In a reach game a play ends at a target,
    so no cycle passes through one. Under the other objectives the targets play no part. Running
    out of time raises `LimitReached`.

    >>> edges = [["a", "b", +3], ["b", "a", -2], ["b", "c", -9]]
    >>> found = universal_cycles(Game.from_dict({"initial": "a", "weak": 8, "edges": edges}))
    >>> found.optimal["a"]
    UniversalCycle(edges=(0, 1), label=(3, 2), level=6)
    >>> found.highest
    {'a': 6, 'b': 8, 'c': None}
    """
    game = expect_game(game)
    if game.bounds.weak is None:
        raise Unsupported("universal cycles need a weak bound: give weak")
    if game.players == 2:
        other = "chance" if game.has_chance else "Player 2"
        raise Unsupported(f"universal cycles need a one-player game, and {other} owns a state")
    climb, amount = Climb(game, Deadline.after(timeout)), game.scale.amount
    highest = {visit.state: amount(visit.level) for visit in climb.visits()}
    states = [(q, state) for q, state in enumerate(game.arena.states) if not game.arena.helpers[q]]
    return Cycles(
        {state: _in_units(climb.cycle(q), amount) for q, state in states},
        {state: highest.get(q) for q, state in states},
    )


def _in_units(cycle: UniversalCycle | None, amount: Callable[[int], Any]) -> UniversalCycle | None:
    if cycle is None:
        return None
    peak, drop = cycle.label
    return UniversalCycle(cycle.edges, (amount(peak), amount(drop)), amount(cycle.level))
