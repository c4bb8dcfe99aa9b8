"""Give, for every state, the least level from which Player 1 wins.

Under interval and soft bounds a higher level can lose, so all the winning
levels are listed too, as ranges.

examples:
  smtenergy credits examples/two-cycles.json
  smtenergy credits examples/tank.json --json
  smtenergy credits examples/pressure-tank.json --certificates proofs
"""

from argparse import ArgumentParser, Namespace

from smtenergy.analysis.credits import Credits, Range, credits
from smtenergy.cli.columns import columns
from smtenergy.cli.flags import add_json, add_timeout, expect_folder
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, print_unknown
from smtenergy.cli.proof_files import print_answer, write_proofs
from smtenergy.model.errors import LimitReached, printable
from smtenergy.model.scale import Amount
from smtenergy.reports.text.formatting import counted, name, number, with_unit
from smtenergy.reports.text.sentences import task

_RANGES_SHOWN = 8


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "--certificates",
        metavar="DIR",
        help="prove who wins at every state and level, and write the certificates to this folder",
    )
    add_timeout(parser)
    add_json(parser)


def run(args: Namespace) -> int:
    if certify := args.certificates is not None:
        expect_folder(args.certificates)
    game = load_game(args)
    try:
        found = credits(game, timeout=args.timeout, certify=certify)
    except (LimitReached, MemoryError) as limit:
        return print_unknown(args.json, "credits", str(limit) or "out of memory")
    document, lines = (found.to_dict(), []) if args.json else ({}, _lines(found))
    proofs = {f"player{player}": proof for player, proof in found.proofs.items()}
    heading = "To check again, from any start with --initial and --credit:"
    print_answer(args, document, lines, lambda: write_proofs(args, proofs), heading)
    return ANSWERED


def _lines(found: Credits) -> list[str]:
    game, scale = found.game, found.game.scale
    unit = f" ({printable(scale.unit)})" if scale.unit else ""
    rows = [["state", f"credit{unit}"]]
    for state, credit in found.items():
        rows.append([name(str(state), whole=True), "none" if credit is None else number(credit)])
    if not game.bounds.monotone:
        apart = found.step != scale.amount(1)
        steps = f", in steps of {with_unit(scale, found.step)}" if apart else ""
        rows[0].append(f"winning levels{unit}{steps}")
        for row, state in zip(rows[1:], found, strict=True):
            row.append(_ranges(found.ranges(state)))
    lines = [f"From what level can Player 1 {task(game)}?", columns(rows)]
    if found.certified:
        accepted = counted(len(found.proofs), "certificate")
        lines.append(f"Certified at every state and level: the checker accepted {accepted}.")
    elif found.reason is not None:
        lines.append(f"Not certified: {printable(found.reason)}.")
    return lines


def _ranges(ranges: list[Range]) -> str:
    parts = [_range(low, high) for low, high in ranges[:_RANGES_SHOWN]]
    if len(ranges) > _RANGES_SHOWN:
        parts.append(f"and {number(len(ranges) - _RANGES_SHOWN)} more (--json lists all)")
    return "; ".join(parts) or "none"


def _range(low: Amount, high: Amount | None) -> str:
    if high is None:
        return f"{number(low)} and above"
    return number(low) if low == high else f"{number(low)} to {number(high)}"
