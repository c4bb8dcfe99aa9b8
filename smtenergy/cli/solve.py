"""Say who wins a game, and have the checker confirm it from a certificate.

examples:
  smtenergy solve examples/tank.json
  smtenergy solve examples/tank.json --violations 1 --json
  smtenergy solve examples/ladder.json --engine witness --certificate proof.json
"""

import sys
from argparse import ArgumentParser, Namespace

from smtenergy.analysis.result import Result
from smtenergy.analysis.solve import solve
from smtenergy.cli.flags import add_json, add_timeout, expect_output
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, UNKNOWN, print_json, warn
from smtenergy.engines import table
from smtenergy.engines.protocol import SETTINGS
from smtenergy.formats.saving import save
from smtenergy.model.errors import InputError
from smtenergy.reports.text.sentences import question, verdict


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "--engine", default="auto", metavar="E", help="see 'smtenergy engines' (default: auto)"
    )
    parser.add_argument(
        "--certificate", metavar="OUT", help="write the certificate here; - is standard output"
    )
    add_timeout(parser)
    add_json(parser)
    group = parser.add_argument_group(
        "solver-backed engines", "'smtenergy engines' says which engine takes which of these."
    )
    group.add_argument(
        "--solver", metavar="S", help="a PySAT solver, or the command of an outside solver"
    )
    group.add_argument("--inner", metavar="E", help="the one-player engine that strategies calls")
    group.add_argument(
        "--proof", metavar="DIR", help="keep the CNF and DRAT proof of an unsatisfiable answer"
    )
    group.add_argument("--depth", metavar="K", help="deepen the search no further than K")
    group.add_argument(
        "--no-simplify",
        dest="simplify",
        action="store_false",
        help="encode the game as it is, with no edge dropped and no steps joined",
    )


def run(args: Namespace) -> int:
    if args.engine != "auto":
        table.find(args.engine)
    piped = args.certificate == "-"
    if piped and args.json:
        raise InputError("--certificate - and --json cannot share standard output")
    if args.certificate is not None:
        expect_output(args.certificate, args.game)
    game = load_game(args)
    settings = {key: getattr(args, key) for key in SETTINGS}
    result = solve(game, args.engine, args.timeout, simplify=args.simplify, **settings)
    try:
        if args.certificate is not None:
            _keep_certificate(result, args.certificate)
    finally:  # a full disk must not lose the verdict too
        if args.json:
            print_json(result.to_dict())
        else:
            print(question(game), *verdict(result), sep="\n", file=sys.stderr if piped else None)
    return UNKNOWN if result.winner is None else ANSWERED


def _keep_certificate(result: Result, path: str) -> None:
    if result.certificate is None:
        warn(f"note: there is no certificate, so nothing was written to {path}")
    else:
        save(result.certificate, path)
