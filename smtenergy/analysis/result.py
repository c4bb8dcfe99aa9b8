"""The answer to `solve`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from smtenergy.certificates.kinds import Certificate
from smtenergy.model.game import Game
from smtenergy.model.scale import Amount
from smtenergy.strategies.displayed import Displayed
from smtenergy.strategies.strategy import Strategy


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Displayed):
    """Who wins `game`, and the evidence.

    `winner` is 1, 2, or None if a limit was reached. `reason` says why there is no winner or no
    certificate. `engine` gave the verdict and `certifier` the certificate. `upper` answers bound
    existence: it is an upper bound with which Player 1 wins.
    """

    game: Game
    engine: str
    winner: int | None = None
    reason: str | None = None
    certificate: Certificate | None = None
    strategy: Strategy | None = field(default=None, compare=False)  # the certificate, checked
    certifier: str | None = None
    upper: Amount | None = None
    note: str = ""
    stats: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "game", self.game.in_units)

    @property
    def certified(self) -> bool:
        """Whether the checker has accepted a certificate for the winner."""
        return self.strategy is not None

    def to_dict(self) -> dict[str, Any]:
        """What `solve --json` prints."""
        keys = ("winner", "engine", "certified", "reason", "certifier", "upper", "note")
        return {key: getattr(self, key) for key in keys} | {"stats": dict(self.stats)}

    def __repr__(self) -> str:
        if self.winner is None:
            return f"<Result: unknown, {self.reason}>"
        certified = "certified" if self.certified else "not certified"
        return f"<Result: Player {self.winner} wins, by {self.engine}, {certified}>"
