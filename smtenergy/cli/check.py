"""Check a certificate against a game, with no search and no solver.

The question comes from the game and the flags, never from the certificate:
give the same flags as when the game was solved.

examples:
  smtenergy solve examples/two-cycles.json --certificate proof.json
  smtenergy check examples/two-cycles.json proof.json
  smtenergy check examples/two-cycles.json proof.json --weak 4
"""

from argparse import ArgumentParser, Namespace

from smtenergy.analysis.check import check
from smtenergy.cli.flags import add_json, add_timeout
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, REJECTED, UNKNOWN, print_json
from smtenergy.formats.loading import load_certificate
from smtenergy.model.errors import InputError, InvalidCertificate, LimitReached, printable
from smtenergy.reports.text.sentences import question, victory


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="a certificate file, or - for standard input"
    )
    add_timeout(parser)
    add_json(parser)


def run(args: Namespace) -> int:
    if args.game == args.certificate == "-":
        raise InputError("the game and the certificate cannot both come from standard input")
    game = load_game(args)
    certificate = load_certificate(args.certificate)
    try:
        accepted = check(game, certificate, args.timeout)
        status, document = ANSWERED, accepted.to_dict()
        answer = f"{victory(game, accepted.winner)}\nThe {certificate.kind} certificate is valid."
    except InvalidCertificate as fault:
        status, document = REJECTED, {"valid": False, "winner": None, "reason": str(fault)}
        answer = f"The certificate is rejected: {printable(str(fault))}."
    except (LimitReached, MemoryError) as limit:
        reason = str(limit) or "out of memory"
        status, document = UNKNOWN, {"valid": None, "winner": None, "reason": reason}
        answer = f"Unknown: {reason}."
    if args.json:
        print_json(document)
    else:
        print(f"{question(game)}\n{answer}")
    return status
