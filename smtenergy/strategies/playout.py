"""One play of a strategy against a seeded opponent, with its loops folded however long they are."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import groupby
from random import Random

from smtenergy.certificates.kinds import Layers, Regions, Run, Segment
from smtenergy.model.bounds import Energy
from smtenergy.model.game import Game
from smtenergy.model.repetition import repeat
from smtenergy.strategies.folding import fold
from smtenergy.strategies.strategy import Strategy


@dataclass(frozen=True)
class Playout:
    """A play from the start. `ending` is target, for ever, bounds, dead end or cut short.

    With the ending `bounds`, the last edge is the one that breaks them, or else the start does.
    """

    segments: tuple[Segment, ...]
    ending: str


def playout(strategy: Strategy, seed: int = 0, most: int = 20_000) -> Playout:
    """Play until the end, or for `most` edges outside loops. The opponent is memoryless."""
    if isinstance(strategy._proven, Run):
        return _unfolded(strategy, strategy._proven)
    game = strategy._game.with_upper()
    loops = _Loops(strategy, game, probes=10 * most + 1000)
    steps: list[Segment] = []  # single edges, and loops
    claims: list[int | None] = []  # the claim in force before each step
    met: dict[tuple[int, Energy], int] = {}  # the step at which each configuration was met
    used: dict[int | None, int] = {}  # since the last loop, the last step by each claim
    state, energy = game.start, game.bounds.start(game.credit)
    for _ in range(most + 1):
        if energy is None or game.goal[state] or game.dead_end[state]:
            ending = "bounds" if energy is None else "target" if game.goal[state] else "dead end"
            return Playout(_folded(steps), ending)
        if (state, energy) in met:
            return _lasso(steps, met[state, energy], most)
        claim = strategy._claim(state, energy)
        if claim in used:
            i = used[claim]
            turns = loops.more_turns(energy, steps, claims, i)
            if turns != 0:
                cycle = tuple(step.edges[0] for step in steps[i:])
                if turns is None:
                    return Playout((*_folded(steps[:i]), Segment(cycle, None)), "for ever")
                steps[i:], claims[i:], used = [Segment(cycle, turns + 1)], [claim], {}
                while len(met) > len(steps):
                    met.popitem()
                energy = repeat(game.bounds, energy, _weights(game, cycle), turns)
                continue
        used[claim] = met[state, energy] = len(steps)
        if game.arena.owners[state] == strategy.player:
            edge = strategy._edge(state, energy, 0)
        else:
            start, order = game.arena.by_tail
            edge = int(
                order[Random(f"{seed} {state}").randrange(*start[state : state + 2].tolist())]
            )
        steps.append(Segment((edge,)))
        claims.append(claim)
        _, state, weight = game.arena.arc(edge)
        energy = game.bounds.step(energy, weight)
    return Playout(_folded(steps[:-1]), "cut short")


def _weights(game: Game, edges: tuple[int, ...]) -> list[int]:
    return [int(game.arena.weights[edge]) for edge in edges]


def _folded(steps: list[Segment]) -> tuple[Segment, ...]:
    """The same play, with single edges joined, and each loop given the turns that follow it."""
    segments: list[Segment] = []
    for plain, group in groupby(steps, lambda step: step.repeat == 1):
        for edges, turns in fold([step.edges[0] for step in group]) if plain else group:
            loop, done = segments[-1] if segments else ((), None)
            if done and turns and loop == (edges[: len(loop)] if turns == 1 else edges):
                segments[-1], edges = Segment(loop, done + turns), edges[len(loop) :]
            if edges:
                segments.append(Segment(edges, turns))
    return tuple(segments)


def _lasso(steps: list[Segment], first: int, most: int) -> Playout:
    """The steps from `first` on come back to where they began. Loops do not nest."""
    if sum(len(edges) * (turns or 0) for edges, turns in steps[first:]) > most:
        return Playout(_folded(steps), "cut short")
    cycle = tuple(edge for edges, turns in steps[first:] for edge in edges * (turns or 0))
    return Playout((*_folded(steps[:first]), Segment(cycle, None)), "for ever")


@dataclass
class _Loops:
    """Finds how long a play stays in a cycle, and gives up once it has used its `probes`."""

    strategy: Strategy
    game: Game
    probes: int

    def more_turns(
        self, energy: Energy, steps: list[Segment], claims: list[int | None], first: int
    ) -> int | None:
        """How many more turns of `steps[first:]` keep to the same claims, or None if all do.

        From turn to turn the level at a position moves one way, and so does the budget as long as
        the same positions violate. A claim is in force over one range of each. So the turns that
        keep to the claims and the violations come first, and bisection finds the last of them.
        """
        if self.probes <= 0:
            return 0
        bounds = self.game.bounds
        arcs = [self.game.arena.arc(step.edges[0]) for step in steps[first:]]
        weights, claims = [arc.weight for arc in arcs], claims[first:]

        def levels(turn: int) -> list[int] | None:
            """Before each edge of this turn, if it keeps to the claims."""
            self.probes -= len(arcs)
            now, found = repeat(bounds, energy, weights, turn - 1), []
            for arc, claim in zip(arcs, claims, strict=True):
                if now is None or self.strategy._claim(arc.tail, now) != claim:
                    return None
                found.append(now.level)
                now = bounds.step(now, arc.weight)
            return None if now is None else found

        if (initial := levels(1)) is None:
            return 0

        def leaves(turn: int) -> bool:
            found, soft = levels(turn), bounds.soft
            if found is None or soft is None:
                return found is None
            return any((x > soft) != (y > soft) for x, y in zip(initial, found, strict=True))

        # Without these guesses, bisection would take a probe for every bit of a huge level.
        gaps = {
            abs(mark - level)
            for arc, claim, level in zip(arcs, claims, initial, strict=True)
            for mark in self._marks(arc.tail, claim)
        }
        pace = abs(sum(weights)) or 1
        guesses = sorted({gap // pace + extra for gap in gaps for extra in (1, 2, 3)} | {1})
        guesses.append(guesses[-1] + bounds.budget + 1)
        at = bisect_left(guesses, True, lo=1, key=leaves)
        if at == len(guesses):
            return None
        low, high = guesses[at - 1], guesses[at]
        while high - low > 1 and self.probes > 0:
            middle = (low + high) // 2
            low, high = (low, middle) if leaves(middle) else (middle, high)
        return low

    def _marks(self, state: int, claim: int | None) -> list[int]:
        """The levels at which something can change for a play at this state."""
        proven, bounds = self.strategy._proven, self.game.bounds
        marks = [bounds.lower, bounds.top, bounds.soft]
        if isinstance(proven, Regions):
            marks += [int(proven.lows[claim]), int(proven.highs[claim])]
        elif isinstance(proven, Layers):
            marks += proven.levels[self.strategy._rows(state)].tolist()
        return [mark for mark in marks if mark is not None]


def _unfolded(strategy: Strategy, run: Run) -> Playout:
    """A run is its own play, as far as its first target."""
    game = strategy._game
    segments: list[Segment] = []
    arrived = bool(game.goal[game.start])
    for edges, turns in run.segments:
        if arrived:
            break
        hits = [i for i, edge in enumerate(edges) if game.goal[game.arena.heads[edge]]]
        if hits:
            edges, turns, arrived = edges[: hits[0] + 1], 1, True
        segments += fold(edges) if turns == 1 else [Segment(edges, turns)]
    return Playout(tuple(segments), "target" if arrived else "for ever")
