"""Make `levels` use one method."""

import pytest

from smtenergy.engines import levels
from smtenergy.engines.levels import allowance
from smtenergy.engines.levels.level_sets import RANGES, WORDS


@pytest.fixture(params=["ranges", "words", "packed", "plain", "compiled"])
def method(request, monkeypatch):
    """The last two are the search, and "packed" is compiled words. The sets never give up."""
    forms = {"ranges": (RANGES,), "words": (WORDS,), "packed": (WORDS,)}.get(request.param, ())
    monkeypatch.setattr(levels, "FORMS", forms)
    monkeypatch.setattr(allowance, "_AT_LEAST", 1e18)
    monkeypatch.setattr(allowance, "_RIVAL", 1e18)
    compiled = request.param in ("packed", "compiled")
    monkeypatch.setenv("SMTENERGY_KERNELS", "compiled" if compiled else "plain")
    return request.param
