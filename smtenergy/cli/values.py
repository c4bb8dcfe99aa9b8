"""Give each state's mean payoff: what Player 1 can gain per step in the long run.

Only the arena counts, and not the bounds or the objective. Each state is listed
with an edge that is optimal for its owner.

examples:
  smtenergy values examples/two-cycles.json
  smtenergy values examples/pressure-tank.json --json --certificates proofs
"""

from argparse import ArgumentParser, Namespace

from smtenergy.analysis.values import Values, values
from smtenergy.cli.columns import columns
from smtenergy.cli.flags import add_json, add_timeout, expect_folder
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, print_unknown
from smtenergy.cli.proof_files import print_answer, write_proofs
from smtenergy.model.errors import LimitReached, printable
from smtenergy.reports.text.formatting import counted, name


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    parser.add_argument(
        "--certificates",
        metavar="DIR",
        help="write the games that prove the values, and their certificates, to this folder",
    )
    add_timeout(parser)
    add_json(parser)


def run(args: Namespace) -> int:
    if args.certificates is not None:
        expect_folder(args.certificates)
    game = load_game(args)
    try:
        found = values(game, args.timeout)
    except LimitReached as limit:
        return print_unknown(args.json, "values", str(limit))
    proofs = {k: (p.game, p.certificate) for k, p in found.proofs.items() if p.certificate}
    print_answer(args, found.to_dict(), _lines(found), lambda: write_proofs(args, proofs))
    return ANSWERED


def _lines(found: Values) -> list[str]:
    arena, unit = found.game.given, found.game.scale.unit
    rows = [["state", f"{printable(unit)} a step" if unit else "value", "optimal edge"]]
    for state, value in found.items():
        move = ""
        if (number := found.strategy.get(state)) is not None:
            edge = arena.edges[number]
            move = (
                f"{number}: {name(edge.action) if edge.action else '→ ' + name(str(edge.target))}"
            )
        rows.append([name(str(state), whole=True), "none" if value is None else str(value), move])
    accepted = counted(len(found.proofs), "certificate")
    return [
        "What can Player 1 gain per step in the long run?",
        columns(rows),
        f"Certified: the checker accepted {accepted}.",
    ]
