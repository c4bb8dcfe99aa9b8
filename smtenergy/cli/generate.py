"""Make a game from a seeded family. The same arguments give the same game on every platform.

  smtenergy generate ladder --W 30 --k 3 -o ladder.json
  smtenergy generate bipartite --states 1000 --drift -0.1 --seed 7 | smtenergy solve -

`smtenergy generate FAMILY --help` lists a family's parameters.
"""

from argparse import ArgumentParser, Namespace

from smtenergy.cli.flags import expect_output
from smtenergy.cli.output import ANSWERED, warn
from smtenergy.formats.loading import naming
from smtenergy.formats.saving import output_format, save_with_notes
from smtenergy.lab.generate import FAMILIES, generate
from smtenergy.model.game import QUESTION_KEYS

_STATES = {"targets": "--target", "chance": "--chance", "reload": "--reload"}


def configure(parser: ArgumentParser) -> None:
    families = parser.add_subparsers(
        title="families", metavar="FAMILY", dest="family", required=True
    )
    for family in FAMILIES.values():
        command = families.add_parser(
            family.name, help=family.summary, description=family.summary, allow_abbrev=False
        )
        command.set_defaults(prog=command.prog)
        command._negative_number_matcher = parser._negative_number_matcher
        command.add_argument("--seed", default=0, metavar="S", help="which game (default: 0)")
        command.add_argument(
            "-o",
            "--out",
            default="-",
            metavar="OUT",
            help="the file, whose extension picks the format (default: JSON on standard output)",
        )
        own = command.add_argument_group("parameters")
        for parameter in family.parameters:
            own.add_argument(
                f"--{parameter.name.replace('_', '-')}",
                metavar="N" if isinstance(parameter.default, int) else "X",
                help=f"{parameter.meaning} (default: {float(parameter.default):g})",
            )
        question = command.add_argument_group(
            "the question", "These override the family's own, as they do a file's in solve."
        )
        for key in QUESTION_KEYS:
            if key in _STATES:
                question.add_argument(_STATES[key], action="append", dest=key, metavar="STATE")
            else:
                question.add_argument(f"--{key}")


def run(args: Namespace) -> int:
    expect_output(args.out)
    with naming(args.out):
        output_format(args.out, None)
    keys = [*(parameter.name for parameter in FAMILIES[args.family].parameters), *QUESTION_KEYS]
    given = {key: getattr(args, key) for key in keys if getattr(args, key) is not None}
    given |= {key: "none" for key in _STATES if given.get(key) == ["none"]}
    for note in save_with_notes(generate(args.family, args.seed, **given), args.out):
        warn(f"note: {note}")
    return ANSWERED
