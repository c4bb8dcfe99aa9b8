"""An attractor as Horn clauses, for every game. encodings/horn.md has the proofs.

`forcedQ(x, b)` says that at state Q, with level x and budget b, the player who must make progress
can force her win: Player 1 in a reach game, and Player 2 in a survive game. The last clause denies
this of the start, so a model is an inductive invariant that shows that her opponent wins.
"""

from collections.abc import Iterator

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
from smtenergy.model.bounds import Bounds
from smtenergy.model.game import Game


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


def formula(game: Game) -> Iterator[str]:
    sorts: list[Sort] = ["Int" for _ in variables(game.bounds)]
    yield logic("HORN")
    yield from (declare(f"forced{q}", "Bool", sorts) for q in range(len(game.arena.states)))
    yield from map(assertion, clauses(game))


def clauses(game: Game) -> Iterator[str]:
    bounds = game.bounds
    bound = " ".join(f"({name} Int)" for name in variables(bounds))
    breaches = list(_breaches(game)) if attacker(game) == 2 else []
    for q in range(len(game.arena.states)):
        for body in [[*_within(bounds), *way] for way in _ways(game, q)] + breaches:
            yield f"(forall ({bound}) {implies(every(body), here(game, q))})"
    yield implies(call(f"forced{game.start}", *_arrival(bounds, game.credit, bounds.budget)), False)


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
        f"forcedQ: at state Q with level x{budget}, Player {player} can force her win.",
    ]
    return explained(game, explanation, formula(game))
