"""Run the code and the commands in the README and the docs, and follow their links.

The blocks of a page run in order, in a scratch folder that holds a copy of examples/:

- `python` blocks must not raise, and `pycon` blocks are doctests. They share one namespace.
- In a `console` block a command starts with `$ `, and goes on after a backslash or through a
  here-document. The lines below it must match what it prints on both streams, with `...` for any
  text. A command shown with no output must succeed, and one that fails must show its last line.

`pytest tests/test_docs.py -k tutorial` runs one page.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple
from urllib.parse import unquote

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("encodings/*.md"))]
FENCE = re.compile(r"^ *(`{3,})(\w*)[^\n]*\n(.*?)^ *\1 *$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|(?:src|href)=\"([^\"]+)\"|^\[[^]]+\]: +(\S+)", re.M)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT).as_posix())


class Command(NamedTuple):
    text: str
    shown: list[str]


def commands(block):
    found, lines = [], iter(block.splitlines())
    for line in lines:
        if not line.startswith("$ "):
            assert found, f"a console block must start with '$ ', not {line!r}"
            found[-1].shown.append(line)
            continue
        text = line[2:]
        while text.endswith("\\"):
            text += "\n" + next(lines).removeprefix("> ")
        if here := re.search(r"(?<!<)<< *['\"]?(\w+)", text):
            while not text.endswith("\n" + here[1]):
                text += "\n" + next(lines)
        found.append(Command(text, []))
    return found


def tidy(lines):
    """Without the notice of a kernel being compiled, which only the first run on a machine gets."""
    kept = (line for line in lines if not line.startswith("smtenergy: compiling the "))
    return "".join(line.rstrip() + "\n" for line in kept).strip("\n")


def matches(shown, printed):
    """Whether the text is as shown. A line that is only `...` may also stand for no line."""
    lines = [
        r"(?:.*\n)?"
        if line.strip() == "..."
        else ".*".join(map(re.escape, f"{line}\n".split("...")))
        for line in shown.split("\n")
    ]
    return re.fullmatch("".join(lines), printed + "\n", re.DOTALL) is not None


def run_console(block, place):
    steps = commands(block)
    # Each status is printed between NULs, and set again for a following `echo $?`.
    script = "".join(f"{step.text}\ns=$?; printf '\\0%d\\0' $s; (exit $s)\n" for step in steps)
    path = [sysconfig.get_path("scripts"), str(Path(sys.executable).parent), os.environ["PATH"]]
    done = subprocess.run(
        ["bash", "-c", script],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | {"PATH": os.pathsep.join(path), "PYTHONUNBUFFERED": "1", "COLUMNS": "100"},
        encoding="utf-8",
        timeout=300,
    )
    parts = done.stdout.split("\0")
    assert len(parts) == 2 * len(steps) + 1, f"{place}: the shell stopped early:\n{done.stdout}"
    for step, output, status in zip(steps, parts[0::2], parts[1::2], strict=False):
        shown, printed = tidy(step.shown), tidy(output.splitlines())
        story = (
            f"{place}: $ {step.text}\nshown:\n{shown}\nprinted, with status {status}:\n{printed}"
        )
        assert not shown or matches(shown, printed), story
        assert status == "0" or shown.rpartition("\n")[2].strip() not in ("", "..."), story
        assert "Traceback (most recent call last)" not in printed, story


def run_page(page):
    text, namespace = page.read_text("utf-8"), {"__name__": "__main__"}
    for fence in FENCE.finditer(text):
        language, block = fence[2], dedent(fence[3])
        line = text.count("\n", 0, fence.start()) + 1
        if language == "python":
            exec(compile("\n" * line + block, page, "exec"), namespace)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, {}, page.name, str(page), line)
            test.globs, story = namespace, []
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            outcome = runner.run(test, out=story.append, clear_globs=False)
            assert outcome.attempted, f"{page.name}:{line}: a pycon block with no >>>"
            assert not outcome.failed, "".join(story)
        elif language == "console":
            run_console(block, f"{page.name}:{line}")


def anchors(page):
    """The names that GitHub gives to the headings of a page."""
    names = []
    for heading in re.findall(r"^#+ +(.+)$", FENCE.sub("", page.read_text("utf-8")), re.MULTILINE):
        name = re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")
        names.append(name)
    return {*names, *(f"{name}-{i}" for name in names for i in range(1, names.count(name)))}


def broken_links(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text("utf-8")))
    broken = []
    for link in map("".join, LINK.findall(prose)):
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (
            anchor and target.suffix == ".md" and anchor not in anchors(target)
        ):
            broken.append(link)
    return broken


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@each_page
def test_the_blocks_run_as_shown(page, scratch):
    run_page(page)


@each_page
def test_the_links_lead_somewhere(page):
    assert broken_links(page) == []


@pytest.mark.parametrize(
    ("language", "block"),
    [
        ("python", "assert 1 + 1 == 3"),
        ("pycon", ">>> 1 + 1\n3"),
        ("console", "$ echo one\ntwo"),
        ("console", "$ echo one; echo two\none"),
        ("console", "$ false"),
        ("console", "$ echo one; echo two; false\none\n..."),
        ("console", "$ exit\n$ true"),
    ],
)
def test_a_wrong_block_fails(language, block, scratch):
    page = scratch / "page.md"
    page.write_text(f"```{language}\n{block}\n```\n")
    with pytest.raises(AssertionError):
        run_page(page)


def test_blocks_share_their_names_and_files(scratch):
    page = scratch / "page.md"
    page.write_text(
        "```console\n$ cat > a <<'END'\n$ 41\nEND\n$ echo one \\\n  two; false\no... two\n"
        "$ echo $?\n...\n1\n```\n"
        "```python\nfrom pathlib import Path\nn = int(Path('a').read_text()[2:])\n```\n"
        "```pycon\n>>> Path('b').write_text(str(n + 1))\n2\n```\n"
        "```sh\nrm b\n```\n"
    )
    run_page(page)
    assert (scratch / "b").read_text() == "42"


def test_a_wrong_link_is_found(scratch):
    page = scratch / "page.md"
    page.write_text("# A `b`, c\n[1](#a-b-c) [2](#d) ![3](e.png) [4](examples) `[5](f)`\n")
    assert broken_links(page) == ["#d", "e.png"]
