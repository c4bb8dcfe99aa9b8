"""The game file: JSON, versions 1 and 2. Other tools' JSON is told by its shape, and passed on."""

from dataclasses import replace
from operator import itemgetter
from typing import Any

from smtenergy.formats import egsolver, node_link
from smtenergy.formats.common import jsontext
from smtenergy.formats.common.names import note_similar
from smtenergy.formats.common.protocol import Reading, Request, Writing
from smtenergy.formats.common.weights import Scaling
from smtenergy.formats.csv import records
from smtenergy.model.document import VERSION, expect_version, read_document
from smtenergy.model.errors import InputError
from smtenergy.model.game import QUESTION_KEYS, Game


def read(text: str, request: Request) -> Reading:
    document = jsontext.parse(text)
    units = {}
    if _holds_objects(document):
        return records.read_document(document, request)
    if isinstance(document, dict):
        if _holds_objects(document.get("nodes")):
            reader = egsolver if egsolver.recognises(document) else node_link
            return reader.read_document(document, request)  # type: ignore[no-any-return]
        if "winner" in document and "edges" not in document:
            raise InputError("top level: this is a certificate, where a game was expected")
        expect_version(document, VERSION)
        _weigh(document.get("edges"), request.scaling_for(document))
        units = {"resolution": document.pop("resolution", None)}  # the weights are steps by now
    if request.weight not in (None, "weight"):
        raise InputError("weight: a game file has one weight to an edge, so there is none to pick")
    request.expect_only((), "a game file")
    reading = Reading(*read_document(document, QUESTION_KEYS))
    note_similar(reading.arena.labels, request)
    return replace(reading, keys={**reading.keys, **units})


def _holds_objects(value: object) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value[:1])


def _weigh(edges: Any, scaling: Scaling) -> None:
    """Turn the weights into steps. Rows of the wrong shape are left for the arena to refuse."""
    try:
        values = list(map(itemgetter(2), edges))
    except (TypeError, LookupError):
        return
    if scaling.ratio == 1 and set(map(type, values)) <= {int}:
        return
    if set(map(type, edges)) == {list} and set(map(len, edges)) <= {3, 4}:
        for row, weight in zip(edges, scaling.apply(values, "edges[{}]".format), strict=True):
            row[2] = weight


def write(game: Game) -> Writing:
    return Writing(jsontext.dump(game.to_dict()))
