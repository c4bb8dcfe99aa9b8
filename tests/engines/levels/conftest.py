"""Make `levels` use one method."""

import pytest

from smtenergy.engines import levels
from smtenergy.engines.levels import allowance
from smtenergy.engines.levels.level_sets import RANGES, WORDS


@pytest.fixture(params=["ranges", "words", "plain", "compiled"])
def method(request, monkeypatch):
    """The last two are the search. The sets never give up."""
    forms = tuple(form for form in (RANGES, WORDS) if form.name == request.param)
    monkeypatch.setattr(levels, "FORMS", forms)
    monkeypatch.setattr(allowance, "_AT_LEAST", 1e18)
    monkeypatch.setattr(allowance, "_RIVAL", 1e18)
    monkeypatch.setenv("SMTENERGY_KERNELS", "plain" if forms else request.param)
    return request.param
