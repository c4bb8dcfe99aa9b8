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
from smtenergy.model.scale import Amount
from smtenergy.reports.text.plays import trace
from smtenergy.reports.text.sentences import play_heading, question, victory
from smtenergy.strategies.hardest import hardest_play
from smtenergy.strategies.playout import Playout


@dataclass(frozen=True)
class Subject:
    """The credits may take `patience` seconds. `headline` is a question and its answer, for a
    picture that is about more than this one game."""

    asked: Game
    result: Result | None = None
    patience: float = 10.0
    headline: tuple[str, str] | None = None

    @property
    def game(self) -> Game:
        """The game in whole steps."""
        return self.asked.in_steps

    @cached_property
    def given(self) -> Game:
        """The game without the helper states of its chargers. Its numbers are those of `game`."""
        return self.game.replace(reload=None) if self.game.reload else self.game

    @cached_property
    def play(self) -> Playout | None:
        """The hardest play of the winner's strategy, if there is one."""
        if self.result is None or self.result.strategy is None:
            return None
        return hardest_play(self.result.strategy)

    @cached_property
    def credits(self) -> Mapping[State, Amount | None] | None:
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
    def heading(self) -> tuple[str, str]:
        """The question and the answer."""
        if self.headline is not None:
            return self.headline
        if self.result is None:
            return question(self.game), ""
        if self.result.winner is None:
            return question(self.game), "The winner is unknown."
        return question(self.game), victory(self.game, self.result.winner)

    @property
    def story(self) -> list[str]:
        """What the play is, and how it ends."""
        if self.play is None or self.result is None or self.result.winner is None:
            return []
        what = play_heading(self.game, self.result.winner, self.play)
        return [f"{what}.", trace(self.game, self.play)[-1].replace(" (*)", "")]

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
