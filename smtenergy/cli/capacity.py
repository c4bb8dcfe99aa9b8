"""Find the smallest battery: the least weak bound with which Player 1 wins from her credit.

It takes the place of the game's own weak, upper or soft bound.

examples:
  smtenergy capacity examples/two-cycles.json
  smtenergy capacity examples/ladder.json --certificates proofs
"""

from argparse import ArgumentParser, Namespace

from smtenergy.analysis.capacity import Capacity, capacity
from smtenergy.cli.game_flags import load_game
from smtenergy.cli.optimum import UPPER_BOUNDS, add_search, answer, expect_search
from smtenergy.cli.output import warn
from smtenergy.reports.text.formatting import brief, name, number
from smtenergy.reports.text.sentences import task


def configure(parser: ArgumentParser) -> None:
    add_search(parser)


def run(args: Namespace) -> int:
    expect_search(args)
    ignored = [key for key in UPPER_BOUNDS if getattr(args, key) not in (None, "none")]
    # The battery of the file is what is being asked for, so it must not limit --credit.
    game = load_game(Namespace(**vars(args) | dict.fromkeys(UPPER_BOUNDS) | {"weak": "none"}))
    ignored += [key for key in game.bounds.to_dict() if key != "lower" and key not in ignored]
    if ignored:
        warn(f"note: capacity looks for a weak bound, and ignores {', '.join(ignored)}")
    result = capacity(game, args.engine, args.timeout)
    start = f"{name(game.arena.labels[game.start])} at level {brief(game.credit)}"
    goal = task(game.replace(upper=None, soft=None))
    lines = [f"From {start}, with what weak bound can Player 1 {goal}?", *_verdict(result)]
    sides = {"win": result.win, "loss": result.loss}
    return answer(args, result, lines, {key: side for key, side in sides.items() if side})


def _verdict(result: Capacity) -> list[str]:
    if result.winner is None:
        return []
    if result.weak is None:
        return ["No battery is enough: she loses even with no cap on the level."]
    below = f"she loses with {number(result.weak - 1)}" if result.loss else "that is her credit"
    return [f"The least is {number(result.weak)}: {below}."]
