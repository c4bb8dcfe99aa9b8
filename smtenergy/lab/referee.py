"""Refute what a solver has said, and only ever with a certificate that the checker accepted."""

from collections.abc import Mapping
from typing import NamedTuple

from smtenergy.analysis.credits import credits
from smtenergy.analysis.solve import decide
from smtenergy.certificates.kinds import Certificate
from smtenergy.engines.protocol import Options
from smtenergy.lab.plain_games import bare
from smtenergy.limits import Deadline
from smtenergy.model.errors import Disagreement, LimitReached, quote
from smtenergy.model.game import Game


class Refutation(NamedTuple):
    """`words` follow the solver's name. `proof` shows who wins `game`, if that is the point."""

    words: str
    game: Game
    proof: Certificate | None


def prove(game: Game, deadline: Deadline) -> Certificate:
    """A checked certificate for the winner. Raises `LimitReached` if there is none in time."""
    result = decide(game, "auto", Options(deadline))
    if result.certificate is None:
        raise LimitReached(str(result.reason))
    return result.certificate


def against_verdict(winner: int, proof: Certificate) -> str:
    return (
        f"says that Player {winner} wins, "
        f"but a checked certificate shows that Player {proof.winner} does"
    )


def wrong_credit(
    game: Game, claims: Mapping[int, int | None], deadline: Deadline
) -> Refutation | None:
    """The first claim that differs from our credits, with the game that starts where they part."""
    game = bare(game)
    ours = credits(game, timeout=deadline.remaining())
    for q, claim in claims.items():
        state, bounds = game.arena.states[q], game.bounds
        if game.arena.helpers[q] or claim == (true := ours[state]):
            continue
        level = min(n for n in (claim, true) if n is not None)
        said = "no credit" if claim is None else f"the credit {quote(claim)}"
        said = f"gives {quote(game.arena.labels[q])} {said}"
        if level < bounds.lower or (bounds.top is not None and level > bounds.top):
            return Refutation(f"{said}, which is outside the bounds", game, None)
        there = game.replace(initial=state, credit=level)
        proof = prove(there, deadline)
        if (proof.winner == 1) != (level == true):
            raise Disagreement(f"our own credit of {quote(state)} is against a certificate")
        shown = f"Player {proof.winner} wins there at level {quote(level)}"
        return Refutation(f"{said}, but a checked certificate shows that {shown}", there, proof)
    return None
