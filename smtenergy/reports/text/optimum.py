"""The answer to `capacity`, in words."""

from smtenergy.analysis.capacity import Capacity
from smtenergy.model.game import Game
from smtenergy.reports.text.formatting import amount, name
from smtenergy.reports.text.sentences import task


def capacity_lines(result: Capacity) -> list[str]:
    """The question, and the answer if there is one."""
    game = result.game.in_steps
    level = ", starting full" if game.full else f" at level {amount(game.scale, game.credit)}"
    unbounded = game.replace(weak=None, upper=None, soft=None, credit=None, reload=None)
    soft = result.bound == "upper" and game.bounds.soft is not None
    goal = task(game.replace(upper=None) if soft else unbounded, game.reload)
    start = f"{name(game.arena.labels[game.start])}{level}"
    sought = "battery (weak bound)" if result.bound == "weak" else "tank (upper bound)"
    lines = [f"From {start}, with what {sought} can Player 1 {goal}?"]
    if result.winner is None:
        return lines
    if result.win is None:
        assert result.loss is not None
        return [*lines, _none_is_enough(result.bound, result.loss.game.in_steps)]
    least = result.win.game.in_steps.bounds.top or 0
    if result.loss is not None:
        below = f"she loses with {amount(game.scale, least - 1)}"
    elif game.full:
        below = "that is the lower bound"
    else:
        below = "that is her credit" if least == game.credit else "that is the soft bound"
    return [*lines, f"The least is {amount(game.scale, least)}: {below}."]


def _none_is_enough(bound: str, lost: Game) -> str:
    why = "she loses even with no cap on the level"
    if lost.bounds.soft is not None:
        why = "she loses even with no upper bound"
    elif lost.bounds.weak is not None:
        battery = amount(lost.scale, lost.bounds.weak)
        why = f"she loses with a battery of {battery}, which on this arena is as good as any"
    return f"No {'battery' if bound == 'weak' else 'tank'} is enough: {why}."
