"""Write a game as a formula for any solver. Its comments say what sat and unsat mean.

examples:
  smtenergy encode examples/delivery-robot.json -o robot.smt2
  smtenergy encode examples/tank.json --encoding path --depth 12 -o tank.smt2
  smtenergy encode examples/tank.json --encoding path --depth 12 --format dimacs -o tank.cnf
  smtenergy encode examples/opponent-needs-memory.json --encoding horn | z3 -in
"""

import sys
from argparse import ArgumentParser, Namespace

from smtenergy.analysis.encode import choose, encode
from smtenergy.cli.flags import expect_output
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, warn
from smtenergy.encodings.invariant import keeper
from smtenergy.encodings.table import ENCODINGS, FORMATS
from smtenergy.formats.common.writing import write_whole


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "--encoding", metavar="E", help=f"{', '.join(ENCODINGS)} (default: one that applies)"
    )
    parser.add_argument(
        "--format",
        metavar="|".join(FORMATS),
        help="dimacs is for path, invariant and ranks (default: by the ending of OUT, or smtlib)",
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
    game = load_game(args)
    encoding = choose(game, format, args.depth) if args.encoding is None else args.encoding
    text = encode(game, encoding, format, args.depth)
    if args.encoding is None and encoding != "path":
        winner = 1 if encoding == "ranks" else keeper(game)
        warn(f"note: the encoding is {encoding}, in which sat means that Player {winner} wins")
    if args.out == "-":
        sys.stdout.write(text)
    else:
        write_whole(args.out, text)
    return ANSWERED
