"""A checked certificate as a strategy that a program can play, one move at a time."""

from bisect import bisect_right
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate

import numpy as np

from smtenergy.certificates.checker import rules, verify
from smtenergy.certificates.kinds import Certificate, Claims, Layers, Regions, Run
from smtenergy.model.arena import State
from smtenergy.model.bounds import Energy
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, integer


class Strategy:
    """The winner's moves. The only way to make one is to check its certificate."""

    def __init__(
        self, game: Game, certificate: Certificate, tick: Callable[[], None] = lambda: None
    ) -> None:
        self._game, self._proven = game, verify(game, certificate, tick)

    @property
    def player(self) -> int:
        """The winner: 1 or 2."""
        return self._proven.winner

    def start(self) -> "Play":
        """A new play, at the initial state with the initial credit."""
        return Play(self)

    def __repr__(self) -> str:
        return f"<Strategy for Player {self.player}>"

    def _rows(self, state: int) -> Array:
        """The rows of the certificate that are about a state, in order."""
        start, order = self._by_state
        return order[start[state] : start[state + 1]]

    def _claim(self, state: int, energy: Energy) -> int | None:
        """The row that says what to do here. A play of the strategy always has one."""
        claims, rows = self._proven, self._rows(state)
        if isinstance(claims, Regions):
            rows = rows[(claims.lows[rows] <= energy.level) & (claims.highs[rows] >= energy.level)]
            budgets = claims.budgets[rows]
            rows = rows[budgets <= energy.budget if self.player == 1 else budgets >= energy.budget]
            return int(rows[np.argmin(claims.ranks[rows])]) if len(rows) else None
        if isinstance(claims, Layers) and len(rows) > 1:  # the earliest layer that applies
            levels = claims.levels[rows]
            if self.player == 1:
                rows = rows[levels <= energy.level]
            else:  # past every number claimed, the highest of them stands for infinity
                rows = rows[levels > min(energy.level, levels.max() - 1)]
        return int(rows[0]) if len(rows) else None

    def _edge(self, state: int, energy: Energy, steps: int) -> int:
        """The edge that the certificate names here, after so many steps."""
        if isinstance(self._proven, Run):
            at = bisect_right(self._starts, steps) - 1
            edges = self._proven.segments[at].edges
            return edges[(steps - self._starts[at]) % len(edges)]
        claim = self._claim(state, energy)
        assert isinstance(self._proven, Claims) and claim is not None
        return int(self._proven.edges[claim])

    @cached_property
    def _starts(self) -> list[int]:
        """The number of steps before each segment of a run."""
        assert isinstance(self._proven, Run)
        lengths = (len(edges) * (turns or 0) for edges, turns in self._proven.segments[:-1])
        return list(accumulate(lengths, initial=0))

    @cached_property
    def _by_state(self) -> tuple[Array, Array]:
        assert isinstance(self._proven, Claims)
        states = rules.states_of(self._game, self._proven)
        counts = np.bincount(states, minlength=len(self._game.arena.states))
        return np.append(0, np.cumsum(counts)), np.argsort(states, kind="stable")


class Play:
    """A play in progress. The strategy moves for the winner, and the caller for her opponent.

    >>> import smtenergy as se
    >>> game = se.Game(se.Arena([("a", "a", 1), ("a", "t", -2)]), "a", targets=["t"])
    >>> play = se.solve(game).strategy.start()
    >>> while play.winner is None:
    ...     print(play.move(), play.state, play.level)
    0 a 1
    0 a 2
    1 t 0
    """

    def __init__(self, strategy: Strategy) -> None:
        self._strategy, self._game = strategy, strategy._game
        self._bounds = self._game.with_upper().bounds
        self._at, self._steps = self._game.start, 0
        self._energy = Energy(self._game.credit, self._bounds.budget)
        self._arrive(0)

    def _arrive(self, weight: int) -> None:
        energy = self._bounds.step(self._energy, weight)
        self._broken = energy is None
        if energy is None:
            level = self._energy.level + weight
            energy = Energy(level, self._bounds.spend(self._energy.budget, level))
        self._energy = energy

    @property
    def state(self) -> State:
        """Where the play is."""
        return self._game.arena.states[self._at]

    @property
    def level(self) -> int:
        """The level. After a move that breaks the bounds, it is the level that broke them."""
        return self._energy.level

    @property
    def budget(self) -> int:
        """What is left of `violations`."""
        return self._energy.budget

    @property
    def turn(self) -> int:
        """The player who moves next."""
        return int(self._game.arena.owners[self._at])

    @property
    def winner(self) -> int | None:
        """Who has won this play, or None while it goes on."""
        if self._broken or self._game.dead_end[self._at]:
            return 2
        return 1 if self._game.goal[self._at] else None

    def moves(self) -> list[int]:
        """The edges that can be taken next, as positions in `arena.edges`."""
        start, order = self._game.arena.by_tail
        edges: list[int] = order[start[self._at] : start[self._at + 1]].tolist()
        return edges if self.winner is None else []

    def choice(self) -> int | None:
        """The strategy's edge, or None if it is the opponent's turn or the play is over."""
        if self.winner is not None or self.turn != self._strategy.player:
            return None
        return self._strategy._edge(self._at, self._energy, self._steps)

    def move(self, edge: int | None = None) -> int:
        """Take an edge and return it. With none, take the strategy's or the only one there is."""
        choice = self.choice()
        allowed = self.moves() if choice is None else [choice]
        if not allowed:
            raise InputError(f"the play is over: Player {self.winner} has won")
        if edge is not None:
            edge = integer(edge, "edge")
        elif len(allowed) == 1:
            edge = allowed[0]
        if edge is None or edge not in allowed:
            raise InputError(
                f"edge: Player {self.turn} moves at {quote(self.state)} by one of the edges "
                f"{quote(allowed)}, not {quote(edge)}"
            )
        _, self._at, weight = self._game.arena.arc(edge)
        self._steps += 1
        self._arrive(weight)
        return edge

    def __repr__(self) -> str:
        return f"<Play at {quote(self.state)}, level {quote(self.level)}>"
