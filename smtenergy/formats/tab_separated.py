"""TSV: a table of edges with tabs between its cells."""

from smtenergy.formats import spreadsheet
from smtenergy.formats.protocol import Writing
from smtenergy.model.game import Game

read = spreadsheet.read


def write(game: Game) -> Writing:
    return spreadsheet.write(game, "\t")
