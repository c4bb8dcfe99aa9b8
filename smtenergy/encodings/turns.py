"""What a cycle can lift the level to, under a lower or a weak bound, and in how few turns."""

from collections.abc import Sequence
from itertools import accumulate

from smtenergy.certificates.kinds import Run, Segment
from smtenergy.encodings.routes import joined
from smtenergy.model.bounds import Bounds, Energy
from smtenergy.model.game import Game
from smtenergy.model.repetition import follow, repeat


def fewest_turns(game: Game, segments: Sequence[Segment]) -> Run:
    """A run to a target that turns each cycle only as often as the rest of it needs.

    Takes paths and cycles in turn, which win if each cycle is turned often enough.

    >>> edges = [["a", "a", 2], ["a", "t", -5]]
    >>> game = Game.from_dict({"initial": "a", "targets": ["t"], "weak": 99, "edges": edges})
    >>> fewest_turns(game, [Segment(()), Segment((0,), 99), Segment((1,))]).segments
    (Segment(edges=(0,), repeat=3), Segment(edges=(1,), repeat=1))
    """
    arcs, bounds = game.arena.arcs, game.bounds
    weights = [[arcs[edge].weight for edge in segment.edges] for segment in segments]
    needs = [bounds.lower]  # the least level that is enough for each part and all that follow
    for i in reversed(range(len(segments))):
        if i % 2 == 0:
            needs.append(_need(game, weights[i], needs[-1]))
        elif _lifts(game, weights[i], needs[-1]):
            needs.append(min(needs[-1], _need(game, weights[i], bounds.lower)))
        else:
            needs.append(needs[-1])
    needs.reverse()

    energy, parts = bounds.start(game.credit), []
    for i, segment in enumerate(segments):
        assert energy is not None
        turns, lacking = 1, needs[i + 1] - energy.level
        if i % 2:
            turns = -(-lacking // sum(weights[i])) if lacking > 0 else 0
        energy = repeat(bounds, energy, weights[i], turns)
        parts.append(Segment(segment.edges, turns))
    return joined(parts)


def pump(game: Game, cycle: Sequence[int], top: int) -> tuple[list[int], int] | None:
    """A cycle from its peak, and the least level there from which enough turns lead to `top`.

    There is None if it gains nothing, or is too deep to be turned below `top`.
    """
    arcs = game.arena.arcs
    sums = list(accumulate(arcs[edge].weight for edge in cycle))
    peak = 1 + sums.index(max(sums))
    turned = [*cycle[peak:], *cycle[:peak]]
    weights = [arcs[edge].weight for edge in turned]
    entry = _need(game, weights, game.bounds.lower)
    if sums[-1] <= 0 or entry > top:
        return None
    fits = follow(Bounds.LW(game.bounds.lower, top), Energy(entry, 0), weights) is not None
    return (turned, entry) if fits else None


def _need(game: Game, weights: Sequence[int], after: int) -> int:
    """The least level from which a path keeps the lower bound and ends with `after`."""
    for weight in reversed(weights):
        after = max(game.bounds.lower, after - weight)
    return after


def _lifts(game: Game, weights: Sequence[int], level: int) -> bool:
    """Whether enough turns of a cycle lead to this level, in spite of the weak bound."""
    gain, weak = sum(weights), game.bounds.weak
    return gain > 0 and (weak is None or weak + gain - max(accumulate(weights)) >= level)
