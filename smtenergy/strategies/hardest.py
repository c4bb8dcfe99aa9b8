"""The play that explains a verdict: the hardest that the loser can make it for the winner.

If Player 1 wins, the opponent drives the level as near a bound as it will go. If she loses, she
does her best: she gets as near a target as she can, visits targets as often, or lasts as long.
"""

from collections import deque
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from smtenergy.certificates.kinds import Run, Segment, Thresholds
from smtenergy.model.collector import bulk_work
from smtenergy.model.numbers import Array
from smtenergy.strategies.distances import distances
from smtenergy.strategies.folding import in_whole_steps
from smtenergy.strategies.play_graph import PlayGraph, every_play, telling_plays
from smtenergy.strategies.playout import Playout, lasso, play_on, playout
from smtenergy.strategies.positions import Position
from smtenergy.strategies.strategy import Strategy

_EVERY, _TELLING = 6_000, 15_000
"""The most edges that each of the two searches follows."""

_PASSES = 10

Move = tuple[Segment, int]


@bulk_work()
def hardest_play(strategy: Strategy, most: int = 20_000) -> Playout:
    """Where the search ends before the play does, it goes on for `most` edges outside loops.

    >>> import smtenergy as se
    >>> arena = se.Arena([("a", "a", 1), ("a", "t", -5)])
    >>> game = se.Game(arena, "a", targets=["t"], bounds=se.Bounds.LW(0, 4))
    >>> [tuple(segment) for segment in hardest_play(se.solve(game).strategy).segments]
    [((0,), 4), ((1,), 1)]
    """
    game = strategy._game
    if isinstance(strategy._proven, Run) or (game.players, strategy.player) == (1, 1):
        return playout(strategy, most=most)
    # Her thresholds name one edge at every level, so there the short cuts lose nothing.
    by_state = strategy.player == 1 and isinstance(strategy._proven, Thresholds)
    graph = telling_plays(strategy, _TELLING) if by_state else every_play(strategy, _EVERY)
    exact = graph.complete
    if not (exact or by_state):
        graph = telling_plays(strategy, _TELLING)

    play = _chosen(strategy, graph, most)
    return Playout(in_whole_steps(game.arena, play.segments), play.ending, exact)


def _chosen(strategy: Strategy, graph: PlayGraph, most: int) -> Playout:
    objective = strategy._game.objective
    if strategy.player == 1:
        choose = _towards(graph, _margins(strategy, graph))
        return _finished(strategy, graph, [], choose, _toughest_edge(strategy), most)
    if objective == "survive" or any(at.after for at in graph.positions):
        path = _most_rewarding(strategy, graph)
        return _finished(strategy, graph, path, None, _best_edge(strategy, None), most)
    path = _most_rewarding(strategy, graph) if objective == "buchi" else []
    found, far = distances(strategy)
    choose = _towards(graph, _shortfalls(strategy, graph, found, far))
    return _finished(strategy, graph, path, choose, _best_edge(strategy, found), most)


def _margins(strategy: Strategy, graph: PlayGraph) -> list[Any]:
    """How near each position is to a bound, and then how little budget it has left."""
    lower, upper = strategy._game.bounds.lower, strategy._game.bounds.upper
    return [
        (level - lower if upper is None else min(level - lower, upper - level), budget)
        for _, (level, budget), _ in graph.positions
    ]


def _shortfalls(strategy: Strategy, graph: PlayGraph, found: Array, far: int) -> list[Any]:
    """How much energy she lacks at each position, and then how far she still has to go."""
    bounds, scores = strategy._game.bounds, []
    for at in graph.positions:
        distance, level = int(found[at.state]), at.energy.level
        if bounds.monotone:
            lack = max(0, distance - (level - bounds.lower))
        else:
            over = level - (level if bounds.upper is None else bounds.upper)
            lack = max(0, bounds.lower - level, over, -at.energy.budget)
        order = (lack, distance) if bounds.monotone else (distance, lack)
        failed = strategy._referee.ending(at) is not None
        scores.append((True, failed) if distance == far else (False, *order))
    return scores


def _towards(graph: PlayGraph, scores: Sequence[Any]) -> Callable[[int], Move]:
    """At each position, the move towards the least score that can still be reached.

    Of those that lead there it is one with the fewest choices left, and then the least score.
    """
    before: list[list[int]] = [[] for _ in scores]
    for source, moves in enumerate(graph.moves):
        for _, target in moves:
            before[target].append(source)
    by_score: dict[Any, list[int]] = {}
    for number, score in enumerate(scores):
        by_score.setdefault(score, []).append(number)
    values: dict[int, tuple[int, int]] = {}
    for place, score in enumerate(sorted(by_score)):
        queue = deque((number, 0) for number in by_score[score])
        while queue:
            number, choices = queue.popleft()
            if number not in values:
                values[number] = place, choices
                for source in before[number]:
                    if len(graph.moves[source]) > 1:
                        queue.append((source, choices + 1))
                    else:
                        queue.appendleft((source, choices))
    return lambda at: min(graph.moves[at], key=lambda move: (values[move[1]], scores[move[1]]))


def _most_rewarding(strategy: Strategy, graph: PlayGraph) -> list[Move]:
    """The shortest of the ways with the most visits to targets in `buchi`, and else the most steps.

    In `reach-survive` only the steps after a target count. She loses, so no cycle has a reward.
    """
    game, referee = strategy._game, strategy._referee
    counts = game.marked if game.objective == "buchi" else ~game.arena.helpers
    counts, waits = counts[game.arena.heads], game.objective == "reach-survive"

    def reward(move: Segment, onto: Position) -> int:
        if (waits and not onto.after) or (referee.ending(onto) == "bounds"):
            return int(game.objective != "buchi" and (onto.after or not waits))
        return sum(int(counts[edge]) for edge in move.edges) * (move.repeat or 0)

    best: dict[int, tuple[int, int]] = {0: (0, 0)}  # the reward, and the moves as a negative number
    origins: dict[int, tuple[int, Move]] = {}
    order, fresh = _in_order(graph), {0}
    for _ in range(_PASSES):
        for source in order:
            if source in fresh:
                fresh.remove(source)
                for move, target in graph.moves[source]:
                    gained, length = best[source]
                    offer = gained + reward(move, graph.positions[target]), length - 1
                    if target not in best or offer > best[target]:
                        best[target], origins[target] = offer, (source, (move, target))
                        fresh.add(target)
    at, path = max(best, key=best.__getitem__), []
    while at != 0:
        at, step = origins[at]
        path.append(step)
    return path[::-1]


def _in_order(graph: PlayGraph) -> list[int]:
    """The positions, each before all that it leads to unless they are on one cycle."""
    order, seen, stack = [], {0}, [(0, iter(graph.moves[0]))]
    while stack:
        target = next((target for _, target in stack[-1][1] if target not in seen), None)
        if target is None:
            order.append(stack.pop()[0])
        else:
            seen.add(target)
            stack.append((target, iter(graph.moves[target])))
    return order[::-1]


def _finished(
    strategy: Strategy,
    graph: PlayGraph,
    path: list[Move],
    choose: Callable[[int], Move] | None,
    opponent: Callable[[int], int],
    most: int,
) -> Playout:
    """Follow `path`, then `choose` for as long as the graph goes on, and then `opponent`."""
    steps, at, met = [move for move, _ in path], path[-1][1] if path else 0, {}
    while choose and graph.moves[at] and at not in met:
        met[at] = len(steps)
        move, at = choose(at)
        steps.append(move)
    # Where she wins with probability 1, bad luck cannot go on for ever.
    if at in met and not (strategy.player == 1 and _needs_luck(strategy, graph.positions[at])):
        return lasso(steps, met[at], max(most, len(steps)))
    return play_on(strategy, steps, graph.positions[at], opponent, most)


def _needs_luck(strategy: Strategy, at: Position) -> bool:
    return strategy._game.has_chance and strategy._game.objective != "survive" and not at.after


def _toughest_edge(strategy: Strategy) -> Callable[[int], int]:
    """Beyond the search: the edge that leaves her the least to spare, or moves the level most."""
    arena, monotone = strategy._game.arena, strategy._game.bounds.monotone

    def ease(edge: int) -> int:
        _, head, weight = arena.arc(edge)
        if not monotone:
            return -abs(weight)
        claims = strategy._claims.of(head)
        return weight - (claims[0].low if claims else strategy._game.bounds.lower)

    return cache(lambda state: min(strategy._referee.edges(state), key=ease))


def _best_edge(strategy: Strategy, found: Array | None) -> Callable[[int], int]:
    """Beyond the search: the edge that is nearest to a target, or that spares the level most."""
    game = strategy._game

    def cost(edge: int) -> tuple[int, ...]:
        _, head, weight = game.arena.arc(edge)
        spent = -weight if game.bounds.monotone else abs(weight)
        if found is None:
            return int(game.dead_end[head]), spent
        return int(found[head]) + max(0, spent) * game.bounds.monotone, int(found[head]), spent

    return cache(lambda state: min(strategy._referee.edges(state), key=cost))
