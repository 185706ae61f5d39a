"""The monitor's rule: three cumulative sums of the ranks' scores, against one limit."""

from collections.abc import Iterable
from functools import cache

from runscan_tables._cusums import CLASSES, Sums, head_start
from runscan_tables._errors import ArgumentError
from runscan_tables._monitor_limits import (
    LONGEST,
    SHIPPED_LIMITS,
    SHORTEST,
    MonitorLimit,
    read_limits,
)

from .sequential_ranks import SequentialRanks

_SCORES = [one.scores for one in CLASSES for _ in range(one.cells)]


class Cusums:
    """`sums` after the values added so far."""

    def __init__(self, earlier: Iterable[float], key: int, limit: int) -> None:
        self._ranks = SequentialRanks(earlier, key)
        start = head_start(limit)
        self.sums: Sums = (start, start, start)

    def add(self, value: float) -> Sums:
        """Move the sums, and return the value's scores."""
        scores = up, down, out = _SCORES[self._ranks.add(value)]
        higher, lower, wider = self.sums
        self.sums = (max(higher + up, 0), max(lower + down, 0), max(wider + out, 0))
        return scores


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
