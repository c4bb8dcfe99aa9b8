"""A game and its answer, in words. The text is plain: a page or a picture must still escape it."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from smtenergy.model.arena import State
from smtenergy.model.errors import printable
from smtenergy.model.game import Game
from smtenergy.reports.text.formatting import amount, counted, name, number, one_of, with_unit
from smtenergy.reports.text.plays import trace
from smtenergy.strategies.controller import Controller
from smtenergy.strategies.hardest import hardest_play
from smtenergy.strategies.playout import Playout

if TYPE_CHECKING:
    from smtenergy.analysis.result import Result

__all__ = [
    "controller_summary",
    "number",
    "play_heading",
    "question",
    "task",
    "verdict",
    "victory",
]

_EDGES_PLAYED = 5_000


def question(game: Game) -> str:
    """What `solve` decides.

    >>> question(Game.from_dict({"initial": "a", "upper": 5, "edges": [["a", "a", 1]]}))
    'From a at level 0, can Player 1 play for ever with the level between 0 and 5?'
    """
    level = amount(game.scale, game.in_steps.credit)
    return (
        f"From {name(game.arena.labels[game.start])} at level {level}, can Player 1 {task(game)}?"
    )


def task(game: Game, reload: Iterable[State] = ()) -> str:
    """What Player 1 must do, as the end of a sentence. `reload` is for a game that lacks them."""
    goal, opponents = "play for ever", ["Player 2"] * _has_player_2(game)
    if game.objective != "survive":
        targets = one_of([str(target) for target in game.targets])
        surely = " with probability 1" * game.has_chance
        goal = {
            "reach": f"reach {targets}{surely}",
            "buchi": f"visit {targets} again and again{surely}",
            "reach-survive": f"reach {targets}{surely} and then play for ever",
        }[game.objective] + ", always" * game.has_chance
    elif game.has_chance:
        opponents.append("chance")
    verb = "do" if len(opponents) > 1 else "does"
    against = f", whatever {' and '.join(opponents)} {verb}" if opponents else ""
    chargers = [str(state) for state in game.reload or reload]
    charging = f" and filled at {one_of(chargers)}" if chargers else ""
    return f"{goal} with {_constraint(game.in_steps)}{charging}{against}"


def _has_player_2(game: Game) -> bool:
    return bool(((game.arena.owners == 2) & ~game.arena.chance).any())


def _constraint(game: Game) -> str:
    bounds, scale = game.bounds, game.scale
    lower = amount(scale, bounds.lower)
    if bounds.weak is not None:
        joint = "," if game.reload else " and"
        return f"the level at {lower} or above{joint} capped at {amount(scale, bounds.weak)}"
    if bounds.monotone:
        return f"the level at {lower} or above"
    upper = "some upper bound" if bounds.upper is None else amount(scale, bounds.upper)
    text = f"the level between {lower} and {upper}"
    if bounds.soft is None:
        return text
    soft = amount(scale, bounds.soft)
    if bounds.measure == "sum":
        most = amount(scale, bounds.budget)
        return f"{text}, and its excesses over {soft} adding up to at most {most}"
    in_a_row = " in a row" if bounds.measure == "consecutive" else ""
    return f"{text}, and above {soft} at most {counted(bounds.budget, 'time')}{in_a_row}"


def victory(game: Game, winner: int) -> str:
    """What it means that this player wins. A game without Player 2 does not speak of him."""
    if game.players == 1:
        return (
            f"Player 1 {'wins: there is such a' if winner == 1 else 'loses: there is no such'} run."
        )
    if winner == 1:
        return "Player 1 wins: she has a strategy that does so."
    if not _has_player_2(game):
        return "Player 1 loses: every strategy of hers can fail."
    if game.has_chance:
        return "Player 2 wins: he has a strategy against which every one of hers can fail."
    return "Player 2 wins: he has a strategy that prevents it."


def play_heading(game: Game, winner: int, play: Playout) -> str:
    """What the hardest play is, as a phrase with no full stop."""
    found = "" if play.exact else ", of those that a short search met"
    if winner == 1:
        return "A winning run" if game.players == 1 else f"The hardest play for her strategy{found}"
    if game.players == 1:
        return f"Her best run{found}{',' * bool(found)} still fails"
    odds = ["against his strategy"] * _has_player_2(game) + ["with bad luck"] * game.has_chance
    return f"Her best play {' and '.join(odds)}{found}"


def verdict(result: "Result") -> list[str]:
    """The lines that answer `question`: who wins, how that is known, and the hardest play."""
    game = result.game
    if result.winner is None:
        return [f"Unknown: {printable(str(result.reason))}."]
    lines = [victory(game, result.winner)]
    if result.upper is not None:
        lines.append(f"An upper bound of {with_unit(game.scale, result.upper)} is enough.")
    note = f" ({printable(result.note).rstrip('.')})" if result.note else ""
    lines.append(f"Engine: {result.engine}{note}.")
    if result.certificate is None or result.strategy is None:
        return [*lines, f"Not certified: {printable(str(result.reason))}."]
    source = "its" if result.certifier == result.engine else "a"
    origin = "" if result.certifier == result.engine else f" from the engine {result.certifier}"
    lines.append(
        f"Certified: the checker accepted {source} {result.certificate.kind} certificate{origin}."
    )
    play = hardest_play(result.strategy, _EDGES_PLAYED)
    lines.append(f"{play_heading(game, result.winner, play)}:")
    return [*lines, *(f"  {line}" for line in trace(game, play))]


def controller_summary(controller: Controller) -> list[str]:
    """What a controller is for, and how much it covers."""
    game, lines = controller.game, [f"How can Player 1 {task(controller.game)}?"]
    if not controller.wins:
        unless = ", unless she starts on a target" * (game.objective == "reach")
        return [*lines, f"She wins nowhere: from no state and at no level{unless}."]
    hers = int(((game.arena.owners == 1) & ~game.arena.helpers & ~game.goal).sum())
    states = len({row.state for row in controller.rows})
    return [
        *lines,
        f"The controller has {counted(len(controller.rows), 'row')}, "
        f"for {number(states)} of the {counted(hers, 'state')} where she moves.",
        "Certified: the checker accepted the certificate that it was made from.",
    ]
