"""A model of the Horn clauses as a certificate for the player who keeps out of the attractor.

Where the model is false that player has a move that stays there, and the other none that leaves.
A higher budget never hurts Player 1, so it is enough to claim the winner's worst one at each level.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from smtenergy import limits
from smtenergy.certificates.kinds import NO_EDGE, Certificate, Regions, Thresholds
from smtenergy.encodings import horn
from smtenergy.encodings.pieces import Function, Point, Tree, Unreadable
from smtenergy.encodings.smtlib import assertion, every, logic, negate
from smtenergy.model.game import Game

MOST_POINTS = 20_000
"""For one state. An invariant such as "the level is odd" has too many ranges to list."""


class Cell(NamedTuple):
    """The levels from `low` to `high`, or with no end, are safe with this budget by this edge."""

    low: int
    high: int | None
    budget: int
    edge: int


def functions(game: Game, definitions: Iterable[Tree]) -> dict[str, Function]:
    """The predicates of a model. Z3 leaves out those that no clause can make true."""
    found = {
        f"forced{q}": Function(horn.variables(game.bounds), "false")
        for q in range(len(game.arena.states))
    }
    for definition in definitions:
        match definition:
            case ["define-fun", str(name), list(parameters), _, body]:
                names = [str(name) for name, _ in map(list, parameters)]
                found[name.strip("|")] = Function(names, body)
            case _:
                raise ValueError("a model holds only definitions")
    return found


def decode(
    game: Game,
    model: Mapping[str, Function],
    parse: Callable[[str], Iterable[Tree]],
    deadline: limits.Deadline,
) -> Certificate:
    """Raises `Unreadable` if the model is no set of few ranges. The result is not yet checked."""
    winner, labels = 3 - horn.attacker(game), game.arena.labels
    scans = []
    for q, edges in enumerate(game.arena.outgoing):
        own = edges if game.arena.owners[q] == winner else ()
        (forced,) = parse(horn.here(game, q))
        moves = {e: tree for e in own for tree in parse(horn.after(game, e))}
        scans.append(_Scan(game, model, forced, moves, deadline).cells())
    if not game.bounds.monotone:
        rows = [
            (q, low, high or 0, budget, edge, 0)
            for q, cells in enumerate(scans)
            for low, high, budget, edge in _merged(cells)
        ]
        return Regions.of(winner, labels, rows)
    claims: list[tuple[int, int | None, int]] = []
    for q, cells in enumerate(scans):
        if winner == 1 and (first := next(cells, None)):
            claims.append((q, first.low, first.edge))
        if winner == 2:
            claims += [(q, None if c.high is None else c.high + 1, c.edge) for c in [*cells][-1:]]
    return Thresholds.of(winner, labels, claims)


def refutation(game: Game, model: Mapping[str, Function]) -> Iterator[str]:
    """A formula that is unsatisfiable exactly if the model satisfies every clause."""
    yield logic("LIA")
    for q in range(len(game.arena.states)):
        parameters, body = model[f"forced{q}"]
        signature = " ".join(f"({name} Int)" for name in parameters)
        yield f"(define-fun forced{q} ({signature}) Bool {_text(body)})"
    yield assertion(negate(every(horn.clauses(game))))


def _text(tree: Tree) -> str:
    return tree if isinstance(tree, str) else f"({' '.join(map(_text, tree))})"


@dataclass(frozen=True)
class _Scan:
    """One state. `moves` are the winner's own, if it is hers."""

    game: Game
    functions: Mapping[str, Function]
    forced: Tree
    moves: Mapping[int, Tree]
    deadline: limits.Deadline

    def cells(self) -> Iterator[Cell]:
        """The safe levels in increasing order, each with the worst budget that is safe."""
        bounds = self.game.bounds
        first, way = (0, +1) if horn.attacker(self.game) == 2 else (bounds.budget, -1)
        x, b, high = bounds.lower, first, bounds.top
        for _ in range(MOST_POINTS):
            self.deadline.check()
            point = Point(self.functions, x, b)
            safe = not point.holds(self.forced)
            edges = (e for e, move in self.moves.items() if safe and not point.holds(move))
            edge = next(edges, NO_EDGE)
            # The budgets that this point answers for, and the levels for which it does so.
            left = bounds.budget - abs(b - first)
            span = 0 if safe else _least(point.room(0, way), left) or 0
            room = _least(point.room(1, 0), point.room(1, 0, way * span))
            high = _least(high, None if room is None else x + room)
            if safe:
                yield Cell(x, high, b, edge)
            elif span < left:
                b += way * (span + 1)
                continue
            if high is None or high == bounds.top:
                return
            x, b, high = high + 1, first, bounds.top
        raise Unreadable


def _least(*values: int | None) -> int | None:
    """None is infinity."""
    return min((value for value in values if value is not None), default=None)


def _merged(cells: Iterable[Cell]) -> list[Cell]:
    merged: list[Cell] = []
    for cell in cells:
        if merged and merged[-1][1:] == (cell.low - 1, cell.budget, cell.edge):
            merged[-1] = merged[-1]._replace(high=cell.high)
        else:
            merged.append(cell)
    return merged
