"""Thresholds as one formula, under lower and weak bounds. encodings/invariant.md has the proofs.

The formula says that the player who need only keep things as they are has a thresholds
certificate: Player 1 in a survive game, and Player 2 in a reach game.
"""

from collections.abc import Callable, Iterator

from smtenergy.certificates.kinds import NO_EDGE, Thresholds
from smtenergy.encodings.scripts import explained
from smtenergy.encodings.smtlib import (
    assertion,
    declare,
    every,
    implies,
    le,
    logic,
    lt,
    minus,
    negate,
    some,
)
from smtenergy.model.arena import Arc
from smtenergy.model.game import Game


def keeper(game: Game) -> int:
    """The player who wins a play that goes on for ever within the bounds."""
    return 1 if game.objective == "survive" else 2


def formula(game: Game) -> Iterator[str]:
    arena, player = game.arena, keeper(game)
    yield logic("QF_LIA")
    for q in range(len(arena.states)):
        yield from (declare(f"claim{q}", "Bool"), declare(f"c{q}", "Int"))
        if player == 2:
            yield declare(f"all{q}", "Bool")
        yield assertion(_in_range(game, q))
    for e, arc in enumerate(arena.arcs):
        yield declare(f"safe{e}", "Bool")
        stays = _stays_above(arc) if player == 1 else _stays_below(game, arc)
        yield assertion(implies(f"safe{e}", stays))
    for q in range(len(arena.states)):
        yield assertion(implies(f"claim{q}", _keeps(game, q)))
    yield assertion(_covers_start(game))


def _in_range(game: Game, q: int) -> str:
    """Player 1 claims levels that exist. Player 2 claims some level, none, or all of them."""
    lower, weak, c = game.bounds.lower, game.bounds.weak, f"c{q}"
    ranges = [le(lower, c), weak is None or le(c, weak + (keeper(game) == 2))]
    if keeper(game) == 2:
        ranges += [implies(some([lt(lower, c), f"all{q}"]), f"claim{q}")]
        ranges += [weak is None or implies(f"all{q}", lt(weak, c))]
    return every(ranges)


def _stays_above(arc: Arc) -> str:
    """From the threshold, the edge arrives at the next or above. No threshold is above the cut."""
    return every([f"claim{arc.head}", le(minus(f"c{arc.head}", f"c{arc.tail}"), arc.weight)])


def _stays_below(game: Game, arc: Arc) -> str:
    """From just below the threshold, the edge arrives below the next."""
    below = le(arc.weight, minus(f"c{arc.head}", f"c{arc.tail}"))
    finite = game.bounds.weak is not None or negate(f"all{arc.tail}")
    return some([f"all{arc.head}", every([finite, below])])


def _keeps(game: Game, q: int) -> str:
    """One move is safe where the player chooses, and every move where the opponent does."""
    if game.goal[q] or game.dead_end[q]:
        return every([bool(game.dead_end[q]) and keeper(game) == 2])
    moves = (f"safe{e}" for e in game.arena.outgoing[q])
    return some(moves) if game.arena.owners[q] == keeper(game) else every(moves)


def _covers_start(game: Game) -> str:
    q = game.start
    if keeper(game) == 1:
        return every([f"claim{q}", le(f"c{q}", game.credit)])
    return some([f"all{q}", lt(game.credit, f"c{q}")])


def decode(game: Game, holds: Callable[[str], bool], value: Callable[[str], int]) -> Thresholds:
    """The certificate in a model."""
    arena, player = game.arena, keeper(game)
    claims = []
    for q, edges in enumerate(arena.outgoing):
        if holds(f"claim{q}"):
            own = edges if arena.owners[q] == player else ()
            edge = next((e for e in own if holds(f"safe{e}")), NO_EDGE)
            claims.append((q, None if player == 2 and holds(f"all{q}") else value(f"c{q}"), edge))
    return Thresholds.of(player, arena.labels, claims)


def meaning(game: Game) -> list[str]:
    """What the answers mean, in either form of the formula."""
    player = keeper(game)
    return [
        f"Thresholds for Player {player}.",
        f"sat: Player {player} wins, and the model is the certificate.",
        f"unsat: Player {3 - player} wins.",
    ]


def export(game: Game, depth: int | None) -> str:
    """The formula as a script. It is complete as it stands, so `depth` has no part in it."""
    variables = [
        "claimQ: she wins at state Q from level cQ up.",
        "safeE: edge E leads from the levels that are claimed to levels that are claimed.",
    ]
    if keeper(game) == 2:
        variables = [
            "claimQ: he wins at state Q from the levels below cQ, or from every level if allQ.",
            "safeE: edge E leads from the levels that are claimed to levels that are claimed or "
            "lose.",
        ]
    return explained(game, [*meaning(game), *variables], formula(game))
