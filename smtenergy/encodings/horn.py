"""An attractor as Horn clauses, under any bounds. encodings/horn.md has the proofs.

`forcedQ(x, b)` says that at state Q, with level x and budget b, the player who must make progress
can force a win: Player 1 in a reach game, and Player 2 in a survive game. The last clause denies
this of the start, so a model is an inductive invariant that shows that the other one wins.
"""

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from smtenergy.encodings.routes import enough, simple_cycles
from smtenergy.encodings.scripts import explained
from smtenergy.encodings.smtlib import (
    Sort,
    Term,
    assertion,
    call,
    declare,
    every,
    implies,
    ite,
    le,
    logic,
    lt,
    minimum,
    minus,
    total,
)
from smtenergy.encodings.turns import pump
from smtenergy.limits import Deadline
from smtenergy.model.bounds import Bounds
from smtenergy.model.game import Game

_MOST_CYCLES = 200


def attacker(game: Game) -> int:
    """The player who loses a play that goes on for ever within the bounds."""
    return 1 if game.objective == "reach" else 2


def here(game: Game, q: int) -> str:
    """The configuration (q, x, b) is in the attractor."""
    return call(f"forced{q}", *variables(game.bounds))


def after(game: Game, edge: int) -> str:
    """The edge leads from level x and budget b into the attractor."""
    _, head, weight = game.arena.arc(edge)
    level = total(["x", weight])
    pauses = game.bounds.soft is not None and game.arena.helpers[head]
    return call(f"forced{head}", *([level, "b"] if pauses else _arrival(game.bounds, level, "b")))


def variables(bounds: Bounds) -> list[str]:
    return ["x"] if bounds.soft is None else ["x", "b"]


def _arrival(bounds: Bounds, level: Term, budget: Term) -> list[Term]:
    """`Bounds.step` as terms: the level after the cut, and the budget after paying for it."""
    if bounds.soft is None:
        return [level if bounds.weak is None else minimum(level, bounds.weak)]
    cost = minus(level, bounds.soft) if bounds.measure == "sum" else 1
    calm = bounds.budget if bounds.measure == "consecutive" else budget
    return [level, ite(lt(bounds.soft, level), minus(budget, cost), calm)]


def _within(bounds: Bounds) -> list[Term]:
    """The conditions under which (x, b) keeps the bounds."""
    ranges: list[Term] = [le(bounds.lower, "x"), bounds.top is None or le("x", bounds.top)]
    return ranges if bounds.soft is None else [*ranges, le(0, "b"), le("b", bounds.budget)]


def formula(game: Game, deadline: Deadline) -> Iterator[str]:
    sorts: list[Sort] = ["Int" for _ in variables(game.bounds)]
    yield logic("HORN")
    yield from (declare(f"forced{q}", "Bool", sorts) for q in range(len(game.arena.states)))
    yield from map(assertion, clauses(game))
    for q, conditions in _shortcuts(game, deadline):
        yield assertion(_clause(game, q, [*_within(game.bounds), *conditions]))


def clauses(game: Game) -> Iterator[str]:
    bounds = game.bounds
    breaches = list(_breaches(game)) if attacker(game) == 2 else []
    for q in range(len(game.arena.states)):
        for body in [[*_within(bounds), *way] for way in _ways(game, q)] + breaches:
            yield _clause(game, q, body)
    yield implies(call(f"forced{game.start}", *_arrival(bounds, game.credit, bounds.budget)), False)


def _clause(game: Game, q: int, body: list[Term]) -> str:
    bound = " ".join(f"({name} Int)" for name in variables(game.bounds))
    return f"(forall ({bound}) {implies(every(body), here(game, q))})"


def _shortcuts(game: Game, deadline: Deadline) -> Iterator[tuple[int, list[Term]]]:
    """Ways to force the win by many turns of a cycle. They follow from the other clauses."""
    arena, monotone = game.arena, game.bounds.monotone
    if attacker(game) == 1 and not monotone:
        return
    steers = ((arena.owners == attacker(game)) | (arena.degrees == 1)) & ~game.goal
    edges = np.flatnonzero(steers[arena.tails] & steers[arena.heads]).tolist()
    loops = ((e,) for e in edges if arena.arcs[e].tail == arena.arcs[e].head)
    longer = islice(simple_cycles(game, edges, deadline), _MOST_CYCLES)
    top, entries = enough(game, range(len(arena.tails))), dict[int, int]()
    for cycle in chain(loops, longer):
        effect = sum(arena.arcs[e].weight for e in cycle)
        if attacker(game) == 2 and (effect < 0 or (effect > 0 and not monotone)):
            entries[arena.arcs[cycle[0]].tail] = game.bounds.lower
        elif attacker(game) == 1 and (found := pump(game, cycle, top)):
            peak = arena.arcs[found[0][0]].tail
            entries[peak] = min(found[1], entries.get(peak, top))
    for q, entry in entries.items():
        yield q, [le(entry, "x"), call(f"forced{q}", top)] if attacker(game) == 1 else []


def _ways(game: Game, q: int) -> list[list[str]]:
    """The ways to force the win from within the bounds at q, each a list of conditions."""
    if game.goal[q] or game.dead_end[q]:
        return [[]] if game.goal[q] or attacker(game) == 2 else []
    moves = [after(game, e) for e in game.arena.outgoing[q]]
    return [[move] for move in moves] if game.arena.owners[q] == attacker(game) else [moves]


def _breaches(game: Game) -> Iterator[list[Term]]:
    """The ways in which one step can leave the bounds, so that Player 2 has won.

    With a range for every variable, a solver that knows nothing of Horn clauses can still decide.
    """
    bounds, far = game.bounds, game.arena.largest_weight
    budgets: list[Term] = []
    if bounds.soft is not None and bounds.upper is not None:
        cost = max(1, bounds.upper + far - bounds.soft) if bounds.measure == "sum" else 1
        budgets = [le(-cost, "b"), le("b", bounds.budget)]
        yield [le(bounds.lower, "x"), le("x", bounds.upper), le(-cost, "b"), lt("b", 0)]
    yield [le(bounds.lower - far, "x"), lt("x", bounds.lower), *budgets]
    if bounds.upper is not None:
        yield [lt(bounds.upper, "x"), le("x", bounds.upper + far), *budgets]


def export(game: Game, depth: int | None) -> str:
    """The clauses as a script. They are complete as they stand, so `depth` has no part in them."""
    player = attacker(game)
    budget = "" if game.bounds.soft is None else " and with b left for violations"
    explanation = [
        f"The attractor of Player {player}, as Horn clauses.",
        f"sat: Player {3 - player} wins, by keeping to where the model is false.",
        f"unsat: Player {player} wins.",
        f"forcedQ: at state Q with level x{budget}, Player {player} can force a win.",
    ]
    return explained(game, explanation, formula(game, Deadline()))
