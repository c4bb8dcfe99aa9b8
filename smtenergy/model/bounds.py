"""The bounds on the level, and the one definition of what a step does to level and budget."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from smtenergy.model.errors import InputError, quote, suggest
from smtenergy.model.numbers import integer, rational

Kind: TypeAlias = Literal["lower", "interval", "weak", "soft"]
Measure: TypeAlias = Literal["count", "consecutive", "sum"]
KINDS: tuple[Kind, ...] = get_args(Kind)
MEASURES: tuple[Measure, ...] = get_args(Measure)
LEVEL_KEYS = ("lower", "upper", "weak", "soft")


class Energy(NamedTuple):
    """The level at a position, and the budget for violations that is left after it."""

    level: int
    budget: int


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """The constraint on the level. `L`, `LU`, `LW` and `LSU` build the paper's four.

    The numbers are integers, or `Decimal`s for an arena that has a resolution.

    >>> Bounds.LW(0, 5) == Bounds(weak=5)
    True
    >>> Bounds.LSU(0, 3, 6, violations=2).step(Energy(level=3, budget=2), +2)
    Energy(level=5, budget=1)
    """

    lower: int = 0
    upper: int | None = None
    weak: int | None = None
    soft: int | None = None
    violations: int | None = None
    measure: Measure = "count"

    @classmethod
    def L(cls, lower: int = 0) -> "Bounds":
        """The level stays at `lower` or above."""
        return cls(lower=lower)

    @classmethod
    def LU(cls, lower: int, upper: int) -> "Bounds":
        """The level stays between `lower` and `upper`."""
        return cls(lower=lower, upper=upper)

    @classmethod
    def LW(cls, lower: int, weak: int) -> "Bounds":
        """The level stays at `lower` or above, and is cut down to `weak` after every edge."""
        return cls(lower=lower, weak=weak)

    @classmethod
    def LSU(
        cls,
        lower: int,
        soft: int,
        upper: int | None,
        *,
        violations: int,
        measure: Measure = "count",
    ) -> "Bounds":
        """As `LU`, with limited violations of `soft`. With no `upper`, any upper bound will do."""
        return cls(lower=lower, soft=soft, upper=upper, violations=violations, measure=measure)

    def __post_init__(self) -> None:
        for key in ("lower", "upper", "weak", "soft", "violations"):
            value = getattr(self, key)
            decimal = isinstance(value, Decimal) and rational(value, key).denominator > 1
            if (key == "lower" or value is not None) and not (decimal and key in self.energies):
                object.__setattr__(self, key, integer(value, key))
        if self.measure not in MEASURES:
            hint = suggest(self.measure, MEASURES)
            raise InputError(
                f"measure: {quote(self.measure)} is not count, consecutive or sum{hint}"
            )
        if self.weak is not None and (self.upper is not None or self.soft is not None):
            raise InputError("weak: a weak bound cannot be combined with upper or soft")
        if self.soft is None and (self.violations is not None or self.measure != "count"):
            raise InputError("soft: violations and measure need a soft bound")
        if self.soft is not None and self.violations is None:
            raise InputError("violations: a soft bound needs the most violations allowed")
        if self.budget < 0:
            raise InputError(f"violations: {quote(self.violations)} is negative")
        for below, above in (
            ("lower", "upper"),
            ("lower", "weak"),
            ("lower", "soft"),
            ("soft", "upper"),
        ):
            low, high = getattr(self, below), getattr(self, above)
            if low is not None and high is not None and high < low:
                raise InputError(f"{above}: {quote(high)} is below {below}, which is {quote(low)}")

    @property
    def energies(self) -> tuple[str, ...]:
        """The keys that are amounts of energy. `violations` is one only under `sum`."""
        return (*LEVEL_KEYS, "violations") if self.measure == "sum" else LEVEL_KEYS

    def converted(self, convert: Callable[[Any, str], Any]) -> "Bounds":
        """The same bounds in other units. `convert` takes an amount and its key."""
        bounds = copy(self)
        for key in self.energies:
            if (value := getattr(self, key)) is not None:
                object.__setattr__(bounds, key, convert(value, key))
        return bounds

    @property
    def kind(self) -> Kind:
        """Which of the paper's constraints this is."""
        if self.soft is not None:
            return "soft"
        if self.weak is not None:
            return "weak"
        return "lower" if self.upper is None else "interval"

    @property
    def monotone(self) -> bool:
        """Whether a higher level is never worse for Player 1: true of lower and weak bounds."""
        return self.upper is None and self.soft is None

    @property
    def top(self) -> int | None:
        """The highest level that a play can have, if there is one."""
        return self.upper if self.weak is None else self.weak

    @property
    def budget(self) -> int:
        """The budget for violations before the first position."""
        return self.violations or 0

    def spend(self, budget: Any, level: Any) -> Any:
        """The budget left after a position at this level. Takes integers or arrays of them."""
        if self.soft is None:
            return budget
        violates = level > self.soft
        if self.measure == "count":
            return budget - violates
        if self.measure == "sum":
            return budget - violates * (level - self.soft)
        return self.budget + violates * (budget - 1 - self.budget)  # full again at `soft` or below

    def step(self, energy: Energy, weight: int, helper: bool = False) -> Energy | None:
        """The energy after an edge, or None if the edge breaks the bounds.

        An arrival at a `helper` state is in the middle of an action, and leaves the budget alone.
        """
        level = energy.level + weight
        if self.weak is not None and level > self.weak:
            level = self.weak
        if level < self.lower or (self.upper is not None and level > self.upper):
            return None
        budget = energy.budget if helper else self.spend(energy.budget, level)
        return Energy(level, budget) if budget >= 0 else None

    def start(self, credit: int) -> Energy | None:
        """The energy at the first position, which can itself be a violation."""
        return self.step(Energy(credit, self.budget), 0)

    def to_dict(self) -> dict[str, Any]:
        """The keys of the game file that describe these bounds."""
        keys = {key: getattr(self, key) for key in BOUND_KEYS if getattr(self, key) is not None}
        if self.lower == 0:
            del keys["lower"]
        if self.soft is None:
            del keys["measure"]
        return keys


BOUND_KEYS = tuple(field.name for field in fields(Bounds))
