"""The search that `path-smt` and `path-sat` share: bounded model checking, with induction.

Runs grow an edge at a time, so the first witness is a shortest one. Between depths the search
tries to show that no longer witness can exist, as in Sheeran, Singh and Stålmarck's k-induction.
A pair of positions is tested for a loop only once a model has shown the need, as Eén and Sörensson
do. encodings/path.md has the proofs.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, Protocol

from smtenergy import limits
from smtenergy.certificates.kinds import Run
from smtenergy.encodings.logic import B, Logic, N
from smtenergy.encodings.path.files import Argument
from smtenergy.encodings.path.scope import Scope
from smtenergy.encodings.path.unrolling import Unrolling
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import LimitReached

USUAL_DEPTH = 1000
"""Where a search stops that was given no depth, unless the arena has over half as many states."""

_FIRST_INDUCTION = 4
"""Most small games are over by this depth, and so need no second solver."""


class Prover(Protocol[B, N]):
    """A formula, and a solver that is kept up with it."""

    @property
    def logic(self) -> Logic[B, N]: ...

    def check(self, assumption: B) -> bool: ...

    def truth(self, literal: B) -> bool: ...

    def value(self, number: N) -> int: ...


@dataclass(frozen=True)
class Outcome:
    """How a search ended at `depth`: with a run, with a proof that there is none, or neither."""

    depth: int
    calls: int
    run: Run | None = None
    argument: Argument | None = None
    complete: bool = False

    def verdict(self) -> Verdict:
        """Raises `LimitReached` if a longer witness may exist."""
        stats = {"depth": self.depth, "calls": self.calls}
        if self.run is not None:
            return Verdict(1, self.run, f"a shortest witness has {_steps(self.depth)}", stats)
        absent = _absent(self.depth)
        if self.argument is None and not self.complete:
            raise LimitReached(f"{absent}; a greater depth may find one")
        if self.argument is None:
            why = "no shortest witness is longer"
        elif self.argument.anywhere:
            why = (
                f"by induction, no loop-free run of {_steps(self.argument.depth)} ends at a target"
            )
        else:
            why = "no loop-free run is that long"
        return Verdict(2, None, f"{absent}, and {why}", stats)


def _steps(depth: int) -> str:
    return f"{depth} step{'s' * (depth != 1)}"


def _absent(depth: int) -> str:
    return f"no witness within {_steps(depth)}"


@dataclass
class _Runs(Generic[B, N]):
    """The runs of exactly `unrolling.depth` edges that pass the tests for loops made so far."""

    prover: Prover[B, N]
    unrolling: Unrolling[B, N]
    pairs: list[tuple[int, int]] = field(default_factory=list)
    calls: int = 0

    def deepen(self, depth: int) -> None:
        while self.unrolling.depth < depth:
            self.unrolling.extend()
            self.prover.logic.require(self.unrolling.positions[-1].alive)

    def check(self, assumption: B) -> bool:
        self.calls += 1
        return self.prover.check(assumption)

    def loop_free(self, assumption: B) -> bool:
        """Whether one of them has no needless loop."""
        prover, logic = self.prover, self.prover.logic
        while self.check(assumption):
            repeats = self.unrolling.needless_loops(prover.truth, prover.value)
            if not repeats:
                return True
            self.pairs += repeats
            for pair in repeats:
                logic.require(logic.negate(self.unrolling.needless_loop(*pair)))
        return False


def search(scope: Scope, options: Options, start: Callable[[], Prover[B, N]]) -> Outcome:
    """Deepen until there is an answer. `start` opens a solver on an empty formula."""

    def runs(anywhere: bool) -> _Runs[B, N]:
        prover = start()
        opened.append(_Runs(prover, Unrolling(scope, prover.logic, anywhere)))
        return opened[-1]

    def calls() -> int:
        return sum(each.calls for each in opened)

    opened: list[_Runs[B, N]] = []
    forward, backward = runs(anywhere=False), None
    horizon, game = scope.horizon(), scope.game
    last = max(USUAL_DEPTH, 2 * len(scope.moves)) if options.depth is None else options.depth
    inductive = game.objective == "reach" and game.bounds.top is not None
    refuted, next_attempt = -1, 0
    try:
        for depth in range(last + 1):
            limits.report(f"paths of {_steps(depth)}")
            forward.deepen(depth)
            wins, alive = forward.unrolling.wins[-1], forward.unrolling.positions[-1].alive
            if wins != forward.prover.logic.false and forward.check(wins):
                return Outcome(depth, calls(), forward.unrolling.witness(forward.prover.truth))
            refuted = depth
            if depth >= horizon:
                return Outcome(depth, calls(), complete=True)
            if depth < min(next_attempt, last) and forward.unrolling.positions[-1].at:
                continue
            next_attempt = depth + 1 + depth // 4
            if (depth or not forward.unrolling.positions[0].at) and not forward.loop_free(alive):
                return Outcome(depth, calls(), None, Argument(depth, False, tuple(forward.pairs)))
            if inductive and depth >= min(_FIRST_INDUCTION, last):
                backward = backward or runs(anywhere=True)
                backward.deepen(depth + 1)
                if not backward.loop_free(backward.unrolling.wins[-1]):
                    argument = Argument(depth + 1, True, tuple(backward.pairs))
                    return Outcome(depth, calls(), None, argument)
    except LimitReached as limit:
        if refuted < 0:
            raise
        raise type(limit)(f"{limit}; {_absent(refuted)}") from None
    return Outcome(last, calls())
