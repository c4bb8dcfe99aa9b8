"""The paper's coNP procedure: SAT proposes Player 2's memoryless strategies, one by one.

A strategy leaves a one-player game. If Player 1 wins it, she also beats every strategy that is no
better for Player 2 along her witness, and clauses block them all.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from smtenergy import limits
from smtenergy.backends import sat
from smtenergy.encodings.beaten import Beaten
from smtenergy.encodings.choices import Choices, Derived
from smtenergy.engines import table
from smtenergy.engines.protocol import Options, Verdict
from smtenergy.model.arena import State
from smtenergy.model.errors import InputError, Unsupported, quote, suggest
from smtenergy.model.game import Game, expect_game
from smtenergy.model.numbers import allow_digits

_FASTEST = "credit"


def solve(game: Game, options: Options) -> Verdict:
    search = _Search.of(game, options)
    found = next(search.wins(), None)
    allow_digits(count := search.choices.count)
    stats = {"calls": search.calls, "strategies": count}
    if found is None:
        return Verdict(1, None, "Player 1 beats every memoryless strategy of Player 2", stats)
    derived, verdict = found
    note = "a memoryless strategy of Player 2 could not be refuted"
    return Verdict(2, derived.lift(verdict.certificate), note, stats)


def winning_strategies(
    game: Game, *, inner: str | None = None, timeout: float | None = None
) -> Iterator[dict[State, int]]:
    """Each memoryless strategy with which Player 2 wins, once.

    A strategy maps each state at which he moves to an edge, as its position in `arena.edges`.
    The game must be one in which he needs no memory: lower, or weak/reach. `inner` is the engine
    for the one-player games. Past `timeout`, counted from this call, the iterator raises
    `LimitReached`.

    >>> edges = [["a", "t", 0], ["a", "t", -1], ["a", "a", 0]]
    >>> game = Game.from_dict({"initial": "a", "targets": ["t"], "player2": ["a"], "edges": edges})
    >>> sorted(strategy["a"] for strategy in winning_strategies(game))
    [1, 2]
    """
    game = expect_game(game).plain()
    if not table.ENGINES["strategies"].applies(game):
        beyond = game.has_chance or game.objective not in ("reach", "survive")
        fault = "no strategies are listed for" if beyond else "Player 2 may need memory in"
        raise Unsupported(
            f"{fault} {table.kind_of(game)}; his memoryless strategies are listed for "
            "weak/reach, lower/reach and lower/survive, and under chance only for the last"
        )
    return _every_win(_Search.of(game, Options(limits.Deadline.after(timeout), inner=inner)))


def _every_win(search: "_Search") -> Iterator[dict[State, int]]:
    states = search.choices.game.arena.states
    for derived, _ in search.wins():
        met = derived.met()  # elsewhere he may do as he likes
        free = {
            states[q]: (derived.choice[q],) if q in met else edges
            for q, edges in search.choices.options.items()
        }
        for edges in product(*free.values()):
            search.options.deadline.check()
            yield dict(zip(free, edges, strict=True))


@dataclass
class _Search:
    choices: Choices
    options: Options
    inner: str
    calls: int = 0

    @classmethod
    def of(cls, game: Game, options: Options) -> "_Search":
        choices = Choices(game)
        inner = _FASTEST if options.inner in (None, "auto") else options.inner
        sample = choices.derive({q: edges[0] for q, edges in choices.options.items()}).game
        fitting = [name for name in table.applicable(sample) if name != "strategies"]
        if not isinstance(inner, str) or inner not in table.ENGINES:
            hint = suggest(inner, fitting) or f"; these apply: {', '.join(fitting)}"
            raise InputError(f"inner: there is no engine {quote(inner)}{hint}")
        if inner not in fitting:
            raise Unsupported(
                f"inner: {inner} cannot solve the one-player {game.bounds.kind}/{game.objective} "
                f"games that a strategy leaves; these can: {', '.join(fitting)}"
            )
        return cls(choices, options, inner)

    def wins(self) -> Iterator[tuple[Derived, Verdict]]:
        """Strategies that win. Any two differ at a state that a play against either can meet."""
        choices, deadline = self.choices, self.options.deadline
        beaten, inner = Beaten(choices), Options(deadline, simplify=self.options.simplify)
        with sat.session(self.options.solver, deadline) as solver:
            solver.add(choices.clauses())
            while solver.check():
                derived = choices.derive(choices.decode(solver.value))
                self.calls += 1
                limits.report(f"strategies: call {self.calls:,}")
                verdict = table.run(self.inner, derived.game, inner)
                if verdict.winner == 2:
                    yield derived, verdict
                elif choices.variables:
                    beaten.learn(derived, verdict.certificate)
                states = derived.met() if verdict.winner == 2 else derived.used(verdict.certificate)
                if not states:
                    return
                solver.add([choices.block(derived.choice, states), *beaten.take()])
