"""The words of headings, attributes and cells, and the note on those that are not read."""

import re
from collections.abc import Collection, Iterable

from smtenergy.formats.common.protocol import Request
from smtenergy.model.errors import InputError, quote

WEIGHT_WORDS = ("weight", "cost", "energy", "effect", "delta", "change", "gain", "value", "w")
X_WORDS = ("x", "lon", "lng", "long", "longitude", "easting")
Y_WORDS = ("y", "lat", "latitude", "northing")
CHARGER_WORDS = ("reload", "charger")

_OF_EDGES = ("column", "edge attribute", "edge key")
_FLAGS = dict.fromkeys(["true", "t", "yes", "1", "1.0"], True) | dict.fromkeys(
    ["false", "f", "no", "0", "0.0"], False
)
_BLANKS = ("", "na", "nan", "n/a", "<na>", "#n/a", "null")
_DESCRIPTIVE = re.compile(
    r"(.* )?(id|name|label|notes?|comments?|remarks?|description|title|colou?r|geom|geometry)"
    r"|(edge|node)(id|label)|[fgs]u?id|key|index|unnamed.*|wkt|url|size|[rgbz]|pos|selected|crs"
    r"|(shared )?interaction|created .*|simplified|streets per node|author|version"
    rf"|{'|'.join(X_WORDS + Y_WORDS)}"
)
_QUANTITY = "|".join([*WEIGHT_WORDS, "length|distance|km|miles|time|minutes|duration|speed"])
_UNIT = (
    "k?m|mi|ft|met(er|re)s|miles|s|sec(ond)?s?|minutes|h|hours|k[pm]h|mph|k?wh|[km]?j|kg|eur|usd"
)
_STATISTIC = "total|mean|average|avg|median|sd|std"
_MEASURE = re.compile(
    rf"((edge|link|road|travel|drive|driving|free|{_STATISTIC}|{_QUANTITY}) )*({_QUANTITY})"
    rf"( (in )?({_UNIT}|{_STATISTIC}))*"
)
_WAY_BACK = re.compile(r"\b(rev(erse)?|back(wards?)?|bwd?|return|opposite|ba|tf|ji)\b")
_RULE = re.compile(
    r"\b(owner|player|target|goal|initial|start|charger|reload|chance|action"
    r"|reverse|back|return|min|max|limit|bound|capacity)\b"
)
"""With one of these, a name such as `owner_id` or `reverse_cost` is never taken for harmless."""

_OPENSTREETMAP = re.compile(
    r"osmid.*|highway|lanes|maxspeed|ref|bridge|tunnel|junction|(est )?width|service|access|area"
    r"|landuse|railway|reversed|street count|bearing|grade( abs)?|elevation"
)


def fold(name: object) -> str:
    """The name of an attribute or a column, without its case and stray spaces."""
    return " ".join(str(name).casefold().split())


def words(name: object) -> list[str]:
    """The words of a name, less its unit.

    >>> words("FromNode_ID (old)")
    ['from', 'node', 'id']
    """
    return re.sub(r"[(\[].*|[-_#%.]|(?<=[a-z])(?=[A-Z])", " ", str(name)[:200]).casefold().split()


def is_measure(name: object) -> bool:
    """Whether a name is a quantity and its unit. Any other word might tell one way from the other.

    >>> is_measure("Travel time (s)"), is_measure("BA_cost"), is_measure("km (back)")
    (True, False, False)
    """
    return _MEASURE.fullmatch(_all_words(name)) is not None


def _all_words(name: object) -> str:
    return " ".join(words(re.sub(r"[][()/]", " ", str(name))))


def is_blank(value: object) -> bool:
    """Whether a value says nothing, as `NA` does in R and `NaN` in pandas and igraph."""
    return value is None or fold(value) in _BLANKS


def truth(value: object) -> bool | None:
    """A flag's value, or None if it is neither true nor false. A blank is false."""
    return False if is_blank(value) else _FLAGS.get(fold(value))


def near_miss(name: str, keys: Iterable[str], cutoff: float = 0.75) -> str | None:
    """The key of which a name seems to be a misspelling."""
    from difflib import get_close_matches

    alike = [key for key in keys if key[0] == name[:1] and key != name]
    return next(iter(get_close_matches(name[:50], alike, 1, cutoff)), None)


def expect_spelling(names: Iterable[str], keys: Collection[str], place: str) -> None:
    """Refuse a misspelt attribute or column."""
    for name in names:
        if fold(name) not in keys and (key := near_miss(fold(name), keys, 0.8)):
            raise InputError(f"{place} {quote(name)} is unknown; did you mean {key!r}?")


def note_unread(request: Request, what: str, names: Iterable[object]) -> None:
    """Name the columns or attributes that were not read, but for those known to be harmless.

    Other measures are harmless once the user has chosen the weight, and so are a street's tags.
    """
    spelt = {str(name): " ".join(words(name)) for name in names}
    harmless = [_DESCRIPTIVE]
    chosen = request.weight is not None and what in _OF_EDGES
    harmless += [_OPENSTREETMAP] if "osmid" in spelt.values() else []
    left = [
        name
        for name, text in spelt.items()
        if _RULE.search(re.sub("^(target|start) (?=.)", "", text) if what == "column" else text)
        or not (
            any(pattern.fullmatch(text) for pattern in harmless) or (chosen and is_measure(name))
        )
    ]
    if left:
        more = f" and {len(left) - 8:,} more" if len(left) > 8 else ""
        plural, verb = ("s", "are") if len(left) > 1 else ("", "is")
        shown = ", ".join(map(quote, left[:8]))
        cure = ""
        if what in _OF_EDGES and any(_WAY_BACK.search(_all_words(name)) for name in left):
            cure = "; a way back needs an edge of its own"
            cure += ", or reverse_ before the weight's heading" * (what == "column")
        request.notes.append(f"the {what}{plural} {shown}{more} {verb} not read{cure}")
