"""Solve a game and draw the answer. The name of the output file chooses the format.

.svg, .png or .pdf   the arena with the winner's strategy, or the map if states have places;
                     with --run, the level along the hardest play;
                     with --controller, her action at each state and level
.html                a report with the answer, its pictures and the certificate

examples:
  smtenergy draw examples/two-cycles.json -o arena.svg
  smtenergy draw examples/tank.json --run -o run.png
  smtenergy draw examples/delivery-robot.json --controller -o controller.pdf --no-title
  smtenergy draw examples/tank.json -o report.html
"""

import os
from argparse import ArgumentParser, Namespace

from smtenergy.analysis.controller import controller
from smtenergy.analysis.solve import solve
from smtenergy.cli.flags import add_timeout, expect_output
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, UNKNOWN, warn
from smtenergy.engines import table
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError
from smtenergy.reports.pictures.file_types import DRAWINGS, format_of


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument("-o", "--out", required=True, metavar="OUT", help="the file to write")
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--run", action="store_true", dest="play", help="plot the level along a play"
    )
    which.add_argument("--arena", action="store_true", help="draw the arena even if there is a map")
    which.add_argument("--controller", action="store_true", help="draw Player 1's controller")
    parser.add_argument(
        "--across", metavar="FIELD", help="the field of the states along a controller's lower axis"
    )
    parser.add_argument("--title", default=True, metavar="TEXT", help="another heading")
    parser.add_argument("--no-title", action="store_false", dest="title", help="no heading")
    parser.add_argument("--no-notes", action="store_false", dest="notes", help="no notes below")
    parser.add_argument("--seed", type=int, default=0, help="has no effect")
    parser.add_argument(
        "--engine", default="auto", metavar="E", help="whose strategy to draw (default: auto)"
    )
    add_timeout(parser)


def run(args: Namespace) -> int:
    format_of(args.out, DRAWINGS)
    expect_output(args.out, args.game)
    if args.engine != "auto":
        table.find(args.engine)
    if args.controller and args.engine != "auto":
        raise InputError("engine: a controller is not made by one engine; leave --engine out")
    if args.across is not None and not args.controller:
        raise InputError("across: this needs --controller")
    game = load_game(args)
    from smtenergy.reports.draw import draw  # matplotlib is slow to load

    options = {"title": args.title, "notes": args.notes, "across": args.across}
    if args.controller:
        draw(controller(game, args.timeout), args.out, **options)
        return ANSWERED
    deadline = Deadline.after(args.timeout)
    result = solve(game, args.engine, args.timeout)
    if result.winner is None and os.path.isfile(args.out):
        warn(f"unknown: {result.reason}; {args.out} is left as it was")
        return UNKNOWN
    draw(
        result,
        args.out,
        run=args.play,
        map=False if args.arena else None,
        timeout=deadline.remaining(),
        **options,
    )
    if result.winner is None:
        warn(f"unknown: {result.reason}; {args.out} shows the game without an answer")
        return UNKNOWN
    return ANSWERED
