"""Certificates for games that a command has derived, each written beside its own game."""

import os
import shlex
from argparse import Namespace
from collections.abc import Mapping
from typing import Any

from smtenergy.certificates.kinds import Certificate
from smtenergy.cli.flags import expect_output
from smtenergy.cli.optimum import operand
from smtenergy.formats.common.writing import unwritable
from smtenergy.formats.saving import save
from smtenergy.model.game import Game


def write_proofs(
    args: Namespace, proofs: Mapping[str, tuple[Game, Certificate]]
) -> list[dict[str, Any]]:
    """Write NAME.game.json and NAME.json under `--certificates`, and say how to check each."""
    try:
        os.makedirs(args.certificates, exist_ok=True)
    except OSError as error:
        raise unwritable(args.certificates, error.strerror) from None
    stems = {os.path.join(args.certificates, title): proof for title, proof in proofs.items()}
    for stem in stems:
        expect_output(f"{stem}.game.json", args.game)
        expect_output(f"{stem}.json", args.game)
    written = []
    for stem, (game, certificate) in stems.items():
        save(game, game_file := f"{stem}.game.json")
        save(certificate, file := f"{stem}.json")
        check = shlex.join(["smtenergy", "check", operand(game_file), operand(file)])
        written.append(
            {"file": file, "game": game_file, "winner": certificate.winner, "check": check}
        )
    return written
