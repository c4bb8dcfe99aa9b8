"""A certificate that was built in Python, not read from a file, may hold anything at all."""

from dataclasses import replace
from operator import index
from typing import Any

import numpy as np

from smtenergy.certificates.checker.rules import require
from smtenergy.certificates.kinds import Certificate, Claims, Layers, Segment
from smtenergy.model.numbers import Array, column


def exact_copy(certificate: Certificate) -> Certificate:
    """The certificate in integers that cannot wrap, and in arrays that its maker cannot change."""
    try:
        copy = _copy(certificate)
    except (TypeError, ValueError):
        copy = None
    require(copy is not None, "shape", "the certificate holds something other than integers")
    if isinstance(copy, Claims):
        require(_fits_together(copy), "shape", "the columns of the certificate do not fit together")
    return copy or certificate


def _copy(certificate: Certificate) -> Certificate:
    readers: Any = {"winner": index, "step": index, "labels": tuple, "segments": _segments}
    parts = {key: readers.get(key, _column)(part) for key, part in vars(certificate).items()}
    return replace(certificate, **parts)


def _segments(segments: Any) -> tuple[Segment, ...]:
    return tuple(
        Segment(tuple(map(index, edges)), None if turns is None else index(turns))
        for edges, turns in segments
    )


def _column(values: Any) -> Array:
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "bi":
        return column(np.array(values, np.int64))
    return column(list(map(index, values)))


def _fits_together(claims: Claims) -> bool:
    rows = len(claims.states)
    if isinstance(claims, Layers):
        cuts = claims.cuts
        if not len(cuts) or cuts[0] != 0 or cuts[-1] != rows or (cuts[1:] < cuts[:-1]).any():
            return False
    parts = (part for key, part in vars(claims).items() if key != "cuts")
    aligned = all(len(part) == rows for part in parts if isinstance(part, np.ndarray))
    return aligned and bool(((claims.states >= 0) & (claims.states < len(claims.labels))).all())
