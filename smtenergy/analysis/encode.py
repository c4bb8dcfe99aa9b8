"""Write a game as a formula that any solver can read."""

from smtenergy.encodings import table
from smtenergy.engines.table import ENGINES
from smtenergy.model.errors import InputError, Unsupported, quote
from smtenergy.model.game import Game, expect_game
from smtenergy.model.numbers import integer


def encode(
    game: Game, encoding: str = "path", format: str = "smtlib", depth: int | None = None
) -> str:
    """The text of an SMT-LIB 2 file or, for `path` with the format `dimacs`, of a CNF.

    `encoding` is path, witness, schemes, invariant or horn. The comments of the file say what sat
    and unsat mean, and map the variables back to the game.

    >>> game = Game.from_dict({"initial": "a", "targets": ["t"], "edges": [["a", "t", 1]]})
    >>> print(encode(game, "path", depth=1))  # doctest: +ELLIPSIS
    (set-logic QF_LIA)
    ...
    (declare-fun take_1_0 () Bool) ; edge 0, 'a' -> 't', weight 1
    ...
    (check-sat)
    <BLANKLINE>
    """
    game, chosen = expect_game(game), table.find(encoding)
    write, engine = chosen.writer(format), ENGINES[chosen.engine]
    if not engine.applies(game):
        players = "one-player" if game.players == 1 else "two-player"
        others = [e.name for e in table.ENCODINGS.values() if ENGINES[e.engine].applies(game)]
        raise Unsupported(
            f"{encoding} does not apply to a {players} {game.bounds.kind}/{game.objective} game "
            f"(it takes {engine.games}); these do: {', '.join(others)}"
        )
    if depth is not None:
        if "depth" not in engine.settings:
            raise InputError(f"depth: the {encoding} encoding is complete as it is, and takes none")
        if (depth := integer(depth, "depth")) < 0:
            raise InputError(f"depth: {quote(depth)} is negative")
    return write(game.with_upper(), depth)
