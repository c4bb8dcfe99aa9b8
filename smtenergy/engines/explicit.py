"""The reference engine: the paper's expanded arena, and the textbook fixpoints on it.

A configuration is a state with a level and a budget. Only those that the start can reach are
built. The code is plain on purpose: every other engine is held to it.
"""

import math
from collections.abc import Container
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from smtenergy import limits
from smtenergy.certificates.kinds import NO_EDGE, Regions
from smtenergy.certificates.reduction import is_derived, reduce
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.bounds import Energy
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

MOST_CONFIGURATIONS = 3_000_000

WON, LOST = 0, 1
"""The numbers of the two sinks: a target reached within the bounds, and any loss of Player 1."""

CHANCE = 0
"""The owner of a configuration at a chance state."""

Ranks: TypeAlias = dict[int, int]
"""Configurations, each with a number that falls as its player makes progress."""


@dataclass
class Expansion:
    """By number: each configuration, its owner, and its moves as (edge, configuration)."""

    configurations: list[tuple[int, Energy]]
    owners: list[int]
    moves: list[list[tuple[int, int]]]
    start: int
    before: list[list[int]]  # the tail of each move that arrives


def solve(game: Game, options: Options) -> Verdict:
    expansion = expand(_with_ceiling(game), options.deadline)
    won = winning(game, expansion, options.deadline)
    winner = 1 if expansion.start in won[1] else 2
    stats = {"configurations": len(expansion.moves) - 2}
    if game.bounds.monotone:
        return Verdict(winner, stats=stats)
    if is_derived(game):  # only the certificate comes from the derived game
        del expansion, won
        return Verdict(winner, solve(reduce(game).game, options).certificate, stats=stats)
    regions = _regions(game, expansion, won[winner], winner, options.deadline)
    return Verdict(winner, regions, stats=stats)


def _with_ceiling(game: Game) -> Game:
    """With a lower bound alone, energy past what a few simple paths can cost is never needed.

    To reach or to survive she needs the cost of one. To visit a target and go on she needs one
    for the way there and one in reserve. In `reach-survive` a path can cross the arena twice.
    """
    if game.bounds.kind != "lower":
        return game
    arcs = game.arena.arcs
    worst = sum(max([0, *(-arcs[e].weight for e in out)]) for out in game.arena.outgoing)
    paths = {"survive": 1, "reach": 1 + game.has_chance, "buchi": 2, "reach-survive": 4}
    return game.replace(weak=max(game.credit, game.bounds.lower + paths[game.objective] * worst))


def expand(game: Game, deadline: limits.Deadline) -> Expansion:
    """The configurations that the start can reach."""
    arena, bounds = game.arena, game.bounds
    goal, dead_end, helpers = game.goal.tolist(), game.dead_end.tolist(), arena.helpers.tolist()
    owners = np.where(arena.chance, CHANCE, arena.owners).tolist()
    found = Expansion([(-1, Energy(0, 0))] * 2, [1, 1], [[], []], LOST, [[], []])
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
            found.before.append([])
        return numbers[state, energy]

    found.start = number(game.start, bounds.start(game.credit))
    arcs, outgoing = arena.arcs, arena.outgoing
    while len(found.moves) < len(found.configurations):
        deadline.check()
        state, energy = found.configurations[len(found.moves)]
        room -= 120 * len(outgoing[state])
        if len(numbers) * size > room or len(numbers) > MOST_CONFIGURATIONS:
            raise LimitReached(f"explicit search stopped at {len(numbers):,} configurations")
        moves = []
        for edge in outgoing[state]:
            _, head, weight = arcs[edge]
            target = number(head, bounds.step(energy, weight, helpers[head]))
            found.before[target].append(len(found.moves))
            moves.append((edge, target))
        found.moves.append(moves)
    return found


def winning(game: Game, expansion: Expansion, deadline: limits.Deadline) -> dict[int, Ranks]:
    """The configurations that each player wins."""
    everything = range(len(expansion.moves))
    if game.objective == "reach" and not game.has_chance:
        hers = attractor(expansion, 1, {WON: 0}, (), deadline)
        return {1: hers, 2: {at: 0 for at in everything if at not in hers}}
    his = attractor(expansion, 2, {LOST: 0}, (), deadline)
    if game.objective == "survive":
        return {1: {at: 0 for at in everything if at not in his}, 2: his}

    marked = game.marked.tolist()
    targets = {WON} | {at for at in everything[2:] if marked[expansion.configurations[at][0]]}
    final = set() if game.objective == "buchi" else targets - his.keys()  # one visit is enough
    while True:
        # She keeps what can still come to a target. He gets the rest, and what may be led there.
        hers = attractor(expansion, 1, dict.fromkeys(targets - his.keys(), 0), his, deadline)
        trapped = [at for at in everything if at not in hers and at not in his]
        if not trapped:
            return {1: hers, 2: his}
        his |= dict.fromkeys(trapped, max(his.values()) + 1)
        his = attractor(expansion, 2, his, final, deadline)


def attractor(
    expansion: Expansion,
    player: int,
    goal: Ranks,
    barred: Container[int],
    deadline: limits.Deadline,
) -> Ranks:
    """From where `player` can force the goal if chance helps. `goal` is in order of its ranks."""
    pairs = zip(expansion.owners, expansion.moves, strict=True)
    needed = [1 if owner in (player, CHANCE) else len(moves) for owner, moves in pairs]
    ranks, queue = dict(goal), list(goal)
    for target in queue:
        deadline.check()
        for source in expansion.before[target]:
            needed[source] -= 1
            if needed[source] == 0 and source not in ranks and source not in barred:
                ranks[source] = ranks[target] + 1
                queue.append(source)
    return ranks


def _regions(
    game: Game, expansion: Expansion, ranks: Ranks, winner: int, deadline: limits.Deadline
) -> Regions:
    """A claim for each configuration that the winner's strategy can reach."""
    spacing = 2 if game.objective == "buchi" else 1  # at an even rank he may avoid the targets
    claims, seen = [], {WON, LOST}
    pending = [expansion.start]
    while pending:
        deadline.check()
        at = pending.pop()
        if at in seen:
            continue
        seen.add(at)
        moves, edge = expansion.moves[at], NO_EDGE
        state, (level, budget) = expansion.configurations[at]
        if game.arena.owners[state] == winner:
            moves = [min(moves, key=lambda move: ranks.get(move[1], math.inf))]
            edge = moves[0][0]
        claims.append((state, level, level, budget, edge, spacing * ranks[at]))
        pending += [target for _, target in moves]
    if winner == 2:  # dead ends count as LOST above, and the checker wants them claimed
        bounds = game.bounds
        assert bounds.upper is not None
        for state in game.dead_end.nonzero()[0].tolist():
            claims.append((state, bounds.lower, bounds.upper, bounds.budget, NO_EDGE, 0))
    return Regions.of(winner, game.arena.labels, claims)
