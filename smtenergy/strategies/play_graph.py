"""The positions that the opponent can bring about against a strategy, or the most telling ones."""

from dataclasses import dataclass, field

from smtenergy.certificates.kinds import Segment
from smtenergy.strategies.claims import Claim
from smtenergy.strategies.loops import Loops
from smtenergy.strategies.positions import Position, weights_of
from smtenergy.strategies.strategy import Strategy

_LONGEST_CYCLE = 100


@dataclass
class PlayGraph:
    """By number, from the start at 0: each position, and the moves from it that were followed.

    A move is one edge or many turns of a cycle. `complete` says that the search came to an end.
    """

    positions: list[Position]
    moves: list[list[tuple[Segment, int]]] = field(default_factory=lambda: [[]])
    complete: bool = False
    _numbers: dict[Position, int] = field(default_factory=dict)

    def add(self, source: int, move: Segment, position: Position) -> bool:
        """Record a move, and say whether it leads to a new position."""
        known = len(self.positions)
        number = 0 if position == self.positions[0] else self._numbers.setdefault(position, known)
        self.moves[source].append((move, number))
        if number == known:
            self.positions.append(position)
            self.moves.append([])
        return number == known


def every_play(strategy: Strategy, effort: int) -> PlayGraph:
    """Breadth first, one edge at a time, until `effort` edges have been followed."""
    referee, game = strategy._referee, strategy._game
    graph = PlayGraph([referee.begin(game.start, game.credit)])
    plenty = _plenty(strategy)
    for number, at in enumerate(graph.positions):
        if not referee.ending(at) and (plenty is None or at.energy.level <= plenty):
            edge = strategy._advice(at).edge
            edges = referee.edges(at.state) if edge is None else [edge]
            if (effort := effort - len(edges)) < 0:
                return graph
            for edge in edges:
                graph.add(number, Segment((edge,)), referee.step(at, edge))
    graph.complete = True
    return graph


def telling_plays(strategy: Strategy, effort: int) -> PlayGraph:
    """As `every_play`, with two short cuts, so that neither size nor huge bounds hold it up.

    The level at each position of a cycle moves one way, so the first and last turns tell the most,
    and those between are one move. And under lower and weak bounds, a position is left out where
    the same claims were met at a level that suits the opponent as well.
    """
    referee, game = strategy._referee, strategy._game
    graph = PlayGraph([referee.begin(game.start, game.credit)])
    loops, sign = Loops(strategy, probes=effort // 4), 1 if strategy.player == 2 else -1
    origins: list[tuple[int, int] | None] = [None]  # the position and the edge before each
    jumps, keys = [0], []  # by position: the cycles skipped on the way, and what is claimed
    best: dict[object, int] = {}
    plenty = _plenty(strategy)
    for number, at in enumerate(graph.positions):
        advice = None if referee.ending(at) else strategy._advice(at)
        keys.append((at.state, at.after, advice.claims if advice else ()))
        if advice is None:
            continue
        level = sign * (at.energy.level if plenty is None else min(at.energy.level, plenty))
        key = keys[-1], jumps[number]
        if key in best and loops.probes > 0 and (found := _cycle(number, origins, keys)):
            turns = loops.more_turns(at, *found)
            if (turns := _worthwhile(strategy, at, found[0], turns)) > 0:
                after = referee.turns(at, found[0], turns) or at
                if graph.add(number, Segment(found[0], turns), after):
                    origins.append(None)
                    jumps.append(jumps[number] + 1)
                continue
        if key in best and game.bounds.monotone and best[key] >= level:
            continue
        best[key] = level
        edges = referee.edges(at.state) if advice.edge is None else [advice.edge]
        if (effort := effort - len(edges)) < 0:
            return graph
        for edge in edges:
            if graph.add(number, Segment((edge,)), referee.step(at, edge)):
                origins.append((number, edge))
                jumps.append(jumps[number])
    graph.complete = True
    return graph


def _plenty(strategy: Strategy) -> int | None:
    """If she loses under a lower or weak bound, a level past which she has no use for more."""
    game = strategy._game
    if strategy.player == 1 or not game.bounds.monotone:
        return None
    if game.bounds.weak is not None:
        return game.bounds.weak
    dearest = -int(game.arena.weights.min(initial=0))
    return game.credit + (2 * len(game.arena.states) + 1) * dearest + game.arena.largest_weight


def _cycle(
    number: int,
    origins: list[tuple[int, int] | None],
    keys: list[tuple[int, bool, tuple[Claim, ...]]],
) -> tuple[tuple[int, ...], list[tuple[Claim, ...]]] | None:
    """The edges and the claims since the way to this position last met the same claims."""
    edges: list[int] = []
    claims, at = [], number
    while (origin := origins[at]) is not None and len(edges) < _LONGEST_CYCLE:
        at, edge = origin
        edges.append(edge)
        claims.append(keys[at][2])
        if keys[at] == keys[number]:
            return tuple(reversed(edges)), claims[::-1]
    return None


def _worthwhile(strategy: Strategy, at: Position, cycle: tuple[int, ...], turns: int | None) -> int:
    """How many turns to skip: all but the last, or of an endless cycle those that help her."""
    if turns is not None:
        return turns - 1
    game, referee = strategy._game, strategy._referee
    gain, plenty, level = sum(weights_of(game, cycle)), _plenty(strategy), at.energy.level
    if plenty is None or gain <= 0 or level >= plenty:
        return 0
    highest = (referee.turns(at, cycle, plenty - level) or at).energy.level
    return -((level - min(highest, plenty)) // gain)
