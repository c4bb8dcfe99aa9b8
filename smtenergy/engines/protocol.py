"""What every engine takes and returns.

An engine is a module with `solve(game, options) -> Verdict`. It raises `LimitReached` when it has
no answer. `table.run` hands it a game in which `lower` is 0 and a soft bound has an `upper`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from smtenergy.certificates.kinds import Certificate
from smtenergy.limits import Deadline


@dataclass(frozen=True)
class Options:
    """The limit on time, and the settings that some engines take."""

    deadline: Deadline = field(default_factory=Deadline)
    solver: str | None = None
    inner: str | None = None
    proof: Path | None = None
    depth: int | None = None
    simplify: bool = True  # whether a solver-backed engine is handed a simplified game
    certify: bool = True  # if not, an engine may save the work of a certificate


SETTINGS = ("solver", "inner", "proof", "depth")


@dataclass(frozen=True)
class Verdict:
    """Who wins. `note` says in words how the engine knows, and `stats` what work it did."""

    winner: int
    certificate: Certificate | None = None
    note: str = ""
    stats: Mapping[str, int] = field(default_factory=dict)
