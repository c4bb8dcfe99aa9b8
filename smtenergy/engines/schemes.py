"""Path schemes, deepened one step at a time, so that the first one found has the fewest steps.

If none wins within k steps, none does at all once a shortest one can have no first k + 1 steps,
or no last k + 1 steps. Either may be far harder to settle than the search, so each is asked of a
solver of its own, now and then, for a share of the time.
"""

import time
from collections.abc import Iterable

from smtenergy import limits
from smtenergy.backends import smt
from smtenergy.encodings.schemes import Schemes
from smtenergy.encodings.scripts import gather
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

_LEAST_SHARE = 0.5
"""Seconds for a try at an argument, which gets more as the search grows long."""


def solve(game: Game, options: Options) -> Verdict:
    schemes, began, steps = Schemes.of(game, options.deadline), time.monotonic(), 0
    with smt.session(options.solver, options.deadline) as solver:
        solver.add(gather(schemes.opening(), options.deadline))
        while True:
            limits.report(f"schemes: depth {steps}")
            stats = {"steps": steps, "moves": len(schemes.moves)}
            if solver.check([f"won{steps}"]):
                run = schemes.decode(steps, solver.boolean, solver.integer)
                return Verdict(1, run, "the solver found a winning path scheme", stats)
            last, steps = steps == options.depth, steps + 1
            absent = f"no scheme wins before step {steps}"
            if steps > schemes.complete:
                return Verdict(2, None, f"{absent}, and no shortest one is longer", stats)
            if last or steps.bit_count() == 1:
                share = _LEAST_SHARE + (time.monotonic() - began) / 4
                for formula, why in (
                    (schemes.beginning(steps), "no loop-free one goes that far"),
                    (schemes.ending(steps), "by induction none wins later"),
                ):
                    if _is_refuted(formula, options, share):
                        return Verdict(2, None, f"{absent}, and {why}", stats)
            if last:
                raise LimitReached(f"no witness within {options.depth} steps")
            solver.add(gather([*schemes.step(steps), *schemes.no_repeat(steps)], options.deadline))


def _is_refuted(formula: Iterable[str], options: Options, seconds: float) -> bool:
    deadline = options.deadline.within(seconds)
    try:
        with smt.session(options.solver, deadline) as solver:
            solver.add(gather(formula, deadline))
            return not solver.check()
    except limits.OutOfTime:
        options.deadline.check()
        return False
