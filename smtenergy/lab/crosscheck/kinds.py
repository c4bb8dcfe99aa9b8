"""The kinds of game that a campaign can draw, and those that the user has asked for."""

from collections.abc import Iterable
from itertools import product
from typing import Any, NamedTuple

from smtenergy.model.bounds import KINDS, MEASURES
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.game import OBJECTIVES, Game
from smtenergy.model.keys import OPPONENTS


class Cell(NamedTuple):
    """A kind of game. `measure` is None, and `helpers` no, unless the bound is soft.

    Where the `opponent` is chance, `players` says whether Player 2 is there as well.
    """

    bounds: str
    measure: str | None
    objective: str
    players: int
    opponent: str = "player2"
    helpers: str = "no"

    @property
    def traits(self) -> set[str]:
        """What a solver must know of, to take such games."""
        extras = {"player2": self.players == 2, "chance": self.opponent == "chance"}
        extras["helpers"] = self.helpers == "yes"
        return {self.bounds, self.objective, *filter(extras.get, extras)}


def traits(game: Game) -> set[str]:
    """As `Cell.traits`."""
    arena = game.arena
    players = 2 if ((arena.owners == 2) & ~arena.chance).any() else 1
    opponent, helpers = OPPONENTS[game.has_chance], "yes" if game.has_pauses else "no"
    return Cell(game.bounds.kind, None, game.objective, players, opponent, helpers).traits


_ALL = tuple(
    Cell(kind, measure, objective, players, opponent, helpers)
    for kind, objective, players, opponent in product(KINDS, OBJECTIVES, (1, 2), OPPONENTS)
    for measure in (MEASURES if kind == "soft" else (None,))
    for helpers in (("no", "yes") if kind == "soft" else ("no",))
)
_DEFAULTS = {"objective": ["reach", "survive"], "opponent": ["player2"], "helpers": ["no"]}
_PAPER = {*KINDS, "reach", "survive", "player2"}


def in_paper(kind: set[str]) -> bool:
    """Whether a game with these traits is one of the paper's."""
    return kind <= _PAPER


def chosen_cells(**choices: Any) -> tuple[Cell, ...]:
    """The cells with these values. A choice is None, a value, several with commas, or "all".

    >>> len(chosen_cells()), len(chosen_cells(bounds="weak", objective="buchi,reach-survive"))
    (24, 4)
    """
    cells = _ALL
    for key, choice in (dict.fromkeys(_DEFAULTS) | choices).items():
        known = list(dict.fromkeys(str(getattr(cell, key)) for cell in _ALL))
        wanted = _words(choice) or _DEFAULTS.get(key, known)
        for value in wanted:
            if value not in (*known, "all"):
                options = f"{', '.join(known[:-1])} or {known[-1]}"
                raise InputError(f"{key}: {quote(value)} is not {options}{suggest(value, known)}")
        cells = tuple(c for c in cells if "all" in wanted or str(getattr(c, key)) in wanted)
    if not cells:
        raise InputError("helpers: helper states matter only under a soft bound")
    return cells


def _words(choice: Any) -> list[str]:
    if isinstance(choice, bool):
        return ["yes" if choice else "no"]
    if isinstance(choice, Iterable) and not isinstance(choice, str):
        return [word for item in choice for word in _words(item)]
    return [] if choice is None else [word.strip() for word in str(choice).split(",")]


CELLS = chosen_cells()
"""The paper's 24, which a campaign draws by default. A seed's games rest on their order."""
