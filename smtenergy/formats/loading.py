"""Read a game or a certificate from a file."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from smtenergy.certificates.kinds import Certificate
from smtenergy.model.document import read_document
from smtenergy.model.game import QUESTION_KEYS, Game


def load(path: str | PathLike[str], **options: Any) -> Game:
    """Read a game. The options override the keys of the file."""
    arena, keys = read_document(json.loads(Path(path).read_bytes()), QUESTION_KEYS)
    return Game.from_keys(arena, keys, options)


def load_certificate(path: str | PathLike[str]) -> Certificate:
    """Read a certificate. It proves nothing until `check` accepts it."""
    return Certificate.from_dict(json.loads(Path(path).read_bytes()))
