"""What the titles and comments of a table say of the game."""

import re
from collections.abc import Sequence

from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import fold
from smtenergy.formats.csv.headings import role_of
from smtenergy.model.errors import quote
from smtenergy.model.game import QUESTION_KEYS

Row = tuple[int, list[str]]

_KEYS = {key.removesuffix("s"): key for key in QUESTION_KEYS if key != "unit"} | {
    **dict.fromkeys(["player2", "player 2"], "player2"),
    **dict.fromkeys(["capacity", "battery"], "weak"),
    "charger": "reload",
    "start": "initial",
    "goal": "targets",
}
"""The option for each word."""
_KEY = f"({'|'.join(_KEYS)})s?"
_SETTING = re.compile(rf"(?<![a-z]){_KEY}(?:[ _][a-z]+)? ?[=:]|^{_KEY}(?: [a-z]+)?(?:,| \S+$)")
_UNDIRECTED = re.compile(
    r"% ?sym\b|[#% ]*undirected( weighted)?(\.?$| (graph|network)(\.?$| ?[:(](?! ?(false|no|0)\b)))"
)
_TWO_WAY = re.compile(
    r"\b((un|non-?|not )directed|bidirectional|two.way|directed[ =:,]+(false|no|0))\b"
)


def says_undirected(remark: Row) -> bool:
    """Whether a line declares it, as those of KONECT and SNAP do. A mention is not enough."""
    return _UNDIRECTED.match(fold(" ".join(remark[1]))) is not None


def note_remarks(remarks: Sequence[Row], delimiter: str, request: Request) -> None:
    """Name the first line that gives each key, or that speaks of directions."""
    given = {*request.question, *["player2"] * (request.player2 is not None)}
    notes: dict[str, str] = {}
    for line, cells in remarks:
        text = fold((" " if delimiter == " " else ", ").join(filter(None, cells))).lstrip("#%, ")
        for match in _SETTING.finditer(text):
            if (key := _KEYS[match[1] or match[2]]) not in given:
                notes.setdefault(key, f"line {line} is not read, so give {quote(key)} as an option")
        if said := _TWO_WAY.search(text):
            notes.setdefault(
                "two_way",
                f"line {line} says {quote(said[0])}, and is not read; "
                "a column two_way says which rows lead both ways",
            )
        elif cells[0].startswith("%") and re.match(r"bip\b", text):
            notes["bip"] = f"line {line} says bipartite, but equal ids are read as one state"
    request.notes.extend(notes.values())


def note_order(remarks: Sequence[Row], width: int, request: Request) -> None:
    """Above rows with no header, name a line that seems to list the columns in another order."""
    order = ("source", "target", "weight", "owner")
    for line, cells in remarks:
        text = re.sub(r"\([^()]*\)|\band\b", " ", " ".join(cells).rpartition(":")[2])
        headings = re.findall(r"\w+", text)
        roles = zip(map(role_of, headings[-width:]), order, strict=False)
        misplaced = sum(role not in (None, read) for role, read in roles)
        if misplaced > (len(headings) != width):
            request.notes.append(
                f"line {line} may name the columns, but they are read as "
                f"{', '.join(order[:width])}; make it a header of the headings alone, "
                "and give --columns and --weight"
            )
            return
