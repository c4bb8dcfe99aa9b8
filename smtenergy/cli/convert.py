"""Write a game in another format, and say what that format cannot carry.

examples:
  smtenergy convert game.json game.dot
  smtenergy convert roads.csv game.json --weight km --scale -10 --target depot --weak 400
  smtenergy convert parity.pg.gz - --to nrg
"""

from argparse import ArgumentParser, Namespace

from smtenergy.cli.flags import expect_output
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, warn
from smtenergy.formats.loading import naming
from smtenergy.formats.saving import output_format, save_with_notes
from smtenergy.formats.table import WRITTEN


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "output",
        metavar="OUT",
        help="the file to write, or - for standard output; .gz, .bz2 and .xz are compressed",
    )
    parser.add_argument(
        "--to",
        metavar="FORMAT",
        help=f"one of {', '.join(WRITTEN)} (default: by the extension, or json with none)",
    )


def run(args: Namespace) -> int:
    expect_output(args.output, args.game)
    with naming(args.output, "standard output"):
        chosen = output_format(args.output, args.to)
    for note in save_with_notes(load_game(args), args.output, format=chosen):
        warn(f"note: {note}")
    return ANSWERED
