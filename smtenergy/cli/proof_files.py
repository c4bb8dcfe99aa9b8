"""Answers that come with a folder of certificates, and the commands that check them."""

import os
import shlex
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from smtenergy.certificates.kinds import Certificate
from smtenergy.cli.flags import expect_output
from smtenergy.cli.output import print_json, warn
from smtenergy.formats.common.writing import unwritable
from smtenergy.formats.saving import save
from smtenergy.model.errors import printable
from smtenergy.model.game import Game

Written: TypeAlias = list[dict[str, Any]]


def print_answer(
    args: Namespace,
    document: dict[str, Any],
    lines: list[str],
    write: Callable[[], Written],
    heading: str = "To check again:",
) -> None:
    """Print the document or the lines, with what `write` wrote if `--certificates` was given."""
    try:
        if args.certificates is not None:
            document["certificates"] = written = write()
            checks = [f"  {printable(entry['check'])}" for entry in written]
            lines = [*lines, heading, *checks] if written else lines
    finally:  # a full disk must not lose the answer too
        if args.json:
            print_json(document)
        else:
            print("\n".join(lines))


def prepare_folder(args: Namespace, names: Iterable[str]) -> None:
    """Make sure that files of these names can be written under `--certificates`."""
    paths = [os.path.join(args.certificates, name) for name in names]
    if not paths:
        warn(f"note: there is no certificate, so nothing was written to {args.certificates}")
        return
    try:
        os.makedirs(args.certificates, exist_ok=True)
    except OSError as error:
        raise unwritable(args.certificates, error.strerror) from None
    for path in paths:
        expect_output(path, args.game)


def write_certificate(
    certificate: Certificate, file: str, game_file: str, flags: Iterable[str] = ()
) -> dict[str, Any]:
    """Write it, and say how to check it against that game file."""
    save(certificate, file)
    check = shlex.join(["smtenergy", "check", _operand(game_file), _operand(file), *flags])
    return {"file": file, "winner": certificate.winner, "check": check}


def write_proofs(args: Namespace, proofs: Mapping[str, tuple[Game, Certificate]]) -> Written:
    """Write NAME.game.json and NAME.json, for games that a command has derived."""
    prepare_folder(args, [f"{name}{end}" for name in proofs for end in (".game.json", ".json")])
    written = []
    for name, (game, certificate) in proofs.items():
        stem = os.path.join(args.certificates, name)
        save(game, game_file := f"{stem}.game.json")
        entry = write_certificate(certificate, f"{stem}.json", game_file)
        written.append({"file": entry["file"], "game": game_file} | entry)
    return written


def _operand(path: str) -> str:
    """A path that cannot be taken for a flag."""
    return os.path.join(os.curdir, path) if path.startswith("-") and path != "-" else path
