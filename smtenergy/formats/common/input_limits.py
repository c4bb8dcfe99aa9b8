"""The limits on input. docs/formats.md states them; that on one number is in `model.numbers`."""

from smtenergy.model.errors import InputError

MAX_BYTES = 400_000_000
"""The size of a file, after decompression."""

MAX_NESTING = 200
"""How deep brackets, elements or subgraphs may lie within each other."""

MAX_UNLISTED = 1_000_000
"""The states, or edges, that a file may call for without listing each."""

MAX_GROWTH = 20_000_000
"""The digits that exponents, a scale or priorities may add, over all numbers that grow long."""

LONG = 1000
"""A number counts towards `MAX_GROWTH` if it gains more digits than this."""


def expect_nesting(depth: int, place: str) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"{place}: the nesting is more than {MAX_NESTING} levels deep")


def expect_listed(unlisted: int, what: str, place: str) -> None:
    if unlisted > MAX_UNLISTED:
        raise InputError(f"{place}: {what}, which is past the limit of {MAX_UNLISTED:,}")


class Growth:
    """Keeps a short file of numbers such as `1e99999` from filling the memory."""

    def __init__(self) -> None:
        self.digits = 0

    def add(self, digits: int, place: str) -> None:
        if digits > LONG:
            self.digits += digits
        if self.digits > MAX_GROWTH:
            raise InputError(f"{place}: the numbers expand past the limit of {MAX_GROWTH:,} digits")
