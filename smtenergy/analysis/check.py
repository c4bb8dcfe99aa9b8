"""Check a certificate against a game."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from smtenergy.certificates.kinds import Certificate
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError, InvalidCertificate, printable
from smtenergy.model.game import Game, expect_game
from smtenergy.strategies.strategy import Strategy


@dataclass(frozen=True)
class Check:
    """An accepted certificate: `winner` wins the game by playing `strategy`."""

    winner: int
    strategy: Strategy = field(compare=False)
    valid: bool = True
    reason: str | None = None

    def to_dict(self) -> dict[str, Any]:
        """What `check --json` prints."""
        return {"valid": self.valid, "winner": self.winner, "reason": self.reason}


def check(
    game: Game, certificate: Certificate | Mapping[str, Any], timeout: float | None = None
) -> Check:
    """Raise `InvalidCertificate` unless the certificate proves that its player wins this game.

    A malformed one raises `InputError`, and running out of time raises `LimitReached`.

    >>> game = Game.from_dict({"initial": "a", "edges": [["a", "a", 0]]})
    >>> stay = {"version": 1, "winner": 1, "kind": "thresholds", "claims": [["a", 0, 0]]}
    >>> check(game, stay).winner
    1
    """
    game = expect_game(game)
    if isinstance(certificate, Mapping):
        certificate = Certificate.from_dict(certificate)
    if not isinstance(certificate, Certificate):
        raise InputError(
            f"certificate: expected a Certificate, found {type(certificate).__name__}; "
            "use load_certificate, or the certificate of a result that is certified"
        )
    try:
        strategy = Strategy(game, certificate, Deadline.after(timeout).check)
    except InvalidCertificate as fault:
        if game.scale.resolution is None or str(fault).endswith("(rule kind)"):
            raise
        step = f"{game.scale.amount(1):f} {printable(game.scale.unit or '')}".rstrip()
        raise InvalidCertificate(f"in steps of {step}, {fault}") from None
    return Check(certificate.winner, strategy)
