"""What the pictures show: a game, and as much of its answer as is known."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from smtenergy import limits
from smtenergy.analysis.credits import credits
from smtenergy.analysis.result import Result
from smtenergy.model.arena import State
from smtenergy.model.errors import LimitReached, Unsupported, printable
from smtenergy.model.game import Game
from smtenergy.reports.text.sentences import victory
from smtenergy.strategies.playout import Playout, playout


@dataclass(frozen=True)
class Subject:
    """`seed` fixes the opponent in `play`. The credits may take `patience` seconds."""

    game: Game
    result: Result | None = None
    seed: int = 0
    patience: float = 10.0

    @cached_property
    def play(self) -> Playout | None:
        """One play of the winner's strategy, if there is one."""
        if self.result is None or self.result.strategy is None:
            return None
        return playout(self.result.strategy, self.seed)

    @cached_property
    def credits(self) -> Mapping[State, int | None] | None:
        """Each state's least winning level, if they can be had in time."""
        if self.result is None or self.result.winner is None:
            return None
        try:
            return credits(self.game, timeout=self.patience)
        except (LimitReached, Unsupported):
            return None
        finally:
            limits.report("drawing")

    @property
    def title(self) -> str:
        if self.result is None:
            return ""
        if self.result.winner is None:
            return "The winner is unknown."
        return victory(self.game, self.result.winner)

    @property
    def notes(self) -> list[str]:
        """Why a part of the answer is missing."""
        if self.result is None:
            return []
        if self.result.winner is None:
            return [f"Unknown: {printable(str(self.result.reason))}."]
        notes = []
        if not self.result.certified:
            notes.append(f"No strategy is shown: {printable(str(self.result.reason))}.")
        if self.credits is None:
            notes.append("The credits are not shown: finding them passed a limit on time or size.")
        return notes
