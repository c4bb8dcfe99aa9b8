"""Thresholds as clauses, with a variable for each state and level. See encodings/invariant.md.

A clause says that a claim needs one claim or another, so unit propagation alone decides the CNF.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from smtenergy import limits
from smtenergy.certificates.kinds import NO_EDGE, Thresholds
from smtenergy.encodings.invariant import keeper, meaning
from smtenergy.encodings.logic_cnf import FALSE, TRUE, dimacs
from smtenergy.encodings.routes import enough
from smtenergy.encodings.scripts import preface
from smtenergy.encodings.smtlib import plain
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

_BYTES_A_LITERAL = 200


@dataclass(frozen=True)
class Claims:
    """A variable says that the keeper claims a state at a level. Variable 1 is true."""

    game: Game

    @cached_property
    def levels(self) -> int:
        """How many there are. With a lower bound alone, the last stands for all above it too."""
        return enough(self.game, range(len(self.game.arena.tails))) - self.game.bounds.lower + 1

    @property
    def size(self) -> int:
        """About the number of literals."""
        return self.levels * (len(self.game.arena.states) + len(self.game.arena.tails))

    def at(self, state: int) -> range:
        """The variables of a state, from the lowest level up."""
        return range(2 + state * self.levels, 2 + (state + 1) * self.levels)

    def after(self, edge: int) -> list[int]:
        """For each level, the literal that says that the edge leads from there to a claim."""
        _, head, weight = self.game.arena.arc(edge)
        there, shift = self.at(head), min(abs(weight), self.levels)
        if weight >= 0:
            return [*there[shift:], *[there[-1]] * shift]
        broken = FALSE if keeper(self.game) == 1 else TRUE
        literals = [*[broken] * shift, *there[: self.levels - shift]]
        if keeper(self.game) == 2 and self.game.bounds.weak is None:
            literals[-1] = there[-1]  # to claim every level, he needs every level next
        return literals

    def clauses(self, deadline: limits.Deadline) -> list[Sequence[int]]:
        if self.size * _BYTES_A_LITERAL > limits.memory():
            raise LimitReached(
                f"the formula would be larger than {limits.memory() >> 20:,} MB, "
                "with a variable for each state and level; the one in SMT has none"
            )
        game = self.game
        start = self.at(game.start)[game.credit - game.bounds.lower]
        clauses: list[Sequence[int]] = [(TRUE,), (start,)]
        for state in range(len(game.arena.states)):
            deadline.check()
            clauses += self._keeps(state)
        return clauses

    def _keeps(self, state: int) -> Iterator[Sequence[int]]:
        """One move leads to a claim where the keeper chooses, and every move where he does not."""
        game, unclaimed = self.game, [-variable for variable in self.at(state)]
        if game.goal[state] or game.dead_end[state]:
            lost = game.goal[state] or keeper(game) == 1
            return zip(unclaimed if lost else ())
        moves = list(map(self.after, game.arena.outgoing[state]))
        if game.arena.owners[state] == keeper(game):
            rows = map(dict.fromkeys, zip(unclaimed, *moves, strict=True))
            return (tuple(row) for row in rows if TRUE not in row)
        pairs = chain.from_iterable(zip(unclaimed, move, strict=True) for move in moves)
        return (pair for pair in pairs if pair[1] != TRUE)

    def decode(self, holds: Callable[[int], bool], deadline: limits.Deadline) -> Thresholds:
        """At each state, the claim that is hardest to keep stands for all that are easier."""
        game, player = self.game, keeper(self.game)
        order = range(self.levels)[:: 1 if player == 1 else -1]
        claims: list[tuple[int, int | None, int]] = []
        for state, edges in enumerate(game.arena.outgoing):
            deadline.check()
            variables = self.at(state)
            hardest = next((i for i in order if holds(variables[i])), None)
            if hardest is not None:
                own = edges if game.arena.owners[state] == player else ()
                edge = next((e for e in own if holds(self.after(e)[hardest])), NO_EDGE)
                every = player == 2 and hardest == self.levels - 1
                level = None if every else game.bounds.lower + hardest + (player == 2)
                claims.append((state, level, edge))
        return Thresholds.of(player, game.arena.labels, claims)

    def text(self, clauses: Sequence[Sequence[int]], deadline: limits.Deadline) -> str:
        """The clauses as a DIMACS file."""
        game, player = self.game, keeper(self.game)
        explanation = [
            *meaning(game),
            f"Variable 1 is true. Variable 2 + {self.levels} * Q + I, for I below {self.levels}: "
            f"Player {player} wins at state Q from the level that is I above lower.",
        ]
        if game.bounds.weak is None:
            explanation.append("The last of a state's variables stands for the higher levels too.")
        notes = (f"c {plain(line)}".rstrip() for line in preface(game, explanation))
        return dimacs(notes, 1 + len(game.arena.states) * self.levels, clauses, deadline)


def export(game: Game, depth: int | None) -> str:
    """The clauses as a file. They are complete as they stand, so `depth` has no part in them."""
    claims, deadline = Claims(game), limits.Deadline()
    return claims.text(claims.clauses(deadline), deadline)
