"""From sets of levels to a regions certificate.

The winner's levels at a node are made of *pieces*, each won at one time, which is its rank. Either
every piece is claimed, or only those parts of them that plays from the start can meet.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, pairwise
from typing import NamedTuple

import numpy as np

from smtenergy.certificates.kinds import NO_EDGE, Regions
from smtenergy.engines.levels import search
from smtenergy.engines.levels.allowance import GaveUp
from smtenergy.engines.levels.fixpoints import Fixpoints, Trap
from smtenergy.engines.levels.level_sets import RANGES, Levels
from smtenergy.model.numbers import Array, affine, column

_FEW = 100
"""So many claims are never too many for a certificate that follows the plays from the start."""

_ALL = -1
"""In place of the winner's move, where the opponent picks one."""


class Piece(NamedTuple):
    """Levels of a node, and Player 1's sets at its successors at the time when they were won."""

    node: int
    rank: int
    levels: Levels
    ahead: list[Levels]


Claims = tuple[int, int, int, Levels]
"""A node, a rank, the winner's move, and levels: a set, or a list of ends as in `Ranges`."""


def certificate(solved: Fixpoints, player: int, whole: bool) -> Regions:
    """The player's claims on all that the player wins if `whole`, or else on enough of it."""
    solved.count_changes()
    solved.allowance.extend(math.inf if whole else 2)  # to give up now is to begin again
    writer = _Writer(solved, player)
    pieces = list(writer.pieces())
    ranges = sum(solved.form.count_ranges(piece.levels) for piece in pieces)
    met = None if whole else writer.follow(pieces, max(ranges, _FEW))
    if met is None and ranges > search.MOST_CLAIMS:
        raise GaveUp
    return writer.regions(met or [(piece, None) for piece in pieces])


class _Writer:
    def __init__(self, solved: Fixpoints, player: int) -> None:
        self.solved, self.player, self.graph, self.form = solved, player, solved.graph, solved.form
        objective, bounds = solved.game.objective, solved.game.bounds
        self.ranked = objective != ("survive" if player == 1 else "reach")
        # Otherwise a level needs one claim, on the budget that is worst for the winner.
        self.every_budget = self.ranked and bounds.measure == "consecutive"
        self.operations = self.size = self.claims = 0

    def spend(self, operations: int, levels: Levels) -> None:
        self.operations += operations
        self.size += operations * self.form.size(levels)
        if self.operations > 500 or self.size * self.form.unit_cost > 1e6:
            if not self.solved.allowance.spend(self.form, self.operations, self.size):
                raise GaveUp
            self.operations = self.size = 0

    def pieces(self) -> Iterator[Piece]:
        """Undo the player's history. What is left at the end of it has rank 0."""
        solved, moves = self.solved, self.graph.moves
        sets = list(solved.sets)

        def piece(node: int, rank: int, levels: Levels) -> Piece:
            self.spend(3, levels)
            return Piece(node, rank, levels, [sets[head] for head, _ in moves[node]])

        if not self.ranked:
            for node, levels in enumerate(sets):
                if levels := levels if self.player == 1 else solved.domains[node] ^ levels:
                    yield piece(node, 0, levels)
            return
        if solved.game.objective == "buchi" and self.player == 1:
            yield from (piece(node, 0, sets[node]) for node in self.graph.targets.tolist())
        history = solved.grown if self.player == 1 else solved.shrunk
        for rank, change in zip(range(len(history), 0, -1), reversed(history), strict=True):
            if isinstance(change, Trap):  # its moves may stay inside it
                yield from [piece(node, rank, sets[node] ^ old) for node, old in change.changes]
                for node, old in change.changes:
                    sets[node] = old
            else:
                node, old = change
                levels, sets[node] = sets[node] ^ old, old
                yield piece(node, rank, levels)

    def owns(self, node: int) -> bool:
        return bool(self.graph.moves[node]) and self.graph.chooses[node] == (self.player == 1)

    def good(self, piece: Piece, move: int, levels: Levels) -> Levels:
        """Those of the levels at which this move suits the winner."""
        weight, ahead = self.graph.moves[piece.node][move][1], piece.ahead[move]
        hers = levels & (ahead >> weight if weight >= 0 else ahead << -weight)
        return hers if self.player == 1 else levels ^ hers

    def follow(self, pieces: list[Piece], most: int) -> list[tuple[Piece, int | None]] | None:
        """The parts that plays can meet, with their moves. None if that is over `most` ranges."""
        solved, moves = self.solved, self.graph.moves
        by_node = defaultdict(list)
        for piece in pieces:
            by_node[piece.node].append(piece)
        unmet, arriving = list(solved.domains), [solved.empty] * len(moves)
        stale = bytearray(len(moves))
        arriving[solved.start], stale[solved.start] = solved.credit, True
        parts: dict[tuple[int, int, int], Piece] = {}

        def take(piece: Piece, move: int, levels: Levels) -> None:
            key = piece.node, piece.rank, move
            known = parts[key].levels if key in parts else solved.empty
            parts[key] = Piece(piece.node, piece.rank, known | levels, piece.ahead)
            for head, weight in moves[piece.node] if move == _ALL else [moves[piece.node][move]]:
                arriving[head] |= levels << weight if weight >= 0 else levels >> -weight
                stale[head] = True

        node = len(moves)
        while (node := stale.rfind(True, 0, node)) >= 0 or (node := stale.rfind(True)) >= 0:
            new, arriving[node], stale[node] = arriving[node] & unmet[node], solved.empty, False
            if not new:
                continue
            unmet[node] ^= new
            if (most := most - self.form.count_ranges(new)) < 0:
                return None
            self.spend(6 + len(by_node[node]) // 2 + 2 * len(moves[node]), unmet[node])
            for piece in by_node[node]:
                if not (left := new & piece.levels):
                    continue
                if not self.owns(node):
                    take(piece, _ALL, left)
                    continue
                for move in range(len(moves[node])):
                    if left and (levels := self.good(piece, move, left)):
                        take(piece, move, levels)
                        left ^= levels
        return [(piece, move) for (_, _, move), piece in parts.items()] or None

    def regions(self, parts: list[tuple[Piece, int | None]]) -> Regions:
        """The certificate that claims these parts. A move of None is yet to be chosen."""
        game, graph, player = self.solved.game, self.graph, self.player
        claimed = (graph.real & ~game.goal[graph.states]).tolist()
        parts = [part for part in parts if claimed[part[0].node]]
        layered = bool(graph.budgets.any())
        if layered and not self.every_budget:
            parts = list(self._once(parts))
        rows = [row for piece, move in parts for row in self._claims(piece, move)]
        if layered and self.every_budget:
            rows = self._in_cells(rows)
        listed = [row for row in rows if isinstance(row[3], list)]
        sets = [row for row in rows if not isinstance(row[3], list)]
        tables = RANGES.table([r[3] for r in listed]), self.form.table([r[3] for r in sets])
        rows, (counts, ends) = listed + sets, map(np.concatenate, zip(*tables, strict=True))
        fields = column(list(chain.from_iterable(row[:3] for row in rows))).reshape(-1, 3)
        nodes, ranks, moves = fields.T
        lows, highs = ends[0::2].copy(), affine(ends[1::2], 1, -1)
        edges = np.append(graph.edges, NO_EDGE)[
            np.where(moves == _ALL, -1, graph.first_move[nodes] + moves)
        ]
        budgets: Array = graph.budgets[nodes]
        if layered and self.ranked and not self.every_budget:  # a claim may lead to a worse budget
            worse = budgets if player == 1 else game.bounds.budget - budgets
            ranks = worse * (ranks.max(initial=0) + 1) + ranks
        if not layered and player == 2:
            budgets = affine(budgets, 1, game.bounds.budget)
        if game.objective == "buchi" and player == 2:  # a trap is an even rank
            ranks = 2 * ranks
        states, edges, budgets, ranks = (
            field.repeat(counts) for field in (graph.states[nodes], edges, budgets, ranks)
        )
        return Regions(player, game.arena.labels, states, edges, lows, highs, budgets, ranks, 1)

    def _once(self, parts: list[tuple[Piece, int | None]]) -> Iterator[tuple[Piece, int | None]]:
        """Each level of a state just once, with the budget that is worst for the winner."""
        states, budgets = self.graph.states.tolist(), self.graph.budgets.tolist()
        seen: dict[int, Levels] = defaultdict(lambda: self.solved.empty)
        for piece, move in sorted(
            parts, key=lambda p: budgets[p[0].node], reverse=self.player == 2
        ):
            state = states[piece.node]
            self.spend(2, piece.levels)
            if levels := piece.levels ^ piece.levels & seen[state]:
                seen[state] |= levels
                yield piece._replace(levels=levels), move

    def _claims(self, piece: Piece, move: int | None) -> list[Claims]:
        node, rank, levels, ahead = piece
        self.spend(2 + len(ahead), levels)
        if move is None and self.owns(node):
            options = []
            for move in range(len(ahead)):
                options.append(self.good(piece, move, levels))
                if options[-1] == levels:
                    break
            else:
                found = _longest(self.form.ends(levels), list(map(self.form.ends, options)))
                return [self._counted(node, rank, *claim) for claim in found]
        return [self._counted(node, rank, _ALL if move is None else move, levels)]

    def _counted(self, node: int, rank: int, move: int, levels: Levels) -> Claims:
        self.claims += (RANGES if isinstance(levels, list) else self.form).count_ranges(levels)
        if self.claims > search.MOST_CLAIMS:
            raise GaveUp
        return node, rank, move, levels

    def _in_cells(self, rows: Iterable[Claims]) -> list[Claims]:
        """Cut the claims on each state, so that two ranges are equal or do not overlap."""
        states, cut, self.claims = self.graph.states.tolist(), [], 0
        for _, group in groupby(
            sorted(rows, key=lambda row: states[row[0]]), lambda row: states[row[0]]
        ):
            claims = [
                (node, rank, move, levels if isinstance(levels, list) else self.form.ends(levels))
                for node, rank, move, levels in group
            ]
            cuts = sorted({end for row in claims for end in row[3]})
            for node, rank, move, ends in claims:
                cells: list[int] = []
                for low, end in zip(ends[0::2], ends[1::2], strict=True):
                    inside = cuts[bisect_left(cuts, low) : bisect_right(cuts, end)]
                    cells += chain.from_iterable(pairwise(inside))
                self.spend(len(cells) // 2, self.solved.empty)
                cut.append(self._counted(node, rank, move, cells))
        return cut


def _longest(ends: Sequence[int], options: list[Sequence[int]]) -> Iterator[tuple[int, list[int]]]:
    """Cover a set by the fewest ranges, each within the set of one move. Yields moves and ends."""
    for i in range(0, len(ends), 2):
        low = ends[i]
        while low < ends[i + 1]:
            best, furthest = _ALL, low
            for move, option in enumerate(options):
                at = bisect_right(option, low)
                if at % 2 and option[at] > furthest:
                    best, furthest = move, option[at]
            assert furthest > low
            yield best, [low, furthest]
            low = furthest
