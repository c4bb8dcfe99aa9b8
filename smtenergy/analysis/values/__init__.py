"""The mean payoff of every state, with optimal strategies, proven from both sides."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from smtenergy.analysis.result import Result
from smtenergy.analysis.values.proofs import dead_ends, side
from smtenergy.analysis.values.search import mean_payoffs
from smtenergy.limits import Deadline
from smtenergy.model.arena import State
from smtenergy.model.errors import LimitReached, Unsupported
from smtenergy.model.game import Game, expect_game
from smtenergy.strategies.displayed import Displayed


@dataclass(frozen=True, repr=False, eq=False)
class Values(Mapping[State, Fraction | None], Displayed):
    """Each state's mean payoff, or None where Player 2 can force a dead end.

    `strategy` maps each state to an edge that is optimal for its owner, as a position in
    `arena.edges`. It covers the helper states too, at which an action's outcome is picked.
    `proofs` has the results, each with a `game` and a checked `certificate`, that prove the values:
    "at-least", "at-most" and "dead-ends", as far as they are needed.
    """

    game: Game
    _values: dict[State, Fraction | None]
    strategy: dict[State, int]
    proofs: dict[str, Result]

    @property
    def certified(self) -> bool:
        """Whether the checker has accepted every proof."""
        return all(proof.certified for proof in self.proofs.values())

    def __getitem__(self, state: State) -> Fraction | None:
        found = self.game.arena.find(state)
        return self._values[state if found is None else self.game.arena.states[found]]

    def __iter__(self) -> Iterator[State]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def to_dict(self) -> dict[str, Any]:
        """What `values --json` prints."""
        return {
            "values": {str(q): None if v is None else str(v) for q, v in self._values.items()},
            "strategy": {str(state): edge for state, edge in self.strategy.items()},
            "certified": self.certified,
        }

    def __repr__(self) -> str:
        if len(self) <= 50:
            return repr(self._values)
        return f"<Values of {len(self):,} states: {len(set(self._values.values())):,} distinct>"


def values(game: Game, timeout: float | None = None) -> Values:
    """The most that Player 1 can gain per step in the long run, whatever Player 2 does.

    Only the arena counts: the bounds, the objective and `reload` play no part. Raises
    `LimitReached` past a limit on time or size.

    >>> values(Game.from_dict({"initial": "a", "edges": [["a", "b", 2], ["b", "a", 3]]}))
    {'a': Fraction(5, 2), 'b': Fraction(5, 2)}
    """
    game, deadline = expect_game(game), Deadline.after(timeout)
    if game.has_chance:
        raise Unsupported(
            "a mean payoff under chance needs probabilities, which a game does not hold; "
            "--opponent player2 gives the worst case"
        )
    arena, proofs = game.given, {}
    edges = np.full(len(arena.states), -1)
    edges[arena.tails] = np.arange(len(arena.tails))  # where Player 1 has lost, any edge will do
    try:
        deadline.check()
        means, group = mean_payoffs(arena, deadline)
        for player, name in ((1, "at-least"), (2, "at-most")) if means else ():
            proofs[name], chosen = side(arena, means, group, player, deadline)
            edges = np.where((arena.owners == player) & (group >= 0), chosen, edges)
        if (group < 0).any():
            proofs["dead-ends"], chosen = dead_ends(arena, group, deadline)
            edges = np.where((arena.owners == 2) & (group < 0), chosen, edges)
    except MemoryError:
        raise LimitReached("out of memory") from None
    step = Fraction(game.scale.resolution or 1)
    amounts = [*(mean * step for mean in means), None]
    shown = np.flatnonzero(~arena.helpers).tolist()
    moving = np.flatnonzero(arena.degrees).tolist()
    return Values(
        game.in_units,
        {arena.states[q]: amounts[group[q]] for q in shown},
        {arena.states[q]: int(edges[q]) for q in moving},
        proofs,
    )
