"""The checker: the trusted core. It does no search, calls no solver and imports only the model.

Each rule is one call of `require`, under the name by which docs/certificates.md proves it.
"""

from collections.abc import Callable

from smtenergy.certificates.checker import layers, regions, runs, shape, thresholds
from smtenergy.certificates.checker.rules import require
from smtenergy.certificates.kinds import Certificate, Layers, Regions, Run, Thresholds
from smtenergy.model.errors import quote
from smtenergy.model.game import Game


def verify(
    game: Game, certificate: Certificate, tick: Callable[[], None] = lambda: None
) -> Certificate:
    """Raise `InvalidCertificate` unless the certificate's player wins the game.

    Returns the certificate to play by: an exact copy, with the levels of layers as they were
    proven. `tick` is called now and then, so that a caller can give up by raising.
    """
    certificate = shape.exact_copy(certificate)
    tick()
    require(
        _fits(game, certificate),
        "kind",
        f"a {certificate.kind} certificate cannot show that Player {quote(certificate.winner)} "
        f"wins a {game.bounds.kind}/{game.objective} game",
    )
    if isinstance(certificate, Run):
        runs.verify(game, certificate, tick)
    elif isinstance(certificate, Thresholds):
        thresholds.verify(game, certificate)
    elif isinstance(certificate, Regions):
        regions.verify(game.with_upper(), certificate, tick)
    elif isinstance(certificate, Layers):
        return layers.verify(game, certificate, tick)
    return certificate


def _fits(game: Game, certificate: Certificate) -> bool:
    if isinstance(certificate, Run):
        return certificate.winner == 1
    if certificate.winner not in (1, 2):
        return False
    if not game.bounds.monotone:
        return isinstance(certificate, Regions)
    must_progress = (certificate.winner == 1) == (game.objective == "reach")
    return isinstance(certificate, Layers if must_progress else Thresholds)
