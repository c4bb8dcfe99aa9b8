"""Play a strategy out against a simple opponent, with its loops folded however long they are."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random

from smtenergy.certificates.kinds import Run, Segment
from smtenergy.strategies.claims import Claim
from smtenergy.strategies.folding import fold, folded, in_whole_steps
from smtenergy.strategies.loops import Loops
from smtenergy.strategies.positions import Position
from smtenergy.strategies.strategy import Strategy


@dataclass(frozen=True)
class Playout:
    """A play from the start. `ending` is target, for ever, bounds, dead end or cut short.

    With the ending `bounds`, the last edge is the one that breaks them, or else the start does.
    No segment begins at a helper state, so each action is within one segment.
    `exact` is false where a search for the hardest play did not look at every play.
    """

    segments: tuple[Segment, ...]
    ending: str
    exact: bool = True


def playout(strategy: Strategy, seed: int = 0, most: int = 20_000) -> Playout:
    """Play until the end, or for `most` edges outside loops. The opponent picks at random, once."""
    game, referee = strategy._game, strategy._referee
    if isinstance(strategy._proven, Run):
        parts = (fold(run.edges) if run.repeat == 1 else [run] for run in strategy._run)
        segments = tuple(segment for part in parts for segment in part)
        ending = "target" if game.objective == "reach" else "for ever"
        return Playout(in_whole_steps(game.arena, segments), ending)

    def opponent(state: int) -> int:
        return Random(f"{seed} {state}").choice(referee.edges(state))

    play = play_on(strategy, [], referee.begin(game.start, game.credit), opponent, most)
    return replace(play, segments=in_whole_steps(game.arena, play.segments))


def play_on(
    strategy: Strategy,
    before: Sequence[Segment],
    at: Position,
    opponent: Callable[[int], int],
    most: int,
) -> Playout:
    """The play that has come to `at` by `before`. From here on, chance is on Player 1's side."""
    referee, loops = strategy._referee, Loops(strategy, probes=10 * most + 1000)
    steps = list(before)  # single edges, and loops
    claims: list[tuple[Claim, ...]] = [()] * len(steps)  # those in force before each step
    met: dict[Position, int] = {}  # the step at which each position was met
    used: dict[object, int] = {}  # since the last loop, the last step by each claim
    for _ in range(most + 1):
        if ending := referee.ending(at):
            return Playout(folded(steps), ending)
        if at in met:
            return lasso(steps, met[at], most)
        advice = strategy._advice(at)
        key = at.state, at.after, advice.claims
        if (i := used.get(key)) is not None:
            cycle = tuple(step.edges[0] for step in steps[i:])
            turns = loops.more_turns(at, cycle, claims[i:])
            if turns is None:
                return Playout((*folded(steps[:i]), Segment(cycle, None)), "for ever")
            if turns > 0:
                steps[i:], claims[i:], used = [Segment(cycle, turns + 1)], [advice.claims], {}
                while len(met) > len(steps) - len(before):
                    met.popitem()
                at = referee.turns(at, cycle, turns) or at
                continue
        used[key] = met[at] = len(steps)
        edge = advice.lucky if advice.edge is None else advice.edge
        edge = opponent(at.state) if edge is None else edge
        steps.append(Segment((edge,)))
        claims.append(advice.claims)
        at = referee.step(at, edge)
    return Playout(folded(steps[:-1]), "cut short")


def lasso(steps: Sequence[Segment], first: int, most: int) -> Playout:
    """The steps from `first` on come back to where they began. Loops do not nest."""
    if sum(len(edges) * (turns or 0) for edges, turns in steps[first:]) > most:
        return Playout(folded(steps), "cut short")
    cycle = tuple(edge for edges, turns in steps[first:] for edge in edges * (turns or 0))
    return Playout((*folded(steps[:first]), Segment(cycle, None)), "for ever")
