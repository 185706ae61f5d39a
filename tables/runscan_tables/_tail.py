"""What the builder makes, a table stores and the runtime uses: one tail for each cell."""

from bisect import bisect_left
from collections.abc import Sequence
from operator import neg
from typing import NamedTuple

# Smaller p-values are reported as "at most this". No table reaches it: see MAX_TABLE_N.
P_FLOOR = 1e-300


class Statistic(NamedTuple):
    """A chart with the settings that its distribution depends on."""

    chart: str
    window: int = 0
    words: tuple[str, ...] = ()


class Cell(NamedTuple):
    """One conditional distribution: a statistic, over the orders of n1 ones among n."""

    statistic: Statistic
    n: int
    n1: int


def stored_n1(chart: str, n: int, n1: int) -> int:
    """Swapping ones and zeros leaves the step statistic as it is, so half its cells serve all."""
    return min(n1, n - n1) if chart == "step" else n1


class Tail:
    """The p-values of a statistic, from its least alarming value to its most alarming.

    Position i stands for the value `first + direction * i`. Position 0 has the p-value 1, and
    every position past the last has the p-value 0.
    """

    #: Neighbouring p-values closer than this share are equal: the earlier value cannot occur.
    tolerance = 0.0

    def __init__(
        self, first: int, direction: int, values: Sequence[float], floor: float = P_FLOOR
    ) -> None:
        self.first = first
        self.direction = direction
        self.values = values
        self.floor = floor

    def at(self, value: int) -> tuple[float, bool]:
        """The p-value of any whole number, and whether it is only an upper bound."""
        position = (value - self.first) * self.direction
        if position <= 0:
            return 1.0, False
        if position >= len(self.values):
            return 0.0, False
        p_value = self.values[position]
        return p_value, p_value <= self.floor

    def first_at_most(self, level: float) -> int:
        """The first position whose p-value is at most `level`; the length if there is none."""
        return bisect_left(self.values, -level, key=neg)

    def whole(self) -> list[float]:
        """Every p-value."""
        return list(self.values)
