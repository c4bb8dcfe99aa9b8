"""The winning levels of every state."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from smtenergy.analysis.regions import Proof, Region, prove_region, winning_region
from smtenergy.limits import Deadline
from smtenergy.model.arena import State
from smtenergy.model.errors import InputError, LimitReached, quote
from smtenergy.model.game import Game, expect_game
from smtenergy.model.scale import Amount
from smtenergy.strategies.displayed import Displayed

Range = tuple[Amount, Amount | None]


class Credits(Mapping[State, Amount | None], Displayed):
    """Each state's *credit*: the least level from which Player 1 wins, or None if there is none.

    It is a read-only mapping in the order of the states, without helper states. Levels are in the
    game's units, so they are `Decimal`s if it has a resolution.
    """

    game: Game
    """The game that was asked about."""

    certified: bool
    """Whether the checker has accepted the winner of every state at every level."""

    reason: str | None
    """Why it is not certified, if that was asked for."""

    proofs: Mapping[int, Proof]
    """By player, a `certificate` for all the player's wins, and a `game` that it is valid for."""

    def __init__(
        self,
        game: Game,
        region: Region,
        proofs: Mapping[int, Proof] | None = None,
        reason: str | None = None,
    ) -> None:
        self.game, self._region = game.in_units, region
        self.certified, self.proofs, self.reason = proofs is not None, proofs or {}, reason
        self._arena, self._amount = game.arena, game.scale.amount
        self._listed = ~game.arena.helpers

    @property
    def step(self) -> Amount:
        """How far apart the levels of a range are. It is one step, but see `credits`."""
        return self._amount(self._region.step)

    def __getitem__(self, state: State) -> Amount | None:
        found = self._arena.find(state)
        if found is None or not self._listed[found]:
            raise KeyError(state)
        return self._amount(self._region.least[found]) if self._region.wins[found] else None

    def __iter__(self) -> Iterator[State]:
        return compress(self._arena.states, self._listed.tolist())

    def __len__(self) -> int:
        return int(np.count_nonzero(self._listed))

    def ranges(self, state: State) -> list[Range]:
        """All the winning levels, as (lowest, highest). None stands for no highest."""
        found = self._arena.index(state)
        if not self._listed[found]:
            raise InputError(f"state: {quote(state)} is a helper state")
        return self._ranges([found])[found]

    def _ranges(self, states: Sequence[int]) -> dict[int, list[Range]]:
        found: dict[int, list[Range]] = {state: [] for state in states}
        columns = (part.tolist() for part in self._region.ranges(states))
        for state, low, high, endless in zip(*columns, strict=True):
            found[state].append((self._amount(low), None if endless else self._amount(high)))
        return found

    def to_dict(self) -> dict[str, Any]:
        """What `credits --json` prints."""
        region, labels = self._region, self._arena.labels
        states = np.flatnonzero(self._listed).tolist()
        least, wins = region.least.tolist(), region.wins.tolist()
        document: dict[str, Any] = {
            "credits": {labels[q]: self._amount(least[q]) if wins[q] else None for q in states}
        }
        if not self.game.bounds.monotone:
            ranges = {labels[q]: list(map(list, some)) for q, some in self._ranges(states).items()}
            document |= {"ranges": ranges, "step": self.step}
        if self.certified or self.reason is not None:
            document |= {"certified": self.certified, "reason": self.reason}
        return document | self.game.scale.to_dict()

    def __repr__(self) -> str:
        if len(self) <= 50:
            return repr(dict(self))
        won = np.count_nonzero(self._region.wins & self._listed)
        return f"<Credits of {len(self):,} states, of which Player 1 can win {won:,}>"


def credits(game: Game, timeout: float | None = None, *, certify: bool = False) -> Credits:
    """Each state's least winning level. Raises `LimitReached` past a limit on time or size.

    Under interval and soft bounds a higher level can lose, so `ranges` gives them all. If the
    measure is `sum` and the game fits only once a common factor is divided out, the ranges hold
    just the levels that are a whole number of `step`s above `lower`. The least is exact even then.

    With `certify`, each player's wins are proven to the checker. If a limit stops only that, the
    answer stands, with `certified` false and a `reason`.

    >>> game = Game.from_dict({"initial": "a", "edges": [["a", "b", -2], ["b", "a", 2]]})
    >>> credits(game)
    {'a': 2, 'b': 0}
    >>> found = credits(game.replace(upper=5), certify=True)
    >>> found.ranges("b"), found.certified
    ([(0, 3)], True)
    """
    game, deadline = expect_game(game), Deadline.after(timeout)
    if not isinstance(certify, bool | np.bool_):
        raise InputError(f"certify: expected True or False, found {quote(certify)}")
    deadline.check()
    region = winning_region(game, deadline)
    if not certify:
        return Credits(game, region)
    try:
        found = {player: prove_region(game, player, deadline, region) for player in (1, 2)}
    except LimitReached as limit:
        return Credits(game, region, reason=f"no certificate was checked: {limit}")
    proofs = {player: _as_given(game, proof) for player, proof in found.items() if proof}
    return Credits(game, region, proofs)


def _as_given(game: Game, proof: Proof) -> Proof:
    """The proof, with the user's own units and chargers in its game."""
    proven = proof.game
    game = game.replace(initial=proven.initial, credit=proven.credit, upper=proven.bounds.upper)
    return Proof(game.in_units, proof.certificate)
