"""The attractor as Horn clauses: Spacer derives the start, or finds an invariant without it."""

from collections.abc import Mapping

from smtenergy import limits
from smtenergy.backends import smt
from smtenergy.backends.expressions import expressions
from smtenergy.certificates.checker import verify
from smtenergy.certificates.kinds import Certificate
from smtenergy.encodings import horn_models
from smtenergy.encodings.horn import attacker, formula
from smtenergy.encodings.pieces import Function, Unreadable
from smtenergy.encodings.scripts import gather
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import InvalidCertificate, LimitReached
from smtenergy.model.game import Game

_TUNING: dict[str, bool | int] = {
    # A predicate that Z3 inlines or slices away comes back in the model with quantifiers.
    "xform.inline_eager": False,
    "xform.inline_linear": False,
    "xform.slice": False,
    # Left alone it opens solvers for each predicate, which takes gigabytes on a large arena.
    "spacer.max_num_contexts": 8,
}

_STYLES: tuple[dict[str, bool | int], ...] = (
    {"spacer.order_children": 2},  # a clause's premises in a shuffled order
    {"spacer.global": True},  # lemmas generalised from several at once
    {},
)
"""Each settles games on which the others go on for ever."""

_FIRST_SHARE = 0.5
"""Seconds for each style in the first round. A round is four times as long as the one before."""

_SHALLOW = 8
_MOST_SHARES = 16
"""On a deeper arena the first style gets a share for every few moves, as a restart loses all."""


def solve(game: Game, options: Options) -> Verdict:
    player = attacker(game)
    limits.report(f"horn: the attractor of Player {player}")
    text = gather(formula(game, options.deadline), options.deadline)
    definitions = _by_turns(text, _depth(game), options)
    if definitions is None:
        return Verdict(player, None, f"the solver derived a win for Player {player}")
    try:
        model = horn_models.functions(game, expressions(definitions))
        certificate = _confirm(game, model, options.deadline)
    except (ValueError, RecursionError):
        raise LimitReached("the solver answered sat with no model that can be read") from None
    note = f"the solver found an invariant that Player {3 - player} can keep"
    return Verdict(3 - player, certificate, note)


def _depth(game: Game) -> int:
    """The number of moves from the start to the farthest state."""
    arena, seen, layer, moves = game.arena, {game.start}, {game.start}, 0
    while layer := {arena.arcs[e].head for q in layer for e in arena.outgoing[q]} - seen:
        seen |= layer
        moves += 1
    return moves


def _by_turns(text: str, depth: int, options: Options) -> str | None:
    """A model, or None if there is none, from the first style that settles it."""
    if smt.is_outside(options.solver):
        return _model(text, options.solver, options.deadline, {})
    styles, seconds = [(style, 1) for style in _STYLES], _FIRST_SHARE
    if depth > _SHALLOW:  # left alone, Spacer would refute each lesser depth first
        shares = min(_MOST_SHARES, 2 * depth // _SHALLOW)
        styles[0] = {**_STYLES[0], "spacer.min_level": depth + 1}, shares
    while True:
        for style, shares in styles.copy():
            try:
                return _model(text, None, options.deadline.within(shares * seconds), style)
            except limits.OutOfTime:
                options.deadline.check()
            except LimitReached:
                styles.remove((style, shares))
                if not styles:
                    raise
        seconds *= 4


def _model(
    text: str, name: str | None, deadline: limits.Deadline, style: Mapping[str, bool | int]
) -> str | None:
    with smt.session(name, deadline, {**_TUNING, **style}) as solver:
        solver.add(text)
        return solver.definitions() if solver.check() else None


def _confirm(
    game: Game, model: Mapping[str, Function], deadline: limits.Deadline
) -> Certificate | None:
    """The model as a certificate. One that cannot be made so must still satisfy the clauses."""
    try:
        certificate = horn_models.decode(game, model, expressions, deadline)
        verify(game, certificate, deadline.check)
        return certificate
    except (Unreadable, InvalidCertificate):
        with smt.session(None, deadline) as solver:
            solver.add(gather(horn_models.refutation(game, model), deadline))
            if solver.check():
                raise LimitReached(
                    "the solver gave a model that does not satisfy the clauses"
                ) from None
        return None
