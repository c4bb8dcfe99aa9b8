"""The flags that several commands share."""

from argparse import ArgumentParser


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_timeout(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--timeout", type=float, metavar="S", help="answer 'unknown' after S seconds of work"
    )
