"""What a constraint may say, so that it is written once and lowered to SMT-LIB or to CNF."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from smtenergy import limits
from smtenergy.model.errors import LimitReached

B = TypeVar("B")
N = TypeVar("N")

_MOST_BYTES = 2 << 30


class Logic(ABC, Generic[B, N]):
    """A growing formula over truth values of type `B` and integers of type `N`.

    Only `require` constrains anything: whatever else is added can always be satisfied.
    """

    true: B
    false: B

    def __init__(self, deadline: limits.Deadline) -> None:
        self.deadline = deadline
        self.room = min(limits.memory() // 4, _MOST_BYTES)  # the solver needs the rest
        self.size = 0

    def grow(self, size: int) -> None:
        """Count the bytes that a part of the formula takes, and heed the limits."""
        self.size += size
        self.deadline.check()
        self.expect_room(self.size)

    def expect_room(self, size: int) -> None:
        if size > self.room:
            raise LimitReached(f"the formula would take more than {self.room >> 20:,} MB")

    @abstractmethod
    def note(self, text: str) -> None:
        """Add a comment."""

    @abstractmethod
    def boolean(self, name: str, meaning: str) -> B:
        """A new variable."""

    @abstractmethod
    def named(self, name: str, meaning: str, value: B) -> B:
        """A literal that is equivalent to `value`, and so can be assumed and read."""

    @abstractmethod
    def require(self, *either: B) -> None:
        """Assert that one of these holds."""

    @abstractmethod
    def negate(self, value: B) -> B: ...

    @abstractmethod
    def some(self, values: Iterable[B]) -> B: ...

    @abstractmethod
    def every(self, values: Iterable[B]) -> B: ...

    @abstractmethod
    def iff(self, left: B, right: B) -> B: ...

    @abstractmethod
    def constant(self, value: int) -> N: ...

    @abstractmethod
    def number(self, name: str, meaning: str, low: int, high: int) -> N:
        """A new variable that can take any value from `low` to `high`, and perhaps others."""

    @abstractmethod
    def stored(self, name: str, meaning: str, value: N, low: int, high: int) -> N:
        """A number that can be read, and equals `value` whenever that is from `low` to `high`."""

    @abstractmethod
    def select(self, name: str, meaning: str, cases: Sequence[tuple[B, int]]) -> N:
        """The constant of the case that holds. At most one may."""

    @abstractmethod
    def add(self, left: N, right: N) -> N: ...

    @abstractmethod
    def ite(self, condition: B, then: N, otherwise: N) -> N: ...

    @abstractmethod
    def at_most(self, left: N, right: N) -> B: ...

    @abstractmethod
    def equal(self, left: N, right: N) -> B: ...

    @abstractmethod
    def text(self) -> str:
        """The whole formula, as a file."""
