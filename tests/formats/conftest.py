import pytest

import smtenergy as se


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
    return lambda extension, content, **options: se.load(file(extension, content), **options)
