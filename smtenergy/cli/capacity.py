"""Find the smallest battery or tank: the least weak or upper bound with which Player 1 wins.

A weak bound takes the place of the game's own weak, upper or soft bound.
With --credit full, the play starts at whichever bound is being tried.

examples:
  smtenergy capacity examples/two-cycles.json
  smtenergy capacity examples/ladder.json --certificates proofs --plot play.svg
  smtenergy capacity examples/pressure-tank.json --bound upper
"""

from argparse import ArgumentParser, Namespace

from smtenergy.analysis.capacity import BOUNDS, Capacity, capacity
from smtenergy.cli.game_flags import load_game
from smtenergy.cli.optimum import UPPER_BOUNDS, add_search, answer, expect_search
from smtenergy.cli.output import warn
from smtenergy.model.keys import SOUGHT
from smtenergy.reports.text.optimum import capacity_lines


def configure(parser: ArgumentParser) -> None:
    add_search(parser)
    parser.add_argument(
        "--bound",
        choices=BOUNDS,
        default="weak",
        help="weak for a battery (the default), or upper for a tank that must not overflow",
    )


def run(args: Namespace) -> int:
    expect_search(args)
    replaced = UPPER_BOUNDS if args.bound == "weak" else BOUNDS
    ignored = [key for key in replaced if getattr(args, key) not in (None, "none")]
    # The file's own value is what is being asked for, so it must not limit --credit.
    flags = dict.fromkeys(replaced) | {"weak": "none", args.bound: SOUGHT}
    game = load_game(Namespace(**vars(args) | flags))
    kept = [key for key in game.bounds.to_dict() if key != args.bound and key not in ignored]
    if ignored := ignored + [key for key in kept if key in replaced]:
        sought = "a weak" if args.bound == "weak" else "an upper"
        warn(f"note: capacity looks for {sought} bound, and ignores {', '.join(ignored)}")
    result: Capacity = capacity(game, args.engine, args.timeout, bound=args.bound)
    sides = {"win": result.win, "loss": result.loss}
    return answer(args, result, capacity_lines(result), {k: v for k, v in sides.items() if v})
