"""The program that `sat_pysat` runs: one PySAT solver, which answers requests on a pipe.

It imports nothing of ours and nothing of the user's, so it starts quickly. A message is its length
in eight bytes, then a marshalled value. A reply that is a string says what went wrong.
"""

import gc
import marshal
import os
import sys
from typing import Any, BinaryIO


def _receive() -> Any:
    size = int.from_bytes(sys.stdin.buffer.read(8))
    return marshal.loads(sys.stdin.buffer.read(size))


def _send(replies: BinaryIO, value: Any) -> None:
    data = marshal.dumps(value)
    replies.write(len(data).to_bytes(8) + data)
    replies.flush()


def _limit_memory(most: int) -> None:
    try:
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (most, most))
    except (ImportError, ValueError, OSError):
        pass


def _serve(replies: BinaryIO) -> None:
    gc.disable()  # it would walk through millions of clauses, again and again
    sys.path[:], name, with_proof, memory = _receive()
    _limit_memory(memory)
    from pysat.solvers import Solver

    solver = Solver(name=name, with_proof=True) if with_proof else Solver(name=name)
    while True:
        request = _receive()
        if request == "proof":
            lines = [*(solver.get_proof() or ()), "0", ""]  # some leave out the empty clause
            _send(replies, "\n".join(lines).encode())
            continue
        clauses, assumptions = request
        for clause in clauses:
            solver.add_clause(clause)
        if solver.solve(assumptions=assumptions):
            _send(replies, [literal for literal in solver.get_model() or () if literal > 0])
        else:
            _send(replies, None)


if __name__ == "__main__":
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a solver prints must not mix with the replies
    try:
        _serve(channel)
    except Exception as error:
        _send(channel, repr(error))
