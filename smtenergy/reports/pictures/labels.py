"""Names and numbers as they are lettered in a picture, and the fonts that can letter them."""

import re
from decimal import Decimal
from functools import cache

from matplotlib import font_manager

from smtenergy.model.errors import printable
from smtenergy.model.scale import Amount, Scale
from smtenergy.reports.text.formatting import number

FONT = "DejaVu Sans"
"""It comes with matplotlib, so a machine needs no fonts of its own."""

LONGEST = 26
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹", "^")


def name(label: str, longest: int = LONGEST) -> str:
    """A label on one line, without its middle if it is long."""
    text = printable(label)
    return text if len(text) <= longest else f"{text[: longest - 9]}…{text[-8:]}"


def figure(n: Amount, signed: bool = False) -> str:
    """A number: exactly if that is short, and else visibly rounded.

    >>> figure(2, signed=True), figure(1 - 10**15), figure(7**200)
    ('+2', '−10¹⁵ + 1', '≈1.046·10¹⁶⁹')
    """
    sign = "+" if signed and n > 0 else ""
    text = sign + number(n)
    if len(text) > LONGEST:
        text = f"≈{sign}{Decimal(n):.3e}".replace("e+", "·10^")
    return re.sub(r"\^\d+", lambda power: power[0].translate(_RAISED), text).replace("-", "−")


def quantity(units: Scale, steps: int) -> str:
    """So many steps in the user's units, with the unit."""
    return f"{figure(units.amount(steps))} {name(units.unit or '')}".rstrip()


def axis_title(words: str, units: Scale) -> str:
    return f"{words} ({name(units.unit)})" if units.unit else words


@cache
def font_with(character: str) -> str | None:
    """The family of an installed font that has this character."""
    code = ord(character)
    for family, path in _fonts().items():
        try:
            if font_manager.get_font(path).get_char_index(code):
                return family
        except (OSError, RuntimeError):  # a font that has gone, or that FreeType cannot scale
            continue
    return None


@cache
def _fonts() -> dict[str, str]:
    fonts: dict[str, str] = {
        FONT: font_manager.findfont(font_manager.FontProperties(family=[FONT]))
    }
    for entry in sorted(font_manager.fontManager.ttflist, key=lambda entry: entry.name):
        # These have a glyph for characters that they do not depict.
        stand_in = entry.name.startswith(("Last Resort", "LastResort", ".", "cm", "STIXNon"))
        if entry.style == "normal" and entry.weight == 400 and not stand_in:
            fonts.setdefault(entry.name, entry.fname)
    return fonts
