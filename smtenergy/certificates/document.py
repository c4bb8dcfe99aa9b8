"""Certificates to and from the content of a version 1 certificate file."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import count, pairwise
from typing import Any

from smtenergy.certificates.kinds import (
    NO_EDGE,
    Certificate,
    Claims,
    Layers,
    Regions,
    Run,
    Segment,
    Thresholds,
)
from smtenergy.model.document import expect_keys, expect_list, expect_version, name
from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import integer

VERSION = 1
_BODY = {
    "run": ["segments"],
    "thresholds": ["claims"],
    "layers": ["layers"],
    "regions": ["step", "claims"],
}
_HEAD = ["version", "winner", "kind"]
_THRESHOLD = ("state", "level", "edge")
_REGION = ("state", "low", "high", "budget", "edge", "rank")


def write(certificate: Certificate) -> dict[str, Any]:
    """The content of the file for a certificate."""
    document = {"version": VERSION, "winner": certificate.winner, "kind": certificate.kind}
    if isinstance(certificate, Run):
        segments = [{"edges": list(e), "repeat": r} for e, r in certificate.segments]
        return document | {"segments": segments}
    assert isinstance(certificate, Claims)
    states = [certificate.labels[q] for q in certificate.states.tolist()]
    edges = [None if edge == NO_EDGE else edge for edge in certificate.edges.tolist()]
    if isinstance(certificate, Thresholds):
        pairs = zip(certificate.levels.tolist(), certificate.infinite.tolist(), strict=True)
        levels = [None if infinite else level for level, infinite in pairs]
        return document | {"claims": _rows(states, levels, edges)}
    if isinstance(certificate, Layers):
        rows = _rows(states, certificate.levels.tolist(), edges)
        return document | {"layers": [rows[i:j] for i, j in pairwise(certificate.cuts.tolist())]}
    assert isinstance(certificate, Regions)
    ranges = [part.tolist() for part in (certificate.lows, certificate.highs, certificate.budgets)]
    claims = _rows(states, *ranges, edges, certificate.ranks.tolist())
    return document | {"step": certificate.step, "claims": claims}


def _rows(*columns: list[Any]) -> list[list[Any]]:
    return list(map(list, zip(*columns, strict=True)))


def read(document: object) -> Certificate:
    """The certificate in a file's content. Only its shape is judged here."""
    expect_version(document, VERSION)
    if isinstance(document, Mapping) and "edges" in document:
        raise InputError("top level: this is a game, where a certificate was expected")
    keys = expect_keys(document, "top level", _HEAD, [k for body in _BODY.values() for k in body])
    kind, winner = keys["kind"], integer(keys["winner"], "winner")
    if not isinstance(kind, str) or kind not in _BODY:
        *others, last = _BODY
        known = f"{', '.join(others)} or {last}"
        raise InputError(f"kind: {quote(kind)} is not {known}{suggest(kind, _BODY)}")
    if winner not in (1, 2):
        raise InputError(f"winner: {quote(winner)} is not 1 or 2")
    expect_keys(keys, "top level", _HEAD + _BODY[kind])
    if kind == "run":
        segments = enumerate(expect_list(keys["segments"], "segments"))
        return Run(winner, tuple(_segment(part, f"segments[{i}]") for i, part in segments))
    labels: dict[str, int] = defaultdict(count().__next__)
    if kind == "layers":
        layers = [
            _claims(layer, f"layers[{i}]", _THRESHOLD, labels)
            for i, layer in enumerate(expect_list(keys["layers"], "layers"))
        ]
        return Layers.of(winner, tuple(labels), layers)
    if kind == "thresholds":
        claims = _claims(keys["claims"], "claims", _THRESHOLD, labels, nullable="level")
        return Thresholds.of(winner, tuple(labels), claims)
    claims = _claims(keys["claims"], "claims", _REGION, labels)
    return Regions.of(winner, tuple(labels), claims, _integer(keys["step"], "step"))


def _integer(value: object, place: str) -> int:
    """A few letters such as "1e99999" must not stand for a number that takes pages."""
    number = integer(value, place)
    if type(value) is not int and number.bit_length() > 64 + 8 * len(str(value)):
        raise InputError(f"{place}: {quote(value)} must be written out in digits")
    return number


def _segment(document: object, place: str) -> Segment:
    keys = expect_keys(document, place, ["edges", "repeat"])
    where = f"{place}.edges"
    edges = tuple(_integer(edge, where) for edge in expect_list(keys["edges"], where))
    repeat = keys["repeat"]
    return Segment(edges, None if repeat is None else _integer(repeat, f"{place}.repeat"))


def _claims(
    rows: object, place: str, fields: tuple[str, ...], labels: dict[str, int], nullable: str = ""
) -> list[Any]:
    claims = []
    for i, row in enumerate(expect_list(rows, place)):
        if not isinstance(row, list | tuple) or len(row) != len(fields):
            raise InputError(f"{place}[{i}]: expected [{', '.join(fields)}]")
        claim = [labels[row[0] if type(row[0]) is str else name(row[0], f"{place}[{i}]")], *row[1:]]
        for j, value in enumerate(claim):
            if value is None and fields[j] == "edge":
                claim[j] = NO_EDGE
            elif type(value) is not int and not (value is None and fields[j] == nullable):
                claim[j] = _integer(value, f"{place}[{i}] {fields[j]}")
        claims.append(claim)
    return claims
