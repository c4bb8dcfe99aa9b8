"""Put games to every engine that applies, check every certificate, and shrink disagreements.

  smtenergy crosscheck game.json
  smtenergy crosscheck --random 1000 --seed 1
  smtenergy crosscheck --random 1000 --objective buchi,reach-survive --opponent all
  smtenergy crosscheck --random 200 --bounds weak --external 'python mine.py {}' --out found

An external command gets the path of a game file in place of {}. It prints 1, 2, unknown, or JSON
such as {"winner": 1, "credits": {"a": 3, "b": null}}.
The exit status is 1 after a disagreement, and else 3 if an external command failed or gave up,
a game got no verdict, or an engine that was named decided nothing.
"""

from argparse import ArgumentParser, Namespace

from smtenergy.cli.flags import add_json
from smtenergy.cli.game_flags import add_game, load_game, load_options
from smtenergy.cli.output import ANSWERED, REJECTED, UNKNOWN, print_json, warn
from smtenergy.cli.worker_flags import add_place
from smtenergy.lab.crosscheck import crosscheck
from smtenergy.lab.workers.pool import cores
from smtenergy.model.errors import InputError


def configure(parser: ArgumentParser) -> None:
    add_game(parser)
    (files,) = parser._get_positional_actions()
    files.nargs, files.required = "*", False
    games = parser.add_argument_group(
        "random games",
        "--objective (default: reach,survive) and --opponent (default: player2) choose their kinds "
        "too. Each of these flags takes several values with commas, or all.",
    )
    games.add_argument("--random", default=0, metavar="N", help="add N sharp random games")
    games.add_argument("--seed", default=0, metavar="S", help="which ones (default: 0)")
    games.add_argument(
        "--bounds", action="append", metavar="lower|interval|weak|soft", help="only these bounds"
    )
    games.add_argument("--players", metavar="1|2", help="only games with so many players")
    games.add_argument(
        "--helpers", metavar="yes|no", help="helper states under a soft bound (default: no)"
    )
    who = parser.add_argument_group("solvers")
    who.add_argument(
        "--engine", action="append", metavar="E", help="only this engine of ours (repeatable)"
    )
    who.add_argument(
        "--external", action="append", metavar="'COMMAND {}'", help="add your solver (repeatable)"
    )
    who.add_argument(
        "--timeout",
        type=float,
        metavar="S",
        help="seconds for one solver on one game (default: 10; for an engine on a random game, 1)",
    )
    who.add_argument(
        "--budget",
        type=float,
        metavar="S",
        help="seconds for each solver-backed engine in all; it skips games to keep within them",
    )
    parser.add_argument("-o", "--out", metavar="DIR", help="save the disagreements in this folder")
    add_place(parser)
    add_json(parser)


def run(args: Namespace) -> int:
    shared = {key: getattr(args, key) for key in ("objective", "opponent")} if args.random else {}
    if not args.game and (unused := [key for key in load_options(args) if key not in shared]):
        raise InputError(f"{unused[0]}: this applies to game files, and none is given")
    report = crosscheck(
        {path: load_game(Namespace(**vars(args) | {"game": path})) for path in args.game},
        random=args.random,
        seed=args.seed,
        bounds=args.bounds,
        helpers=args.helpers,
        **shared,
        players=args.players,
        engines=args.engine,
        external=args.external,
        timeout=args.timeout,
        budget=args.budget,
        out=args.out,
        jobs=cores() if args.jobs is None and args.scheduler is None else args.jobs,
        scheduler=args.scheduler,
    )
    if args.json:
        print_json(report.to_dict())
    else:
        print(report)
    if report.disagreed and args.out is None:
        warn("note: --out DIR saves each shrunk game, with its certificate and a replay script")
    if report.disagreed:
        return REJECTED
    return ANSWERED if report.passed else UNKNOWN
