"""The worked examples, in a real notebook. The page on modelling runs them as scripts."""

import runpy
from decimal import Decimal

import nbformat
import pytest
from nbclient import NotebookClient

import smtenergy as se
from tests.games import EXAMPLES

SHOWN = {
    "oil_pump": ["game", "tank", "tank.win", "se.draw(tank)"],
    "home_battery": ["house", "controller", "se.credits(house)", "se.values(house)"],
    "van": ["trip", "se.draw(se.controller(trip))", "battery", "se.draw(battery.win, title=False)"],
    "satellite": ["se.solve(satellite)", "se.draw(battery.win, run=True)"],
}


def test_the_examples_run_in_a_notebook_and_their_answers_show_themselves(tmp_path):
    cells = []
    for script, shown in SHOWN.items():
        cells += [f"%run '{EXAMPLES / script}.py'", *shown]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    client = NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}})
    client.execute()
    for cell in notebook.cells:
        if not cell.source.startswith("%"):
            (shown,) = [output.data for output in cell.outputs if "data" in output]
            assert {"text/html", "image/svg+xml", "image/png"} & set(shown), cell.source
    assert len(list(tmp_path.glob("*.svg"))) == len(SHOWN)


@pytest.mark.parametrize(("ticks", "litres"), [(4, "6.2"), (160, "5.85")])
def test_the_least_tank_of_the_oil_pump(ticks, litres):
    pump = runpy.run_path(str(EXAMPLES / "oil_pump.py"))["oil_pump"](ticks)
    tank = se.capacity(pump, bound="upper")
    assert (tank.upper, tank.win.certified, tank.loss.certified) == (Decimal(litres), True, True)
