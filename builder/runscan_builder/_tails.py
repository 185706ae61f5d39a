"""From the chains' numbers to tails: rounded from exact counts, or worked out as needed."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import comb
from typing import Any

from runscan_tables._errors import MAX_SECONDS, TooLargeError
from runscan_tables._tail import P_FLOOR, Tail

from ._chains import Track


def rounded_tail(n: int, n1: int, below: Sequence[int], direction: int) -> Tail:
    """The tail from an exact chain's counts."""
    return tail_of_shares(below, comb(n, n1), direction)


def tail_of_shares(below: Sequence[int], total: int, direction: int) -> Tail:
    """The correctly rounded tail: Python's division of two integers rounds correctly."""
    lowest, highest = bisect_right(below, 0) - 1, bisect_left(below, total) - 1
    between = below[lowest + 1 : highest + 1]
    counts = [total - count for count in between] if direction > 0 else between[::-1]
    values = [1.0, *(max(count / total, P_FLOOR) for count in counts)]
    return Tail(lowest if direction > 0 else highest, direction, values)


def without_rounding_dust(p: float) -> float:
    """Move to a short decimal that lies within the rounding error, so 1/20 is at most 0.05."""
    short = round(p, 8)
    return short if abs(short - p) < min(1e-13, 1e-9 * p) else p


def refuse_if_slow(seconds: float, what: str, remedy: str) -> None:
    if seconds > MAX_SECONDS:
        raise TooLargeError(f"{what} would take about {seconds / 60:,.0f} minutes. {remedy}")


class LazyTail(Tail, ABC):
    """A tail of a statistic that is alarming when large, each p-value worked out on first use."""

    def __init__(self, lowest: int, highest: int, track: Track) -> None:
        super().__init__(lowest, 1, _PValues(self, range(lowest, highest + 1)))
        self._track = track
        self._known: dict[int, tuple[float, bool]] = {}

    @abstractmethod
    def evaluate(self, value: int) -> tuple[float, bool]:
        """The p-value of a value above the lowest, and whether it is a bound."""

    @abstractmethod
    def guess(self, value: int) -> float:
        """A quick, rough p-value. It only says where a search begins."""

    def at(self, value: int) -> tuple[float, bool]:
        if not 0 < value - self.first < len(self.values):
            return super().at(value)
        if value not in self._known:
            p, is_bound = self.evaluate(value)
            self._known[value] = without_rounding_dust(p), is_bound
        return self._known[value]

    def first_at_most(self, level: float) -> int:
        low, high, stride = 0, len(self.values), 1
        probe = bisect_left(range(high - 1), -level, key=lambda i: -self.guess(self.first + i))
        start = probe
        while low < high:
            if self.values[probe] <= level:
                high, probe = probe, start - stride
            else:
                low, probe = probe + 1, start + stride
            stride *= 2
            if not low <= probe < high:
                probe = (low + high) // 2
        return low

    def whole(self) -> list[float]:
        return [
            self.values[position] for position in self._track(range(len(self.values)), "values")
        ]


class _PValues(Sequence[float]):
    def __init__(self, tail: Tail, values: range) -> None:
        self._tail, self._values = tail, values

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, position: Any) -> Any:
        return self._tail.at(self._values[position])[0]
