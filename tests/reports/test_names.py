"""Shortened names still tell their states apart."""

import pytest

import smtenergy as se
from smtenergy.reports.pictures.names import short_names

LONG = "Satellite(orbit_position=3, heater=<Switch.OFF: 0>, camera={}, downlink={}, year=1)"


@pytest.mark.parametrize(
    ("labels", "texts", "note"),
    [
        (["S(a=1, b='x')", "S(a=2, b='x')", "done"], ["a=1", "a=2", "done"], "have b=x"),
        ([LONG.format(0, 1), LONG.format(0, 2)], ["downlink=1", "downlink=2"], "heater=OFF"),
        ([LONG.format(0, 1), LONG.format(5, 20)], ["0, 1", "5, 20"], "lists camera, downlink"),
        (["x=1 & y=2", "x=1 & y=3"], ["y=2", "y=3"], "have x=1"),
        (["A(n=1)", "A(n=2)", "B(n=1)", "B(n=2)"], ["A(n=1)", "A(n=2)", "B(n=1)", "B(n=2)"], ""),
        (["(1, 2)", "(1, 3)"], ["(1, 2)", "(1, 3)"], ""),
        ([f"{'a' * 30}{n}{'z' * 30}" for n in (1, 2)], ["…aaaa1zzzz…", "…aaaa2zzzz…"], ""),
        (["S(a='1')", "S(a=1)"], ["S(a='1')", "S(a=1)"], ""),
        (["f(", "(,)", "=", "S(a=(1)"], ["f(", "(,)", "=", "S(a=(1)"], ""),
    ],
)
def test_the_fields_that_differ_are_kept(labels, texts, note):
    names = short_names(se.Arena([], states=labels), range(len(labels)))
    assert [names.texts[q] for q in range(len(labels))] == texts
    assert note in " ".join(names.notes)
