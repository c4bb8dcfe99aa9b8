"""Write a game as a formula for any solver. Its comments say what sat and unsat mean.

examples:
  smtenergy encode examples/tank.json --encoding path --depth 12 -o tank.smt2
  smtenergy encode examples/tank.json --encoding path --depth 12 --format dimacs -o tank.cnf
  smtenergy encode examples/opponent-needs-memory.json --encoding horn | z3 -in
"""

import sys
from argparse import ArgumentParser, Namespace

from smtenergy.analysis.encode import encode
from smtenergy.cli.flags import expect_output
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED
from smtenergy.encodings.table import ENCODINGS, FORMATS
from smtenergy.formats.common.writing import write_whole


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "--encoding", default="path", metavar="E", help=f"{', '.join(ENCODINGS)} (default: path)"
    )
    parser.add_argument(
        "--format",
        metavar="|".join(FORMATS),
        help="dimacs is for path alone (default: dimacs if OUT ends in .cnf, else smtlib)",
    )
    parser.add_argument(
        "--depth", metavar="K", help="the size of the witnesses: for path, their most edges"
    )
    parser.add_argument(
        "-o", "--out", default="-", metavar="OUT", help="a file (default: standard output)"
    )


def run(args: Namespace) -> int:
    expect_output(args.out, args.game)
    usual = "dimacs" if args.out.lower().endswith((".cnf", ".dimacs")) else "smtlib"
    format = usual if args.format is None else args.format
    text = encode(load_game(args), args.encoding, format, args.depth)
    if args.out == "-":
        sys.stdout.write(text)
    else:
        write_whole(args.out, text)
    return ANSWERED
