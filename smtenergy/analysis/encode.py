"""Write a game as a formula that any solver can read."""

from collections.abc import Iterator

from smtenergy.certificates.reduction import is_derived, reduce
from smtenergy.encodings import table
from smtenergy.encodings.path.files import is_shallow
from smtenergy.encodings.smtlib import plain
from smtenergy.engines.table import ENGINES, kind_of
from smtenergy.model.errors import InputError, Unsupported, quote
from smtenergy.model.game import Game, expect_game
from smtenergy.model.numbers import integer


def encode(
    game: Game, encoding: str | None = None, format: str = "smtlib", depth: int | None = None
) -> str:
    """The text of an SMT-LIB 2 file or, with the format `dimacs`, of a CNF.

    `encoding` is path, witness, schemes, invariant, horn or ranks, or None for one that applies.
    The comments of the file say what sat and unsat mean, and map the variables back to the game.

    >>> game = Game.from_dict({"initial": "a", "targets": ["t"], "edges": [["a", "t", 1]]})
    >>> print(encode(game, "path", depth=1))  # doctest: +ELLIPSIS
    (set-logic QF_LIA)
    ...
    (declare-fun take_1_0 () Bool) ; edge 0, 'a' -> 't', weight 1
    ...
    (check-sat)
    <BLANKLINE>
    """
    game = expect_game(game)
    chosen = table.find(choose(game, format, depth) if encoding is None else encoding)
    write, engine = chosen.writer(format), ENGINES[chosen.engine] if chosen.engine else None
    if engine is not None and not engine.applies(game):
        raise Unsupported(
            f"{chosen.name} does not apply to {kind_of(game)} (it takes {engine.games}); "
            f"these do: {', '.join(_applicable(game))}"
        )
    if depth is not None:
        if engine is None or "depth" not in engine.settings:
            raise InputError(
                f"depth: the {chosen.name} encoding is complete as it is, and takes none"
            )
        if (depth := integer(depth, "depth")) < 0:
            raise InputError(f"depth: {quote(depth)} is negative")
    text = write(_as_encoded(game), depth)
    mark = "c" if format == "dimacs" else ";"
    at = text.index("\n") + 1 if text.startswith("(set-logic") else 0
    return text[:at] + "".join(f"{mark} {plain(line)}\n" for line in _remarks(game)) + text[at:]


def choose(game: Game, format: str, depth: int | None) -> str:
    """The first of path, invariant, horn and ranks that fits. With no depth, it is complete."""
    table.expect_format(format)
    game = expect_game(game)
    applicable = _applicable(game)
    fitting = [
        name
        for name in ("path", "invariant", "horn", "ranks")
        if name in applicable and format in table.ENCODINGS[name].formats
    ]
    if fitting[0] == "path" and depth is None and not is_shallow(_as_encoded(game)):
        return fitting[1]
    return fitting[0]


def _applicable(game: Game) -> list[str]:
    rows = table.ENCODINGS.values()
    return [row.name for row in rows if row.engine is None or ENGINES[row.engine].applies(game)]


def _as_encoded(game: Game) -> Game:
    return reduce(game.plain().with_upper()).game


def _remarks(game: Game) -> Iterator[str]:
    """Where the numbers of the formula are not those of the user's file."""
    scale = game.scale
    if scale.resolution is not None:
        step = " ".join(filter(None, [f"{scale.resolution:f}", scale.unit]))
        yield f"Weights, levels and bounds count whole steps of {step}."
    if game.reload:
        yield "An edge out of a charger fills the battery, and a further edge has its weight."
    if game.objective == "reach-survive":
        edges = len(game.arena.tails)
        yield "A reach-survive game is written as a buchi game on two copies of its arena. Once a"
        yield f"target has been left, state Q is called Q@after, and edge E is edge {edges} + E."
    if is_derived(game) and game.has_chance:
        yield "Chance is written as a buchi game. At a chance state Q, Player 2 either goes to the"
        yield "target Q@his and picks the edge, or goes to Q@hers, where Player 1 picks it."
        if game.objective == "reach":
            yield "From a target of the game, Player 1 may go to @won and rest there for ever."
