"""Whatever proof a SAT program writes, as DRAT in text, which every proof checker reads.

>>> as_text(b"a\\x02\\x05\\0d\\x83\\x01\\0a\\0")
b'1 -2 0\\nd -65 0\\n0\\n'
"""

import re
from collections.abc import Callable, Iterator

_LITERALS = rb"((?:-?[1-9][0-9]* )*0)"
_DRAT = re.compile(rb"(d )?" + _LITERALS)
_FRAT = re.compile(rb"(?:a |(d ))[0-9]+ " + _LITERALS + rb"(?: l [-0-9 ]*0)?")
_FRAT_BOOKKEEPING = re.compile(rb"[ofrt] [-0-9 ]*0")
_NUMBER = re.compile(rb"[\x80-\xff]{0,9}[\x01-\x7f]")
_BINARY_STEP = re.compile(rb"([ad])((?:" + _NUMBER.pattern + rb")*)\0")


def as_text(proof: bytes, tick: Callable[[], None] = lambda: None) -> bytes:
    """Takes DRAT in text or binary, or FRAT in text. Raises `ValueError` on anything else."""
    lines = []
    for line in _binary_steps(proof) if b"\0" in proof else _text_steps(proof):
        tick()
        lines.append(line)
    if b"0" not in lines:  # some solvers leave out the empty clause
        lines.append(b"0")
    return b"\n".join([*lines, b""])


def _text_steps(proof: bytes) -> Iterator[bytes]:
    """FRAT is DRAT with a number for each clause, hints, and a list of the clauses at each end."""
    form = _FRAT if re.search(rb"(?m)^[ao] ", proof) else _DRAT
    for row in proof.splitlines():
        line = b" ".join(row.split())
        if step := form.fullmatch(line):
            yield (step[1] or b"") + step[2]
        elif line and line.split()[0] != b"c" and not _FRAT_BOOKKEEPING.fullmatch(line):
            raise ValueError("a line is no step of DRAT or FRAT")


def _binary_steps(proof: bytes) -> Iterator[bytes]:
    at = 0
    while at < len(proof):
        step = _BINARY_STEP.match(proof, at)
        if step is None:
            raise ValueError("the bytes are no step of binary DRAT")
        literals = map(_literal, _NUMBER.findall(step[2]))
        yield b"d " * (step[1] == b"d") + b" ".join([*literals, b"0"])
        at = step.end()


def _literal(digits: bytes) -> bytes:
    """Seven bits to a byte, the lowest first. The lowest bit of all is the sign."""
    number = sum((digit & 0x7F) << 7 * i for i, digit in enumerate(digits))
    return b"%d" % (-(number >> 1) if number & 1 else number >> 1)
