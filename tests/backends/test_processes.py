"""Time limits, Ctrl-C and `kill -9` stop a solver, and leave no process or file behind."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

import psutil
import pytest

import smtenergy as se
from smtenergy.backends import sat, smt
from smtenergy.limits import Deadline, OutOfTime
from tests.encodings.puzzles import pump

HOLES = 14
PIGEONS = [[p * HOLES + h + 1 for h in range(HOLES)] for p in range(HOLES + 1)]
CLAUSES = PIGEONS + [
    [-one[h], -other[h]]
    for i, one in enumerate(PIGEONS)
    for other in PIGEONS[:i]
    for h in range(HOLES)
]
"""The pigeonhole principle, which no solver here refutes in a day."""

SCRIPT = "".join(f"(declare-fun p{v} () Bool)" for row in PIGEONS for v in row) + "".join(
    f"(assert (or {' '.join(f'p{v}' if v > 0 else f'(not p{-v})' for v in clause)}))"
    for clause in CLAUSES
)
each_backend = pytest.mark.parametrize(
    ("backend", "formula"), [(sat, CLAUSES), (smt, SCRIPT)], ids=["sat", "smt"]
)


def until(condition):
    deadline = Deadline.after(60)
    while not (found := condition()):
        deadline.check()
        time.sleep(0.02)
    return found


def gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@each_backend
def test_a_time_limit_stops_the_solver(backend, formula):
    threads = set(threading.enumerate())
    with pytest.raises(OutOfTime), backend.session(None, Deadline.after(0.3)) as session:
        session.add(formula)
        session.check()
    assert until(lambda: set(threading.enumerate()) <= threads)


@each_backend
def test_ctrl_c_stops_the_solver_and_works_again(backend, formula):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for _ in range(2):
            with pytest.raises(KeyboardInterrupt), backend.session(None, Deadline()) as session:
                session.add(formula)
                threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
                session.check()
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_crash_of_the_worker_is_a_limit():
    before = set(psutil.Process().children())
    with sat.session(None, Deadline()) as session:
        assert session.check()
        children = set(psutil.Process().children()) - before
        (worker,) = (child for child in children if "sat_worker" in child.cmdline()[-1])
        worker.kill()
        with pytest.raises(se.LimitReached, match="SIGKILL"):
            session.check()


@pytest.mark.parametrize("ending", ["wait", "exit 0"])
def test_the_children_of_a_program_end_with_it(ending, program, tmp_path):
    solver = program(f"sleep 600 & echo $! > {tmp_path}/pid; {ending}")
    result = se.solve(pump(3, 1), "path-sat", timeout=1, solver=solver)
    assert result.winner is None
    with suppress(psutil.NoSuchProcess):
        child = psutil.Process(int((tmp_path / "pid").read_text()))
        assert until(lambda: gone(child))


@pytest.mark.parametrize("outside", [False, True], ids=["built-in", "program"])
def test_nothing_outlives_a_parent_that_is_killed(outside, program, tmp_path):
    solver = program("sleep 600 & wait") if outside else None
    (scratch := tmp_path / "scratch").mkdir()
    (script := tmp_path / "unguarded.py").write_text(
        "from smtenergy.backends import sat\n"
        "from smtenergy.limits import Deadline\n"
        f"with sat.session({solver!r}, Deadline()) as session:\n"
        f"    session.add({CLAUSES})\n"
        "    session.check()\n"
    )
    with subprocess.Popen([sys.executable, script], env=os.environ | {"TMPDIR": scratch}) as parent:
        try:
            family = psutil.Process(parent.pid)
            until(lambda: len(family.children(recursive=True)) == 2 + outside)
            children = family.children(recursive=True)
            until(lambda: outside or any(sum(c.cpu_times()[:2]) > 0.15 for c in children))
        finally:
            parent.kill()
    assert until(lambda: all(map(gone, children)))
    assert not list(scratch.iterdir())


def test_a_daemonic_spawned_worker_can_solve(tmp_path):
    (script := tmp_path / "pool.py").write_text(
        "import multiprocessing, smtenergy as se\n"
        "def winner(engine):\n"
        "    game = se.Game.from_dict({'initial': 'a', 'edges': [['a', 'a', 0]]})\n"
        "    return se.solve(game, engine).winner\n"
        "if __name__ == '__main__':\n"
        "    with multiprocessing.get_context('spawn').Pool(1) as pool:\n"
        "        print(pool.map(winner, ['path-sat', 'path-smt']))\n"
    )
    assert subprocess.check_output([sys.executable, script], text=True) == "[1, 1]\n"
