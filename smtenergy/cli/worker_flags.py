"""The flags that say where many tasks run."""

from argparse import ArgumentParser


def add_place(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", metavar="N", help="the local workers (default: one for each core)"
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on the Dask cluster at tcp://HOST:PORT instead"
    )
