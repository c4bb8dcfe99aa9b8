"""The search that `path-smt` and `path-sat` share: bounded model checking, with induction.

Runs grow an edge at a time from the least depth that the graph allows, so the first witness is a
shortest one. On a large arena a formula holds only what the next few depths can use, and is then
built anew. Between depths the search tries to show that no longer witness can exist, as in Sheeran,
Singh and Stålmarck's k-induction. A pair of positions is tested for a loop only once a model has
shown the need, as Eén and Sörensson do. encodings/path.md has the proofs.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, closing
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice
from typing import Generic, Protocol, TypeAlias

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

_PROMPT_INDUCTION = 12
"""Induction may look at so many steps, and at one more for every three of the search."""

_SMALL_FORMULA = 2000
"""So many edge variables are cheap, whatever the size of the search."""


class Prover(Protocol[B, N]):
    """A formula, and a solver that is kept up with it."""

    @property
    def logic(self) -> Logic[B, N]: ...

    def check(self, assumption: B) -> bool: ...

    def truth(self, literal: B) -> bool: ...

    def value(self, number: N) -> int: ...


Opener: TypeAlias = Callable[[], AbstractContextManager[Prover[B, N]]]
"""Opens a solver on an empty formula."""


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
            edges = _steps(self.depth, "edge")
            return Verdict(1, self.run, f"a shortest witness has {edges}", stats)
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


def _steps(depth: int, noun: str = "step") -> str:
    return f"{depth} {noun}{'s' * (depth != 1)}"


def _absent(depth: int) -> str:
    return f"no witness within {_steps(depth)}"


class _Runs(Generic[B, N]):
    """The runs from the start or from `anywhere`, less those with a loop that a model has shown."""

    def __init__(
        self, scope: Scope, start: Opener[B, N], anywhere: bool = False, within: int | None = None
    ) -> None:
        self.scope, self._start, self._anywhere, self.within = scope, start, anywhere, within
        self._solver = ExitStack()
        self._pairs: list[tuple[int, int]] = []
        self.calls = self.argued = 0

    def close(self) -> None:
        self._solver.close()
        for heavy in ("_prover", "unrolling"):
            vars(self).pop(heavy, None)

    @cached_property
    def _prover(self) -> Prover[B, N]:
        return self._solver.enter_context(self._start())

    @cached_property
    def unrolling(self) -> Unrolling[B, N]:
        return Unrolling(self.scope, self._prover.logic, self._anywhere, self.within)

    @property
    def size(self) -> int:
        """The number of edge variables so far."""
        return sum(len(position.take) for position in self.unrolling.positions)

    def witness(self, depth: int) -> Run | None:
        """A witness of exactly this depth. No lesser depth can be asked about afterwards."""
        self._deepen(depth)
        wins = self.unrolling.wins[-1]
        if wins == self._prover.logic.false or not self._check(wins):
            return None
        return self.unrolling.witness(self._prover.truth)

    def argument(self, depth: int) -> Argument | None:
        """The proof, if there is one, that each run of this depth has a needless loop."""
        self._deepen(depth)
        self.argued = depth
        prover, logic, unrolling = self._prover, self._prover.logic, self.unrolling
        while self._check(unrolling.wins[-1] if self._anywhere else unrolling.positions[-1].alive):
            loops = unrolling.needless_loops(prover.truth, prover.value)
            if not loops:
                return None
            self._pairs += loops
            for pair in loops:
                logic.require(logic.negate(unrolling.needless_loop(*pair)))
        return Argument(depth, self._anywhere, tuple(self._pairs))

    def _deepen(self, depth: int) -> None:
        while self.unrolling.depth < depth:
            self.unrolling.extend()
            self._prover.logic.require(self.unrolling.positions[-1].alive)

    def _check(self, assumption: B) -> bool:
        self.calls += 1
        return self._prover.check(assumption)


def search(scope: Scope, options: Options, start: Opener[B, N]) -> Outcome:
    """Deepen until there is an answer."""
    with closing(_Search(scope, start)) as work:
        horizon = scope.horizon()
        last = max(USUAL_DEPTH, 2 * len(scope.moves)) if options.depth is None else options.depth
        run = argument = None
        refuted, next_attempt = min(scope.least - 1, last), 1
        try:
            for depth in range(min(scope.least, last), min(last, horizon) + 1):
                limits.report(f"runs of {_steps(depth)}")
                if run := work.witness(depth, last):
                    break
                refuted = depth
                if (depth >= min(next_attempt, last) or work.has_ended) and depth < horizon:
                    next_attempt = depth + 1 + depth // 4
                    argument = work.loop_free(depth)
                    if argument is None and depth >= min(_FIRST_INDUCTION, last):
                        argument = work.induction(depth if depth == last else _lagging(depth))
                    if argument is not None:
                        break
        except LimitReached as limit:
            if refuted < 0:
                raise
            raise type(limit)(f"{limit}; {_absent(refuted)}") from None
        return Outcome(depth, work.calls, run, argument, depth == horizon)


def _lagging(depth: int) -> int:
    """A deep induction that fails costs several times as much as the search to that depth."""
    return min(depth, _PROMPT_INDUCTION + depth // 3)


class _Search(Generic[B, N]):
    """The formulas of one search. No argument gets one much larger than that for witnesses."""

    def __init__(self, scope: Scope, start: Opener[B, N]) -> None:
        self._scope, self._start = scope, start
        self._forward, self._backward = _Runs(scope, start), _Runs(scope, start, anywhere=True)
        self._opened = [self._forward, self._backward]
        self._searched = _Runs(scope, start, within=-1)

    @property
    def calls(self) -> int:
        return sum(runs.calls for runs in self._opened)

    @property
    def has_ended(self) -> bool:
        """Whether the graph has no path as long as the last depth."""
        return self._searched is self._forward and not self._forward.unrolling.positions[-1].at

    def close(self) -> None:
        for runs in self._opened:
            runs.close()

    def witness(self, depth: int, last: int) -> Run | None:
        if self._searched.within is not None and depth > self._searched.within:
            self._searched.close()
            within = min(last, depth + max(0, depth - self._scope.least) // 2)
            pruned = sum(self._scope.widths(within))
            self._searched = self._forward
            if self._affordable(max(_SMALL_FORMULA, 2 * pruned), within) < within:
                self._searched = _Runs(self._scope, self._start, within=within)
                self._opened.append(self._searched)
        return self._searched.witness(depth)

    def _affordable(self, size: int, depth: int) -> int:
        """The most steps, up to `depth`, for which all runs fit so many edge variables."""
        sizes = accumulate(islice(self._scope.widths(None), depth))
        return next((steps for steps, total in enumerate(sizes) if total > size), depth)

    def loop_free(self, depth: int) -> Argument | None:
        """Look at the beginnings of longer witnesses."""
        if self._searched is not self._forward:
            depth = self._affordable(min(_SMALL_FORMULA, self._searched.size), depth)
            if depth <= self._forward.argued:
                return None
        return self._forward.argument(depth)

    def induction(self, depth: int) -> Argument | None:
        """Look at the ends of longer witnesses."""
        scope, backward = self._scope, self._backward
        if scope.game.objective != "reach" or scope.game.bounds.top is None:
            return None  # from anywhere, with any level, it would prove nothing new
        edges = sum(map(len, scope.moves.values()))
        depth = min(depth + 1, (_SMALL_FORMULA + self._searched.size) // max(1, edges))
        return backward.argument(depth) if depth > backward.argued else None
