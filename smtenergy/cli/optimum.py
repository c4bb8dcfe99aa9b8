"""What `minimize` and `capacity` share: their flags, answer, certificates and picture."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping

from smtenergy.analysis.capacity import Capacity
from smtenergy.analysis.minimize import Minimum
from smtenergy.analysis.result import Result
from smtenergy.cli.flags import add_json, add_timeout, expect_folder, expect_output
from smtenergy.cli.game_flags import add_game, load_options
from smtenergy.cli.output import ANSWERED, UNKNOWN, warn
from smtenergy.cli.proof_files import Written, prepare_folder, print_answer, write_certificate
from smtenergy.engines import table
from smtenergy.model.bounds import Bounds
from smtenergy.model.errors import printable
from smtenergy.model.game import Game
from smtenergy.reports.pictures.file_types import DRAWINGS, format_of
from smtenergy.reports.text.formatting import counted

UPPER_BOUNDS = ("weak", "upper", "soft", "violations", "measure")
"""The keys that a weak bound takes the place of."""


def add_search(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "--engine", default="auto", metavar="E", help="the engine for each trial (default: auto)"
    )
    parser.add_argument(
        "--certificates",
        metavar="DIR",
        help="write the certificates to this folder, and say how to check each",
    )
    parser.add_argument(
        "--plot", metavar="OUT", help="draw the answer as .svg, .png or .pdf, or as an .html report"
    )
    add_timeout(parser)
    add_json(parser)


def expect_search(args: Namespace) -> None:
    """Refuse bad flags before any work is done."""
    if args.engine != "auto":
        table.find(args.engine)
    if args.certificates is not None:
        expect_folder(args.certificates)
    if args.plot is not None:
        format_of(args.plot, DRAWINGS)
        expect_output(args.plot, args.game)


def answer(
    args: Namespace, result: Minimum | Capacity, lines: list[str], sides: Mapping[str, Result]
) -> int:
    """Print the result, write the certificates of `sides` by name, and give the exit status."""
    if result.winner is None:
        lines = [*lines, f"Unknown: {printable(str(result.reason))}."]
    elif result.certified:
        lines = [*lines, f"Certified: the checker accepted {counted(len(sides), 'certificate')}."]
    else:
        lines = [*lines, f"Not certified: {printable(str(result.reason))}."]
    print_answer(args, result.to_dict(), lines, lambda: _write(args, result.game, sides))
    if args.plot is not None and result.winner is None:
        warn(f"note: the answer is unknown, so {args.plot} was not written")
    elif args.plot is not None:
        from smtenergy.reports.draw import draw  # matplotlib is slow to load

        draw(result, args.plot)
    return UNKNOWN if result.winner is None else ANSWERED


def _write(args: Namespace, game: Game, sides: Mapping[str, Result]) -> Written:
    proofs = {
        f"{name}.json": (side.certificate, _flags(args, game, side.game.bounds))
        for name, side in sides.items()
        if side.certificate is not None
    }
    prepare_folder(args, proofs)
    return [
        write_certificate(certificate, os.path.join(args.certificates, name), args.game, flags)
        for name, (certificate, flags) in proofs.items()
    ]


def _flags(args: Namespace, game: Game, bounds: Bounds) -> list[str]:
    """The user's own flags, changed to ask about these bounds."""
    options = load_options(args)
    if bounds.soft is not None:
        options.pop("weak", None)
        options |= {"violations": bounds.violations, "upper": bounds.upper}
    else:
        options = {key: value for key, value in options.items() if key not in UPPER_BOUNDS}
        options["weak" if bounds.upper is None else "upper"] = bounds.top
        sought_upper = getattr(args, "bound", None) == "upper"
        if bounds.top is None and (sought_upper or not game.bounds.monotone):
            options["upper"] = None
        if bounds.weak is None and (sought_upper or not game.bounds.monotone):
            options["soft"] = None
    flags = []
    for key, values in options.items():
        flag = {"targets": "--target", "format": "--from"}.get(key, f"--{key}")
        for value in values if isinstance(values, list) else [values]:
            text = "none" if value is None else str(value)
            flags += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return flags
