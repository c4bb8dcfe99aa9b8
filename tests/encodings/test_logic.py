"""The clauses compute what Python's integers do, and terms are standard SMT-LIB."""

from random import Random

import pytest
from pysat.solvers import Minisat22

from smtenergy.encodings import smtlib
from smtenergy.encodings.logic_cnf import Clauses
from smtenergy.limits import Deadline
from tests.encodings.peers import by_cvc5


@pytest.mark.parametrize("size", [1, 3, 9, 2**63, 10**30])
def test_circuits_are_exact(size):
    rng = Random(size)
    for _ in range(60 if size < 10 else 8):
        cnf, operands, assumed = Clauses(Deadline()), [], []
        for _ in range(2):
            values = [rng.randint(-size, size) for _ in range(rng.randint(1, 3))]
            if rng.random() < 0.3:
                word = cnf.number("n", "", min(values), max(values))
                assumed.append(cnf.equal(word, cnf.constant(values[0])))
            else:
                cases = [(cnf.boolean("case", ""), value) for value in values]
                word = cnf.select("n", "", cases)
                assumed += [cases[0][0], *(-case for case, _ in cases[1:])]
            operands.append((word, values[0]))
        (a, x), (b, y) = operands
        numbers = [
            (cnf.add(a, b), x + y),
            (cnf.add(cnf.add(a, a), b), 2 * x + y),
            (cnf.ite(cnf.at_most(a, b), a, b), min(x, y)),
            (cnf.stored("sum", "", cnf.add(a, b), x + y - rng.randint(0, 2), x + y + 1), x + y),
        ]
        truths = [(cnf.at_most(a, b), x <= y), (cnf.equal(a, b), x == y), (cnf.at_most(a, a), True)]
        right = cnf.every(
            [cnf.equal(word, cnf.constant(value)) for word, value in numbers]
            + [literal if value else -literal for literal, value in truths]
        )
        with Minisat22(bootstrap_with=cnf.clauses) as solver:
            assert solver.solve(assumed)
            true = set(solver.get_model()).__contains__
            assert [word.value(true) for word, _ in numbers] == [value for _, value in numbers]
            assert [true(literal) for literal, _ in truths] == [value for _, value in truths]
            assert not solver.solve([*assumed, -right])


def test_terms_of_any_arity_and_size_are_standard():
    huge = 10**5000
    facts = [
        smtlib.every([]),
        smtlib.negate(smtlib.some([])),
        smtlib.some([smtlib.eq(smtlib.total([]), 0)]),
        smtlib.eq(smtlib.total([-huge, huge, smtlib.total([3])]), smtlib.times(-1, -3)),
        smtlib.lt(smtlib.minimum(-huge, 2), smtlib.maximum(-huge, smtlib.minus(1, huge))),
    ]
    for formula, holds in (
        (smtlib.every(facts), True),
        (smtlib.negate(smtlib.every(facts)), False),
    ):
        assert by_cvc5(smtlib.script([smtlib.logic("QF_LIA"), smtlib.assertion(formula)])) == holds
