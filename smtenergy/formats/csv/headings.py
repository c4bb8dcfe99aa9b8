"""What each column of a table holds, told by its heading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from smtenergy.formats.common.owners import OWNER_KEYS
from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import (
    CHARGER_WORDS,
    WEIGHT_WORDS,
    X_WORDS,
    Y_WORDS,
    expect_spelling,
    fold,
    is_measure,
    near_miss,
    words,
)
from smtenergy.formats.common.weights import no_weights
from smtenergy.model.errors import InputError, quote

ENDS = ("source", "target")
_SYNONYMS = {
    "source": ("source", "from", "src", "tail", "origin", "start", "u"),
    "target": ("target", "to", "dst", "dest", "destination", "head", "end", "v"),
    "weight": WEIGHT_WORDS,
    "owner": (*OWNER_KEYS, "source owner", "source player", "controller"),
    "action": ("action",),
}
_FILLERS = ("state", "node", "vertex", "id", "edge")
_NOUNS = (*_FILLERS, "stop", "station", "junction", "city", "town", "place", "location", "name")
_OF_A_STATE = {
    "x": X_WORDS,
    "y": Y_WORDS,
    "reload": CHARGER_WORDS,
    "helper": ("helper",),
}
_TIME = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2}[ T]?)?([0-9]{1,2}:[0-9]{2}.*)?")


@dataclass(frozen=True)
class Roles:
    """The numbers of the columns. With no header they are the first four."""

    headings: Sequence[str] = ()
    source: int = 0
    target: int = 1
    weight: int = 2
    owner: int | None = 3
    action: int | None = None
    of_states: dict[tuple[str, str], int] = field(default_factory=dict)
    """The columns that speak of an end, by keys such as `("target", "x")`."""
    undirected: int = 0
    """The line of a title or a comment that says that each row leads both ways, or 0."""
    own: bool = False
    """Whether the file starts as those do in which earlier releases wrote `#a` and `1.0` bare."""

    @property
    def width(self) -> int:
        return len(self.headings) or 4

    def find(self, *wanted: str) -> int | None:
        """The first column whose heading has these words, apart from the ends."""
        found = (i for i, heading in enumerate(self.headings) if tuple(words(heading)) == wanted)
        return next((i for i in found if i not in (self.source, self.target)), None)


def _plain(cell: str) -> str:
    """A heading without its case, its unit and words such as `node`: `From_node` is `from`."""
    return " ".join(word for word in words(fold(cell[:200])) if word not in _FILLERS)


def _ranked(cells: Sequence[str], role: str) -> list[list[int]]:
    """The columns that may hold something: by its own name, a synonym, or one like `ToStop`."""
    ranks: list[list[int]] = [[], [], []]
    for i, cell in enumerate(cells):
        if _plain(cell) in _SYNONYMS[role]:
            ranks[_plain(cell) != role].append(i)
        elif " ".join(word for word in words(cell) if word not in _NOUNS) in _SYNONYMS[role]:
            ranks[2] += [i] if role != "owner" else []
    return [rank for rank in ranks if rank]


def role_of(heading: str) -> str | None:
    """What a column with this heading would hold."""
    found = (role for role in _SYNONYMS if _ranked([heading], role))
    return next(found, "weight" if is_measure(heading) else None)


def _named(cells: Sequence[str], name: str) -> list[int]:
    """The columns with the heading that the user gave. The first may follow a comment's mark."""
    spellings = [(fold(cell), fold(cell.lstrip("#%"))) for cell in cells]
    exact = [i for i, cell in enumerate(cells) if cell == name]
    return exact or [i for i, spelt in enumerate(spellings) if fold(name) in spelt]


def _candidates(cells: Sequence[str], role: str, request: Request) -> list[list[int]]:
    chosen = dict(zip(ENDS, request.columns or (), strict=False)) | {"weight": request.weight}
    if (name := chosen.get(role)) is None:
        return _ranked(cells, role)
    return [found] if (found := _named(cells, name)) else []


def names_ends(cells: Sequence[str], request: Request) -> bool:
    """Whether a row has headings for a source and a target."""
    return all(_candidates(cells, end, request) for end in ENDS)


def names_weight(cells: Sequence[str], request: Request) -> bool:
    return bool(_candidates(cells, "weight", request))


def no_ends(cells: Sequence[str], request: Request) -> str:
    """What to tell the user of a header in which the ends were not found."""
    if request.columns is not None:
        missing = [name for name in request.columns if not _named(cells, name)]
        known = ", ".join(map(quote, cells[:8]))
        return f"columns: no column is named {quote(missing[0])}; the headings are {known}"
    known_words = (*_SYNONYMS["source"], *_SYNONYMS["target"])
    unknown = [cell for cell in cells[:2] if not any(_ranked([cell], end) for end in ENDS)]
    near = [(c, w) for c in unknown if (w := near_miss(_plain(c), known_words, 0.7))]
    hint = f"; did you mean {near[0][1]!r} for {quote(near[0][0])}?" if near else ""
    return f"no heading names a source and a target, so give --columns SOURCE,TARGET{hint}"


def find_roles(header: Sequence[str], row: Sequence[str], request: Request, place: str) -> Roles:
    """The roles under a header that `names_ends`. `row` is the first below it."""
    sample, chosen = [*row, *[""] * len(header)], dict[str, int]()
    for role in _SYNONYMS:
        ranks = _candidates(header, role, request)
        ranks = [free for rank in ranks if (free := [i for i in rank if i not in chosen.values()])]
        if ranks:
            chosen[role] = ranks[0][0]
            _weigh_rivals(role, ranks, header, sample, request, place)
    if "target" not in chosen:
        raise InputError(f"{place}: one column cannot be both the source and the target")
    unused = [i for i in range(len(header)) if i not in chosen.values()]
    if "weight" not in chosen:
        others = {header[i]: sample[i] for i in unused}
        raise InputError(f"{place}: {no_weights(request.weight, others, 'column')}")
    if "owner" not in chosen and request.player2 is None:
        expect_spelling([header[i] for i in unused], OWNER_KEYS, f"{place}: the column")
    if _plain(header[chosen["weight"]]) == "cost" and request.scaling.factor == 1:
        request.notes.append("a positive cost is read as a gain; --scale -1 makes it a loss")
    of_states = {key: i for i in reversed(unused) if (key := _of_a_state(header[i]))}
    ends_and_weight = chosen["source"], chosen["target"], chosen["weight"]
    return Roles(header, *ends_and_weight, chosen.get("owner"), chosen.get("action"), of_states)


def _weigh_rivals(
    role: str,
    ranks: list[list[int]],
    header: Sequence[str],
    sample: Sequence[str],
    request: Request,
    place: str,
) -> None:
    """Refuse two columns with an equal claim to a role, and name one with a lesser claim."""
    best, *lesser = ranks
    rivals = best[1:] + [i for rank in lesser for i in rank if "name" not in words(header[i])]
    if not rivals or role == "action":
        return
    first, second = quote(header[best[0]]), quote(header[rivals[0]])
    flag = "--columns SOURCE,TARGET" if role in ENDS else f"--{role}"
    fix = "rename one" if role == "owner" else f"choose with {flag}"
    is_time = role in ENDS and sample[best[0]] and _TIME.fullmatch(sample[best[0]])
    if len(best) > 1 or is_time:
        raise InputError(f"{place}: both {first} and {second} could be the {role}; {fix}")
    request.notes.append(f"{first} is read as the {role}, though {second} could be; {fix}")


def _of_a_state(heading: str) -> tuple[str, str] | None:
    """For a heading such as `from_lat`, `x2` or `charger`: the end, and what is said of it."""
    spelt = words(re.sub("([12])$", r" \1", re.sub("(?i)charging.?station", " charger", heading)))
    said = [word for word in spelt if word not in (*_NOUNS, "is", "has")]
    for what, names in _OF_A_STATE.items():
        rest = [word for word in said if word not in names]
        if len(rest) == len(said) - 1:
            if not rest and what in ("reload", "helper"):
                return "source", what
            for number, end in enumerate(ENDS, 1):
                if len(rest) == 1 and rest[0] in (*_SYNONYMS[end], str(number)):
                    return end, what
    return None
