"""Give, for every state, the least level from which Player 1 wins.

Under interval and soft bounds a higher level can lose, so all the winning
levels are listed too, as ranges.

examples:
  smtenergy credits examples/two-cycles.json
  smtenergy credits examples/tank.json --json
"""

from argparse import ArgumentParser, Namespace

from smtenergy.analysis.credits import credits
from smtenergy.cli.columns import columns
from smtenergy.cli.flags import add_json, add_timeout
from smtenergy.cli.game_flags import add_game, load_game
from smtenergy.cli.output import ANSWERED, UNKNOWN, print_json
from smtenergy.model.errors import LimitReached, printable
from smtenergy.reports.text.formatting import name, number
from smtenergy.reports.text.sentences import task

_RANGES_SHOWN = 8


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    add_timeout(parser)
    add_json(parser)


def run(args: Namespace) -> int:
    game = load_game(args)
    try:
        found = credits(game, timeout=args.timeout)
    except (LimitReached, MemoryError) as limit:
        reason = str(limit) or "out of memory"
        if args.json:
            print_json({"credits": None, "reason": reason})
        else:
            print(f"Unknown: {printable(reason)}.")
        return UNKNOWN
    if args.json:
        print_json(found.to_dict())
        return ANSWERED
    rows = [["state", "credit"]]
    for state, credit in found.items():
        rows.append([name(str(state), whole=True), "none" if credit is None else number(credit)])
    if not game.bounds.monotone:
        steps = "" if found.step == 1 else f", in steps of {number(found.step)}"
        rows[0].append(f"winning levels{steps}")
        for row, state in zip(rows[1:], found, strict=True):
            row.append(_ranges(found.ranges(state)))
    print(f"From what level can Player 1 {task(game)}?")
    print(columns(rows))
    return ANSWERED


def _ranges(ranges: list[tuple[int, int | None]]) -> str:
    parts = [_range(low, high) for low, high in ranges[:_RANGES_SHOWN]]
    if len(ranges) > _RANGES_SHOWN:
        parts.append(f"and {number(len(ranges) - _RANGES_SHOWN)} more (--json lists all)")
    return "; ".join(parts) or "none"


def _range(low: int, high: int | None) -> str:
    if high is None:
        return f"{number(low)} and above"
    return number(low) if low == high else f"{number(low)} to {number(high)}"
