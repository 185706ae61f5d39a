"""Too many runs of ones: the mark of over-adjustment, or of two streams taken in turn."""

from runscan_tables._tail import Statistic

from .._base.arrays import Bits, Integers
from .._lookup.distribution import Distribution
from .chart import Claim, Get, Reading, ones_so_far
from .runs import Runs, run_starts


class Alternation(Runs):
    name = "alternation"
    traces = "runs so far"
    lists_segments = False
    companions = ()

    def trace(self, bits: Bits, statistic: Statistic) -> Integers:
        return ones_so_far(run_starts(bits))

    def height(self, value: int, n1: int) -> int:
        return value

    def read(self, bits: Bits, distribution: Distribution, top: int, get: Get) -> Reading:
        count = int(self.statistics(bits, distribution._cell.statistic))
        return Reading(count, *distribution._tail.at(count))

    def claims(self, n: int, reading: Reading, level: float) -> list[Claim]:
        return [Claim(0, n, 0, "the values go up and down more often than chance allows")]
