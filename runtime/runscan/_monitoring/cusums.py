"""The monitor's rule: three cumulative sums of the ranks' scores, against one limit."""

from collections.abc import Iterable
from functools import cache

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


class Cusums:
    """`sums` after the values added so far. One that reaches `limit` raises the alarm."""

    def __init__(self, earlier: Iterable[float], key: int, limit: int) -> None:
        self._ranks = SequentialRanks(earlier, key)
        self.limit, start = limit, head_start(limit)
        self.sums: Sums = (start, start, start)

    def add(self, value: float) -> Sums:
        """Move the sums, and return the value's scores."""
        return self._move(self._ranks.add(value))

    def skip(self) -> None:
        """An observation without a value. Independent values take no notice."""

    def _move(self, cell: int) -> Sums:
        scores = up, down, out = _SCORES[cell]
        higher, lower, wider = self.sums
        self.sums = (max(higher + up, 0), max(lower + down, 0), max(wider + out, 0))
        return scores


class CusumsWithMemory(Cusums):
    """The same sums, of the errors that a recorded memory leaves. `limit` is the exact monitor's.

    A strong memory soon forecasts a lasting shift, and its errors hardly show it. So a value far
    outside takes the outermost cell, whatever its error.
    """

    def __init__(self, earlier: Iterable[float], key: int, limit: int, memory: Memory) -> None:
        # Near the root of the limits' ratio, as a normal quantile grows with the log run length.
        reach = (limit + _DEFAULT_LIMIT) / (2 * _DEFAULT_LIMIT)
        self._filter = MemoryFilter(memory, key, reach)
        errors = [found[0] for found in map(self._filter.error, earlier) if found]
        self._filter.interrupt()  # nothing says that the new data follows at once
        super().__init__(errors[len(memory.weights) :], key, limit * (100 + memory.margin) // 100)

    def add(self, value: float) -> Sums:
        found = self._filter.error(value)
        if found is None:
            return _NO_SCORES
        error, side = found
        cell = self._ranks.add(error)
        return self._move(cell if not side else CELLS - 1 if side > 0 else 0)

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
