"""One HTML page that holds the question, the verdict, the pictures and the files to check them."""

import gzip
import re
from base64 import b64encode
from collections.abc import Mapping
from html import escape
from typing import Any

from smtenergy.analysis.result import Result
from smtenergy.model.numbers import json_text
from smtenergy.reports import markup
from smtenergy.reports.outline import Outline
from smtenergy.reports.pictures.canvas import (
    FAINT,
    GREY,
    INK,
    PALE,
    STRONG,
    Captions,
    Paint,
    render,
)
from smtenergy.reports.text.formatting import counted
from smtenergy.version import __version__

_LARGE = 1_000_000
"""The bytes from which a file in the page is compressed."""

_MOST_PROOFS = 20
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_STYLE = f"""
body {{ margin: 0 auto; padding: 2rem 1.25rem; max-width: 60rem; background: white; color: {INK};
  font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }}
h1 {{ font-size: 1.45rem; line-height: 1.35; margin: .2rem 0 1.2rem }}
h2 {{ font-size: 1.1rem; margin: 2rem 0 .6rem; border-bottom: 1px solid {FAINT} }}
header p, footer {{ color: {GREY}; font-size: .9rem; margin: 0 }}
footer {{ margin-top: 2.5rem }}
.verdict {{ padding: .7rem 1rem; background: #f3f5f7; border-left: 4px solid {GREY} }}
.verdict p {{ margin: .15rem 0 }}
.verdict p:first-child {{ font-size: 1.2rem; font-weight: 600 }}
.player1 {{ background: {PALE[1]}; border-color: {STRONG[1]} }}
.player2 {{ background: {PALE[2]}; border-color: {STRONG[2]} }}
figure {{ margin: 0; overflow-x: auto }}
svg {{ display: block; margin: auto; max-width: max(100%, var(--least)); height: auto }}
pre {{ padding: .7rem 1rem; background: #f3f5f7; font-size: .85rem; white-space: pre-wrap }}
table {{ border-collapse: collapse; font-size: .9rem }}
th, td {{ padding: .15rem .8rem; text-align: right; border-bottom: 1px solid {FAINT} }}
a {{ color: {STRONG[1]} }}
@media print {{ svg {{ max-width: 100% }} section {{ break-inside: avoid }} }}
"""


def page(shown: Outline, title: str | None = None) -> str:
    """The report. It has no script, and loads nothing."""
    real = ~shown.game.given.helpers
    moves = counted(int(real[shown.game.given.tails].sum()), "edge" if real.all() else "action")
    size = f"An energy game of {counted(int(real.sum()), 'state')} and {moves}"
    sections = []
    for i, (heading, paint, lines) in enumerate(shown.sections):
        spelt = "<pre>{}</pre>".format(escape("\n".join(lines))) if lines else ""
        sections.append((heading, _picture(paint, heading, f"p{i}") + spelt))
    if shown.table is not None:
        sections.append(("The table", markup.table(*shown.table)))
    if shown.proofs:
        sections.append(("Check it yourself", _recheck(shown.proofs)))
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f"<title>{escape(title or shown.findings[0])}</title>",
            f"<style>{_STYLE}</style>\n</head>\n<body>\n<header>",
            f"<p>{escape(title or size)}</p>",
            f"<h1>{escape(shown.question)}</h1></header>",
            f'<div class="verdict player{shown.winner or 0}">',
            *(f"<p>{escape(line)}</p>" for line in shown.findings),
            "</div>",
            *(f"<section><h2>{escape(words)}</h2>\n{html}</section>" for words, html in sections),
            f"<footer>Made by smtenergy {__version__}.</footer>\n</body>\n</html>\n",
        ]
    )


def _picture(paint: Paint, title: str, key: str) -> str:
    """An inline SVG, with ids of its own. It shrinks to the page, but not until it is illegible."""
    svg = render(paint, "svg", Captions(title=False)).decode()
    svg = re.sub("<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    ids = re.compile(r'( id="|href="#|url\(#)')
    svg = re.sub("<[^>]*>", lambda tag: ids.sub(rf"\1{key}-", tag[0]), svg)
    width = float(re.findall(r'width="([\d.]+)pt"', svg)[0])
    least = f"--least: {width * 0.55:.0f}pt"
    return f'<figure aria-label="{escape(title)}" style="{least}">{svg}</figure>'


def _recheck(proofs: Mapping[str, Result]) -> str:
    parts = [
        "<p>This page holds each game, with its question, and its certificate. Save them, and give"
        " them to the checker of smtenergy. It does no search and calls no solver.</p>"
    ] * any(result.certificate for result in proofs.values())
    for name, result in list(proofs.items())[:_MOST_PROOFS]:
        prefix = f"{name}-" * bool(name)
        game, link = _download(f"{prefix}game.json", result.game.to_dict())
        if result.certificate is None:
            parts.append(f"<p>There is no certificate. Save {link}, and solve it:</p>")
            parts.append(f"<pre>smtenergy solve {game}</pre>")
        else:
            proof, other = _download(f"{prefix}certificate.json", result.certificate.to_dict())
            parts.append(f"<p>{link} and {other}:</p><pre>smtenergy check {game} {proof}</pre>")
    if len(proofs) > _MOST_PROOFS:
        parts.append(f"<p>These are the first {_MOST_PROOFS} of {len(proofs):,} certificates.</p>")
    return "".join(parts)


def _download(name: str, document: Mapping[str, Any]) -> tuple[str, str]:
    """The name of a file, and a link that holds it."""
    content, kind = json_text(document).encode() + b"\n", "json"
    if len(content) > _LARGE:
        content, kind, name = gzip.compress(content, 6, mtime=0), "gzip", f"{name}.gz"
    address = f"data:application/{kind};base64,{b64encode(content).decode()}"
    return name, f'<a download="{name}" href="{address}">{name}</a>'
