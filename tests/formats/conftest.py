import warnings

import pytest

import smtenergy as se
from smtenergy.formats.loading import load_with_notes


@pytest.fixture
def file(tmp_path):
    """Write a file with this extension and content."""

    def write(extension, content):
        path = tmp_path / f"game.{extension}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def load(file):
    """Read a game from this content, whatever the reader has to remark on it."""

    def read(extension, content, **options):
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return se.load(file(extension, content), **options)

    return read


@pytest.fixture
def noted(file):
    """The game in this content, and the reader's notes as one text."""

    def read(extension, content, **options):
        game, notes = load_with_notes(file(extension, content), **options)
        return game, "\n".join(notes)

    return read
