"""Run a grid of games, parameters, engines and seeds, each task under hard limits.

The folder gets the rows as JSON Lines and CSV, the summary as text and LaTeX, and the plots. Run
the same command again to do only what is missing. A spec is a TOML file. A list in it is an axis:

  engines = ["explicit", "path-sat", {name = "mine", command = "python mine.py {}"}]
  seeds = [0, 1, 2]
  timeout = 10     # seconds for each task
  memory = 2000    # megabytes for each task

  [[games]]
  family = "subset-sum"     # or: file = "games/*.json"
  weight = [100, 10000]
"""

from argparse import ArgumentParser, Namespace

from smtenergy.cli.flags import add_json
from smtenergy.cli.output import ANSWERED, REJECTED, print_json, warn
from smtenergy.cli.worker_flags import add_place
from smtenergy.lab.experiment import experiment


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC", help="the TOML file that describes the grid")
    parser.add_argument(
        "-o", "--out", metavar="DIR", help="the folder (default for study.toml: study-results)"
    )
    parser.add_argument(
        "--plots", default="svg", metavar="svg|png|pdf", help="the plots' format (default: svg)"
    )
    parser.add_argument(
        "--scatter", nargs=2, metavar="ENGINE", help="the two engines of the scatter plot"
    )
    add_place(parser)
    add_json(parser)


def run(args: Namespace) -> int:
    results = experiment(
        args.spec,
        args.out,
        jobs=args.jobs,
        scheduler=args.scheduler,
        plots=args.plots,
        scatter=args.scatter,
    )
    if args.json:
        print_json(results.to_dict())
    else:
        print(results)
    warn(f"ran {results.ran:,} of {len(results.rows):,} tasks; the results are in {results.folder}")
    return REJECTED if results.disagreements else ANSWERED
