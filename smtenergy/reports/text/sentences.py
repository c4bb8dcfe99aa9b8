"""A game and its answer, in words. The text is plain: a page or a picture must still escape it."""

from typing import TYPE_CHECKING

from smtenergy.model.bounds import Bounds
from smtenergy.model.errors import printable
from smtenergy.model.game import Game
from smtenergy.reports.text.formatting import brief, counted, name, number, one_of
from smtenergy.reports.text.plays import trace
from smtenergy.strategies.playout import playout

if TYPE_CHECKING:
    from smtenergy.analysis.result import Result

__all__ = ["number", "question", "task", "verdict", "victory"]

_EDGES_PLAYED = 5_000


def question(game: Game) -> str:
    """What `solve` decides.

    >>> question(Game.from_dict({"initial": "a", "upper": 5, "edges": [["a", "a", 1]]}))
    'From a at level 0, can Player 1 play for ever with the level between 0 and 5?'
    """
    start = f"{name(game.arena.labels[game.start])} at level {brief(game.credit)}"
    return f"From {start}, can Player 1 {task(game)}?"


def task(game: Game) -> str:
    """What Player 1 must do, as the end of a sentence."""
    goal = "play for ever"
    if game.objective == "reach":
        goal = f"reach {one_of([str(target) for target in game.targets])}"
    against = ", whatever Player 2 does" if game.players == 2 else ""
    return f"{goal} with {_constraint(game.bounds)}{against}"


def _constraint(bounds: Bounds) -> str:
    lower = brief(bounds.lower)
    if bounds.weak is not None:
        return f"the level at {lower} or above and capped at {brief(bounds.weak)}"
    if bounds.monotone:
        return f"the level at {lower} or above"
    upper = "some upper bound" if bounds.upper is None else brief(bounds.upper)
    text = f"the level between {lower} and {upper}"
    if bounds.soft is None:
        return text
    soft = brief(bounds.soft)
    if bounds.measure == "sum":
        return f"{text}, and its excesses over {soft} adding up to at most {brief(bounds.budget)}"
    in_a_row = " in a row" if bounds.measure == "consecutive" else ""
    return f"{text}, and above {soft} at most {counted(bounds.budget, 'time')}{in_a_row}"


def victory(game: Game, winner: int) -> str:
    """What it means that this player wins."""
    if game.players == 1:
        return f"Player {winner} wins: there is {'such a' if winner == 1 else 'no such'} run."
    does = "does so" if winner == 1 else "prevents it"
    return f"Player {winner} wins: she has a strategy that {does}."


def verdict(result: "Result") -> list[str]:
    """The lines that answer `question`: who wins, how that is known, and a play."""
    game = result.game
    if result.winner is None:
        return [f"Unknown: {printable(str(result.reason))}."]
    lines = [victory(game, result.winner)]
    if result.upper is not None:
        lines.append(f"An upper bound of {brief(result.upper)} is enough.")
    note = f": {printable(result.note).rstrip('.')}" if result.note else ""
    lines.append(f"Decided by {result.engine}{note}.")
    if result.certificate is None or result.strategy is None:
        return [*lines, f"Not certified: {printable(str(result.reason))}."]
    source = "its" if result.certifier == result.engine else "a"
    origin = "" if result.certifier == result.engine else f" from {result.certifier}"
    lines.append(
        f"Certified: the checker accepted {source} {result.certificate.kind} certificate{origin}."
    )
    if game.players == 1 and result.winner == 2:
        return lines  # one losing play says nothing about the others
    lines.append("A winning run:" if game.players == 1 else "One sample play of her strategy:")
    play = playout(result.strategy, most=_EDGES_PLAYED)
    return [*lines, *(f"  {line}" for line in trace(game, play))]
