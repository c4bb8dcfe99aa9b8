"""List the engines: the games that each takes, its method, and its flags of 'solve'."""

from argparse import ArgumentParser, Namespace

from smtenergy.cli.columns import columns
from smtenergy.cli.flags import add_json
from smtenergy.cli.output import ANSWERED, print_json
from smtenergy.engines.table import ENGINES, Engine
from smtenergy.model.bounds import KINDS
from smtenergy.model.game import OBJECTIVES

_AUTO = Engine(
    "auto",
    "the fastest engine that applies, and another if that one hits a limit",
    objectives=OBJECTIVES,
)


def configure(parser: ArgumentParser) -> None:
    add_json(parser)


def run(args: Namespace) -> int:
    engines = [_AUTO, *ENGINES.values()]
    if args.json:
        print_json({"engines": [_entry(engine) for engine in engines]})
        return ANSWERED
    rows = []
    for engine in engines:
        flags = "".join(f" [--{setting}]" for setting in engine.settings)
        rows += [[engine.name, engine.method], ["", f"  {engine.games}{flags}"]]
    print(columns(rows))
    return ANSWERED


def _entry(engine: Engine) -> dict[str, object]:
    cells = [
        f"{kind}/{objective}"
        for kind in KINDS
        for objective in OBJECTIVES
        if objective.replace("reach-survive", "buchi") in engine.objectives
        and (kind in engine.cells or f"{kind}/{objective}" in engine.cells)
    ]
    return {
        "name": engine.name,
        "method": engine.method,
        "cells": cells,
        "players": engine.players,
        "chance": "buchi" in engine.objectives and engine.players == 2,
        "settings": list(engine.settings),
    }
