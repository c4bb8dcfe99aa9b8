"""The constraints on a run, a step at a time, in any logic.

A run may stop at any position, and the constraints on a position bind only if the run gets there.
So one formula serves for all runs of at most so many edges.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Generic

from smtenergy.certificates.kinds import Run, Segment
from smtenergy.encodings.logic import B, Logic, N
from smtenergy.encodings.path.loops import Change, Loop, needless, repeatable
from smtenergy.encodings.path.scope import Scope
from smtenergy.model.errors import quote
from smtenergy.strategies.folding import fold

_PAIRWISE = 5
_IDENTICAL = Loop(Change.NONE, Change.NONE)


@dataclass(frozen=True)
class Configuration(Generic[B, N]):
    """The binary digits of a state's code, the level, and the measure of the violations so far."""

    code: tuple[B, ...]
    level: N
    spent: N


@dataclass(frozen=True)
class Position(Generic[B, N]):
    """Whether the run gets this far, the edge by which it does, and where it then is."""

    alive: B
    take: Mapping[int, B]
    at: Mapping[int, B]
    here: Configuration[B, N]
    entered: B  # whether the loop of a lasso began at an earlier position


class Unrolling(Generic[B, N]):
    """The runs from the start of a game or, for induction, from `anywhere`.

    `wins[k]` holds if the first k edges are a witness: a path to a target, or a lasso. With
    `within`, a step has only the edges that a witness of at most so many edges can take there.
    """

    def __init__(
        self,
        scope: Scope,
        logic: Logic[B, N],
        anywhere: bool = False,
        within: int | None = None,
        prefix: str = "",
    ) -> None:
        self.scope, self.logic, self.game, self.within = scope, logic, scope.game, within
        self.positions: list[Position[B, N]] = []
        self.wins: list[B] = []
        self._prefix = "any_" if anywhere else prefix
        self._codes = {state: code for code, state in enumerate(sorted(scope.moves))}
        self._entries: list[B] = []
        self._lasso = self.game.objective != "reach"
        if self._lasso:
            name = f"{self._prefix}loop"
            self._loop = self._unknown(name, "where the loop starts", self._loop_ceiling())
        self._append(self._anywhere() if anywhere else self._start())

    @property
    def depth(self) -> int:
        return len(self.positions) - 1

    def extend(self) -> None:
        """Let the run take one more edge."""
        logic, last = self.logic, self.positions[-1]
        logic.note("")
        logic.note(f"Step {self.depth + 1}")
        take = self._one_edge(last)
        if not take:
            self._append(Position(logic.false, {}, {}, last.here, last.entered))
            return
        before, entered = self._may_enter_loop(last) if self._lasso else (last.here, logic.false)
        at = self._arrival(take)
        alive = logic.named(self._name("alive"), "the run takes this step", logic.some(at.values()))
        level = self._level(alive, take, before.level)
        spent = self._violations(alive, at, level, before.spent)
        code = self._one_state(at) if self._lasso or self.within is None else ()
        self._append(Position(alive, take, at, Configuration(code, level, spent), entered))

    def needless_loop(self, earlier: int, later: int) -> B:
        """Between these positions is a loop that no shortest witness has before its last edge."""
        logic, old, new = self.logic, self.positions[earlier], self.positions[later]
        returns = self._is_loop(needless(self.game), old.here, new.here)
        return logic.every([returns, logic.iff(self._part(old), self._part(new))])

    def needless_loops(
        self, truth: Callable[[B], bool], value: Callable[[N], int]
    ) -> list[tuple[int, int]]:
        """Pairs of positions of which `needless_loop` holds in a model, if there are any."""
        run = (
            (2 * state + truth(self._part(p)), value(p.here.level), value(p.here.spent))
            for state, p in zip(self._walk(truth)[0], self.positions, strict=True)
        )
        return list(needless(self.game).among(run, self.logic.deadline.check))

    def _part(self, position: Position[B, N]) -> B:
        """A lasso through a target may need a state both in its stem and in its loop."""
        return position.entered if self.game.objective == "buchi" else self.logic.false

    def witness(self, truth: Callable[[B], bool]) -> Run:
        """The run of a model in which the last of `wins` holds."""
        edges = self._walk(truth)[1]
        if not self._lasso:
            return Run(1, tuple(fold(edges)))
        entry = next(i for i, enters in enumerate(self._entries) if truth(enters))
        return Run(1, (*fold(edges[:entry]), Segment(tuple(edges[entry:]), None)))

    def _walk(self, truth: Callable[[B], bool]) -> tuple[list[int], list[int]]:
        """The states and the edges of a model that gets to the last position."""
        states, edges = [next(q for q, at in self.positions[0].at.items() if truth(at))], []
        for position in self.positions[1:]:
            offered = (e for e in self.scope.moves[states[-1]] if e in position.take)
            edges.append(next(e for e in offered if truth(position.take[e])))
            states.append(self.game.arena.arc(edges[-1]).head)
        return states, edges

    # The first position

    def _start(self) -> Position[B, N]:
        logic, game = self.logic, self.game
        energy = game.bounds.start(game.credit)
        spent = 0 if energy is None else game.bounds.budget - energy.budget
        at = {} if energy is None else {game.start: logic.true}
        digits = range((len(self._codes) - 1).bit_length())
        code = tuple(
            logic.true if self._codes[game.start] >> i & 1 else logic.false for i in digits
        )
        here = Configuration(code, logic.constant(game.credit), logic.constant(spent))
        return Position(logic.some(at.values()), {}, at, here, logic.false)

    def _anywhere(self) -> Position[B, N]:
        logic, bounds = self.logic, self.game.bounds
        assert bounds.top is not None
        here = self._unknown(self._name("start"), "at the start", bounds.top)
        logic.require(logic.at_most(logic.constant(bounds.lower), here.level))
        logic.require(logic.at_most(here.level, logic.constant(bounds.top)))
        logic.require(logic.at_most(here.spent, logic.constant(bounds.budget)))
        at = {q: logic.boolean(self._name("at", q), f"at {self._label(q)}") for q in self._codes}
        self._spell(here.code, {self._codes[state]: literal for state, literal in at.items()})
        logic.require(*at.values())
        return Position(logic.true, {}, at, here, logic.false)

    def _unknown(self, name: str, meaning: str, top: int) -> Configuration[B, N]:
        logic, bounds = self.logic, self.game.bounds
        level = logic.number(f"{name}_level", f"the level {meaning}", bounds.lower, top)
        spent = logic.constant(0)
        if bounds.budget:
            spent = logic.number(f"{name}_spent", f"the violations {meaning}", 0, bounds.budget)
        return Configuration(self._digits(f"{name}_code", len(self._codes)), level, spent)

    # One step

    def _one_edge(self, last: Position[B, N]) -> dict[int, B]:
        """The run takes at most one edge, and that leaves the state where it is."""
        logic, take = self.logic, {}
        left = None if self.within is None else self.within - len(self.positions)
        for state, at in last.at.items():
            edges = self.scope.leaving(state, left)
            for edge in edges:
                _, head, weight = self.game.arena.arc(edge)
                words = f"{self._label(state)} -> {self._label(head)}, weight {quote(weight)}"
                take[edge] = logic.boolean(self._name("take", edge), f"edge {edge}, {words}")
                logic.require(logic.negate(take[edge]), at)
            if len(edges) > _PAIRWISE:
                digits = self._digits(self._name("choice", state), len(edges))
                self._spell(digits, {i: take[edge] for i, edge in enumerate(edges)})
                continue
            for i, edge in enumerate(edges):
                for other in edges[:i]:
                    logic.require(logic.negate(take[other]), logic.negate(take[edge]))
        return take

    def _arrival(self, take: Mapping[int, B]) -> dict[int, B]:
        """The run is at a state exactly when it took an edge into it."""
        into = defaultdict(list)
        for edge, taken in take.items():
            into[self.game.arena.arc(edge).head].append(taken)
        return {
            q: self.logic.named(self._name("at", q), f"at {self._label(q)}", self.logic.some(edges))
            for q, edges in sorted(into.items())
        }

    def _one_state(self, at: Mapping[int, B]) -> tuple[B, ...]:
        """The code of the state, by which positions are compared."""
        code = self._digits(self._name("code"), len(self._codes))
        self._spell(code, {self._codes[state]: literal for state, literal in at.items()})
        return code

    def _level(self, alive: B, take: Mapping[int, B], before: N) -> N:
        """The edge adds its weight, a weak bound cuts the sum, and the other bounds hold of it."""
        logic, bounds = self.logic, self.game.bounds
        cases = [(taken, self.game.arena.arc(edge).weight) for edge, taken in take.items()]
        level = logic.add(before, logic.select(self._name("weight"), "the edge's weight", cases))
        logic.require(logic.negate(alive), logic.at_most(logic.constant(bounds.lower), level))
        if bounds.upper is not None:
            logic.require(logic.negate(alive), logic.at_most(level, logic.constant(bounds.upper)))
        if bounds.weak is not None:
            weak = logic.constant(bounds.weak)
            level = logic.ite(logic.at_most(level, weak), level, weak)
        top = self.scope.ceiling(self.depth + 1) if bounds.top is None else bounds.top
        return logic.stored(self._name("level"), "the level", level, bounds.lower, top)

    def _violations(self, alive: B, at: Mapping[int, B], level: N, before: N) -> N:
        """A level above the soft bound adds to the measure, which stays within the budget."""
        logic, bounds = self.logic, self.game.bounds
        if bounds.soft is None:
            return before
        cost = logic.constant(1)
        if bounds.measure == "sum":
            cost = logic.add(level, logic.constant(-bounds.soft))
        calm = logic.constant(0) if bounds.measure == "consecutive" else before
        within = logic.at_most(level, logic.constant(bounds.soft))
        spent = logic.ite(within, calm, logic.add(before, cost))
        paused = logic.some(here for state, here in at.items() if self.game.arena.helpers[state])
        spent = logic.ite(paused, before, spent)
        logic.require(logic.negate(alive), logic.at_most(spent, logic.constant(bounds.budget)))
        meaning = f"the violations so far ({bounds.measure})"
        return logic.stored(self._name("spent"), meaning, spent, 0, bounds.budget)

    # Winning

    def _may_enter_loop(self, last: Position[B, N]) -> tuple[Configuration[B, N], B]:
        """If the loop starts with this step, the loop's variables hold the last position.

        Returns what the step starts from, and whether the loop has started by now.
        """
        logic, before = self.logic, last.here
        enters = logic.boolean(self._name("enter"), "the loop starts with this step")
        self._entries.append(enters)
        if self.game.objective == "buchi":
            before = self._enter_at_a_target(enters, last)
        else:
            logic.require(logic.negate(enters), self._is_loop(_IDENTICAL, self._loop, before))
        entered = logic.some([last.entered, enters])
        return before, logic.named(self._name("entered"), "the loop has started", entered)

    def _enter_at_a_target(self, enters: B, last: Position[B, N]) -> Configuration[B, N]:
        """The loop may start worse off than the stem ends, so a better stem does it no harm."""
        logic, loop, here = self.logic, self._loop, last.here
        targets = (at for state, at in last.at.items() if self.scope.remaining[state] == 0)
        logic.require(logic.negate(enters), *targets)
        logic.require(logic.negate(enters), logic.negate(last.entered))
        bounds = self.game.bounds
        if bounds.weak is None and bounds.measure != "consecutive":
            logic.require(logic.negate(enters), self._is_loop(_IDENTICAL, loop, here))
            return here
        logic.require(logic.negate(enters), self._is_loop(repeatable(self.game), loop, here))
        if bounds.weak is None:
            return replace(here, spent=logic.ite(enters, loop.spent, here.spent))
        return replace(here, level=logic.ite(enters, loop.level, here.level))

    def _append(self, position: Position[B, N]) -> None:
        """A path wins at a target, and a lasso where it is as well off as at the loop's start."""
        logic = self.logic
        ends = (at for state, at in position.at.items() if self.scope.remaining.get(state) == 0)
        wins = position.alive if self.game.objective == "survive" else logic.some(ends)
        if self._lasso and logic.false in (wins, position.entered):
            wins = logic.false
        elif self._lasso:
            closes = self._is_loop(repeatable(self.game), self._loop, position.here)
            wins = logic.every([wins, position.entered, closes])
        self.wins.append(logic.named(self._name("win"), "the run up to here wins", wins))
        self.positions.append(position)

    def _loop_ceiling(self) -> int:
        """No shortest lasso starts its loop at a higher level."""
        top = self.game.bounds.top
        return self.scope.ceiling(self.scope.horizon()) if top is None else top

    def _is_loop(self, kind: Loop, old: Configuration[B, N], new: Configuration[B, N]) -> B:
        """The state is the same, and the numbers have changed as in a loop of this kind."""
        logic = self.logic
        level = kind.level.formula(logic, old.level, new.level)
        spent = kind.spent.formula(logic, old.spent, new.spent)
        return logic.every([*map(logic.iff, old.code, new.code), level, spent])

    # Names and codes

    def _digits(self, name: str, values: int) -> tuple[B, ...]:
        return tuple(
            self.logic.boolean(f"{name}_{i}", "") for i in range((values - 1).bit_length())
        )

    def _spell(self, digits: tuple[B, ...], cases: Mapping[int, B]) -> None:
        """The digits spell the number of each case that holds, so that at most one does."""
        logic = self.logic
        for number, case in cases.items():
            for i, digit in enumerate(digits):
                logic.require(logic.negate(case), digit if number >> i & 1 else logic.negate(digit))

    def _name(self, variable: str, *indices: int) -> str:
        return "_".join([self._prefix + variable, *map(str, (len(self.positions), *indices))])

    def _label(self, state: int) -> str:
        return quote(self.game.arena.labels[state])
