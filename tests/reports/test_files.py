"""What `draw` writes, what Jupyter shows, and that a name is text in all of it."""

import json
import os
import shlex
import subprocess
import sys
from base64 import b64decode
from html.parser import HTMLParser

import matplotlib
import pytest
from matplotlib.figure import Figure

import smtenergy as se
from smtenergy.reports import page
from smtenergy.reports.outline import Wishes, outline
from smtenergy.reports.pictures import canvas, labels
from smtenergy.reports.pictures.arena import paint_arena
from tests.games import EXAMPLES
from tests.reports.looking import (
    ODD_NAMES,
    battery,
    chain,
    example,
    lettering,
    painted,
    subject_of,
    svg_texts,
    van,
)

TANK = EXAMPLES / "tank.json"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, key):
        return [attributes[key] for _, attributes in self.tags if key in attributes]


def held(address):
    return b64decode(address.partition(",")[2])


@pytest.mark.parametrize("flags", [[], ["--run"]])
@pytest.mark.parametrize(
    ("ending", "start"), [("svg", b"<?xml"), ("PNG", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_the_name_chooses_the_format(cli, tmp_path, flags, ending, start):
    out = tmp_path / f"picture.{ending}"
    assert cli("draw", TANK, *flags, "-o", out) == (0, "", "")
    assert out.read_bytes().startswith(start)


@pytest.mark.parametrize("ending", ["svg", "pdf"])
def test_a_picture_is_the_same_whatever_the_users_settings(tmp_path, ending):
    first, second = tmp_path / f"1.{ending}", tmp_path / f"2.{ending}"
    se.draw(example("tank"), first, run=True)
    with matplotlib.rc_context({"text.usetex": True, "figure.facecolor": "black"}):
        se.draw(example("tank"), second, run=True)
        assert matplotlib.rcParams["text.usetex"]
    assert first.read_bytes() == second.read_bytes()


def test_a_machine_needs_no_fonts_display_or_programs(tmp_path):
    fonts = tmp_path / "fonts.conf"
    fonts.write_text("<fontconfig></fontconfig>")
    env = os.environ | {"PATH": "", "FONTCONFIG_FILE": str(fonts), "MPLBACKEND": "TkAgg"}
    se.draw(example("tank"), tmp_path / "here.png")
    command = [sys.executable, "-m", "smtenergy", "draw", TANK, "-o", tmp_path / "bare.png"]
    done = subprocess.run(command, env=env, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "bare.png").read_bytes() == (tmp_path / "here.png").read_bytes()


@pytest.mark.parametrize(
    ("name", "flags", "status", "cause"),
    [
        ("old.gif", [], 2, "must end in .svg, .png, .pdf or .html"),
        ("old.svg", ["--engine", "cycles"], 2, "does not apply"),
        ("old.svg", ["--seed", "x"], 2, "--seed"),
        ("old.svg", ["--run", "--timeout", "0"], 3, "left as it was"),
    ],
)
def test_a_failure_is_one_line_and_keeps_the_old_file(cli, tmp_path, name, flags, status, cause):
    (tmp_path / name).write_text("old")
    outcome = cli("draw", TANK, "-o", tmp_path / name, *flags)
    assert (outcome.status, outcome.err.count("\n")) == (status, 1)
    assert cause in outcome.err
    assert (tmp_path / name).read_text() == "old"


def test_an_unknown_answer_has_no_play_to_draw(cli, tmp_path):
    outcome = cli("draw", TANK, "--run", "--timeout", 0, "-o", tmp_path / "run.svg")
    assert outcome.status == 3 and "no strategy to play" in outcome.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("subject", "options"),
    [
        ({}, {}),
        (example("tank"), {"path": 5}),
        (example("tank"), {"title": 5}),
        (example("tank"), {"map": True}),
        (example("tank"), {"across": "hour"}),
        (van(), {"map": True, "run": True}),
    ],
)
def test_the_library_refuses_what_it_cannot_draw(subject, options):
    with pytest.raises(se.InputError):
        se.draw(subject, **options)


def test_with_no_path_the_picture_can_be_restyled_shown_and_saved(tmp_path):
    figure = se.draw(example("tank"), run=True, title="$a$ tank", notes=False)
    assert isinstance(figure, Figure) and lettering(figure)[-2:] == ["violation", "target"]
    assert not any("Player 1" in text for text in lettering(figure))
    (title,) = (text for text in figure.axes[0].texts if text.get_text() == "$a$ tank")
    title.set_color("#123456")
    figure.savefig(tmp_path / "mine.svg")
    for svg in (figure._repr_svg_(), (tmp_path / "mine.svg").read_text("utf-8")):
        assert "#123456" in svg and "$a$ tank" in svg_texts(svg)


def test_the_title_can_be_left_off(cli, tmp_path):
    assert cli("draw", TANK, "--no-title", "-o", tmp_path / "a.svg").status == 0
    shown = " ".join(svg_texts((tmp_path / "a.svg").read_bytes()))
    assert "q0" in shown and "can Player 1" not in shown and "Player 1 wins:" not in shown


def test_the_report_of_capacity_has_the_least_both_plays_and_both_proofs(
    cli, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    least = se.capacity(battery())
    assert "The least is 2 kWh: she loses with 1.75 kWh." in lettering(se.draw(least))
    se.draw(least, "page.html")
    page = Page((tmp_path / "page.html").read_text("utf-8"))
    assert {"The play that needs 2 kWh", "How she fails with 1.75 kWh"} <= set(page.texts)
    for name, address in zip(page.values("download"), page.values("href"), strict=True):
        (tmp_path / name).write_bytes(held(address))
    commands = [shlex.split(text)[1:] for text in page.texts if text.startswith("smtenergy check")]
    assert [json.loads(cli(*words, "--json").out)["winner"] for words in commands] == [1, 2]


def test_capacity_with_no_least_claims_none():
    drain = se.Game.from_dict({"initial": "a", "edges": [["a", "a", -1]]})
    assert "No battery is enough" in " ".join(lettering(se.draw(se.capacity(drain))))
    with pytest.raises(se.LimitReached):
        se.draw(se.capacity(drain, timeout=0))


@pytest.mark.parametrize(
    ("ask", "words", "pictures"),
    [
        (se.capacity, "The least is 2 kWh", 3),
        (se.controller, "The controller has", 1),
        (se.credits, "0.5 to 3", 0),
        (lambda game: se.values(game.replace(weak=None)), "1/6", 0),
        (
            lambda _: se.minimize(example("pressure-tank", violations=5)),
            "with no better one",
            1,
        ),
    ],
)
def test_every_result_shows_itself_in_jupyter(ask, words, pictures):
    cell = Page(ask(battery())._repr_html_())
    assert words in " ".join(cell.texts) and len(cell.values("src")) == pictures


def test_a_report_without_an_answer_claims_none(cli, tmp_path):
    assert cli("draw", TANK, "--timeout", 0, "-o", tmp_path / "r.html").status == 3
    page = Page((tmp_path / "r.html").read_text("utf-8"))
    assert page.values("download") == ["game.json"]
    assert any(text.startswith("Unknown: ") for text in page.texts)
    assert not any("wins" in text for text in page.texts)


@pytest.mark.parametrize(("weak", "winner", "large"), [(10, 1, 10**6), (9, 2, 0)])
def test_the_report_holds_all_that_its_check_needs(cli, tmp_path, monkeypatch, weak, winner, large):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("smtenergy.reports.page._LARGE", large)
    cli("draw", EXAMPLES / "delivery-robot.json", "--weak", weak, "-o", "page.html")
    page = Page((tmp_path / "page.html").read_text("utf-8"))
    assert [tag for tag, _ in page.tags].count("svg") == 2
    assert len(set(page.values("id"))) == len(page.values("id"))
    assert {link[1:] for link in page.values("xlink:href")} <= set(page.values("id"))
    assert page.values("src") == []
    for name, address in zip(page.values("download"), page.values("href"), strict=True):
        (tmp_path / name).write_bytes(held(address))
    (command,) = (text for text in page.texts if text.startswith("smtenergy check"))
    outcome = cli(*shlex.split(command)[1:], "--json")
    assert (outcome.status, json.loads(outcome.out)["winner"]) == (0, winner)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("run", [False, True])
def test_odd_names_stay_text_in_pictures(tmp_path, run):
    result = se.solve(chain([*ODD_NAMES, "a\nb\x00\x1b[2J\ud800"]))
    for ending in ("svg", "png", "pdf"):
        se.draw(result, tmp_path / f"odd.{ending}", run=run)
    shown = svg_texts((tmp_path / "odd.svg").read_bytes())
    assert {*ODD_NAMES, r"a\nb\x00\x1b[2J\ud800"} <= set(shown)


def test_a_character_that_no_font_has_is_written_as_its_code(monkeypatch):
    monkeypatch.setattr(canvas, "font_with", lambda c: None if c == "東" else labels.FONT)
    axes = painted(paint_arena, subject_of(chain(["é東", "t"]))).axes[0]
    assert r"é\u6771" in [text.get_text() for text in axes.texts]


def test_odd_names_change_no_page():
    odd = ["</title><i>", *ODD_NAMES, "<img src=x>"]
    scenes = [subject_of(chain(names)) for names in (odd, [f"q{i}" for i in range(len(odd))])]
    pages = [Page(page.page(outline(subject.result, Wishes(10)))) for subject in scenes]
    assert {tag for tag, _ in pages[0].tags} == {tag for tag, _ in pages[1].tags}
    assert set(odd) <= set(pages[0].texts)
    cells = [Page(subject.result._repr_html_()) for subject in scenes]
    assert [tag for tag, _ in cells[0].tags] == [tag for tag, _ in cells[1].tags]


def test_jupyter_finds_no_formula_in_a_name():
    cell = Page(se.solve(chain(["$x$", "t"]))._repr_html_())
    assert "$x$" in "".join(cell.texts)
    assert all(text.count("$") < 2 for text in cell.texts)


def test_a_game_shows_itself_unsolved_and_a_result_with_its_answer():
    game = example("tank")
    shown = svg_texts(game._repr_svg_())
    assert {"q0", "qt", "−5"} <= set(shown)
    assert not any("wins" in text for text in shown)
    cell = Page(se.solve(game)._repr_html_())
    assert any(text.startswith("Player 1 wins") for text in cell.texts)
    arena, play = (svg_texts(held(address)) for address in cell.values("src"))
    assert "Player 1's strategy" in arena
    assert "soft 3" in play


@pytest.mark.filterwarnings("error")
def test_a_character_is_taken_from_another_font_that_has_it():
    bold_a = "\N{MATHEMATICAL BOLD CAPITAL A}"
    assert labels.font_with(bold_a) not in (None, labels.FONT)
    axes = painted(paint_arena, subject_of(chain([bold_a, "t"]))).axes[0]
    assert bold_a in [text.get_text() for text in axes.texts]
