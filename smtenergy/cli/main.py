"""The table of commands, and how an outcome becomes an exit status.

A command is a module of this package with `configure(parser)` and `run(args) -> int`. Its
docstring is its help. Only the chosen one is imported.
"""

import argparse
import os
import re
import sys
import traceback
import warnings
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module
from typing import NoReturn

from smtenergy.cli.output import (
    ANSWERED,
    BAD_INPUT,
    INTERNAL_ERROR,
    REJECTED,
    UNKNOWN,
    finish_streams,
    prepare_streams,
    warn,
)
from smtenergy.cli.progress import progress
from smtenergy.model.errors import Disagreement, InputError, LimitReached, Unsupported
from smtenergy.version import __version__

COMMANDS = {
    "solve": "say who wins, with a checked certificate",
    "check": "check a certificate against a game",
    "credits": "give the least winning level of every state",
    "capacity": "find the smallest battery or tank that wins",
    "minimize": "trade violations against the upper bound",
    "values": "give the mean payoff of every state",
    "controller": "write a winning strategy as a table, or as Python or C",
    "draw": "draw the arena, a play, or a report",
    "convert": "write a game in another format",
    "encode": "write a game as an SMT-LIB or DIMACS formula",
    "generate": "make a game from a seeded family",
    "crosscheck": "compare engines, or your own solver, on many games",
    "experiment": "run a grid of games and engines",
    "engines": "list the engines and the games that each takes",
}
_STATUSES = (
    "exit status: 0 answered, 1 certificate rejected or engines disagree,\n"
    "2 bad input or an engine that does not apply, 3 unknown (time or size limit),\n"
    "4 an internal error"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
        prog="smtenergy",
        description="Solve energy games, with certificates that a small checker verifies.",
        epilog=_STATUSES,
        formatter_class=layout,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"smtenergy {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, epilog=_STATUSES, formatter_class=layout, allow_abbrev=False
        )
        if name == chosen:
            module = import_module(f".{name}", __package__)
            command.description = module.__doc__
            command._negative_number_matcher = re.compile(r"-\.?\d")  # so that -1e3 is a value
            command.set_defaults(run=module.run, prog=command.prog)
            module.configure(command)
    return parser


def _needs_terminal(arguments: Sequence[str]) -> bool:
    """Whether a game is being typed in, or a file written to the terminal under its own name."""
    typed = "-" in arguments[1:2] and sys.stdin is not None and sys.stdin.isatty()
    return typed or any(re.search("/dev/(stdout|stderr|tty)$", word) for word in arguments)


def main(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    try:
        if not arguments:
            _parser(None).print_help(sys.stderr)
            return BAD_INPUT
        args, extra = _parser(arguments[0]).parse_known_args(arguments)
        if extra:
            raise InputError(f"unrecognized arguments: {' '.join(extra)} (see {args.prog} --help)")
        shown = nullcontext() if _needs_terminal(arguments) else progress(arguments[0])
        with shown, warnings.catch_warnings(action="always", category=UserWarning):
            warnings.showwarning = lambda message, *_: warn(f"note: {message}")
            status: int = args.run(args)
        sys.stdout.flush()
    except SystemExit:  # --help and --version
        return ANSWERED
    except (InputError, Unsupported) as error:
        warn(f"error: {error}")
        return BAD_INPUT
    except Disagreement as error:
        warn(f"error: {error}. This is a fault in smtenergy, and no verdict is given")
        return REJECTED
    except (LimitReached, MemoryError) as limit:
        warn(f"unknown: {str(limit) or 'out of memory'}")
        return UNKNOWN
    except KeyboardInterrupt:
        warn("interrupted")
        return 130
    except BrokenPipeError:
        return 141
    except OSError as error:  # such as a full disk behind standard output
        warn(f"error: {error.filename or 'input or output failed'}: {error.strerror or error}")
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("SMTENERGY_TRACEBACK"):
            traceback.print_exc()
        warn(
            f"internal error: {type(error).__name__}: {error}. This is a fault in smtenergy; "
            "SMTENERGY_TRACEBACK=1 shows where"
        )
        return INTERNAL_ERROR
    return status


def entry() -> NoReturn:
    """The `smtenergy` program."""
    prepare_streams()
    status = main(sys.argv[1:])
    finish_streams()
    compiler = sys.modules.get("smtenergy.kernels.compiler")
    if compiler and compiler.busy():  # after a time limit or Ctrl-C, do not wait for numba
        os._exit(status)
    sys.exit(status)
