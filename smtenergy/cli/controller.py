"""Write what Player 1 does at every state and level from which she wins.

The table comes from a certificate that the checker has accepted. It is written
as CSV, JSON, a Python module or a C file. Where she wins nowhere, nothing is
written.

examples:
  smtenergy controller examples/delivery-robot.json
  smtenergy controller examples/tank.json -o tank.c
"""

import sys
from argparse import ArgumentParser, Namespace

from smtenergy.analysis.controller import controller
from smtenergy.cli.flags import add_json, add_timeout, expect_output
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, UNKNOWN, print_json
from smtenergy.formats.controllers import WRITERS, controller_format
from smtenergy.formats.loading import naming
from smtenergy.formats.saving import save
from smtenergy.model.errors import InputError, LimitReached, printable
from smtenergy.reports.text.sentences import controller_summary


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "-o",
        "--output",
        default="-",
        metavar="OUT",
        help="the .csv, .json, .py or .c file to write (default: -, standard output)",
    )
    parser.add_argument(
        "--to",
        metavar="FORMAT",
        help=f"one of {', '.join(WRITERS)} (default: by the extension, or csv with none)",
    )
    add_timeout(parser)
    add_json(parser)


def run(args: Namespace) -> int:
    piped = args.output == "-"
    if piped and args.json:
        raise InputError("--json needs -o FILE; for the table itself as JSON, give --to json")
    expect_output(args.output, args.game)
    with naming(args.output, "standard output"):
        chosen = controller_format(args.output, args.to)
    game, stream = load_game(args), sys.stderr if piped else None
    try:
        table = controller(game, args.timeout)
    except LimitReached as limit:
        if args.json:
            print_json({"wins": None, "rows": None, "written": None, "reason": str(limit)})
        else:
            print(f"Unknown: {printable(str(limit))}. Nothing was written.", file=stream)
        return UNKNOWN
    if table.wins:
        save(table, args.output, format=chosen)
    if args.json:
        written = args.output if table.wins else None
        print_json(
            {"wins": table.wins, "rows": len(table.rows), "written": written, "reason": None}
        )
        return ANSWERED
    print(*controller_summary(table), sep="\n", file=stream)
    if not table.wins:
        print("Nothing was written.", file=stream)
    elif not piped:
        print(f"Wrote {printable(args.output)}.")
    return ANSWERED
