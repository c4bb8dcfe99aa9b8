"""A game as a table of edges."""

import numpy as np

from smtenergy.formats.common.graph_writing import places
from smtenergy.formats.common.names import plain_integers
from smtenergy.formats.common.omissions import flag, lost_question
from smtenergy.formats.common.protocol import Writing
from smtenergy.formats.common.spans import taken
from smtenergy.formats.common.vocabulary import is_blank
from smtenergy.formats.common.weights import amounts, written
from smtenergy.formats.csv.cells import COMMENT_MARKS, escaped
from smtenergy.formats.csv.headings import ENDS
from smtenergy.model.errors import InputError, quote
from smtenergy.model.game import Game


def write(game: Game, delimiter: str = ",") -> Writing:
    arena = game.given
    if not len(arena.tails):
        raise InputError("the game has no edges, so a table of edges cannot hold it")
    ends = dict(zip(ENDS, (arena.tails, arena.heads), strict=True))
    names = _names(game)
    columns = {end: taken(names, states) for end, states in ends.items()}
    columns["weight"] = list(map(written, amounts(arena)))
    if (arena.owners[arena.tails] == 2).any():
        owners = np.where(arena.chance, "chance", arena.owners.astype(str))[arena.tails]
        columns["owner"] = (
            owners if "2" in owners else np.char.replace(owners, "1", "P1")
        ).tolist()
    if arena.actions is not None:
        columns["action"] = [
            "" if name is None else escaped(name, is_blank(name)) for name in arena.actions
        ]
    for what, mask in (("reload", arena.mask(game.reload, "reload")), ("helper", arena.helpers)):
        for end in ENDS[: 1 + (mask & (arena.degrees == 0)).any()] if mask.any() else ():
            columns[f"{end}_{what}"] = np.where(mask[ends[end]], "true", "false").tolist()
    if known := places(game):
        points = [known.get(q, ("", "")) for q in range(len(names))]
        for end, states in ends.items():
            for i, axis in enumerate("xy"):
                columns[f"{end}_{axis}"] = taken([str(point[i]) for point in points], states)
    rows = [columns.keys(), *zip(*columns.values(), strict=True)]
    return Writing("".join(delimiter.join(row) + "\n" for row in rows), _lost(game))


def _names(game: Game) -> list[str]:
    """Escaped where a reader would take `2.0` for `2`, `NA` for a blank or `#1` for a comment."""
    labels, arena = game.given.labels, game.given
    listed = list(taken(labels, np.union1d(arena.tails, arena.heads)))
    plain = plain_integers(listed) or listed
    merging = set(listed) - set(plain) if len(set(plain)) < len(listed) else set()
    return [
        escaped(name, name in merging or is_blank(name) or name.startswith(COMMENT_MARKS))
        for name in labels
    ]


def _lost(game: Game) -> tuple[str, ...]:
    arena, labels = game.given, game.given.labels
    lost = lost_question(game, labels, int(arena.tails[0]), carried=["reload"])
    listed = np.zeros(len(labels), bool)
    listed[arena.tails] = listed[arena.heads] = True
    for key, mask in (("player2", (arena.owners == 2) & ~arena.chance), ("chance", arena.chance)):
        if (listed & (arena.degrees == 0) & mask).any():
            states = flag(key, [labels[q] for q in np.flatnonzero(listed & mask)])
            lost.append(f"the owner of a state with no edge out: read it with {states}")
    if isolated := [quote(labels[q]) for q in np.flatnonzero(~listed)]:
        lost.append(f"states on no edge: {', '.join(isolated[:8])}{', …' * (len(isolated) > 8)}")
    return tuple(lost)
