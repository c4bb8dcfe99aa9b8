"""Solve a game and draw the answer. The name of the output file chooses the format.

.svg, .png or .pdf   the arena, with credits and the winner's strategy;
                     with --run, the level along one play of that strategy
.html                a report with the verdict, both pictures and the certificate

examples:
  smtenergy draw examples/two-cycles.json -o arena.svg
  smtenergy draw examples/tank.json --run -o run.png
  smtenergy draw examples/tank.json -o report.html
"""

import os
from argparse import ArgumentParser, Namespace

from smtenergy.analysis.solve import solve
from smtenergy.cli.flags import add_timeout, expect_output
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, UNKNOWN, warn
from smtenergy.engines import table
from smtenergy.limits import Deadline
from smtenergy.reports.pictures.file_types import DRAWINGS, format_of


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument("-o", "--out", required=True, metavar="OUT", help="the file to write")
    parser.add_argument(
        "--run", action="store_true", dest="play", help="plot the level along a play"
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="fixes the opponent's moves (default: 0)"
    )
    parser.add_argument(
        "--engine", default="auto", metavar="E", help="whose strategy to draw (default: auto)"
    )
    add_timeout(parser)


def run(args: Namespace) -> int:
    format_of(args.out, DRAWINGS)
    expect_output(args.out, args.game)
    if args.engine != "auto":
        table.find(args.engine)
    game = load_game(args)
    from smtenergy.reports.draw import draw  # matplotlib is slow to load

    deadline = Deadline.after(args.timeout)
    result = solve(game, args.engine, args.timeout)
    if result.winner is None and os.path.isfile(args.out):
        warn(f"unknown: {result.reason}; {args.out} is left as it was")
        return UNKNOWN
    draw(result, args.out, run=args.play, seed=args.seed, timeout=deadline.remaining())
    if result.winner is None:
        warn(f"unknown: {result.reason}; {args.out} shows the game without an answer")
        return UNKNOWN
    return ANSWERED
