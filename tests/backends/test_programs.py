"""An outside solver's model is checked like our own, and whatever else it does gives unknown."""

import shlex
import sys
from shutil import which

import pytest

import smtenergy as se
from smtenergy.backends import programs
from tests.backends.test_sessions import CVC5, Z3
from tests.encodings.peers import proof_holds
from tests.encodings.puzzles import game, pump, subset_sum
from tests.games import EXAMPLES

WON, LOST = pump(3, 1), pump(3, 4)
each_engine = pytest.mark.parametrize("engine", ["path-smt", "path-sat"])


@pytest.mark.parametrize(("engine", "solver"), [("path-smt", CVC5), ("path-sat", Z3)])
def test_a_real_program_decides(engine, solver):
    for problem, winner in ((WON, 1), (LOST, 2)):
        result = se.solve(problem, engine, solver=solver)
        assert (result.winner, result.certified) == (winner, True)


LIKE_MINISAT = f"""
case $1 in -*) shift; esac
{Z3} "$1" | sed 's/^s //; s/ISFIABLE//; s/^v //' | tee "${{2:-/dev/null}}" | grep SAT
"""


def test_a_model_in_a_file_of_its_own(program):
    assert se.solve(WON, "path-sat", solver=program(LIKE_MINISAT, "{} {model}")).winner == 1


@pytest.mark.parametrize("flags", ["", "-verb=0", "-verb=0 {}", "-verb=0 {} {model}"])
def test_minisat_is_given_a_file_for_its_model_whatever_its_flags(program, flags):
    assert se.solve(WON, "path-sat", solver=program(LIKE_MINISAT, flags, "minisat_2.2")).certified


@pytest.mark.skipif(not which("minisat"), reason="needs the minisat program")
@pytest.mark.parametrize("engine", ["path-sat", "invariant", "strategies"])
def test_the_real_minisat_when_it_is_quiet(engine):
    results = [se.solve(problem, engine, solver="minisat -verb=0") for problem in (WON, LOST)]
    assert [(result.winner, result.certified) for result in results] == [(1, True), (2, True)]


@pytest.mark.skipif(not which("cadical"), reason="needs the cadical program")
@pytest.mark.parametrize("solver", ["cadical -q", "cadical --no-binary"])
@pytest.mark.parametrize(
    ("engine", "problem"), [("path-sat", subset_sum(5, 8, False)), ("invariant", WON)]
)
def test_a_proof_from_the_real_cadical_is_checked_as_text(engine, problem, solver, tmp_path):
    assert se.solve(problem, engine, solver=solver, proof=tmp_path).certified
    assert b"\0" not in (tmp_path / "proof.drat").read_bytes() and proof_holds(tmp_path)


def test_a_model_that_went_nowhere_gets_a_hint(program):
    result = se.solve(WON, "path-sat", solver=program(LIKE_MINISAT, "-verb=0"))
    assert result.winner is None and "name that file {model}" in result.reason


@pytest.mark.parametrize(
    "written",
    [
        b"c by hand\r\n1  -200 0\r\nd 1 -200 0\r\n",
        b"a\x02\x91\x03\0d\x02\x91\x03\0a\0",
        b"o 1 1 0\na 7 1 -200 0 l 1 -2 0\nr 7 8 0\nd 8 1 -200 0\na 9 0\nf 1 1 0\nf 9 0\n",
    ],
    ids=["text", "binary", "FRAT"],
)
def test_a_proof_is_kept_as_drat_in_text(program, tmp_path, written):
    (tmp_path / "written").write_bytes(written)
    body = f'{Z3} "$2"; [ -z "$3" ] || cp {shlex.quote(str(tmp_path / "written"))} "$3"'
    result = se.solve(LOST, "path-sat", solver=program(body, "-q", "cadical"), proof=tmp_path)
    assert result.winner == 2
    assert (tmp_path / "proof.drat").read_text() == "1 -200 0\nd 1 -200 0\n0\n"


@pytest.mark.parametrize(
    "written",
    [b"5 1 0 2 3 0\n", b"o\x02\x02\0", b"a\x0a\x02\0\x04\0", b"a\x02\0a\x83", b"1 -2"],
    ids=["LRAT", "binary FRAT", "binary LRAT", "binary cut short", "text cut short"],
)
def test_no_other_proof_is_called_drat(program, tmp_path, written):
    (tmp_path / "written").write_bytes(written)
    solver = program(f'{Z3} "$1"; cp {shlex.quote(str(tmp_path / "written"))} "$2"', "{} {proof}")
    result = se.solve(LOST, "path-sat", solver=solver, proof=tmp_path)
    assert result.winner is None and "have it write DRAT" in result.reason
    assert not (tmp_path / "proof.drat").exists()


def test_a_proof_from_a_program(program, tmp_path):
    stuck = game([["a", "t", -1]], targets=["t"])
    solver = program(f'{Z3} "$1"; echo 0 > "$2"', "{} {proof}")
    assert se.solve(stuck, "path-sat", solver=solver, proof=tmp_path).winner == 2
    assert proof_holds(tmp_path)
    result = se.solve(stuck, "path-sat", solver=program(f'{Z3} "$1"', "{} {proof}"), proof=tmp_path)
    assert result.winner is None and "wrote no proof" in result.reason
    with pytest.raises(se.InputError, match=r"needs \{proof\}"):
        se.solve(stuck, "path-sat", solver=Z3, proof=tmp_path)


@each_engine
@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("exit 0", "it printed nothing"),
        ("echo no licence >&2; exit 7", "exit status 7; it printed 'no licence'"),
        (f"echo {'long ' * 20}cause{' long' * 20} >&2; exit 1", "long cause long"),
        ("echo unsat; echo s UNSATISFIABLE; kill -KILL $$", "crashed (killed by SIGKILL"),
        (r"printf '\377\033[2J((('", "gave no answer"),
        ("echo the formula is unsat or s UNSATISFIABLE", "gave no answer"),
        ("echo unknown; echo s UNKNOWN", "answered unknown"),
        ("echo sat; echo unsat; echo s SATISFIABLE; echo s UNSATISFIABLE", "gave no answer"),
        ("echo s SATISFIABLE; echo sat", "no model that can be read"),
        ("echo s SATISFIABLE; echo v 1-2 0; echo sat; echo '((('", "no model that can be read"),
        ("echo '(error \"line 1\")'; echo unsat", "the solver"),
        ("yes", "printed more than"),
    ],
)
def test_what_is_no_answer_gives_unknown(engine, body, reason, program, monkeypatch):
    monkeypatch.setattr(programs, "_MOST_OUTPUT", 1 << 20)
    result = se.solve(WON, engine, solver=program(body))
    assert result.winner is None and reason in result.reason and result.reason.isprintable()


@pytest.mark.parametrize(
    ("engine", "edit"),
    [
        ("path-smt", "s/true/false/g"),
        ("path-smt", "s/(level_1 [0-9]*)/(level_1 9)/"),
        ("path-sat", "/^v/s/-//g"),
        ("path-sat", "s/^v .*/v 1 0/"),
    ],
)
def test_a_false_model_gives_unknown(engine, edit, program):
    result = se.solve(WON, engine, solver=program(f"{Z3} \"$1\" | sed '{edit}'"))
    assert result.winner is None and "does not satisfy the formula" in result.reason


@each_engine
def test_a_false_unsat_is_never_a_verdict(engine, program, cli):
    liar = program("echo unsat; echo s UNSATISFIABLE")
    outcome = cli("solve", EXAMPLES / "tank.json", "--engine", engine, "--solver", liar, "--json")
    assert outcome.status == 3 and '"winner": null' in outcome.out


@each_engine
@pytest.mark.parametrize("solver", ["", "no-such-solver", "'open", "z3\0", 3, __file__])
def test_a_solver_that_cannot_be_run_is_bad_input(engine, solver):
    with pytest.raises(se.InputError, match=r"^solver: "):
        se.solve(WON, engine, solver=solver)


@each_engine
def test_no_shell_reads_the_command(engine, program, tmp_path):
    witness = tmp_path / "touched"
    se.solve(WON, engine, solver=program("exit 1", f"; touch {witness} $(touch {witness})"))
    assert not witness.exists()


def test_braces_inside_a_script_are_left_alone():
    script = f"{shlex.quote(sys.executable)} -c 'print(len({{}}) + 1)' {{}}"
    report = se.crosscheck([WON], engines="explicit", external=script)
    assert report.to_dict()["solvers"]["external"]["agreed"] == 1
