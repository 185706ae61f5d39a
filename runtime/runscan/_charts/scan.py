"""The paper's R-2: too many ones in some window."""

from math import nextafter

from runscan_tables._tail import Cell, Statistic

from .._dichotomize import Bits
from .chart import REGION_LEVEL, Chart, Get, Integers, Reading, Span, ones_so_far

_BELOW_REGION_LEVEL = nextafter(REGION_LEVEL, 0)


class Scan(Chart):
    name = "scan"
    measures = "ones in a window"
    setting = "window"

    def trace(self, bits: Bits, statistic: Statistic) -> Integers:
        ones, window = ones_so_far(bits), statistic.window
        counts = ones[..., window - 1 :].copy()
        counts[..., 1:] -= ones[..., :-window]
        return counts

    def trace_start(self, n: int, statistic: Statistic) -> int:
        return statistic.window - 1

    def read(self, bits: Bits, cell: Cell, top: int, get: Get) -> Reading:
        window, tail = cell.statistic.window, get(cell)._tail
        counts = self.trace(bits, cell.statistic)
        segments: list[Span] = []
        for start in (-counts).argsort(kind="stable")[:top].tolist():
            count = counts.item(start)
            segments.append((start, start + window, count, *tail.at(count)))
        start, stop, most, p, _ = segments[0]

        regions: list[Span] = []
        if p is not None and p < REGION_LEVEL:
            least = tail.first + tail.first_at_most(_BELOW_REGION_LEVEL)
            (starts,) = (counts >= least).nonzero()
            for first, best in zip(starts.tolist(), counts[starts].tolist(), strict=True):
                end = first + window
                if regions and first < regions[-1][1]:
                    first, _, earlier, _, _ = regions.pop()
                    best = max(best, earlier)
                regions.append((first, end, best, None, False))
            regions = [(first, end, best, *tail.at(best)) for first, end, best, _, _ in regions]
        return Reading(most, segments, regions, (start, stop - 1))
