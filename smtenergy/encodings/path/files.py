"""The path formula as a whole file, in SMT-LIB 2 or in DIMACS."""

from collections.abc import Iterable
from dataclasses import dataclass

from smtenergy.encodings.logic import B, Logic, N
from smtenergy.encodings.logic_cnf import LEGEND, Clauses
from smtenergy.encodings.logic_smt import Arithmetic
from smtenergy.encodings.path.scope import Scope
from smtenergy.encodings.path.unrolling import Unrolling
from smtenergy.limits import Deadline, report
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game

_DEEPEST_DEFAULT = 1000


@dataclass(frozen=True)
class Argument:
    """Why no witness is longer than the runs that were searched.

    No run of `depth` edges, from the start or from `anywhere` to a target, is free of needless
    loops between all of these `pairs` of positions.
    """

    depth: int
    anywhere: bool
    pairs: tuple[tuple[int, int], ...]


def export(game: Game, depth: int | None) -> str:
    """An SMT-LIB script that is satisfiable exactly when some witness has at most `depth` edges."""
    return _bounded(game, depth, Arithmetic(Deadline(), comments=True), ())


def export_dimacs(game: Game, depth: int | None) -> str:
    """The same formula as clauses."""
    return _bounded(game, depth, Clauses(Deadline(), comments=True), LEGEND)


def is_shallow(game: Game) -> bool:
    """Whether an export needs no depth, since a complete one is small enough."""
    return Scope.of(game, Deadline()).horizon() <= _DEEPEST_DEFAULT


def _bounded(game: Game, depth: int | None, logic: Logic[B, N], legend: Iterable[str]) -> str:
    scope = Scope.of(game, logic.deadline)
    horizon = scope.horizon()
    if depth is None:
        if horizon > _DEEPEST_DEFAULT:
            raise InputError(
                f"depth: give one; a witness of this game may need up to {quote(horizon)} edges"
            )
        depth = horizon
    _introduce(game, depth, logic)
    if depth >= horizon:
        logic.note("No shortest one is longer, so unsatisfiable means that Player 2 wins.")
    for line in legend:
        logic.note(line)
    logic.require(*_unrolled(Unrolling(scope, logic, within=depth), depth).wins)
    return logic.text()


def refutation(scope: Scope, depth: int, argument: Argument | None, deadline: Deadline) -> Clauses:
    """One formula whose unsatisfiability is all that a search to `depth` has shown."""
    logic = Clauses(deadline, comments=True)
    _introduce(scope.game, depth, logic)
    if argument is not None:
        kind = "from any configuration to a target" if argument.anywhere else "from the start"
        logic.note(f"Or when a run of {argument.depth} edges {kind} passes tests for loops,")
        logic.note("as a part of any longer shortest witness would.")
    if argument is not None or depth >= scope.horizon():
        logic.note("Unsatisfiable means that Player 2 wins.")
    for line in LEGEND:
        logic.note(line)
    shared = argument is not None and not argument.anywhere and argument.depth == depth
    runs = _unrolled(Unrolling(scope, logic, within=None if shared else depth), depth)
    ways = list(runs.wins)
    if argument is not None:
        if not shared:
            others = Unrolling(scope, logic, argument.anywhere, prefix="free_")
            runs = _unrolled(others, argument.depth)
        ends = runs.wins[-1] if argument.anywhere else runs.positions[-1].alive
        if ends != logic.false:
            ways.append(
                logic.every([ends, *(-runs.needless_loop(*pair) for pair in argument.pairs)])
            )
    logic.require(*ways)
    return logic


def _introduce(game: Game, depth: int, logic: Logic[B, N]) -> None:
    keys = {"initial": game.arena.labels[game.start], "credit": game.credit}
    keys |= {"lower": game.bounds.lower} | game.bounds.to_dict()
    witness = {"reach": "path", "survive": "lasso"}.get(
        game.objective, "lasso that loops from a target"
    )
    logic.note(f"smtenergy, path encoding of a {game.bounds.kind}/{game.objective} game")
    logic.note(", ".join(f"{key} {quote(value)}" for key, value in keys.items()))
    logic.note(f"Satisfiable exactly when a winning {witness} has at most {quote(depth)} edges.")


def _unrolled(runs: Unrolling[B, N], depth: int) -> Unrolling[B, N]:
    scope, logic = runs.scope, runs.logic
    while runs.depth < depth and runs.positions[-1].at:
        report(f"writing step {runs.depth + 1:,}")
        before = logic.size
        runs.extend()
        if runs.depth > len(scope.moves) and runs.positions[-1].at:  # a cycle: steps never end
            logic.expect_room(min(logic.size - before, before // runs.depth) * (depth // 4))
    logic.note("")
    return runs
