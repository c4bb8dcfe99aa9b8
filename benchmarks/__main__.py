"""Measure, compare the answers, and write the tables and plots of docs/performance.md."""

import argparse
import os
import platform
import re
import time
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from pkgutil import iter_modules

from benchmarks import plots
from benchmarks.tables import Setting, Table, publish

_HERE = Path(__file__).parent
_DOCS = _HERE.parent / "docs"


def _suites() -> dict[str, Callable[[Setting], Table]]:
    """The functions that the modules of this folder list as `SUITES`. Each makes one table."""
    names = [found.name for found in iter_modules([str(_HERE)]) if found.name != "__main__"]
    modules = [import_module(f"benchmarks.{name}") for name in names]
    return {suite.__name__: suite for module in modules for suite in getattr(module, "SUITES", ())}


def _arguments(suites: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("--oink", nargs="+", default=[], metavar="BINARY", help="Oink's variants, on int64")
    add("--oink-gmp", nargs="+", default=[], metavar="BINARY", help="the same, on GMP's integers")
    add("--oink-games", type=Path, metavar="FOLDER", help="a copy of its authors' game-benchmarks")
    add("--corpus", type=Path, default=os.environ.get("SMTENERGY_CORPUS"), help="outside games")
    add("--only", nargs="+", choices=suites, metavar="SUITE", help=", ".join(suites))
    add("--quick", action="store_true", help="games a hundredth the size, to try the command")
    add("--out", type=Path, default=Path("build/benchmarks"), help="the folder for the results")
    add("--publish", action="store_true", help="also put the tables in docs/performance.md")
    args = parser.parse_args()
    for binary in args.oink + args.oink_gmp:
        if not (os.path.isfile(binary) and os.access(binary, os.X_OK)):
            parser.error(f"{binary} is not a program")
    for folder in args.oink_games, args.corpus:
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    if args.publish and args.quick:
        parser.error("--publish needs the games at full size, so it cannot go with --quick")
    return args


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    parts = [f"Python {platform.python_version()}"]
    for package in "numpy", "numba", "scipy", "z3-solver", "python-sat", "fimdp":
        try:
            parts.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            continue
    hardware = (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GB"
    )
    return f"{hardware}, {platform.system()}; {', '.join(parts)}.\n"


def main() -> None:
    suites = _suites()
    args = _arguments(list(suites))
    peers = tuple(args.oink), tuple(args.oink_gmp), args.oink_games
    setting = Setting(*peers, args.corpus, 100 if args.quick else 1)
    args.out.mkdir(parents=True, exist_ok=True)
    page, held_back = _DOCS / "performance.md", []
    for name in args.only or suites:
        print(f"{name}: {suites[name].__doc__}", flush=True)
        began, table = time.perf_counter(), suites[name](setting)
        print(f"  ({time.perf_counter() - began:.0f} s)", flush=True)
        (args.out / f"{name}.md").write_text(f"{table.markdown()}\n{_machine()}", "utf-8")
        folders = [args.out]
        if args.publish and table.complete:
            publish(page, name, table.markdown())
            folders.append(_DOCS / "images")
        elif args.publish:
            held_back.append(name)
        for folder in folders if table.times else ():
            plots.times(table.times, folder / f"{name}.png")
    if args.publish and not args.only:
        publish(page, "machine", _machine())
    if held_back:
        raise SystemExit(f"not published, for want of a peer or its games: {', '.join(held_back)}")


if __name__ == "__main__":
    main()
