"""The paper's R-2: too many ones in some window."""

from collections.abc import Sequence
from functools import lru_cache
from math import nextafter

import numpy as np

from runscan_tables._tail import Statistic, Tail

from .._base.arrays import Bits, Integers, Positions
from .._lookup.distribution import Distribution
from .chart import REGION_LEVEL, Chart, Get, Reading, Span, ones_so_far

_BELOW_REGION_LEVEL = nextafter(REGION_LEVEL, 0)


class Scan(Chart):
    name = "scan"
    measures = "ones in a window"
    traces = "ones in the window"
    by_hand = (
        "Slide the window along the marks, and take the most ones that it ever holds. "
        "With a window of 4, 0110111001 gives 3."
    )
    setting = "window"

    def trace(self, bits: Bits, statistic: Statistic) -> Integers:
        ones, window = ones_so_far(bits), statistic.window
        counts = ones[..., window - 1 :].copy()
        later = counts[..., 1:]
        later -= ones[..., :-window]
        return counts

    def trace_start(self, n: int, statistic: Statistic) -> int:
        return statistic.window - 1

    def read(self, bits: Bits, distribution: Distribution, top: int, get: Get) -> Reading:
        counts = self.trace(bits, distribution._cell.statistic)
        return _reading(counts, int(counts.argmax()), distribution, top)

    def read_rows(
        self, bits: Bits, distributions: Sequence[Distribution], top: int, get: Get
    ) -> list[Reading]:
        rows, n = bits.shape
        ones = np.zeros(rows * n + 1, np.intp)
        np.add.accumulate(bits.ravel().astype(np.intp), out=ones[1:])
        windows = tuple([each._cell.statistic.window for each in distributions])
        counts = ones.take(_window_stops(n, windows)) - ones[:-1].reshape(rows, n)
        readings = []
        for row, best in enumerate(counts.argmax(axis=1).tolist()):
            most, stop = counts.item(row, best), best + windows[row]
            p, is_bound = distributions[row]._tail.at(most)
            if top == 1 and p >= REGION_LEVEL:  # the usual case, in which there is no more to find
                fullest = [(best, stop, most, p, is_bound)]
                readings.append(Reading(most, p, is_bound, fullest, (), (best, stop - 1)))
            else:
                readings.append(_reading(counts[row], best, distributions[row], top))
        return readings


@lru_cache(maxsize=16)
def _window_stops(n: int, windows: tuple[int, ...]) -> Positions:
    """Where the window from each start ends, in the rows laid end to end.

    A window that has no room ends at 0, which gives it a count of 0 or less.
    """
    within = np.arange(n) + np.array(windows)[:, None]
    return np.where(within <= n, within + n * np.arange(len(windows))[:, None], 0)


def _reading(counts: Integers, best: int, distribution: Distribution, top: int) -> Reading:
    """`counts` is by the window's start, and is spoilt."""
    window = distribution.window or 0
    tail, most = distribution._tail, counts.item(best)
    p_value, is_bound = tail.at(most)
    segments: list[Span] = [(best, best + window, most, p_value, is_bound)]
    regions = _regions(counts, window, tail, best) if p_value < REGION_LEVEL else ()
    start = best
    while len(segments) < top and len(segments) <= distribution.n - window:
        counts[start] = -1
        start = int(counts.argmax())
        count = counts.item(start)
        segments.append((start, start + window, count, *tail.at(count)))
    return Reading(most, p_value, is_bound, segments, regions, (best, best + window - 1))


def _regions(counts: Integers, window: int, tail: Tail, best: int) -> list[Span]:
    """The unions of overlapping windows whose counts are rare enough."""
    # A byte for each window: Python's text search is quicker here than arrays are.
    rare = (counts >= tail.first + tail.first_at_most(_BELOW_REGION_LEVEL)).tobytes()
    regions: list[Span] = []
    last = -1
    while (first := rare.find(1, last + 1)) >= 0:
        last = first
        while (overlapping := rare.rfind(1, last + 1, last + window)) >= 0:
            last = overlapping
        peak = best if first <= best <= last else first + int(counts[first : last + 1].argmax())
        most = counts.item(peak)
        regions.append((first, last + window, most, *tail.at(most)))
    return regions
