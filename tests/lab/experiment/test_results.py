"""The tables and the plots that are made from rows."""

from pathlib import Path

import pytest

import smtenergy as se
from smtenergy.lab.experiment.plots import paint_scatter
from smtenergy.lab.experiment.results import Results
from smtenergy.lab.experiment.rows import by_engine, new_row
from tests.reports.looking import faults, svg_texts

ODD = r"[my_solver] 100% $x$ \input{a} & <b>--"


def row(engine, width, seed, seconds, winner, status="solved"):
    task = {"family": "robot", "parameters": {"width": width}, "seed": seed, "timeout": 5}
    own = {"digest": ""} if engine == ODD else {}
    end = {"status": status, "seconds": seconds, "winner": winner}
    return new_row(task | end | {"engine": engine, "settings": own})


RESULTS = Results(
    (
        *(row("credit", 3, 0, 0.000412, 1), row("credit", 9, 0, 0.5, 1), row("credit", 9, 1, 1, 2)),
        *(row(ODD, 3, 0, 0.02, 1), row(ODD, 9, 0, 0.25, 1), row(ODD, 9, 1, 5, None, "timeout")),
    ),
    6,
    Path(),
)


def test_the_summary_shows_who_won_and_short_times():
    lines = [" ".join(line.split()) for line in str(RESULTS).splitlines()]
    assert lines[1] == "credit 3 3 0 0 1.500 2"
    assert lines[5:7] == [
        "robot width=3 0.000412 0.0200 Player 1",
        "robot width=9 0.750 (1/2) timeout Player 1 (1), Player 2 (1)",
    ]
    assert lines[-1] == f"No certificate confirms 2 answers of {ODD}."


def test_names_stay_text_in_latex_and_in_jupyter():
    latex = RESULTS.to_latex()
    assert (
        r"{[}my\_solver{]} 100\% \$x\$ \textbackslash{}input\{a\} \& \textless{}b\textgreater{}"
        r"{-}{-} & 3 & 2 & 1"
    ) in latex
    assert r"robot width=3 & \textbf{0.000412} & 0.0200 & Player 1 \\" in latex
    assert "<b>" not in RESULTS._repr_html_() and "$x" not in RESULTS._repr_html_()


def test_the_scatter_plot_has_a_point_for_each_game():
    figure = RESULTS.scatter()
    assert f"{ODD} against credit" in svg_texts(figure._repr_svg_())
    wins, losses = (
        line.get_xydata()
        for line in figure.axes[0].lines
        if line.get_zorder() == 5 and line.get_xydata()[0, 1] >= 0
    )
    assert [x < y for x, y in wins] == [False, True]
    assert losses[0, 0] > wins[:, 0].max()
    assert (
        faults(lambda canvas, rows: paint_scatter(canvas, *rows), by_engine(RESULTS.rows).values())
        == []
    )


def test_the_plots_are_written_in_the_format_that_is_asked_for(tmp_path):
    spec = {"engines": ["explicit", "cycles", "credit"], "games": [{"family": "ladder"}]}
    with pytest.raises(se.InputError, match="did you mean 'cycles'"):
        se.experiment(spec, tmp_path, scatter=["explicit", "cylces"])
    se.experiment(spec | {"engines": spec["engines"][:2]}, tmp_path, jobs=1, plots="pdf")
    assert (
        (tmp_path / "cactus.pdf").read_bytes()[:4]
        == (tmp_path / "scatter.pdf").read_bytes()[:4]
        == b"%PDF"
    )
    assert (tmp_path / "summary.tex").read_text().count(r"\begin{tabular}") == 2


def test_a_solver_that_was_wrong_on_one_seed_is_not_in_bold():
    rows = [row("credit", 3, seed, 0.5, 1) for seed in range(3)]
    rows += [row("mine", 3, 0, 0.1, 1), row("mine", 3, 1, 0.1, 1)]
    rows += [row("mine", 3, 2, 0.1, None, "wrong")]
    assert r"& \textbf{0.500} & (2/3) wrong &" in Results(tuple(rows), 6, Path()).to_latex()


def test_the_summary_says_why_a_solver_crashed():
    crashes = [row("mine", n, 0, 0, None, "crashed") | {"reason": f"a\nb {n}"} for n in (3, 9)]
    last = str(Results(tuple(crashes), 2, Path())).splitlines()[-1]
    assert last == r"mine crashed on 2 tasks, first on robot width=3: a\nb 3"


@pytest.mark.parametrize(("status", "limit"), [("solved", "60"), ("timeout", "5 to 60")])
def test_rows_of_runs_with_different_limits(status, limit):
    rows = row("mine", 3, 0, 5, None, status), row("credit", 3, 0, 40, 1) | {"timeout": 60}
    results = Results(rows, 1, Path())
    for figure in (results.cactus(), results.scatter("mine", "credit")):
        assert f"1 game, with {limit} s for each." in svg_texts(figure._repr_svg_())
    warning = "1 task timed out under a lower limit than the 60 s that others had."
    assert (warning in str(results)) == (status == "timeout")
