"""Büchi games under lower and weak bounds, by turns of a survive game and a reach game.

Each state has a *floor*, below which Player 2 wins. Two steps raise the floors by turns.

- Survive: she must go on for ever without falling below a floor.
- Reach: she must come to a target, in one step or more, with at least its floor. Once that raises
  no target, she can do so again and again, and the credits of this step are the answer.

If she can idle on a cycle of weight 0 while each visit to a target costs a little, the floors would
creep up by that little. So the survive step is made *strict*: such a cycle loses unless it has a
target. That keeps the number of turns from growing with the weak bound.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from smtenergy import limits
from smtenergy.certificates.checker.rules import spread
from smtenergy.certificates.kinds import NO_EDGE, Layers
from smtenergy.engines.credit import proofs
from smtenergy.engines.credit.subgames import Credits, NoProof, Rows, Subgame, arrival, survival
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.game import Game
from smtenergy.model.numbers import SMALL, Array, affine, magnitude

_PLAIN_TURNS = 4
"""For so many turns, a large game does without strict steps whose numbers would outgrow int64."""

_DEEPEST = 100
"""Past so many moves, it is quicker to prove every floor than to find those that matter."""


@dataclass(frozen=True)
class Step:
    """The floors after a step, and how to prove them at some states.

    `proof` gives the layers, and the states whose earlier floors they may rely on.
    """

    floors: Credits
    proof: Callable[[Array], tuple[list[Rows], Array]]


def solve(game: Game, options: Options) -> Verdict:
    steps, deadline = [], options.deadline
    start = np.arange(len(game.arena.states)) == game.start
    needed = start | game.marked
    for step in _steps(game, deadline):
        steps.append(step)
        floors, stats = step.floors, {"rounds": (len(steps) + 1) // 2}
        if not floors.finite[game.start] or floors.levels[game.start] > game.credit:
            if len(steps) == 1:
                return Verdict(2, _attempt(_no_survival, game, deadline), stats=stats)
            return Verdict(2, _attempt(_his_layers, game, steps, start), stats=stats)
        if len(steps) % 2:  # the floors are often enough by now, and then the proof is the test
            hoped = floors.levels.astype(object if game.credit >= SMALL else floors.levels.dtype)
            if not game.marked[game.start]:
                hoped[game.start] = game.credit
            enough = floors._replace(levels=hoped)
            if layers := _attempt(_her_layers, game, enough, needed, deadline):
                return Verdict(1, layers, stats=stats)
    return Verdict(1, _attempt(_her_layers, game, floors, needed, deadline), stats=stats)


def _attempt(make: Callable[..., Layers], *arguments: object) -> Layers | None:
    try:
        return make(*arguments)
    except NoProof:
        return None


def least_credits(game: Game, deadline: limits.Deadline) -> Credits:
    for step in _steps(game, deadline):
        floors = step.floors
    return floors


def cover(game: Game, player: int, deadline: limits.Deadline) -> Layers:
    if player == 2:
        return _his_layers(game, list(_steps(game, deadline)), np.ones_like(game.marked))
    credits = least_credits(game, deadline)
    return _her_layers(game, credits, credits.finite, deadline)


def _her_layers(game: Game, credits: Credits, needed: Array, deadline: limits.Deadline) -> Layers:
    (states,) = np.nonzero(needed & credits.finite)
    rows = arrival(game, credits).proof(states, credits.levels[states], 0, deadline)
    return proofs.layers(game, 1, [rows])


def _no_survival(game: Game, deadline: limits.Deadline) -> Layers:
    """She cannot even survive. That is quicker to show for the credit than for the floor."""
    plain = _Scale().survival(game, Credits.zero(game))
    rows = plain.proof(np.array([game.start]), np.array([0]), game.credit, deadline)
    return proofs.layers(game, 2, [rows])


def _his_layers(game: Game, steps: list[Step], needed: Array) -> Layers:
    """From the last step back, so that each proves only what the later ones need."""
    parts: list[Rows] = []
    for step in reversed(steps):
        rows, needed = step.proof(needed)
        parts[:0] = rows
    return proofs.layers(game, 2, parts)


def _steps(game: Game, deadline: limits.Deadline) -> Iterator[Step]:
    floors = Credits.zero(game)
    for turn in count():
        limits.report(f"credit: turn {turn + 1:,} of surviving and reaching")
        scale = _Scale.of(game, floors, turn)
        scaled = scale.survival(game, floors).credits(deadline)
        found = Credits(scale.levels(scaled.levels), scaled.finite)
        proof = partial(_survive_layers, game, floors, scale, scaled, found.above(floors), deadline)
        floors = found.at_least(floors)
        yield Step(floors, proof)

        found = arrival(game, floors).credits(deadline)
        settled = not (found.above(floors) & game.marked).any()
        proof = partial(_reach_layers, game, floors, found)
        floors = found.at_least(floors)
        yield Step(floors, proof)
        if settled:
            return


@dataclass(frozen=True)
class _Scale:
    """The units of a survive step. With both at 1 it is the plain survive game.

    In a strict step, a unit of energy is worth `visits` visits to targets, and a visit is worth
    `moves` moves. Leaving a target earns a visit, and leaving any other state costs a move. No
    simple path has that many visits or moves, so a cycle is judged by its energy first.
    """

    visits: int = 1
    moves: int = 1

    @classmethod
    def of(cls, game: Game, floors: Credits, turn: int) -> "_Scale":
        count = int(floors.finite.sum())
        strict = cls(int((game.marked & floors.finite).sum()) + 1, 8 * count + 8)
        largest = max(game.arena.largest_weight, magnitude(floors.levels))
        is_slow = count > 1000 and largest * strict.visits * strict.moves > SMALL >> 8
        return cls() if turn == 0 or (is_slow and turn < _PLAIN_TURNS) else strict

    def survival(self, game: Game, floors: Credits) -> Subgame:
        arena, weak, unit = game.arena, game.bounds.weak, self.visits * self.moves
        if unit == 1:
            return survival(game, floors, arena.weights, 1, weak)
        weights = (
            affine(arena.weights, unit, 0) + np.where(game.marked, self.moves, -1)[arena.tails]
        )
        top = None if weak is None else weak * unit + self.moves - 1
        return survival(game, floors, weights, unit, top)

    def levels(self, scaled: Array) -> Array:
        """Credits of the step as levels of the game: moves are dropped, and visits rounded up."""
        return np.asarray(-(-(scaled // self.moves) // self.visits))

    def rows(self, game: Game, rows: Rows) -> Rows:
        """Layers of the step as layers of the game, each in order of the visits that are left."""
        if self.moves == 1:
            return rows
        # Moves can be dropped if no claim is one move short of a visit, since a move onto such
        # a claim could lose that visit. So all claims are first raised until none is.
        free = np.ones(self.moves, bool)
        free[(~rows.levels % self.moves).astype(np.int64)] = False
        if not free[:-1].any():
            raise NoProof("credit cannot round its layers to whole levels")
        scaled = rows.levels + int(free.argmax())
        left = (-(scaled // self.moves) % self.visits).astype(np.int64)
        order = np.lexsort((~game.marked[rows.states], left, rows.layers))
        return rows._replace(levels=self.levels(scaled)).take(order)


def _survive_layers(
    game: Game,
    floors: Credits,
    scale: _Scale,
    scaled: Credits,
    raised: Array,
    deadline: limits.Deadline,
    needed: Array,
) -> tuple[list[Rows], Array]:
    if not (raised & needed).any():
        return [], needed
    parts = proofs.draining(scale.survival(game, floors), scaled, raised & needed, deadline)
    return [scale.rows(game, rows) for rows in parts], np.ones_like(needed)


def _reach_layers(
    game: Game, floors: Credits, found: Credits, needed: Array
) -> tuple[list[Rows], Array]:
    """First the other states, which may rely on each other, and then the targets.

    With no weak bound, the states that no credit wins need a layer of their own to show it.
    """
    marked, weak = game.marked, game.bounds.weak
    ahead = Credits(*(np.where(marked, *pair) for pair in zip(floors, found, strict=True)))
    edges = proofs.best_edges(game, 2, ahead)
    claimed, needed = _relied_on(game, edges, found.above(floors), needed)
    (states,) = np.nonzero(claimed)
    levels, finite = found.levels[states], found.finite[states]
    if weak is not None:
        levels = levels + affine(~finite, weak + 1, 0)
    layers = 2 * marked[states] + (finite & (weak is None))
    rows = Rows(states, levels, edges[states], layers)
    return [rows.take(np.argsort(layers, kind="stable"))], needed


def _relied_on(game: Game, edges: Array, raised: Array, needed: Array) -> tuple[Array, Array]:
    """Follow a reach step's moves from the needed states, with these edges for Player 2.

    Returns the raised states that they meet, and the states at whose earlier floors they end.
    """
    arena, (firsts, order) = game.arena, game.arena.by_tail
    inner, claimed, met = raised & ~game.marked, raised & needed, np.zeros_like(needed)
    (fresh,) = np.nonzero(claimed)
    for _ in range(_DEEPEST):
        if not len(fresh):
            return claimed, (needed & ~raised) | (met & ~inner)
        his, hers = edges[fresh][edges[fresh] != NO_EDGE], fresh[edges[fresh] == NO_EDGE]
        moves = np.append(his, order[spread(firsts[hers], arena.degrees[hers])[1]])
        met[arena.heads[moves]] = True
        (fresh,) = np.nonzero(met & inner & ~claimed)
        claimed[fresh] = True
    return raised, np.ones_like(needed)
