"""One HTML page that holds the question, the verdict, the pictures and the files to check them."""

import gzip
import json
import re
from base64 import b64encode
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

from smtenergy.analysis.result import Result
from smtenergy.reports.pictures.arena import paint_arena
from smtenergy.reports.pictures.canvas import FAINT, GREY, INK, PALE, STRONG, Canvas, render
from smtenergy.reports.pictures.play import paint_play
from smtenergy.reports.pictures.subject import Subject
from smtenergy.reports.text.formatting import counted
from smtenergy.reports.text.plays import trace
from smtenergy.reports.text.sentences import question, verdict
from smtenergy.version import __version__

_LARGE = 1_000_000
"""The bytes from which a file in the page is compressed."""

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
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
a {{ color: {STRONG[1]} }}
@media print {{ svg {{ max-width: 100% }} section {{ break-inside: avoid }} }}
"""


def page(subject: Subject) -> str:
    """The report. It has no script, and loads nothing."""
    game, result = subject.game, subject.result
    assert result is not None
    size = (
        f"{counted(len(game.arena.states), 'state')} and {counted(len(game.arena.tails), 'edge')}"
    )
    sections = {"The arena": _picture(paint_arena, subject, "arena")}
    if subject.play is not None:
        run = "\n".join(trace(game, subject.play)[:-1])
        spelt = f"<pre>{escape(run)}</pre>"
        sections["The level along a play"] = _picture(paint_play, subject, "play") + spelt
    sections["Check it yourself"] = _recheck(subject)
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f"<title>{escape(subject.title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
            f"<header><p>An energy game of {size}</p><h1>{escape(question(game))}</h1></header>",
            f'<div class="verdict player{result.winner or 0}">',
            *(f"<p>{escape(line)}</p>" for line in findings(result)),
            "</div>",
            *(f"<section><h2>{title}</h2>\n{html}</section>" for title, html in sections.items()),
            f"<footer>Made by smtenergy {__version__}.</footer>\n</body>\n</html>\n",
        ]
    )


def findings(result: Result) -> list[str]:
    """The sentences of the verdict, without the play that follows them."""
    return [line for line in verdict(result) if not line.startswith(" ") and line[-1] != ":"]


def _picture(paint: Callable[[Canvas, Subject, bool], None], subject: Subject, key: str) -> str:
    """An inline SVG, with ids of its own. It shrinks to the page, but not until it is illegible."""
    svg = render(lambda canvas: paint(canvas, subject, False), "svg").decode()
    svg = re.sub("<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    ids = re.compile(r'( id="|href="#|url\(#)')
    svg = re.sub("<[^>]*>", lambda tag: ids.sub(rf"\1{key}-", tag[0]), svg)
    width = float(re.findall(r'width="([\d.]+)pt"', svg)[0])
    return f'<figure aria-label="the {key}" style="--least: {width * 0.55:.0f}pt">{svg}</figure>'


def _recheck(subject: Subject) -> str:
    game, link = _download("game.json", subject.game.to_dict())
    certificate = subject.result and subject.result.certificate
    if certificate is None:
        return (
            f"<p>There is no certificate. Save {link}, which this page holds, and solve it with"
            f" smtenergy:</p><pre>smtenergy solve {game}</pre>"
        )
    proof, other = _download("certificate.json", certificate.to_dict())
    return (
        f"<p>This page holds the game, with its question, and the certificate. Save {link} and"
        f" {other}, and give them to the checker of smtenergy. It does no search and calls no"
        f" solver.</p><pre>smtenergy check {game} {proof}</pre>"
    )


def _download(name: str, document: Mapping[str, Any]) -> tuple[str, str]:
    """The name of a file, and a link that holds it."""
    content, kind = json.dumps(document).encode() + b"\n", "json"
    if len(content) > _LARGE:
        content, kind, name = gzip.compress(content, 6, mtime=0), "gzip", f"{name}.gz"
    address = f"data:application/{kind};base64,{b64encode(content).decode()}"
    return name, f'<a download="{name}" href="{address}">{name}</a>'
