"""Fixtures that watch or stop the trials of a search."""

import pytest

import smtenergy as se
from smtenergy.analysis import search


@pytest.fixture
def trials(monkeypatch):
    """The bounds of each game that a search solves."""
    seen, decide = [], search.decide

    def counting(game, engine, options):
        seen.append(game.bounds)
        return decide(game, engine, options)

    monkeypatch.setattr(search, "decide", counting)
    return seen


@pytest.fixture
def give_up_at(monkeypatch):
    """Make the trial with the given bounds, and no other, reach a limit."""
    decide = search.decide

    def choose(bounds):
        def limited(game, engine, options):
            if game.bounds == bounds:
                return se.Result(game=game, engine=engine, reason="too large")
            return decide(game, engine, options)

        monkeypatch.setattr(search, "decide", limited)

    return choose
