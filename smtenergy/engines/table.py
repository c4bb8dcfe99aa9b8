"""The table of engines, and the one way to run one. Adding an engine takes a file and a row."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module

from smtenergy.certificates.reduction import is_derived, reduce
from smtenergy.engines.protocol import SETTINGS, Options, Verdict
from smtenergy.engines.simplify import simplify
from smtenergy.engines.units import normalise
from smtenergy.model.bounds import KINDS
from smtenergy.model.errors import InputError, LimitReached, Unsupported, quote, suggest
from smtenergy.model.game import Game


@dataclass(frozen=True)
class Engine:
    """A method, the cells that it claims (`weak` or `weak/reach`), and the settings it takes."""

    name: str
    method: str
    cells: tuple[str, ...] = KINDS
    players: int = 2
    settings: tuple[str, ...] = ()
    propositional: bool = False  # its `solver` reads DIMACS, and not SMT-LIB
    objectives: tuple[str, ...] = ("reach", "survive")  # "buchi" brings chance and reach-survive
    pauses: bool = False  # whether it takes helper states under a soft bound
    shortest: bool = False  # whether its witness has the fewest edges, so that none may be joined

    @property
    def games(self) -> str:
        """The games that it claims, in words."""
        cells = "all bounds" if self.cells == KINDS else ", ".join(self.cells)
        cells += "; all objectives" * ("buchi" in self.objectives)
        return cells if self.players == 2 else f"one player; {cells}"

    def applies(self, game: Game) -> bool:
        kind, derived = game.bounds.kind, is_derived(game)
        objective = "buchi" if derived else game.objective
        pauses = game.has_pauses or (derived and game.has_chance and kind == "soft")
        return (
            (kind in self.cells or f"{kind}/{objective}" in self.cells)
            and objective in self.objectives
            and game.players <= self.players
            and (self.pauses or not pauses)
        )


_ALL = ("reach", "survive", "buchi")
_SMT = ("solver", "depth")
_PATHS = Engine(
    "path-smt",
    "bounded paths and lassos, in SMT",
    players=1,
    settings=_SMT,
    objectives=_ALL,
    pauses=True,
    shortest=True,
)
ENGINES = {
    engine.name: engine
    for engine in (
        Engine(
            "explicit",
            "the expanded arena and its attractors, in plain Python",
            objectives=_ALL,
            pauses=True,
        ),
        Engine(
            "credit",
            "least credits by strategy improvement, compiled",
            ("lower", "weak"),
            objectives=_ALL,
        ),
        Engine(
            "levels",
            "winning levels as ranges, as bits, or by compiled search",
            ("interval", "soft"),
            objectives=_ALL,
            pauses=True,
        ),
        Engine("cycles", "the paper's optimal universal cycles", ("weak/reach",), 1),
        Engine("reduction", "the paper's Theorem 1, reach to survive and back", ("lower",)),
        _PATHS,
        replace(
            _PATHS,
            name="path-sat",
            method="bounded paths and lassos, in CNF",
            settings=(*_SMT, "proof"),
            propositional=True,
        ),
        Engine(
            "witness", "the paper's small witnesses, in SMT", ("weak/reach", "lower/reach"), 1, _SMT
        ),
        Engine("schemes", "paths that repeat simple cycles, in SMT", ("interval/reach",), 1, _SMT),
        Engine(
            "invariant",
            "thresholds as one formula, in SMT or CNF",
            ("lower", "weak"),
            2,
            ("solver", "proof"),
        ),
        Engine(
            "horn", "winning regions as Horn clauses, for Spacer", settings=("solver",), pauses=True
        ),
        Engine(
            "strategies",
            "Player 2's memoryless strategies, enumerated by SAT",
            ("weak/reach", "lower"),
            2,
            ("solver", "inner"),
            True,
        ),
    )
}


def find(name: str) -> Engine:
    """The engine of that name."""
    if not isinstance(name, str) or name not in ENGINES:
        hint = suggest(name, ["auto", *ENGINES]) or f"; there are auto, {', '.join(ENGINES)}"
        raise InputError(f"engine: there is no engine {quote(name)}{hint}")
    return ENGINES[name]


def applicable(game: Game) -> list[str]:
    """The names of the engines that claim this game."""
    return [name for name, engine in ENGINES.items() if engine.applies(game)]


def kind_of(game: Game) -> str:
    """What decides whether an engine applies, in words."""
    players = "one-player" if game.players == 1 else "two-player"
    extras = ["chance"] * game.has_chance + ["helper states"] * game.has_pauses
    having = f" with {' and '.join(extras)}" if extras else ""
    return f"a {players} {game.bounds.kind}/{game.objective} game{having}"


def expect_settings(name: str, options: Options) -> None:
    """Refuse a setting that the engine would ignore."""
    for setting in SETTINGS:
        takers = [engine.name for engine in ENGINES.values() if setting in engine.settings]
        if getattr(options, setting) is not None and name not in takers:
            raise InputError(f"{setting}: this needs the engine to be {' or '.join(takers)}")


def run(name: str, game: Game, options: Options) -> Verdict:
    """One engine's own verdict, not yet checked. Raises `LimitReached` if it has none."""
    engine, game = find(name), game.plain()
    if not engine.applies(game):
        raise Unsupported(
            f"{name} does not apply to {kind_of(game)} "
            f"(it takes {engine.games}); these do: {', '.join(applicable(game))}"
        )
    expect_settings(name, options)
    options.deadline.check()
    module = import_module(f".{name.replace('-', '_')}", __package__)
    solve: Callable[[Game, Options], Verdict] = module.solve
    try:
        if name == "explicit":  # the reference sees the game as given, and so tests what follows
            return solve(game.with_upper(), options)
        units = normalise(reduce(game).game)
        if options.simplify and "solver" in engine.settings:
            counted = engine.shortest or options.depth is not None
            simpler = simplify(units.game, options.deadline, keep_lengths=counted)
            verdict = solve(simpler.game, options)
            verdict = replace(verdict, certificate=simpler.lift(verdict.certificate))
        else:
            verdict = solve(units.game, options)
    except MemoryError:
        raise LimitReached(f"{name} ran out of memory") from None
    if verdict.certificate is None:
        return verdict
    return replace(verdict, certificate=units.lift(verdict.certificate))
