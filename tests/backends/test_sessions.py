"""Sessions answer incrementally, whichever solver is behind them."""

import shlex
import sys
import sysconfig
from itertools import product
from pathlib import Path
from random import Random

import pytest

import smtenergy as se
from smtenergy.backends import sat, smt
from smtenergy.backends.sat_pysat import SOLVERS, resolve
from smtenergy.limits import Deadline
from tests.encodings import peers

Z3 = shlex.quote(str(Path(sysconfig.get_path("scripts"), "z3")))
CVC5 = shlex.join([sys.executable, "-P", peers.__file__])


@pytest.mark.parametrize("solver", [*SOLVERS, f"{Z3} -dimacs"], ids=[*SOLVERS, "program"])
def test_sat_answers_agree_with_a_truth_table(solver):
    rng = Random(1)

    def literals(count):
        return [rng.choice([-v, v]) for v in rng.sample(range(1, 8), count)]

    models = [set(model) for model in product(*((-v, v) for v in range(1, 8)))]
    with sat.session(solver, Deadline()) as session:
        while models:
            clauses, assumed = [literals(3) for _ in range(3)], literals(rng.randint(0, 3))
            models = [m for m in models if all(m.intersection(clause) for clause in clauses)]
            session.add(clauses)
            expected = [model for model in models if model.issuperset(assumed)]
            assert session.check(assumed) == bool(expected)
            if expected:
                assert {v if session.value(v) else -v for v in range(1, 8)} in expected


@pytest.mark.parametrize("solver", [None, f"{Z3} -dimacs"], ids=["built-in", "program"])
def test_no_clauses_and_the_empty_clause(solver):
    with sat.session(solver, Deadline()) as session:
        assert session.check() and session.value(-5)
        session.add([[1], []])
        assert not session.check()


@pytest.mark.parametrize("solver", [None, "z3", Z3, f"{Z3} -in", f"{Z3} -smt2 {{}}", CVC5])
def test_smt_values_are_exact(solver):
    huge = 10**4400
    with smt.session(solver, Deadline()) as session:
        session.add("(set-logic QF_LIA)\n(declare-fun x () Int) ; (declare-fun y () Int)")
        session.add(f"(declare-const p Bool) (assert (= x (ite p (- 1{'0' * 4400}) 7)))")
        assert session.check(["p"]) and (session.integer("x"), session.boolean("p")) == (
            -huge,
            True,
        )
        session.add("(assert (< 0 x))")
        assert not session.check(["p"])
        assert session.check() and (session.integer("x"), session.boolean("p")) == (7, False)


@pytest.mark.parametrize("solver", [None, Z3], ids=["built-in", "program"])
def test_horn_clauses_give_definitions(solver):
    clauses = (
        "(assert (even 0)) (assert (forall ((x Int)) (=> (even x) (even (+ x 2)))))"
        "(assert (forall ((x Int)) (=> (and (even x) (< x 0)) false)))"
    )
    with smt.session(solver, Deadline()) as session:
        session.add(f"(set-logic HORN)\n(declare-fun even (Int) Bool) {clauses}")
        assert session.check()
        assert peers.by_cvc5(f"(set-logic LIA) {session.definitions()} {clauses} (check-sat)")


def test_z3_giving_up_is_a_limit():
    with smt.session(None, Deadline(), {"rlimit": 1}) as session:
        session.add("(declare-fun x () Int) (declare-fun y () Int) (assert (< (* 3 x) y (* 5 x)))")
        with pytest.raises(se.LimitReached, match="Z3"):
            session.check()


def test_names_of_solvers(monkeypatch):
    monkeypatch.setenv("PATH", "")
    names = ["cadical", "minisat", "g3", "Cadical153", "./mine --fast"]
    full = ["cadical195", "minisat22", "glucose3", "cadical153", None]
    assert [resolve(name, proof=False) for name in names] == full
    for name in ("kissat", "kissat404", "ks"):
        with pytest.raises(se.InputError, match="answers wrongly"):
            resolve(name, proof=False)
