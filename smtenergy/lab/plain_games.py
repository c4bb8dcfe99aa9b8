"""A game as a user's solver gets it: only what decides the winner, with no key left out."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from functools import cached_property
from typing import Any

from smtenergy.model.game import Game


def bare(game: Game) -> Game:
    """The same states and edges in whole steps, with chargers as states, and with no actions."""
    game = game.plain()
    arena = game.arena
    idle_helpers = arena.helpers.any() and not game.has_pauses
    if arena.actions is None and arena.places is None and not idle_helpers:
        return game
    helpers = None if idle_helpers else arena.helpers
    return Game.from_keys(
        arena.changed(actions=None, places=None, helpers=helpers), game.question()
    )


def spelt_out(game: Game) -> dict[str, Any]:
    """The file of the bare game, with no key left to its default but bounds that are not there."""
    game = bare(game)
    written = Game.to_dict(game)
    defaults = {"lower": 0, "credit": game.credit, "objective": game.objective}
    lists = {"states": list(game.arena.labels), "targets": [], "player2": []}
    if written["version"] > 1:
        lists |= {"chance": [], "helpers": []}
    return {"version": 1} | defaults | lists | written


class SpeltOutGame(Game, Mapping[str, Any]):
    """What a function gets: a `Game` that can also be read like the file that a command gets.

    >>> game = SpeltOutGame.of(Game.from_dict({"initial": "a", "edges": [["a", "a", 0]]}))
    >>> game.credit, game["credit"], game.to_dict()["player2"], game.get("weak")
    (0, 0, [], None)
    """

    @classmethod
    def of(cls, game: Game) -> "SpeltOutGame":
        spelt = cls.__new__(cls)
        vars(spelt).update({k: v for k, v in vars(bare(game)).items() if not k.startswith("in_")})
        vars(spelt).update(_scale=spelt.arena.scale, _file=spelt_out(game))
        return spelt

    @cached_property
    def _file(self) -> dict[str, Any]:
        return spelt_out(self)

    def to_dict(self) -> dict[str, Any]:
        return spelt_out(self)

    def __getitem__(self, key: str) -> Any:
        return self._file[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._file)

    def __len__(self) -> int:
        return len(self._file)

    def __eq__(self, other: object) -> bool:
        same = (getattr(self, part.name) == getattr(other, part.name) for part in fields(Game))
        return isinstance(other, Game) and all(same)

    __hash__ = Game.__hash__
