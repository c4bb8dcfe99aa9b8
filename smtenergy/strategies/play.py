"""A play that a program takes part in, one move at a time."""

from collections.abc import Callable

from smtenergy.model.arena import State
from smtenergy.model.errors import InputError, quote
from smtenergy.model.numbers import integer
from smtenergy.model.scale import Amount
from smtenergy.strategies.positions import Position, Referee


class Play:
    """A play in progress. The strategy moves for the winner, and the caller for the opponent.

    >>> import smtenergy as se
    >>> arena = se.Arena([("a", "a", 1, "charge"), ("a", "t", -2, "go")])
    >>> play = se.solve(se.Game(arena, "a", targets=["t"])).strategy.start()
    >>> while play.winner is None:
    ...     print(play.move(), play.action, play.state, play.level)
    0 charge a 1
    0 charge a 2
    1 go t 0

    An action with several outcomes takes two moves: the action, and then its outcome. Between
    them `pending` is true, and the state, the level and `steps` are still those from before.
    """

    def __init__(
        self, referee: Referee, choose: Callable[[Position, int], int | None], at: Position
    ) -> None:
        self._referee, self._game, self._choose = referee, referee.game, choose
        self._at = self._shown = at
        self._edges = self._steps = 0
        self._action: str | None = None
        self._visited = bool(self._game.marked[at.state])

    @property
    def state(self) -> State:
        """Where the play is."""
        return self._game.arena.states[self._shown.state]

    @property
    def level(self) -> Amount:
        """The level. After a move that breaks the bounds, it is the level that broke them."""
        return self._game.scale.amount(self._shown.energy.level)

    @property
    def budget(self) -> Amount:
        """What is left of `violations`."""
        budget = self._shown.energy.budget
        return self._game.scale.amount(budget) if self._game.bounds.measure == "sum" else budget

    @property
    def visited(self) -> bool:
        """Whether the play has been at a target."""
        return self._visited

    @property
    def steps(self) -> int:
        """The number of steps that are complete. An action and its outcome are one step."""
        return self._steps

    @property
    def action(self) -> str | None:
        """The name of the latest action, if it has one."""
        return self._action

    @property
    def pending(self) -> bool:
        """Whether the latest action still waits for its outcome."""
        return self._at is not self._shown and self.winner is None

    @property
    def turn(self) -> int:
        """The player who moves next. It is 2 where chance does."""
        return int(self._game.arena.owners[self._at.state])

    @property
    def winner(self) -> int | None:
        """Who has won this play, or None while it goes on."""
        ending = self._referee.ending(self._at)
        return None if ending is None else 1 if ending == "target" else 2

    def moves(self) -> list[int]:
        """The edges that can be taken next, as positions in `arena.edges`."""
        return list(self._referee.edges(self._at.state)) if self.winner is None else []

    def actions(self) -> list[str | None]:
        """The name of the action of each of `moves`."""
        return list(map(self._name, self.moves()))

    def choice(self) -> int | None:
        """The strategy's edge, or None if the move is the caller's or the play is over."""
        return self._choose(self._at, self._edges) if self.winner is None else None

    def move(self, edge: int | str | None = None) -> int:
        """Take an edge, given by its number or by the name of its action, and return its number.

        With none, take the strategy's or the only one there is.
        """
        choice = self.choice()
        allowed = self.moves() if choice is None else [choice]
        if not allowed:
            outcome = "won" if self.winner == 1 else "lost"
            raise InputError(f"the play is over: Player 1 has {outcome}")
        named = [e for e in allowed if self._name(e) == edge] if isinstance(edge, str) else []
        if len(named) == 1 or (edge is None and len(allowed) == 1):
            edge = (named or allowed)[0]
        elif edge is not None and not (isinstance(edge, str) and self._game.arena.actions):
            edge = integer(edge, "edge")
        if not isinstance(edge, int) or edge not in allowed:
            mover = "chance" if self._game.arena.chance[self._at.state] else f"Player {self.turn}"
            raise InputError(
                f"edge: {mover} moves at {quote(self.state)} by one of the edges "
                f"{quote(allowed)}, not {quote(edge)}"
            )
        self._action = self._name(edge) or (self._action if self.pending else None)
        self._take(edge)
        while self.pending and len(rest := self.moves()) == 1:  # such as the rest of a reload
            self._take(rest[0])
        return edge

    def _take(self, edge: int) -> None:
        self._at, self._edges = self._referee.step(self._at, edge), self._edges + 1
        ending = self._referee.ending(self._at)
        self._visited |= ending != "bounds" and bool(self._game.marked[self._at.state])
        if not self._game.arena.helpers[self._at.state]:
            self._shown, self._steps = self._at, self._steps + 1
        elif ending is not None:
            self._shown = self._at._replace(state=self._shown.state)

    def _name(self, edge: int) -> str | None:
        actions = self._game.arena.actions
        return None if actions is None else actions[edge]

    def __repr__(self) -> str:
        waits = f", waiting for the outcome of {quote(self.action or 'a move')}" * self.pending
        return f"<Play at {quote(self.state)}, level {quote(self.level)}{waits}>"
