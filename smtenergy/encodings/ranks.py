"""Player 1's winning configurations, ranked by their distance to a target. See encodings/ranks.md.

It takes the games that no other formula does, at the price of a variable for each configuration.
"""

from collections.abc import Iterator
from typing import NamedTuple

from smtenergy.encodings.logic import B, Logic, N
from smtenergy.encodings.logic_cnf import LEGEND, Clauses
from smtenergy.encodings.logic_smt import Arithmetic
from smtenergy.encodings.routes import enough
from smtenergy.encodings.scripts import preface
from smtenergy.limits import Deadline, report
from smtenergy.model.bounds import Energy
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

MOST_CONFIGURATIONS = 1_000_000


class _Configuration(NamedTuple):
    state: int
    energy: Energy


def export(game: Game, depth: int | None) -> str:
    """The formula as a script. It is complete as it stands, so `depth` has no part in it."""
    return _written(game, Arithmetic(Deadline(), comments=True), ())


def export_dimacs(game: Game, depth: int | None) -> str:
    """The same formula as clauses."""
    return _written(game, Clauses(Deadline(), comments=True), LEGEND)


def _written(game: Game, logic: Logic[B, N], legend: tuple[str, ...]) -> str:
    explanation = ["Ranked configurations.", "sat: Player 1 wins.", "unsat: Player 2 wins."]
    capped = _capped(game)
    if capped is not game:
        explanation.append(f"Levels are cut at {capped.bounds.weak}: she needs no more.")
    for line in (*preface(game, explanation), *legend):
        logic.note(line)
    _constrain(capped, logic)
    return logic.text()


def _capped(game: Game) -> Game:
    """With a lower bound alone: enough for a simple path to a target, and for one in reserve."""
    if game.bounds.top is not None:
        return game
    one_path = enough(game, range(len(game.arena.tails))) - game.bounds.lower
    return game.replace(weak=game.bounds.lower + one_path * (1 + (game.objective == "buchi")))


def _constrain(game: Game, logic: Logic[B, N]) -> None:
    reached = _reached(game)
    claim: dict[_Configuration, B] = {}
    rank: dict[_Configuration, N] = {}
    for i, here in enumerate(reached):
        words = f"state {here.state}, level {here.energy.level}"
        words += f", budget {here.energy.budget}" * (game.bounds.soft is not None)
        claim[here] = logic.boolean(f"claim_{i}", f"Player 1 wins from {words}")
        if game.objective != "survive":
            rank[here] = logic.number(f"rank_{i}", "its rank", 0, len(reached) - 1)

    def is_good(here: _Configuration, there: _Configuration | None) -> B:
        """The move keeps the bounds and a claim, and arrives at a target or comes nearer to one."""
        if there is None:
            return logic.false
        if game.objective == "survive" or game.marked[there.state]:
            return claim[there]
        return logic.every([claim[there], logic.negate(logic.at_most(rank[here], rank[there]))])

    logic.require(claim[reached[0]] if reached else logic.false)
    for here in reached:
        if not game.goal[here.state]:
            moves = [is_good(here, there) for there in _after(game, here)]
            hers = game.arena.owners[here.state] == 1 or game.dead_end[here.state]
            logic.require(logic.negate(claim[here]), (logic.some if hers else logic.every)(moves))


def _reached(game: Game) -> list[_Configuration]:
    """Those that a play can meet within the bounds, the start first."""
    energy = game.bounds.start(game.credit)
    reached = [] if energy is None else [_Configuration(game.start, energy)]
    seen = set(reached)
    report("listing the configurations")
    for here in reached:
        for there in _after(game, here):
            if there is not None and there not in seen:
                seen.add(there)
                reached.append(there)
        if len(reached) > MOST_CONFIGURATIONS:
            alone = "; path takes this game, given a depth" * (game.players == 1)
            raise LimitReached(
                f"the ranks encoding stops at {MOST_CONFIGURATIONS:,} configurations{alone}"
            )
    return reached


def _after(game: Game, here: _Configuration) -> Iterator[_Configuration | None]:
    """Where each edge leads, or None if it breaks the bounds."""
    arena = game.arena
    for edge in () if game.goal[here.state] else arena.outgoing[here.state]:
        _, head, weight = arena.arcs[edge]
        energy = game.bounds.step(here.energy, weight, arena.helpers[head])
        yield None if energy is None else _Configuration(head, energy)
