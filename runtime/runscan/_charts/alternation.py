"""Too many runs of ones: the mark of over-adjustment, or of two streams taken in turn."""

from .._base.arrays import Bits
from .._lookup.distribution import Distribution
from .chart import Claim, Get, Reading
from .runs import Runs


class Alternation(Runs):
    name = "alternation"
    ranks_segments = False
    companions = ()

    def read(self, bits: Bits, distribution: Distribution, top: int, get: Get) -> Reading:
        return Reading(int(self.statistics(bits, distribution._cell.statistic)))

    def claims(self, n: int, reading: Reading, level: float) -> list[Claim]:
        return [Claim(0, n, 0, "the values go up and down more often than chance allows")]
