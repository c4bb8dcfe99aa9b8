"""Give each state's mean payoff: what Player 1 can gain per step in the long run.

Only the arena counts, and not the bounds or the objective. Each state is listed
with an edge that is optimal for its owner.

examples:
  smtenergy values examples/two-cycles.json
  smtenergy values examples/pressure-tank.json --json --certificates proofs
"""

import os
import shlex
from argparse import ArgumentParser, Namespace
from typing import Any

from smtenergy.analysis.values import Values, values
from smtenergy.cli.columns import columns
from smtenergy.cli.flags import add_json, add_timeout, expect_folder, expect_output
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.optimum import operand
from smtenergy.cli.output import ANSWERED, UNKNOWN, print_json
from smtenergy.formats.saving import save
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
        if args.json:
            print_json({"values": None, "reason": str(limit)})
        else:
            print(f"Unknown: {printable(str(limit))}.")
        return UNKNOWN
    document, lines = found.to_dict(), _lines(found)
    try:
        if args.certificates is not None:
            document["certificates"] = written = _write(args, found)
            lines += ["To check again:", *(f"  {printable(entry['check'])}" for entry in written)]
    finally:  # a full disk must not lose the answer too
        if args.json:
            print_json(document)
        else:
            print("\n".join(lines))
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


def _write(args: Namespace, found: Values) -> list[dict[str, Any]]:
    os.makedirs(args.certificates, exist_ok=True)
    written = []
    for title, proof in found.proofs.items():
        game, file = (
            os.path.join(args.certificates, title + end) for end in (".game.json", ".json")
        )
        assert proof.certificate is not None
        for item, path in ((proof.game, game), (proof.certificate, file)):
            expect_output(path, args.game)
            save(item, path)
        check = shlex.join(["smtenergy", "check", operand(game), operand(file)])
        written.append({"file": file, "game": game, "winner": proof.winner, "check": check})
    return written
