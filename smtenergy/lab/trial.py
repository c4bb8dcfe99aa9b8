"""Try one engine on one game, for those who compare engines: its own verdict, and no other's."""

from collections.abc import Mapping
from typing import Any

from smtenergy.analysis import auto
from smtenergy.certificates.checker import verify
from smtenergy.certificates.kinds import Certificate
from smtenergy.engines import table
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.limits import Deadline
from smtenergy.model.arena import Arena
from smtenergy.model.bounds import Bounds
from smtenergy.model.errors import InputError, InvalidCertificate
from smtenergy.model.game import Game

WARM_UP = 600.0
"""The seconds that an engine may take to load, which include compiling it the first time."""

_SMALL = {
    "lower": Bounds(),
    "weak": Bounds.LW(0, 2),
    "interval": Bounds.LU(0, 2),
    "soft": Bounds.LSU(0, 1, 2, violations=1),
}
_warm: set[tuple[Any, ...]] = set()


def applies(engine: str, game: Game) -> bool:
    return engine == "auto" or table.find(engine).applies(game)


def own_verdict(engine: str, game: Game, options: Options) -> Verdict:
    """As `table.run`, and `auto` is an engine too."""
    if engine == "auto":
        return next(auto.verdicts(game, options))[1]
    return table.run(engine, game, options)


def flaw(game: Game, winner: int, certificate: Certificate, deadline: Deadline) -> str | None:
    """Why the certificate does not prove that this player wins, or None if it does."""
    if certificate.winner != winner:
        return f"it is for Player {certificate.winner}"
    try:
        verify(game, certificate, deadline.check)
    except InvalidCertificate as fault:
        return str(fault)
    return None


def warm_up(engine: str, like: Game, settings: Mapping[str, Any]) -> None:
    """Solve a tiny game of the same cell once, so that no clock counts the engine's imports.

    A bad setting raises `InputError`. Whatever else is wrong will show on the real game.
    """
    cell = (engine, repr(settings), like.bounds.kind, like.objective, like.players, like.has_chance)
    if cell in _warm:
        return
    edges = [("a", "b", 1), ("b", "a", 0), ("b", "t", -1), ("t", "t", 0)]
    his = ["a"] if like.players == 2 else []
    arena = Arena(edges, chance=his) if like.has_chance else Arena(edges, player2=his)
    game = Game(
        arena, "a", targets=["t"], bounds=_SMALL[like.bounds.kind], objective=like.objective
    )
    seconds = WARM_UP / 2 if settings.get("solver") is None else 1
    try:
        own_verdict(engine, game, Options(Deadline.after(seconds), **settings))
    except InputError:
        raise
    except Exception:
        pass
    _warm.add(cell)
