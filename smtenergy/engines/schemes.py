"""Path schemes, deepened one step at a time, so that the first one found has the fewest steps.

If none wins within k steps, none does at all once a shortest one can have no first k + 1 steps,
or no last k + 1 steps.
"""

import time
from itertools import chain

from smtenergy import limits
from smtenergy.backends import smt
from smtenergy.encodings.schemes import Schemes
from smtenergy.encodings.scripts import gather
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.errors import LimitReached
from smtenergy.model.game import Game

_LEAST_SHARE = 0.5
"""Seconds for a try at the induction, which gets more as the search grows long."""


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
            steps += 1
            solver.add(
                gather(chain(schemes.step(steps), schemes.shortest(steps)), options.deadline)
            )
            if not solver.check([f"go{steps}"]):
                note = f"no scheme wins before step {steps}, and no loop-free one goes that far"
                return Verdict(2, None, note, stats)
            last = options.depth is not None and steps > options.depth
            share = _LEAST_SHARE + (time.monotonic() - began) / 2
            if (last or steps.bit_count() == 1) and _cannot_end(schemes, steps, options, share):
                note = f"no scheme wins before step {steps}, and by induction none wins later"
                return Verdict(2, None, note, stats)
            if last:
                raise LimitReached(f"no witness within {options.depth} steps")


def _cannot_end(schemes: Schemes, steps: int, options: Options, seconds: float) -> bool:
    """The induction. It is an integer program that may be far harder than finding a scheme."""
    deadline = options.deadline.within(seconds)
    try:
        with smt.session(options.solver, deadline) as solver:
            solver.add(gather(schemes.ending(steps), deadline))
            return not solver.check()
    except limits.OutOfTime:
        options.deadline.check()
        return False
