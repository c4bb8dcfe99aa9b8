"""Three energy games whose winners prove all the values. docs/mean-payoff.md says why."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from smtenergy.analysis.check import check
from smtenergy.analysis.result import Result
from smtenergy.analysis.solve import decide
from smtenergy.analysis.values.search import credits_of, shifted
from smtenergy.certificates.checker import rules, verify
from smtenergy.certificates.kinds import NO_EDGE, Layers, Thresholds
from smtenergy.engines.protocol import Options
from smtenergy.limits import Deadline
from smtenergy.model.arena import Arena, fresh_names
from smtenergy.model.errors import Disagreement, InvalidCertificate, LimitReached
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array, column


def side(
    arena: Arena, means: Sequence[Fraction], group: Array, player: int, deadline: Deadline
) -> tuple[Result, Array]:
    """The proof that this player can hold every state to its value, and the edge for each state.

    The player is Player 1 of a survive game. An edge to a better value wins it, and one to a
    worse value loses it.
    """
    size, sign = len(arena.states), 1 if player == 1 else -1
    better = sign * np.sign(group[arena.heads] - group[arena.tails])
    won, lost, start = size, size + 1, size + 2
    apart = Arena.from_columns(
        (*arena.labels, *fresh_names(["better", "worse", "start"], arena.labels)),
        np.append(arena.tails, won),
        np.append(np.choose(better + 1, [lost, arena.heads, won]), won),
        np.append(sign * shifted(arena, means, group) * (better == 0), 0),
        np.append(arena.owners if player == 1 else 3 - arena.owners, [1, 1, 2]),
    )
    least, wins = credits_of(apart, deadline)
    least, (valued,) = column(least * wins), np.nonzero(group >= 0)
    keeps = wins[apart.heads] & (least[apart.tails] + apart.weights >= least[apart.heads])
    edges = np.full(start + 1, NO_EDGE)
    edges[apart.tails[keeps]] = np.flatnonzero(keeps)
    game = _entered(apart, valued, least[valued])
    claimed = np.append(valued, [won, start])
    finite = np.zeros(len(claimed), bool)
    proof = Thresholds(1, game.arena.labels, claimed, edges[claimed], least[claimed], finite)
    try:
        strategy = check(game, proof, min(deadline.remaining(), 1e9)).strategy
    except InvalidCertificate as fault:
        raise Disagreement(f"the checker rejects the values from credit: {fault}") from None
    evidence = {"certificate": proof, "strategy": strategy, "certifier": "credit"}
    return Result(game=game, engine="credit", winner=1, **evidence), edges[:size]  # type: ignore[arg-type]


def dead_ends(arena: Arena, group: Array, deadline: Deadline) -> tuple[Result, Array]:
    """The proof that Player 2 can force a dead end where there is no value, and his edges."""
    names = (*arena.labels, *fresh_names(["start"], arena.labels))
    free = np.zeros(len(arena.tails), int)
    level = Arena.from_columns(names, arena.tails, arena.heads, free, np.append(arena.owners, 1))
    (stuck,) = np.nonzero(group < 0)
    game = _entered(level, stuck, np.zeros(len(stuck), int))
    result = decide(game, "credit", Options(deadline))
    if result.certificate is None:
        raise LimitReached(result.reason)
    layers = verify(game, result.certificate, deadline.check)
    if not isinstance(layers, Layers) or result.winner != 2:
        raise Disagreement("credit finds a way to avoid the dead ends where it found none before")
    edges, (rows,) = np.full(len(names), NO_EDGE), np.nonzero(layers.levels > 0)
    states, earliest = np.unique(rules.states_of(game, layers)[rows], return_index=True)
    edges[states] = layers.edges[rows[earliest]]
    return result, edges[:-1]


def _entered(arena: Arena, states: Array, credits: Array) -> Game:
    """The game that starts at the last state, whose owner picks one of these with its credit."""
    start = len(arena.states) - 1
    entered = arena.changed(
        tails=np.append(arena.tails, np.full(len(states), start)),
        heads=np.append(arena.heads, states),
        weights=np.append(arena.weights, credits),
    )
    return Game(entered, arena.states[start])
