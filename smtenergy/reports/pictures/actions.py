"""A colour for each action, the same in every picture of a game."""

from collections.abc import Iterable

from smtenergy.model.arena import Arena
from smtenergy.reports.pictures.canvas import COLOURS


def action_colours(arena: Arena, shown: Iterable[str]) -> dict[str, str] | None:
    """The colours of these actions, or None if they are too many to tell apart."""
    shown = dict.fromkeys(shown)
    known = dict.fromkeys([*filter(None, dict.fromkeys(arena.actions or ())), *shown])
    colours = dict(zip(known if len(known) <= len(COLOURS) else shown, COLOURS, strict=False))
    if len(shown) > len(COLOURS):
        return None
    return {action: colour for action, colour in colours.items() if action in shown}
