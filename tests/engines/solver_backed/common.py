"""Games that the tests of the solver-backed engines share."""

import shlex
import sys
from itertools import product

import smtenergy as se
from smtenergy.certificates.checker import verify
from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.model.game import OBJECTIVES
from tests.games import BOUNDS, Cell

_SIDES = (1, ""), (2, ""), (1, "helpers"), (2, "helpers"), (2, "chance"), (2, "chance+helpers")
EVERY_CELL = [Cell(*cell, *sides) for *cell, sides in product(BOUNDS, OBJECTIVES, _SIDES)]


def reach(edges, **keys):
    return se.Game.from_dict({"initial": "a", "targets": ["t"], "edges": edges, **keys})


def own_verdict(engine, game, **settings):
    """What the engine says unaided. Its certificate, if it has one, must pass the checker."""
    verdict = table.run(engine, game, Options(**settings))
    if verdict.certificate is not None:
        assert verdict.certificate.winner == verdict.winner
        verify(game, verdict.certificate)
    return verdict


def printing(folder, text):
    """A command that prints this text, whatever formula it is given."""
    (folder / "solver.py").write_text(f"print({text!r})")
    return shlex.join([sys.executable, "-S", str(folder / "solver.py")])
