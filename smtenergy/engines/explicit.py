"""The reference engine: the paper's expanded arena, and an attractor on it.

A configuration is a state with a level and a budget. Only those that the start can reach are
built. The code is plain on purpose: every other engine is held to it.
"""

from dataclasses import dataclass

from smtenergy import limits
from smtenergy.certificates.kinds import NO_EDGE, Regions
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.bounds import Energy
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

MOST_CONFIGURATIONS = 3_000_000

WON, LOST = 0, 1
"""The numbers of the two sinks: a target reached within the bounds, and any loss of Player 1."""


@dataclass
class Expansion:
    """By number: each configuration, its owner, and its moves as (edge, configuration)."""

    configurations: list[tuple[int, Energy]]
    owners: list[int]
    moves: list[list[tuple[int, int]]]
    start: int


def solve(game: Game, options: Options) -> Verdict:
    expansion = expand(_with_ceiling(game), options.deadline)
    # Player 1 must force the play into WON to reach, and Player 2 into LOST to stop her surviving.
    player, sink = (1, WON) if game.objective == "reach" else (2, LOST)
    ranks = attractor(expansion, player, sink, options.deadline)
    winner = player if expansion.start in ranks else 3 - player
    stats = {"configurations": len(expansion.moves) - 2}
    if game.bounds.monotone:
        return Verdict(winner, stats=stats)
    return Verdict(winner, _regions(game, expansion, ranks, winner, options.deadline), stats=stats)


def _with_ceiling(game: Game) -> Game:
    """With a lower bound alone, energy past what the worst simple path can cost is never needed."""
    if game.bounds.kind != "lower":
        return game
    arcs = game.arena.arcs
    worst = sum(max([0, *(-arcs[e].weight for e in out)]) for out in game.arena.outgoing)
    return game.replace(weak=max(game.credit, game.bounds.lower + worst))


def expand(game: Game, deadline: limits.Deadline) -> Expansion:
    """The configurations that the start can reach."""
    arena, bounds = game.arena, game.bounds
    goal, dead_end, owners = game.goal.tolist(), game.dead_end.tolist(), arena.owners.tolist()
    found = Expansion([(-1, Energy(0, 0))] * 2, [1, 1], [[], []], LOST)
    numbers: dict[tuple[int, Energy], int] = {}
    room = limits.memory()
    size = 700 + (abs(bounds.lower) + abs(bounds.top or 0) + bounds.budget).bit_length() // 2

    def number(state: int, energy: Energy | None) -> int:
        if energy is None or dead_end[state]:
            return LOST
        if goal[state]:
            return WON
        if (state, energy) not in numbers:
            numbers[state, energy] = len(found.configurations)
            found.configurations.append((state, energy))
            found.owners.append(owners[state])
        return numbers[state, energy]

    found.start = number(game.start, bounds.start(game.credit))
    arcs, outgoing = arena.arcs, arena.outgoing
    while len(found.moves) < len(found.configurations):
        deadline.check()
        state, energy = found.configurations[len(found.moves)]
        room -= 120 * len(outgoing[state])
        if len(numbers) * size > room or len(numbers) > MOST_CONFIGURATIONS:
            raise LimitReached(f"explicit search stopped at {len(numbers):,} configurations")
        found.moves.append(
            [
                (e, number(arcs[e].head, bounds.step(energy, arcs[e].weight)))
                for e in outgoing[state]
            ]
        )
    return found


def attractor(
    expansion: Expansion, player: int, sink: int, deadline: limits.Deadline
) -> dict[int, int]:
    """The configurations from which `player` can force the sink, with the moves that it takes."""
    before: list[list[int]] = [[] for _ in expansion.moves]
    for source, moves in enumerate(expansion.moves):
        deadline.check()
        for _, target in moves:
            before[target].append(source)
    pairs = zip(expansion.owners, expansion.moves, strict=True)
    needed = [1 if owner == player else len(moves) for owner, moves in pairs]
    ranks, queue = {sink: 0}, [sink]
    for target in queue:
        deadline.check()
        for source in before[target]:
            needed[source] -= 1
            if needed[source] == 0:
                ranks[source] = ranks[target] + 1
                queue.append(source)
    return ranks


def _regions(
    game: Game, expansion: Expansion, ranks: dict[int, int], winner: int, deadline: limits.Deadline
) -> Regions:
    """A claim for each configuration that the winner's strategy can reach."""
    attracts = expansion.start in ranks
    claims, seen = [], {WON, LOST}
    pending = [expansion.start]
    while pending:
        deadline.check()
        at = pending.pop()
        if at in seen:
            continue
        seen.add(at)
        moves, edge = expansion.moves[at], NO_EDGE
        if expansion.owners[at] == winner:
            good = [move for move in moves if (move[1] in ranks) == attracts]
            moves = [min(good, key=lambda move: ranks.get(move[1], 0))]
            edge = moves[0][0]
        state, (level, budget) = expansion.configurations[at]
        claims.append((state, level, level, budget, edge, ranks.get(at, 0)))
        pending += [target for _, target in moves]
    if winner == 2:  # dead ends count as LOST above, and the checker wants them claimed
        bounds = game.bounds
        assert bounds.upper is not None
        for state in game.dead_end.nonzero()[0].tolist():
            claims.append((state, bounds.lower, bounds.upper, bounds.budget, NO_EDGE, 0))
    return Regions.of(winner, game.arena.labels, claims)
