"""The monitor's rule: three cumulative sums of the ranks' scores, against one limit."""

from collections.abc import Iterable
from functools import cache
from math import inf

from runscan_tables._cusums import CELLS, CLASSES, Sums, head_start
from runscan_tables._errors import ArgumentError
from runscan_tables._monitor_limits import (
    LONGEST,
    SHIPPED_LIMITS,
    SHORTEST,
    MonitorLimit,
    read_limits,
)

from .._results.memory import Memory
from .memory_filter import MemoryFilter
from .sequential_ranks import SequentialRanks

_SCORES = [one.scores for one in CLASSES for _ in range(one.cells)]
_NO_SCORES = (0, 0, 0)
_DEFAULT_LIMIT = 44
# A false episode takes extremes out of the history, so later values rank further out. Without this
# rise of the limit, false episodes come a fifth too often (benchmarks/monitor/line.py).
_AFTER_AN_EPISODE = 3


class Cusums:
    """`sums` after the values added so far. One that reaches `limit` raises the alarm.

    The history grows to `most` values, and then stands. `ranked` is what the last value added.
    """

    caution = 1  # multiplies the evidence that ends an episode

    def __init__(self, earlier: Iterable[float], key: int, limit: int) -> None:
        self._ranks = SequentialRanks(earlier, key)
        self.limit, start = limit, head_start(limit)
        self.sums: Sums = (start, start, start)
        self.most = inf
        self._later_limit = limit + _AFTER_AN_EPISODE
        self.ranked: float | None = None

    def add(self, value: float) -> Sums:
        """Move the sums, and return the value's scores."""
        return self._move(self._cell(value))

    def score(self, value: float) -> Sums | None:
        """Within an episode: the value's scores, if it has any. The history and the sums stay."""
        return _SCORES[self._ranks.add(value, keep=False)]

    def take_back(self, ranked: Iterable[float | None]) -> None:
        """Rid the history of an episode's first values."""
        for one in ranked:
            if one is not None:
                self._ranks.remove(one)

    def resume(self, ordinary: Iterable[float]) -> None:
        """Start again after an episode. The `ordinary` values have followed it."""
        self.limit = self._later_limit
        start = head_start(self.limit)
        self.sums = (start, start, start)

    def _cell(self, value: float) -> int:
        keep = self._ranks.count < self.most
        self.ranked = value if keep else None
        return self._ranks.add(value, keep=keep)

    def skip(self) -> None:
        """An observation without a value. Independent values take no notice."""

    def _move(self, cell: int) -> Sums:
        scores = up, down, out = _SCORES[cell]
        higher, lower, wider = self.sums
        self.sums = (  # max() would take a fifth of a value's time
            higher + up if higher > -up else 0,
            lower + down if lower > -down else 0,
            wider + out if wider > -out else 0,
        )
        return scores


class CusumsWithMemory(Cusums):
    """The same sums, of the errors that a recorded memory leaves. `limit` is the exact monitor's.

    A strong memory soon forecasts a lasting shift, and its errors hardly show it. So a value far
    outside takes the outermost cell, whatever its error. For the same reason, only the values' own
    ranks in the baseline can tell that a shift is over.
    """

    caution = 2

    def __init__(self, earlier: Iterable[float], key: int, limit: int, memory: Memory) -> None:
        earlier = list(earlier)
        self._levels = SequentialRanks(earlier, key + 2)
        # Near the root of the limits' ratio, as a normal quantile grows with the log run length.
        reach = (limit + _DEFAULT_LIMIT) / (2 * _DEFAULT_LIMIT)
        self._filter = MemoryFilter(memory, key, reach)
        errors = [found[0] for found in map(self._filter.error, earlier) if found]
        self._filter.interrupt()  # nothing says that the new data follows at once
        super().__init__(errors[len(memory.weights) :], key, limit * (100 + memory.margin) // 100)

    def add(self, value: float) -> Sums:
        found = self._filter.error(value)
        if found is None:
            self.ranked = None
            return _NO_SCORES
        error, side = found
        cell = self._cell(error)
        return self._move(cell if not side else CELLS - 1 if side > 0 else 0)

    def score(self, value: float) -> Sums | None:
        found = self._filter.error(value)
        if found is None:
            return None
        higher, lower, _ = _SCORES[self._levels.add(value, keep=False)]
        return higher, lower, _SCORES[0 if found[1] else self._ranks.add(found[0], keep=False)][2]

    def resume(self, ordinary: Iterable[float]) -> None:
        super().resume(())
        self._filter.forget()
        for value in ordinary:
            self._filter.error(value)

    def skip(self) -> None:
        self._filter.skip()


def rule_for(earlier: Iterable[float], key: int, limit: int, memory: Memory | None) -> Cusums:
    if memory is None:
        return Cusums(earlier, key, limit)
    return CusumsWithMemory(earlier, key, limit, memory)


def limit_for(run_length: int) -> MonitorLimit:
    """The least limit whose mean run length is at least the one asked for."""
    if not SHORTEST <= run_length <= LONGEST:
        raise ArgumentError(
            f"the run length must be from {SHORTEST} to {LONGEST:,}; got {run_length}. "
            "It is the mean number of observations to a false alarm."
        )
    return next(row for row in _shipped() if row.run_length >= run_length)


@cache
def _shipped() -> list[MonitorLimit]:
    return read_limits(SHIPPED_LIMITS)
