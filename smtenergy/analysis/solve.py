"""Decide a game: run an engine, find a certificate if it gave none, and check it."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from smtenergy import limits
from smtenergy.analysis import auto
from smtenergy.analysis.result import Result
from smtenergy.certificates.kinds import Certificate
from smtenergy.engines import table
from smtenergy.engines.protocol import Options
from smtenergy.model.errors import Disagreement, InputError, InvalidCertificate, LimitReached, quote
from smtenergy.model.game import Game, expect_game
from smtenergy.model.numbers import integer
from smtenergy.strategies.highest_level import highest_level
from smtenergy.strategies.strategy import Strategy


def solve(
    game: Game,
    engine: str = "auto",
    timeout: float | None = None,
    *,
    solver: str | None = None,
    inner: str | None = None,
    proof: str | PathLike[str] | None = None,
    depth: int | None = None,
    simplify: bool = True,
) -> Result:
    """Say who wins, with a strategy and a certificate that the checker has accepted.

    A limit on time or size gives a result whose `winner` is None. The keywords are for the
    solver-backed engines: docs/engines.md says which takes what.

    >>> game = Game.from_dict({"initial": "a", "weak": 2, "edges": [["a", "a", -1]]})
    >>> solve(game)
    <Result: Player 2 wins, by credit, certified>
    """
    if depth is not None and (depth := integer(depth, "depth")) < 0:
        raise InputError(f"depth: {depth} is negative")
    if not isinstance(proof, str | PathLike | None):
        raise InputError(f"proof: expected the path of a folder, found {quote(proof)}")
    if not isinstance(simplify, bool):
        raise InputError(f"simplify: expected True or False, found {quote(simplify)}")
    deadline = limits.Deadline.after(timeout)
    folder = None if proof is None else Path(proof)
    options = Options(deadline, solver, inner, folder, depth, simplify)
    return decide(expect_game(game), engine, options)


def decide(game: Game, engine: str, options: Options) -> Result:
    """As `solve`, for a caller that shares one deadline between several games."""
    game = game.in_steps
    try:
        if engine == "auto":
            table.expect_settings(engine, options)
            engine, verdict = next(auto.verdicts(game, options))
        else:
            verdict = table.run(engine, game, options)
    except LimitReached as limit:
        return Result(game=game, engine=engine, reason=str(limit))
    result = Result(
        game=game, engine=engine, winner=verdict.winner, note=verdict.note, stats=verdict.stats
    )
    if verdict.certificate is None and not options.certify:
        return result
    open_ended = game.bounds.soft is not None and game.bounds.upper is None
    if open_ended and verdict.winner == 1:
        result = replace(result, upper=game.with_upper().in_units.bounds.upper)
    try:
        certifier, certificate = engine, verdict.certificate
        if certificate is None:
            certifier, certificate = _supply(game, engine, verdict.winner, options.deadline)
        strategy = _check(game, certifier, verdict.winner, certificate, options.deadline)
    except (LimitReached, MemoryError, Disagreement) as error:
        cause = str(error) or "out of memory"
        if _rests_on_a_program(engine, options):
            reason = f"the answer of {quote(options.solver)} is not confirmed: {cause}"
            return Result(game=game, engine=engine, reason=reason)
        if isinstance(error, Disagreement):
            raise
        return replace(result, reason=f"no certificate was checked: {cause}")
    if result.upper is not None:
        result = replace(result, upper=game.scale.amount(highest_level(game, certificate)))
    return replace(result, certificate=certificate, strategy=strategy, certifier=certifier)


def _rests_on_a_program(engine: str, options: Options) -> bool:
    """Whether an outside solver gave the verdict, which then counts only with a certificate."""
    if options.solver is None:
        return False
    from smtenergy.backends import sat, smt

    propositional = table.ENGINES[engine].propositional or sat.is_named(options.solver)
    return (sat.is_outside if propositional else smt.is_outside)(options.solver)


def _supply(
    game: Game, engine: str, winner: int, deadline: limits.Deadline
) -> tuple[str, Certificate]:
    """Another engine's certificate for a verdict that came without one."""
    others = auto.verdicts(game, Options(deadline), after=(engine, winner))
    while True:
        other, verdict = next(others)
        if verdict.winner != winner:
            raise Disagreement(
                f"{engine} says that Player {winner} wins, and {other} says Player {3 - winner}"
            )
        if verdict.certificate is not None:
            return other, verdict.certificate


def _check(
    game: Game, engine: str, winner: int, certificate: Certificate, deadline: limits.Deadline
) -> Strategy:
    limits.report("checking the certificate")
    if certificate.winner != winner:
        raise Disagreement(f"{engine} says that Player {winner} wins, but certifies the other")
    try:
        return Strategy(game, certificate, deadline.check)
    except InvalidCertificate as fault:
        raise Disagreement(f"the checker rejects the certificate from {engine}: {fault}") from None
