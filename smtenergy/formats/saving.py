"""Write a game or a certificate to a file."""

import json
from os import PathLike

from smtenergy.certificates.kinds import Certificate
from smtenergy.formats.writing import write_whole
from smtenergy.model.game import Game


def save(item: Game | Certificate, path: str | PathLike[str]) -> None:
    """Write the file whole or not at all."""
    write_whole(path, json.dumps(item.to_dict()) + "\n")
