"""TSV: a table of edges with tabs between its cells."""

from smtenergy.formats import csv
from smtenergy.formats.common.protocol import Writing
from smtenergy.model.game import Game

read = csv.read


def write(game: Game) -> Writing:
    return csv.write(game, "\t")
