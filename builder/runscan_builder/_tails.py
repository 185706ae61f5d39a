"""From the chains' numbers to tails: rounded from exact counts, or worked out as needed."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import cache
from math import comb
from typing import Any

from runscan_tables._errors import TooLargeError
from runscan_tables._tail import P_FLOOR, Tail

from ._chains import Track

MAX_SECONDS = 120


def rounded_tail(n: int, n1: int, below: Sequence[int], direction: int) -> Tail:
    """The correctly rounded tail: Python's division of two integers rounds correctly."""
    total = comb(n, n1)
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


class LazyTail(Tail):
    """A tail of a statistic that is alarming when large, each p-value worked out on first use.

    `evaluate(value)` gives the p-value and whether it is a bound. Searches begin at the value
    `usual`, near which limits lie; `seconds` is a rough time for the whole tail.
    """

    def __init__(
        self,
        values: range,
        evaluate: Callable[[int], tuple[float, bool]],
        *,
        usual: int,
        seconds: float,
        track: Track,
        tolerance: float = 0.0,
    ) -> None:
        @cache
        def entry(position: int) -> tuple[float, bool]:
            if position >= self._floor_from:
                return P_FLOOR, True
            p, is_bound = evaluate(values[position]) if position else (1.0, False)
            return without_rounding_dust(p), is_bound

        super().__init__(values.start, 1, _Computed(len(values), lambda i: entry(i)[0]))
        self.tolerance = tolerance
        self._floor_from = len(values)  # where `whole` found that only the floor is left
        self._entry, self._seconds, self._track = entry, seconds, track
        self._usual = min(max(usual - values.start, 0), len(values) - 1)

    def at(self, value: int) -> tuple[float, bool]:
        position = value - self.first
        return self._entry(position) if 0 < position < len(self.values) else super().at(value)

    def first_at_most(self, level: float) -> int:
        low, high, probe, stride = 0, len(self.values), self._usual, 1
        while low < high:
            if self.values[probe] <= level:
                high, probe = probe, probe - stride
            else:
                low, probe = probe + 1, probe + stride
            stride *= 2
            if not low <= probe < high:
                probe = (low + high) // 2
        return low

    def whole(self) -> list[float]:
        refuse_if_slow(
            self._seconds,
            "the whole distribution",
            "Ask for a limit or for single p-values, or shorten the series with --subgroup "
            "or --rows.",
        )
        for position in self._track(range(len(self.values)), "values"):
            if self.values[position] <= P_FLOOR:
                self._floor_from = position
                break
        return list(self.values)


class _Computed(Sequence[float]):
    def __init__(self, length: int, item: Callable[[int], float]) -> None:
        self._positions, self._item = range(length), item

    def __len__(self) -> int:
        return len(self._positions)

    def __getitem__(self, position: Any) -> Any:
        return self._item(self._positions[position])
