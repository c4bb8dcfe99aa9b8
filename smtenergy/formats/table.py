"""The table of formats. A format's module is imported only when it is used."""

import re
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from smtenergy.model.errors import InputError, quote, suggest


class Format(NamedTuple):
    """`opening` matches the start of a text that can be in no other format.

    `options` are those of the `FORMAT_OPTIONS` that its reader heeds.
    """

    module: str
    extensions: tuple[str, ...]
    opening: str | None = None
    writes: bool = False
    options: tuple[str, ...] = ()

    def code(self) -> ModuleType:
        return import_module(f".{self.module}", __package__)


_COMMENTS = r"(?>(?:\s|(?://|#).*|/\*(?s:.*?)\*/)*)"
_DOT = rf'(?i){_COMMENTS}(strict\s+)?(di)?graph\b{_COMMENTS}(\w+|".*")?{_COMMENTS}\{{'
_JSON = r'\s*(\[\s*)?\{\s*["}]'
_XML = r"\s*<(\?xml|graphml|!--|!DOCTYPE)"
_PRISM = r"(?>(?:\s|//.*)*)(mdp|smg)\s(?s:.*)\bmodule\s"
_PARITY = r'(?i)\s*((parity|start)\s+\d+|\d+ \d+ [01] [\d,]+( ".*")?)\s*;\s*(\d|start|$)'
_TABLE = r'(?m)^[^\n,;\t|]*+([,;\t|]).*\1|^ *+(?>("[^"\n]*+"|\S++) ++){2,3}[-+−]?\.?[0-9]'
_NAMES, _COLUMNS = ("names",), ("columns",)

FORMATS = {
    "json": Format("game_file", (".json",), _JSON, writes=True, options=(*_NAMES, *_COLUMNS)),
    "dot": Format("dot", (".dot", ".gv"), _DOT, writes=True, options=_NAMES),
    "ggg": Format("dot.ggg", (), options=_NAMES),
    "csv": Format("csv", (".csv",), writes=True, options=_COLUMNS),
    "tsv": Format("tsv", (".tsv", ".tab"), writes=True, options=_COLUMNS),
    "graphml": Format("graphml", (".graphml",), _XML, writes=True, options=_NAMES),
    "pg": Format("pgsolver", (".pg", ".gm"), _PARITY, options=_NAMES),
    "nrg": Format("oink", (".nrg",), r"(?i)\s*energy +[0-9]+ *[;\n]", writes=True, options=_NAMES),
    "eg": Format("egsolver", (".eg",), writes=True, options=_NAMES),
    "gr": Format("dimacs", (".gr",), r"(?>(?:\s|c\b.*)*)p\s+sp\s"),
    "hoa": Format("hoa", (".hoa",), r"\s*HOA:\s*v1"),
    "prism": Format("prism", (".prism", ".nm", ".smg"), _PRISM, options=("const", "ours")),
}
WRITTEN = [name for name, entry in FORMATS.items() if entry.writes]


def named(name: object) -> str:
    """The key of a format that is given by its key or by one of its extensions."""
    key = str(name).lower()
    found = key if key in FORMATS else by_extension("." + key.removeprefix("."))
    if found is None:
        hint = suggest(name, FORMATS)
        raise InputError(f"format: {quote(name)} is not one of {', '.join(FORMATS)}{hint}")
    return found


def by_extension(extension: str) -> str | None:
    return next((name for name, entry in FORMATS.items() if extension in entry.extensions), None)


def detect(extension: str, text: str) -> str:
    """The format of a text: by its opening, else by its extension, else a table of edges."""
    start = text[:20_000]
    for name, entry in FORMATS.items():
        if entry.opening and re.match(entry.opening, start):
            return name
    if found := by_extension(extension):
        return found
    if re.search(_TABLE, start):
        return "csv"
    raise InputError(f"cannot tell the format; name it with --from ({', '.join(FORMATS)})")
