"""A checked certificate as a strategy: which edge the winner takes at each position."""

from bisect import bisect_right
from collections.abc import Callable
from copy import copy
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from smtenergy.certificates.checker import rules, verify
from smtenergy.certificates.kinds import Certificate, Claims, Run, Segment
from smtenergy.certificates.reduction import Reduction, is_derived, reduce
from smtenergy.model.arena import State
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import column, magnitude
from smtenergy.strategies.claims import Claim, ClaimIndex
from smtenergy.strategies.play import Play
from smtenergy.strategies.positions import Position, Referee


class Advice(NamedTuple):
    """What a certificate says about a position.

    `edge` is the winner's, or None if any will do. Where chance moves and Player 1 wins, `lucky`
    is an outcome that brings her nearer to a target. Both stay the same while `claims` do.
    """

    claims: tuple[Claim, ...]
    edge: int | None
    lucky: int | None = None


class Strategy:
    """The winner's moves. The only way to make one is to check its certificate."""

    def __init__(
        self, game: Game, certificate: Certificate, tick: Callable[[], None] = lambda: None
    ) -> None:
        self._game = game.in_steps
        self._proven = verify(self._game, certificate, tick)
        self._highest_claimed = magnitude(column(copy(getattr(certificate, "levels", []))))

    @property
    def player(self) -> int:
        """The winner: 1 or 2."""
        return self._proven.winner

    def start(self, state: State | None = None, level: object = None) -> Play:
        """A new play, by default at the initial state and with the initial credit.

        It refuses a start that the certificate does not cover.
        """
        game = self._game
        at = game.start if state is None else game.arena.index(state)
        steps = game.credit if level is None else game.scale.steps(level, "level")
        position = self._referee.begin(at, steps)
        if (at, steps) != (game.start, game.credit) and not self._covers(position):
            start = f"{quote(game.arena.labels[at])} at level {quote(game.scale.amount(steps))}"
            raise InputError(
                f"start: the certificate does not show that Player {self.player} wins from {start}"
                "; solve the game from there, or use a controller"
            )
        return Play(self._referee, self._edge, position)

    def __repr__(self) -> str:
        return f"<Strategy for Player {self.player}>"

    def _covers(self, at: Position) -> bool:
        game, level = self._game, at.energy.level
        bounds, ending = game.bounds, self._referee.ending(at)
        if level < bounds.lower or (bounds.top is not None and level > bounds.top):
            return False
        if isinstance(self._proven, Run) or game.arena.helpers[at.state]:
            return False
        # With no upper bound, his claims are about the one that the initial credit calls for.
        open_ended = self.player == 2 and bounds.upper is None and bounds.measure != "sum"
        if open_ended and bounds.soft is not None and level > max(bounds.soft, game.credit):
            return False
        if ending is not None:
            return (ending == "target") == (self.player == 1)
        return bool(self._advice(at).claims)

    def _edge(self, at: Position, edges_taken: int) -> int | None:
        """The edge that the certificate names here, or None if any will do."""
        if isinstance(self._proven, Run):
            if self._game.arena.owners[at.state] != 1:
                return None
            part = bisect_right(self._starts, edges_taken) - 1
            edges = self._run[part].edges
            return edges[(edges_taken - self._starts[part]) % len(edges)]
        return self._advice(at).edge

    def _advice(self, at: Position) -> Advice:
        """It has no claims at a position that the certificate does not cover.

        A derived game has a copy of each state for after a target, and two helpers for chance.
        """
        arena = self._game.arena
        state = at.state + at.after * len(arena.states)
        if (claim := self._claims.in_force(state, at.energy)) is None:
            return Advice((), None)
        if at.after or not (self._is_derived and arena.chance[state]):
            own = arena.owners[at.state] == self.player
            return Advice((claim,), self._original(claim.edge) if own else None)
        derived = self._reduction.game.arena
        start, order = derived.by_tail
        his, hers = derived.heads[order[start[state] : start[state + 1]]].tolist()
        if self.player == 2 and derived.heads[claim.edge] == hers:
            return Advice((claim,), None)
        luck = self._claims.in_force(hers if self.player == 1 else his, at.energy)
        assert luck is not None, "the checker has followed the move to this helper"
        edge = self._original(luck.edge)
        return Advice((claim, luck), *((None, edge) if self.player == 1 else (edge, None)))

    def _original(self, edge: int) -> int:
        return int(self._reduction.edges[edge]) if self._is_derived else edge

    @cached_property
    def _is_derived(self) -> bool:
        return is_derived(self._game)

    @cached_property
    def _reduction(self) -> Reduction:
        return reduce(self._game)

    @cached_property
    def _referee(self) -> Referee:
        return Referee(self._game)

    @cached_property
    def _claims(self) -> ClaimIndex:
        """By the states and edges of the derived game, if there is one."""
        assert isinstance(self._proven, Claims)
        game = self._reduction.game
        infinite, _ = rules.infinity(game, column([self._highest_claimed]))
        return ClaimIndex(game, self._proven, infinite)

    @cached_property
    def _run(self) -> list[Segment]:
        """A run in the user's edges, as far as the target that wins `reach`."""
        assert isinstance(self._proven, Run)
        game = self._game
        segments: list[Segment] = []
        for edges, turns in () if game.goal[game.start] else self._proven.segments:
            edges = tuple(map(self._original, edges))
            for i, edge in enumerate(edges):
                if game.goal[game.arena.heads[edge]]:
                    return [*segments, Segment(edges[: i + 1])]
            segments.append(Segment(edges, turns))
        return segments

    @cached_property
    def _starts(self) -> list[int]:
        """The number of edges before each segment of a run."""
        lengths = (len(edges) * (turns or 0) for edges, turns in self._run[:-1])
        return list(accumulate(lengths, initial=0))
