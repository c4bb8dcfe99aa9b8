"""One play of a strategy against a seeded opponent, with its loops folded however long they are."""

from dataclasses import dataclass
from random import Random

from smtenergy.certificates.folding import fold
from smtenergy.certificates.kinds import Run, Segment
from smtenergy.certificates.strategy import Strategy
from smtenergy.model.bounds import Energy
from smtenergy.model.repetition import repeat


@dataclass(frozen=True)
class Playout:
    """A play from the start. `ending` is target, for ever, bounds, dead end or cut short.

    With the ending `bounds`, the last edge is the one that breaks them, or else the start does.
    """

    segments: tuple[Segment, ...]
    ending: str


def playout(strategy: Strategy, seed: int = 0, most: int = 20_000) -> Playout:
    """Play until the end, or for `most` edges outside loops. The opponent is memoryless."""
    game = strategy._game.with_upper()
    if isinstance(strategy._proven, Run):
        return _unfolded(strategy, strategy._proven)
    bounds, arena = game.bounds, game.arena
    segments: list[Segment] = []
    path: list[int] = []  # the edges since the last loop, with the claim and energy before each
    claims: list[int] = []
    last_use: dict[int, int] = {}
    met: dict[tuple[int, Energy], int] = {}
    state, energy = game.start, bounds.start(game.credit)
    for _ in range(most):
        if energy is None or game.goal[state] or game.dead_end[state]:
            ending = "bounds" if energy is None else "target" if game.goal[state] else "dead end"
            return Playout((*segments, *fold(path)), ending)
        if (state, energy) in met:
            i = met[state, energy]
            return Playout((*segments, *fold(path[:i]), Segment(tuple(path[i:]), None)), "for ever")
        claim = strategy._claim(state, energy)
        if claim in last_use:
            i = last_use[claim]
            turns = _more_turns(strategy, energy, path[i:], claims[i:])
            if turns != 0:
                loop = Segment(tuple(path[i:]), None if turns is None else turns + 1)
                segments += [*fold(path[:i]), loop]
                if turns is None:
                    return Playout(tuple(segments), "for ever")
                energy = repeat(bounds, energy, [arena.arc(e).weight for e in loop.edges], turns)
                path, claims, last_use, met = [], [], {}, {}
                continue
        last_use[claim] = met[state, energy] = len(path)
        claims.append(claim)
        if arena.owners[state] == strategy.player:
            path.append(strategy._edge(state, energy, 0))
        else:
            start, order = arena.by_tail
            path.append(
                int(
                    Random(f"{seed} {state}").choice(
                        order[start[state] : start[state + 1]].tolist()
                    )
                )
            )
        _, state, weight = arena.arc(path[-1])
        energy = bounds.step(energy, weight)
    return Playout((*segments, *fold(path)), "cut short")


def _more_turns(
    strategy: Strategy, energy: Energy, cycle: list[int], claims: list[int]
) -> int | None:
    """How many more turns the play takes by the same claims, or None if it never leaves them.

    From turn to turn the level at a position moves one way, and a claim is in force over one
    range of levels. So the turns that keep to the claims come first, and bisection finds the last.
    """
    game = strategy._game.with_upper()
    bounds, arcs = game.bounds, [game.arena.arc(edge) for edge in cycle]
    weights = [arc.weight for arc in arcs]

    def keeps(turn: int) -> bool:
        now = repeat(bounds, energy, weights, turn - 1)
        for arc, claim in zip(arcs, claims, strict=True):
            if now is None:
                return False
            try:
                if strategy._claim(arc.tail, now) != claim:
                    return False
            except (IndexError, ValueError):  # no claim at all: the play leaves the cycle sooner
                return False
            now = bounds.step(now, arc.weight)
        return now is not None

    if not keeps(1):
        return 0
    top = bounds.top if bounds.top is not None else strategy._ceiling
    low, high = 1, max(top, energy.level) - bounds.lower + bounds.budget + 3
    if keeps(high):
        return None
    while high - low > 1:
        middle = min((low + high) // 2, 2 * low * low)
        low, high = (middle, high) if keeps(middle) else (low, middle)
    return low


def _unfolded(strategy: Strategy, run: Run) -> Playout:
    """A run is its own play, as far as its first target."""
    game = strategy._game
    segments: list[Segment] = []
    arrived = bool(game.goal[game.start])
    for edges, turns in run.segments:
        if arrived:
            break
        hits = [i for i, edge in enumerate(edges) if game.goal[game.arena.heads[edge]]]
        if hits:
            edges, turns, arrived = edges[: hits[0] + 1], 1, True
        segments += fold(edges) if turns == 1 else [Segment(edges, turns)]
    return Playout(tuple(segments), "target" if arrived else "for ever")
