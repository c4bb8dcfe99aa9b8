"""The checker: the trusted core. It does no search, calls no solver and imports only the model.

Each rule is one call of `require`, under the name by which docs/certificates.md proves it.
"""

from collections.abc import Callable

from smtenergy.certificates.checker import layers, regions, rules, runs, shape, thresholds
from smtenergy.certificates.checker.rules import Starts, require
from smtenergy.certificates.kinds import Certificate, Layers, Regions, Run, Thresholds
from smtenergy.certificates.reduction import reduce
from smtenergy.model.errors import quote
from smtenergy.model.game import Game

__all__ = ["Starts", "verify"]


def verify(
    game: Game,
    certificate: Certificate,
    tick: Callable[[], None] = lambda: None,
    starts: Starts | None = None,
) -> Certificate:
    """Raise `InvalidCertificate` unless the certificate's player wins the game.

    Returns the certificate to play by: an exact copy, with the levels of layers as they were
    proven. `tick` is called now and then, so that a caller can give up by raising. With `starts`,
    the player must win from each of those too.
    """
    certificate = shape.exact_copy(certificate)
    asked, game = f"{game.bounds.kind}/{game.objective}", reduce(game).game
    tick()
    require(
        _fits(game, certificate) and not (isinstance(certificate, Run) and starts is not None),
        "kind",
        f"a {certificate.kind} certificate cannot show that Player {quote(certificate.winner)} "
        f"wins a {asked} game",
    )
    starts = Starts.of(game, starts)
    if isinstance(certificate, Run):
        runs.verify(game, certificate, tick)
    elif isinstance(certificate, Thresholds):
        thresholds.verify(game, certificate, starts)
    elif isinstance(certificate, Regions):
        regions.verify(game.with_upper(), certificate, tick, starts)
    elif isinstance(certificate, Layers):
        return layers.verify(game, certificate, tick, starts)
    return certificate


def _fits(game: Game, certificate: Certificate) -> bool:
    if isinstance(certificate, Run):
        return certificate.winner == 1
    if certificate.winner not in (1, 2):
        return False
    if not game.bounds.monotone:
        return isinstance(certificate, Regions)
    progress = rules.must_progress(game, certificate.winner)
    return isinstance(certificate, Layers if progress else Thresholds)
