"""The paper's R-2: too many ones in some window."""

from math import nextafter

from runscan_tables._tail import Cell, Statistic, Tail

from .._base.arrays import Bits, Integers
from .chart import REGION_LEVEL, Chart, Get, Reading, Span, ones_so_far

_BELOW_REGION_LEVEL = nextafter(REGION_LEVEL, 0)


class Scan(Chart):
    name = "scan"
    measures = "ones in a window"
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

    def read(self, bits: Bits, cell: Cell, top: int, get: Get) -> Reading:
        window, tail = cell.statistic.window, get(cell)._tail
        counts = self.trace(bits, cell.statistic)
        best = int(counts.argmax())
        most = counts.item(best)
        segments: list[Span] = [(best, best + window, most, *tail.at(most))]
        is_rare = (segments[0][3] or 0) < REGION_LEVEL
        regions = _regions(counts, window, tail, best) if is_rare else ()
        start = best
        for _ in range(min(top, len(counts)) - 1):
            counts[start] = -1
            start = int(counts.argmax())
            count = counts.item(start)
            segments.append((start, start + window, count, *tail.at(count)))
        return Reading(most, segments, regions, (best, best + window - 1))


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
