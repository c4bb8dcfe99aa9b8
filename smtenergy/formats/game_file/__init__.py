"""The game file: JSON, versions 1 and 2. Other tools' JSON is told by its shape, and passed on."""

from collections.abc import Callable
from contextlib import suppress
from operator import itemgetter
from typing import Any

from smtenergy.formats.common import jsontext
from smtenergy.formats.common.names import note_similar
from smtenergy.formats.common.protocol import Reading, Request, Writing
from smtenergy.formats.common.weights import Scaling
from smtenergy.formats.game_file import rows
from smtenergy.model.arena import Arena
from smtenergy.model.document import VERSION, expect_version, read_document
from smtenergy.model.errors import InputError
from smtenergy.model.game import QUESTION_KEYS, Game


def read(text: str, request: Request) -> Reading:
    with suppress(InputError):  # the careful way finds the fault again, and its place
        if (found := rows.split(text)) is not None and "nodes" not in found.document:
            scaling = request.scaling_for(found.document)
            return _reading(found.document, request, lambda: found.read(scaling))
    document = jsontext.parse(text)
    if _holds_objects(document):
        from smtenergy.formats.csv import records

        return records.read_document(document, request)
    if isinstance(document, dict):
        if _holds_objects(document.get("nodes")):
            from smtenergy.formats import egsolver, node_link

            reader = egsolver if egsolver.recognises(document) else node_link
            return reader.read_document(document, request)  # type: ignore[no-any-return]
        if "winner" in document and "edges" not in document:
            raise InputError("top level: this is a certificate, where a game was expected")
        expect_version(document, VERSION)
        _weigh(document.get("edges"), request.scaling_for(document))
    return _reading(document, request, lambda: read_document(document, QUESTION_KEYS))


def _reading(
    document: Any, request: Request, build: Callable[[], tuple[Arena, dict[str, Any]]]
) -> Reading:
    """`build` gives weights in steps, so the resolution is kept from it."""
    units = {"resolution": document.pop("resolution", None)} if isinstance(document, dict) else {}
    if request.weight not in (None, "weight"):
        raise InputError("weight: a game file has one weight to an edge, so there is none to pick")
    request.expect_only((), "a game file")
    arena, keys = build()
    note_similar(arena.labels, request)
    return Reading(arena, keys | units)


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
