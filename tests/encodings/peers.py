"""Second opinions that share no code with the encodings: cvc5, MiniSat, dratify and a search.

Run as a script, this file is an outside SMT-LIB solver.
"""

import sys

import cvc5


def cvc5_output(script, **options):
    """What cvc5 prints for a script, which it reads by the letter of the standard."""
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    for key, value in {"strict-parsing": "true", **options}.items():
        solver.setOption(key, value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "formula")
    printed = []
    while not (command := parser.nextCommand()).isNull():
        printed.append(command.invoke(solver, parser.getSymbolManager()))
    return "".join(printed)


def by_cvc5(script):
    return {"sat\n": True, "unsat\n": False}[cvc5_output(script)]


def by_minisat(text):
    """The true variables of a model, or None. The header must count the file exactly."""
    from pysat.solvers import Minisat22

    header, *rows = (line.split() for line in text.splitlines() if line[0] != "c")
    assert all(row[-1] == "0" for row in rows)
    clauses = [list(map(int, row[:-1])) for row in rows]
    assert header[:2] == ["p", "cnf"] and int(header[3]) == len(clauses)
    assert all(0 < abs(literal) <= int(header[2]) for clause in clauses for literal in clause)
    with Minisat22(bootstrap_with=clauses) as solver:
        return (
            {literal for literal in solver.get_model() if literal > 0} if solver.solve() else None
        )


def proof_holds(folder):
    from dratify import check_proof, parse_dimacs

    formula = parse_dimacs((folder / "formula.cnf").read_text())
    return check_proof(formula, (folder / "proof.drat").read_text()).ok


def shortest(game, most):
    """The fewest edges of a path to a target or of a lasso, or None if that is over `most`."""
    from smtenergy.certificates.reduction import reduce

    game = reduce(game).game
    bounds, arena = game.bounds, game.arena

    def entries(state, energy):
        """Where a loop can start. One from a target may give up some of its level or budget."""
        if game.objective == "survive":
            return [energy]
        if game.objective == "reach" or not game.marked[state]:
            return []
        levels = range(bounds.lower if bounds.weak is not None else energy.level, energy.level + 1)
        return [type(energy)(x, b) for x in levels for b in range(energy.budget + 1)]

    def closes(entry, state, energy):
        if entry is None or entry[0] != state or energy.budget < entry[1].budget:
            return False
        return energy.level >= entry[1].level if bounds.monotone else energy.level == entry[1].level

    start = bounds.start(game.credit)
    layer = set() if start is None else {(game.start, start, None)}
    for depth in range(most + 1):
        if any(game.goal[q] or closes(entry, q, energy) for q, energy, entry in layer):
            return depth
        stems = [(q, energy) for q, energy, entry in layer if entry is None]
        layer |= {(q, less, (q, less)) for q, energy in stems for less in entries(q, energy)}
        layer = {
            (head, after, entry)
            for q, energy, entry in layer
            for _, head, weight in map(arena.arc, arena.outgoing[q])
            if (after := bounds.step(energy, weight, arena.helpers[head])) is not None
        }
    return None


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        print(cvc5_output(file.read()), end="")
