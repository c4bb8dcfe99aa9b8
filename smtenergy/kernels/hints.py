"""Hints to the processor. They change no result, and on the plain machine they do nothing."""

from typing import Any


def prefetch(array: Any, index: int) -> None:
    """Start to fetch `array[index]` into the cache. The index may be out of range."""
