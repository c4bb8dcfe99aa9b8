"""Choose Player 1's edges again, so that one edge serves as long a range of levels as it can.

The outcome is a certificate like any other, and the checker must accept it before it is played.

A range keeps only the claim that needs the least budget. Where the budget never rises, a move of
that claim leads to one that needs less still, or as much and has a lower rank. So the budget and
then the rank measure her progress, and any edge that lowers them will do in place of the claim's.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from smtenergy.certificates.kinds import Regions
from smtenergy.model.game import Game
from smtenergy.strategies.claims import ClaimIndex


class _Cell(NamedTuple):
    low: int
    high: int
    budget: int
    edge: int
    rank: int


def lengthened(game: Game, index: ClaimIndex, tick: Callable[[], None]) -> Regions | None:
    """The same configurations in the fewest ranges, or None where a refilled budget forbids it."""
    bounds, arena, ranked = game.bounds, game.arena, game.objective != "survive"
    if ranked and bounds.measure == "consecutive" and bounds.budget > 0:
        return None
    assert bounds.upper is not None
    cells = []
    for state in range(len(arena.states)):
        tick()
        least = [[*cell][-1] for _, cell in groupby(index.of(state), lambda claim: claim.low)]
        cells.append(list(map(_Cell._make, least)))
    orders = sorted({(cell.budget, cell.rank) for part in cells for cell in part} if ranked else ())
    ranks = {order: rank for rank, order in enumerate(orders)}
    for state, part in enumerate(cells):
        cells[state] = [cell._replace(rank=ranks.get((cell.budget, cell.rank), 0)) for cell in part]
        if game.goal[state]:
            cells[state] = [_Cell(bounds.lower, bounds.upper, 0, -1, -1)]

    claims = []
    for state, part in enumerate(cells):
        tick()
        if game.goal[state]:
            continue
        if arena.owners[state] == 1 and arena.degrees[state] > 1:
            part = [new for run in _stretches(part) for new in _chosen(game, cells, state, run)]
        claims += [(state, *cell) for cell in part]
    return Regions.of(1, arena.labels, claims)


def _stretches(cells: list[_Cell]) -> list[list[_Cell]]:
    """The runs of cells that touch and need the same budget."""
    runs: list[list[_Cell]] = []
    for cell in cells:
        if not runs or (runs[-1][-1].high + 1, runs[-1][-1].budget) != (cell.low, cell.budget):
            runs.append([])
        runs[-1].append(cell)
    return runs


def _chosen(game: Game, cells: list[list[_Cell]], state: int, run: list[_Cell]) -> Iterator[_Cell]:
    """From the lowest level up, take the edge that goes on serving the longest."""
    offers = sorted(
        (low, high, edge)
        for edge in game.arena.outgoing[state]
        for low, high in _served(game, cells, edge, run)
    )
    at, best = 0, (run[0].low - 1, 0)
    for cell in run:
        level = cell.low
        while level <= cell.high:
            if best[0] < level:
                while at < len(offers) and offers[at][0] <= level:
                    best, at = max(best, (offers[at][1], -offers[at][2])), at + 1
                assert best[0] >= level, "the edge of the claim itself serves"
            yield cell._replace(low=level, high=min(cell.high, best[0]), edge=-best[1])
            level = best[0] + 1


def _served(game: Game, cells: list[list[_Cell]], edge: int, run: list[_Cell]) -> list[list[int]]:
    """The ranges of levels of the run from which this edge leads to a claim, with any progress."""
    tail, head, weight = game.arena.arcs[edge]
    ahead, free = cells[head], game.objective == "survive" or bool(game.marked[tail])
    ranges: list[list[int]] = []
    for cell in run:
        at = max(0, bisect_right(ahead, cell.low + weight, key=lambda onto: onto.low) - 1)
        while at < len(ahead) and (onto := ahead[at]).low <= cell.high + weight:
            at += 1
            low = max(cell.low, onto.low - weight)
            high = min(cell.high, _affordable(game, head, cell.budget, onto) - weight)
            if low <= high and (free or onto.rank < cell.rank):
                if ranges and ranges[-1][1] + 1 == low:
                    ranges[-1][1] = high
                else:
                    ranges.append([low, high])
    return ranges


def _affordable(game: Game, state: int, budget: int, onto: _Cell) -> int:
    """The highest level of a cell at which an arrival leaves the budget that the cell needs."""
    bounds, none = game.bounds, onto.low - 1
    if bounds.soft is None or game.arena.helpers[state]:
        return onto.high if budget >= onto.budget else none
    if bounds.spend(budget, onto.high) >= onto.budget:
        return onto.high
    if bounds.spend(budget, onto.low) < onto.budget:
        return none
    return bounds.soft + (budget - onto.budget if bounds.measure == "sum" else 0)
