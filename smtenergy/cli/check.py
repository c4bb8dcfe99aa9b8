"""Check a certificate against a game, with no search and no solver.

The question comes from the game and the flags, never from the certificate:
give the same flags as when the game was solved.

examples:
  smtenergy solve examples/two-cycles.json --certificate proof.json
  smtenergy check examples/two-cycles.json proof.json
  smtenergy check examples/two-cycles.json proof.json --weak 4
  smtenergy check examples/two-cycles.json proof.json --verified
"""

from argparse import ArgumentParser, Namespace

from smtenergy.analysis.check import check
from smtenergy.analysis.verified import check_verified, find_program
from smtenergy.cli.flags import add_json, add_timeout
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, REJECTED, UNKNOWN, print_json, warn
from smtenergy.formats.loading import load_certificate
from smtenergy.limits import Deadline
from smtenergy.model.errors import InputError, InvalidCertificate, LimitReached, printable
from smtenergy.reports.text.sentences import question, victory


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="a certificate file, or - for standard input"
    )
    parser.add_argument(
        "--verified",
        action="store_true",
        help="use the checker that is proved sound in Coq, which `make proofs` builds",
    )
    add_timeout(parser)
    add_json(parser)


def run(args: Namespace) -> int:
    if args.game == args.certificate == "-":
        raise InputError("the game and the certificate cannot both come from standard input")
    program = find_program() if args.verified else None
    game = load_game(args)
    certificate = load_certificate(args.certificate)
    document: dict[str, object]
    try:
        if program is None:
            winner, how = check(game, certificate, args.timeout).winner, ""
        else:
            winner = check_verified(program, game, certificate, Deadline.after(args.timeout))
            how = ", by the verified checker"
            if game.has_chance:
                how += "; chance was reduced outside its theorem"
                if args.json:
                    warn("note: chance was reduced outside the verified checker's theorem")
        status, document = ANSWERED, {"valid": True, "winner": winner, "reason": None}
        answer = f"{victory(game, winner)}\nThe {certificate.kind} certificate is valid{how}."
    except InvalidCertificate as fault:
        status, document = REJECTED, {"valid": False, "winner": None, "reason": str(fault)}
        answer = f"The certificate is rejected: {printable(str(fault))}."
    except (LimitReached, MemoryError) as limit:
        reason = str(limit) or "out of memory"
        status, document = UNKNOWN, {"valid": None, "winner": None, "reason": reason}
        answer = f"Unknown: {printable(reason)}."
    if args.json:
        print_json(document)
    else:
        print(f"{question(game)}\n{answer}")
    return status
