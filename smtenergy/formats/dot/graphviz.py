"""Graphviz's own attributes. They change the picture and not the game, even if named like ours."""

import re
from collections.abc import Iterable

from smtenergy.formats.common.protocol import Request
from smtenergy.formats.common.vocabulary import fold, truth
from smtenergy.formats.dot.parsing import DotGraph
from smtenergy.model.errors import quote

_OWN = re.compile(
    r"(bg|fill|font|pen|true)?color|(edge|head|tail|label)?(tooltip|href|url)|_[a-z]*draw_"
    r"|(edge|head|tail|label)target|(head|tail)(clip|port|_lp)|x?lp|(e|node|rank)?sep|arrow.*"
    r"|font.*|label.*|layer.*|image.*|overlap.*|(cluster|new)?rank(dir)?|page(dir)?|pack(mode)?"
    r"|same(head|tail)|shape(file)?|style(sheet)?|l(head|tail|height|width)|(mc|ns)limit1?"
    r"|(fixed|search)size|(voro_)?margin|_background|area|bb|beautify|center|charset|class|cluster"
    r"|colorscheme|compound|concentrate|constraint|damping|decorate|defaultdist|dim(en)?|distortion"
    r"|dpi|epsilon|forcelabels|gradientangle|group|height|inputscale|k|landscape|layout|len|levels"
    r"|maxiter|min(dist|len)|model?|nojustify|normalize|notranslate|oneblock|ordering|orientation"
    r"|outputorder|pad|penwidth|peripheries|pin|quadtree|quantum|ratio|rects|regular|remincross"
    r"|root|rotat(e|ion)|showboxes|samplepoints|sides|skew|smoothing|sortv|splines|tbbalance"
    r"|vertices|viewport|width|xdotversion"
)
_DOTS_PER_INCH = re.compile(r"[1-9][0-9]+(\.[0-9]*)?")


def others(names: Iterable[str], *own: str) -> list[str]:
    """The attributes that mean nothing to Graphviz, or draw text that might be a weight."""
    return [name for name in names if not _OWN.fullmatch(fold(name)) and name not in own]


def graph_attributes(graph: DotGraph, request: Request) -> dict[str, str]:
    """Less Graphviz's own. Its `target` is where links open, unless that is a state's name."""
    kept = {name: graph.attributes[name] for name in others(graph.attributes)}
    if set(re.split("[ ,]", kept.get("target", ""))).isdisjoint(graph.names):
        kept.pop("target", None)
    if _DOTS_PER_INCH.fullmatch(kept.get("resolution", "")):
        request.notes.append(
            f"resolution={quote(kept.pop('resolution'))} is read as Graphviz's dots per inch; "
            "the game's is Resolution, with a capital"
        )
    return kept


def target_flags(graph: DotGraph) -> list[str | None]:
    """Each node's `target`, but for one that says where its link opens, such as `_blank`."""
    linked = graph.nodes.get("href") or graph.nodes.get("url") or [None] * len(graph.names)
    return [
        None if value and (value[0] == "_" or (link and truth(value) is None)) else value
        for value, link in zip(graph.nodes["target"], linked, strict=True)
    ]
