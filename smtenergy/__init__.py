"""Solve energy games, with certificates that a small checker verifies.

>>> import smtenergy as se
>>> arena = se.Arena([("a", "a", +1), ("a", "t", -3)])
>>> se.solve(se.Game(arena, "a", targets=["t"], bounds=se.Bounds.LW(0, 3))).winner
1

The names in `__all__` are the public interface. The modules that hold them are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from smtenergy.version import __version__ as __version__

if TYPE_CHECKING:
    from smtenergy.analysis.capacity import Capacity as Capacity
    from smtenergy.analysis.capacity import capacity as capacity
    from smtenergy.analysis.check import Check as Check
    from smtenergy.analysis.check import check as check
    from smtenergy.analysis.controller import controller as controller
    from smtenergy.analysis.credits import Credits as Credits
    from smtenergy.analysis.credits import credits as credits
    from smtenergy.analysis.encode import encode as encode
    from smtenergy.analysis.minimize import Minimum as Minimum
    from smtenergy.analysis.minimize import Point as Point
    from smtenergy.analysis.minimize import minimize as minimize
    from smtenergy.analysis.result import Result as Result
    from smtenergy.analysis.solve import solve as solve
    from smtenergy.analysis.values import Values as Values
    from smtenergy.analysis.values import values as values
    from smtenergy.certificates.kinds import Certificate as Certificate
    from smtenergy.engines.cycles import Cycles as Cycles
    from smtenergy.engines.cycles import universal_cycles as universal_cycles
    from smtenergy.engines.cycles.labels import UniversalCycle as UniversalCycle
    from smtenergy.engines.reduction import reach_to_survive as reach_to_survive
    from smtenergy.engines.reduction import survive_to_reach as survive_to_reach
    from smtenergy.engines.strategies import winning_strategies as winning_strategies
    from smtenergy.formats.loading import load as load
    from smtenergy.formats.loading import load_certificate as load_certificate
    from smtenergy.formats.networkx import from_networkx as from_networkx
    from smtenergy.formats.networkx import to_networkx as to_networkx
    from smtenergy.formats.saving import save as save
    from smtenergy.lab.crosscheck import crosscheck as crosscheck
    from smtenergy.lab.crosscheck.report import Finding as Finding
    from smtenergy.lab.crosscheck.report import Mishap as Mishap
    from smtenergy.lab.crosscheck.report import Report as Report
    from smtenergy.lab.crosscheck.report import Tally as Tally
    from smtenergy.lab.experiment import experiment as experiment
    from smtenergy.lab.experiment.results import Results as Results
    from smtenergy.lab.generate import generate as generate
    from smtenergy.model.arena import Arena as Arena
    from smtenergy.model.arena import Edge as Edge
    from smtenergy.model.bounds import Bounds as Bounds
    from smtenergy.model.errors import Disagreement as Disagreement
    from smtenergy.model.errors import InputError as InputError
    from smtenergy.model.errors import InvalidCertificate as InvalidCertificate
    from smtenergy.model.errors import LimitReached as LimitReached
    from smtenergy.model.errors import Unsupported as Unsupported
    from smtenergy.model.explore import explore as explore
    from smtenergy.model.game import Game as Game
    from smtenergy.reports.draw import draw as draw
    from smtenergy.reports.pictures.canvas import Picture as Picture
    from smtenergy.strategies.controller import Controller as Controller
    from smtenergy.strategies.controller import Row as Row
    from smtenergy.strategies.play import Play as Play
    from smtenergy.strategies.strategy import Strategy as Strategy

# Each name is imported on first use, so that a small game never waits for Z3 or matplotlib.
_HOMES = {
    "Arena": "model.arena",
    "Bounds": "model.bounds",
    "Capacity": "analysis.capacity",
    "Certificate": "certificates.kinds",
    "Check": "analysis.check",
    "Controller": "strategies.controller",
    "Credits": "analysis.credits",
    "Cycles": "engines.cycles",
    "Disagreement": "model.errors",
    "Edge": "model.arena",
    "Finding": "lab.crosscheck.report",
    "Game": "model.game",
    "InputError": "model.errors",
    "InvalidCertificate": "model.errors",
    "LimitReached": "model.errors",
    "Minimum": "analysis.minimize",
    "Mishap": "lab.crosscheck.report",
    "Picture": "reports.pictures.canvas",
    "Play": "strategies.play",
    "Point": "analysis.minimize",
    "Report": "lab.crosscheck.report",
    "Result": "analysis.result",
    "Results": "lab.experiment.results",
    "Row": "strategies.controller",
    "Strategy": "strategies.strategy",
    "Tally": "lab.crosscheck.report",
    "UniversalCycle": "engines.cycles.labels",
    "Unsupported": "model.errors",
    "Values": "analysis.values",
    "capacity": "analysis.capacity",
    "check": "analysis.check",
    "controller": "analysis.controller",
    "credits": "analysis.credits",
    "crosscheck": "lab.crosscheck",
    "draw": "reports.draw",
    "encode": "analysis.encode",
    "experiment": "lab.experiment",
    "explore": "model.explore",
    "from_networkx": "formats.networkx",
    "generate": "lab.generate",
    "load": "formats.loading",
    "load_certificate": "formats.loading",
    "minimize": "analysis.minimize",
    "reach_to_survive": "engines.reduction",
    "save": "formats.saving",
    "solve": "analysis.solve",
    "survive_to_reach": "engines.reduction",
    "to_networkx": "formats.networkx",
    "universal_cycles": "engines.cycles",
    "values": "analysis.values",
    "winning_strategies": "engines.strategies",
}
__all__ = list(_HOMES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'smtenergy' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f".{_HOMES[name]}", __package__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
