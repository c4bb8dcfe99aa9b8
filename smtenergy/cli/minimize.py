"""Trade violations of the soft bound against the upper bound, and list the best pairs.

--violations is the most allowed, and --upper, if there is one, is a ceiling.
The first pair has the fewest violations with which Player 1 can win.

examples:
  smtenergy minimize examples/tank.json
  smtenergy minimize examples/tank.json --measure sum --violations 100 --upper none
  smtenergy minimize examples/tank.json --certificates proofs --plot frontier.svg
"""

from argparse import ArgumentParser, Namespace

from smtenergy.analysis.minimize import Minimum, minimize
from smtenergy.cli.columns import columns
from smtenergy.cli.game_flags import load_game
from smtenergy.cli.optimum import add_search, answer, expect_search
from smtenergy.reports.text.formatting import number
from smtenergy.reports.text.sentences import question


def configure(parser: ArgumentParser) -> None:
    add_search(parser)


def run(args: Namespace) -> int:
    expect_search(args)
    result = minimize(load_game(args), args.engine, args.timeout)
    sides = {
        f"{name}-{position}": side
        for name, results in (("win", result.wins), ("loss", result.losses))
        for position, side in enumerate(results, 1)
    }
    return answer(args, result, [question(result.game), *_verdict(result)], sides)


def _verdict(result: Minimum) -> list[str]:
    if result.frontier is None:
        return []
    if not result.frontier:
        return ["Nothing wins within these limits: the frontier is empty."]
    rows = [[number(point.violations), number(point.upper)] for point in result.frontier]
    return [
        "Player 1 wins with each pair below, and with no better one.",
        columns([["violations", "upper"], *rows]),
    ]
