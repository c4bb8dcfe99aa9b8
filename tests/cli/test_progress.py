"""Progress shows on a terminal, gives way to all other output, and stays out of pipes."""

import os
import pty
import subprocess
import sys
import termios
from contextlib import suppress

# A command that does BODY, run by the real entry point with a shorter wait before the line shows.
PROGRAM = """
import os, sys, time, types
from smtenergy import limits
from smtenergy.cli import main, output, progress

progress.QUIET, progress.FRAME = 0.05, 0.01
draw, frames = progress._Line._draw, []
progress._Line._draw = lambda line: (draw(line), frames.append(1))

def work():
    time.sleep(0.06)
    goal, limit = len(frames) + 12, time.monotonic() + (20 if limits.listeners else 0.2)
    while len(frames) < goal and time.monotonic() < limit:
        time.sleep(0.01)

def run(args):
    BODY
    return 0

sys.modules["smtenergy.cli.engines"] = types.SimpleNamespace(configure=lambda p: None, run=run)
sys.exit(main.main(["engines"]))
"""


def command(body):
    return [sys.executable, "-c", PROGRAM.replace("BODY", body)]


def on_terminal(body, stdout=None, term="xterm"):
    """All that reaches a terminal of 40 columns, and what went to `stdout` if that is a pipe."""
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 40))
    env = os.environ | {"TERM": term, "PYTHONIOENCODING": "utf-8"}
    with subprocess.Popen(command(body), stdout=stdout or theirs, stderr=theirs, env=env) as child:
        os.close(theirs)
        sent = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                sent += chunk
        os.close(ours)
        return sent.decode(), child.communicate()[0]


def screen(sent):
    """What is left to see."""
    rows = []
    for line in sent.split("\n"):
        row = ""
        for piece in line.split("\r"):
            row = piece + row[len(piece) :]
        rows.append(row.rstrip())
    return rows


def test_the_line_moves_during_a_silent_call_and_leaves_no_trace():
    sent, _ = on_terminal("work(); print('done')")
    assert len({frame for frame in sent.split("\r") if frame.endswith(" engines")}) > 1
    assert screen(sent) == ["done", ""]


def test_the_line_gives_way_to_results_warnings_and_errors():
    sent, _ = on_terminal(
        "limits.report('path-sat: depth 12'); work(); print('a', end='', flush=True); work(); "
        "print('b'); work(); output.warn('c'); work(); raise main.InputError('d')"
    )
    assert "path-sat: depth 12" in sent
    assert screen(sent) == ["ab", "smtenergy: c", "smtenergy: error: d", ""]


def test_an_interrupt_wipes_the_line():
    sent, _ = on_terminal("limits.report('x' * 30); work(); raise KeyboardInterrupt")
    assert "xxx" in sent
    assert screen(sent) == ["smtenergy: interrupted", ""]


def test_a_status_stays_text_and_fits_the_row():
    sent, _ = on_terminal(r"limits.report('\x1b[2J\n' + '東' * 99); work()")
    assert r"\x1b[2J\n東" in sent
    assert "\x1b" not in sent
    assert max(len(frame) + frame.count("東") for frame in sent.split("\r")) < 40


def test_a_worker_forked_while_the_line_is_drawn_can_print():
    _, piped = on_terminal(
        "import threading; lock = sys.stdout._line._lock; "
        "holder = threading.Thread(target=lock.acquire); holder.start(); holder.join(); "
        "os.fork() or (print('worker', flush=True), os._exit(0)); os.wait(); os._exit(0)",
        stdout=subprocess.PIPE,
    )
    assert piped == b"worker\n"


def test_piped_results_hold_no_progress():
    sent, piped = on_terminal("work(); print('done')", stdout=subprocess.PIPE)
    assert " engines" in sent
    assert piped == b"done\n"


def test_there_is_none_in_a_pipe():
    done = subprocess.run(command("limits.report('x'); work(); print('done')"), capture_output=True)
    assert (done.stdout, done.stderr) == (b"done\n", b"")


def test_there_is_none_on_a_dumb_terminal():
    assert on_terminal("work()", term="dumb")[0] == ""


def test_a_closed_standard_error_is_no_terminal():
    closed = ["sh", "-c", '"$@" 2>&-', "sh", *command("print('done')")]
    assert subprocess.run(closed, capture_output=True).stdout == b"done\n"
