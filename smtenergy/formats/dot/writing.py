"""A game as a drawing that Graphviz lays out, and that reads back as the same game."""

import re

from smtenergy.formats.common.attributes import ESCAPED_NAME, MARK_KEYS
from smtenergy.formats.common.graph_writing import (
    actions,
    flags,
    places,
    safe_ids,
    text_keys,
    unused,
)
from smtenergy.formats.common.protocol import Writing
from smtenergy.formats.common.weights import amounts, written
from smtenergy.model.errors import printable
from smtenergy.model.game import Game


def write(game: Game) -> Writing:
    arena = game.given
    names, escaped = safe_ids(arena.labels, lambda name: "\\" not in name and name[0] != "%")
    ids = list(map(_quoted, names))
    keys, lost = text_keys(game)
    # To Graphviz, which minds the case, `resolution` is the dots per inch.
    lines = [
        f"{k.title() if k == 'resolution' else k}={_quoted(written(v))}" for k, v in keys.items()
    ]
    lines += ["rankdir=LR", r'node [shape=circle, label="\N"]']
    points = places(game)
    for q, marks in enumerate(flags(game)):
        label = arena.labels[q]
        shape = "box" if marks["player2"] else "diamond" if marks.get("chance") else None
        looks = [f"shape={shape}"] if shape else []
        if marks["target"]:
            looks.append("peripheries=2" if shape else "shape=doublecircle")
        looks += [f"{key}=true" for key in MARK_KEYS if marks.get(key)]
        if q in escaped or "&" in label:  # in a label, `\n` and `&lt;` would be acted on
            shown = printable(label).replace("\\", "\\\\").replace("&", "&amp;")
            looks.append(f"label={_quoted(shown)}")
        if q in escaped:
            looks.append(f"{ESCAPED_NAME}={_quoted(escaped[q])}")
        if q in points:
            looks.append('pos="{},{}"'.format(*points[q]))
        lines.append(f"{ids[q]} [{', '.join(looks)}]" if looks else ids[q])
    for (q, r, _), weight, action in zip(arena.arcs, amounts(arena), actions(game), strict=True):
        attributes = {"label": "+" * (weight > 0) + written(weight), **action}
        listed = ", ".join(f"{key}={_quoted(value)}" for key, value in attributes.items())
        lines.append(f"{ids[q]} -> {ids[r]} [{listed}]")
    marker = unused("start", set(names))
    lines += [f"{marker} [shape=point]", f"{marker} -> {ids[game.start]}"]
    return Writing("digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n", lost)


def _quoted(text: str) -> str:
    """A DOT string. A long one goes in pieces, each of which Graphviz can scan."""
    pieces = [text] if len(text) <= 2000 else re.findall(r"(?:\\.|.){1,2000}", text)
    return " + ".join('"' + piece.replace('"', '\\"') + '"' for piece in pieces)
