"""The highest level that Player 1's strategy can meet under an interval or soft bound."""

from itertools import accumulate

from smtenergy.certificates.checker import rules
from smtenergy.certificates.checker.shape import exact_copy
from smtenergy.certificates.kinds import Certificate, Regions, Run
from smtenergy.certificates.reduction import reduce
from smtenergy.model.game import Game


def highest_level(game: Game, certificate: Certificate) -> int:
    """An `upper` under which this checked certificate of Player 1 is still valid."""
    game = reduce(game).game  # the one whose states and edges the certificate names
    arena, certificate = game.arena, exact_copy(certificate)
    peak = game.credit if game.bounds.soft is None else max(game.credit, game.bounds.soft)
    if isinstance(certificate, Run):
        level = game.credit
        for edges, turns in certificate.segments:
            climbs = list(accumulate(arena.arc(edge).weight for edge in edges))
            before_last = climbs[-1] * ((turns or 1) - 1)
            peak = max(peak, level + max(climbs) + max(0, before_last))
            level += before_last + climbs[-1]
        return peak
    assert isinstance(certificate, Regions)
    claim, edge = rules.moves(game, 1, rules.states_of(game, certificate), certificate.edges)
    arrivals = certificate.highs[claim] + arena.weights[edge]
    return max([peak, *(int(part.max()) for part in (certificate.highs, arrivals) if len(part))])
