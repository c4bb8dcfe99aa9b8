"""Player 2's memoryless strategies as the models of a CNF, and the game that each one leaves.

Variable i + 1 says that he takes `edges[i]`. encodings/strategies.md has the proofs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod
from typing import TypeAlias

import numpy as np

from smtenergy.certificates.kinds import NO_EDGE, Certificate, Claims, Run
from smtenergy.model.arena import Arena
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array

Choice: TypeAlias = Mapping[int, int]
"""An edge for each state at which Player 2 moves."""


@dataclass(frozen=True)
class Choices:
    game: Game

    @cached_property
    def options(self) -> dict[int, tuple[int, ...]]:
        """The edges out of each state at which Player 2 moves. Nobody moves at a target."""
        arena = self.game.arena
        his = (arena.owners == 2) & ~self.game.goal & ~self.game.dead_end
        return {q: arena.outgoing[q] for q in np.flatnonzero(his).tolist()}

    @cached_property
    def variables(self) -> dict[int, int]:
        """The variable of each edge that he is free to take or to leave."""
        free = (e for edges in self.options.values() if len(edges) > 1 for e in edges)
        return {e: i + 1 for i, e in enumerate(free)}

    @property
    def count(self) -> int:
        """The number of his memoryless strategies."""
        return prod(map(len, self.options.values()))

    def clauses(self) -> Iterator[list[int]]:
        """He takes an edge at each state. Should a model hold several, any of them will do."""
        free = (edges for edges in self.options.values() if len(edges) > 1)
        return ([self.variables[e] for e in edges] for edges in free)

    def decode(self, holds: Callable[[int], bool]) -> Choice:
        return {
            q: next(e for e in edges if len(edges) == 1 or holds(self.variables[e]))
            for q, edges in self.options.items()
        }

    def block(self, choice: Choice, states: Iterable[int]) -> list[int]:
        """The clause against every strategy that agrees with this one at these states."""
        return [-self.variables[choice[q]] for q in sorted(states)]

    def derive(self, choice: Choice) -> "Derived":
        """The one-player game in which the edges that he leaves are gone."""
        game, arena = self.game, self.game.arena
        kept = ~np.isin(arena.tails, list(choice))
        kept[list(choice.values())] = True
        edges = np.flatnonzero(kept)
        columns = arena.tails[edges], arena.heads[edges], arena.weights[edges]
        alone = Arena.from_columns(arena.labels, *columns, np.ones_like(arena.owners))
        return Derived(self, choice, Game.from_keys(alone, game.question()), edges)


@dataclass(frozen=True)
class Derived:
    """Edge i of `game` is `edges[i]` in the game with two players."""

    choices: Choices
    choice: Choice
    game: Game
    edges: Array

    def met(self) -> set[int]:
        """The states with a free choice that any play can meet."""
        return self._free(self._reached(self.game.arena.outgoing.__getitem__))

    def used(self, certificate: Certificate | None) -> set[int]:
        """The states with a free choice on which Player 1's win depends."""
        arena = self.game.arena
        if isinstance(certificate, Run):
            return self._free(
                arena.arcs[e].tail for edges, _ in certificate.segments for e in edges
            )
        if not isinstance(certificate, Claims):
            return self.met()
        return self._free(self.followed(certificate))

    def followed(self, certificate: Claims) -> set[int]:
        """The states to which the edges of a certificate lead from the start."""
        named = defaultdict(list)
        for q, e in zip(certificate.states.tolist(), certificate.edges.tolist(), strict=True):
            if e != NO_EDGE:
                named[q].append(e)
        return self._reached(named.__getitem__)

    def _reached(self, edges_at: Callable[[int], Iterable[int]]) -> set[int]:
        heads, goal = self.game.arena.heads.tolist(), self.game.goal.tolist()
        seen, pending = {self.game.start}, [self.game.start]
        for q in pending:
            fresh = set() if goal[q] else {heads[e] for e in edges_at(q)} - seen
            seen |= fresh
            pending += fresh
        return seen

    def _free(self, states: Iterable[int]) -> set[int]:
        return {q for q in states if len(self.choices.options.get(q, ())) > 1}

    def lift(self, certificate: Certificate | None) -> Certificate | None:
        """Player 2's certificate here is one for two players, once it names his edges."""
        if not isinstance(certificate, Claims):
            return None
        edges = np.full(len(self.game.arena.states), NO_EDGE)
        edges[list(self.choice)] = list(self.choice.values())
        labels = self.choices.game.arena.labels
        return replace(certificate, labels=labels, edges=edges[certificate.states])
