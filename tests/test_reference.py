"""Every type that a public function returns is public too, and the reference is complete."""

import inspect
import re
import typing
from pathlib import Path

import pytest

import smtenergy as se

REFERENCE = (Path(__file__).parent.parent / "docs" / "library.md").read_text("utf-8")
FUNCTIONS = [name for name in se.__all__ if name.islower()]


def ours(annotation):
    """The classes of the package that an annotation names."""
    if isinstance(annotation, str):
        return set(re.findall(r"\b[A-Z]\w+", annotation)) - {"None"}
    if parts := typing.get_args(annotation):
        return set().union(*map(ours, parts))
    return {annotation.__name__} if "smtenergy" in getattr(annotation, "__module__", "") else set()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_its_arguments_in_the_reference_and_returns_a_public_type(name):
    signature = inspect.signature(getattr(se, name))
    shown = " ".join(re.findall(rf"`{name}\(([^`]*)\)`", REFERENCE))
    assert [p for p in signature.parameters if not re.search(rf"\b{p}\b", shown)] == []
    assert ours(signature.return_annotation) <= set(se.__all__)
